{ 6.6.3.7: conformant arrays by value and by reference, in two dimensions, passed on and shared. }
program conformant(output);
type vector = array [2..4] of integer;
var v, w: vector; m: array ['a'..'b', 0..2] of integer; z: packed array [1..3] of integer; i: integer;

function sum(var a: array [low..high: integer] of integer): integer;
var i, total: integer;
  procedure add; begin total := total + a[i] end;
begin total := 0; for i := low to high do add; sum := total end;

procedure fill(var a: array [first..last: char; low..high: integer] of integer);
var c: char; i: integer;
begin
  for c := first to last do for i := low to high do a[c, i] := 10 * (ord(c) - ord(first)) + i;
  for c := first to last do write(sum(a[c]):3);
  a[first] := a[last]; writeln
end;

procedure spoil(a: array [low..high: integer] of integer);
begin a[low] := 100; write(sum(a):4) end;

procedure assign(var a, b: array [low..high: integer] of integer);
begin a := b; pack(a, low, z) end;

procedure say(s: packed array [one..length: integer] of char);
var i: integer;
begin for i := length downto one do write(s[i]) end;

procedure apply(function f(var a: array [l..h: integer] of integer): integer);
begin writeln(f(m['a']):3) end;

begin
  for i := 2 to 4 do v[i] := i;
  fill(m); spoil(v); assign(w, v); writeln(sum(w):2, z[3]:2);
  say('olleh'); say('!!'); apply(sum)
end.
