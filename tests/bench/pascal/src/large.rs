//! A long program of ordinary procedures, for timing the compilers. All of it can be reached.

const HEAD: &str = "program large(output);
type link = ^node; node = record key, count: integer; next: link end;
var table: array [0..999] of integer; list: link; k, total: integer; scale: real;
procedure step0(n: integer; var sum: integer); begin sum := sum + n end;
function weigh0(n: integer): integer; begin weigh0 := n end;
";

/// Fifty lines. `#` is their number, and `<` and `>` in a name are those of two earlier ones.
const PART: &str = "function weigh#(n: integer): integer;
var p: link; best, steps: integer; x: real;
begin
  best := 0; steps := 0;
  p := list;
  while (p <> nil) and (steps < 4) do begin
    if p^.key mod 7 = n mod 7 then
      p^.count := p^.count + 1;
    if p^.count > best then
      best := p^.count;
    p := p^.next; steps := steps + 1
  end;
  x := scale * best + # / 8;
  if x > 1000 then
    x := sqrt(x);
  if n > 2000 then
    best := best + weigh<(n div 64);
  weigh# := (best + trunc(x)) mod 1000
end;

procedure step#(n: integer; var sum: integer);
var i, j, low, high: integer; c: char;
begin
  low := n mod 500; high := low + 9;
  for i := low to high do begin
    j := (i * # + sum) mod 1000;
    if table[j] > table[i] then
      table[i] := table[j] - i
    else
      table[j] := (table[i] + #) mod 4096;
    sum := (sum + table[j]) mod 100000
  end;
  case sum mod 4 of
    0: c := 'a';
    1: c := 'e';
    2: c := 'x';
    3: c := chr(ord('0') + n mod 10)
  end;
  if c in ['a', 'e', 'i', 'o', 'u'] then
    sum := sum + weigh#(sum);
  repeat
    high := high div 2;
    sum := sum + 1
  until high < 10;
  if sum mod 997 = 0 then
    writeln('step # reached ', sum:1, ' at ', c);
  if n > 0 then step<(n - 1, sum);
  if n = 7 then step>(0, sum)
end;

";

pub fn program(lines: usize) -> String {
    let parts = lines / PART.lines().count();
    let part = |number: usize| {
        let numbered = PART.replace('#', &number.to_string());
        numbered
            .replace("<(", &format!("{}(", number - 1))
            .replace(">(", &format!("{}(", number / 2))
    };
    let body = format!(
        "begin\n  list := nil; total := 0; scale := 2;\n  for k := 0 to 999 do table[k] := k;\n  total := 0; step{parts}(900, total); writeln(total:1)\nend.\n"
    );
    HEAD.to_owned() + &(1..=parts).map(part).collect::<String>() + &body
}
