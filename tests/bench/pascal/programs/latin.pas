{ Sets: counts Latin squares, and sifts characters through sets of them. }
program latin(output);
const n = 5;
type digits = set of 1..n; letters = set of char;
var inrow, incolumn: array [1..n] of digits; squares, i, turn, seed, common: integer; left, right: letters; c: char;

procedure fill(row, column: integer);
var d: integer; free: digits;
begin
  if row > n then squares := squares + 1
  else begin
    free := [1..n] - inrow[row] - incolumn[column];
    for d := 1 to n do
      if d in free then begin
        inrow[row] := inrow[row] + [d]; incolumn[column] := incolumn[column] + [d];
        if column = n then fill(row + 1, 1) else fill(row, column + 1);
        inrow[row] := inrow[row] - [d]; incolumn[column] := incolumn[column] - [d]
      end
  end
end;

begin
  for i := 1 to n do begin inrow[i] := []; incolumn[i] := [] end;
  for turn := 1 to 4 do begin squares := 0; fill(1, 1) end;
  seed := 3; common := 0; right := [];
  for turn := 1 to 200000 do begin
    left := right; right := [];
    for i := 1 to 20 do begin
      seed := (seed * 1103515245 + 12345) mod 2147483648; right := right + [chr(seed div 8388608)]
    end;
    if left * right <> [] then for c := 'a' to 'z' do if c in left * right then common := common + 1
  end;
  writeln(squares:1, common:8)
end.
