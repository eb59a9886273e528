{ Products of real matrices. }
program matrices(output);
const n = 150;
type matrix = array [1..n, 1..n] of real;
var a, b, c: matrix; i, j, turn: integer; trace: real;

procedure multiply(var x, y, z: matrix);
var i, j, k: integer; sum: real;
begin
  for i := 1 to n do
    for j := 1 to n do begin
      sum := 0;
      for k := 1 to n do sum := sum + x[i, k] * y[k, j];
      z[i, j] := sum
    end
end;

begin
  for i := 1 to n do
    for j := 1 to n do begin a[i, j] := (i * j) mod 7; b[i, j] := (i + j) mod 5 end;
  trace := 0;
  for turn := 1 to 40 do begin
    multiply(a, b, c);
    for i := 1 to n do trace := trace + c[i, i];
    multiply(b, a, c);
    for i := 1 to n do trace := trace + c[i, n + 1 - i]
  end;
  writeln(trace:1:1)
end.
