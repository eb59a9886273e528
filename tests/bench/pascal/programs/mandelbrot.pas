{ Iterations of the Mandelbrot set: floating point in scalars. }
program mandelbrot(output);
const size = 1024;
var row, column, steps, total: integer; cx, cy, x, y, next: real;
begin
  total := 0;
  for row := 0 to size - 1 do
    for column := 0 to size - 1 do begin
      cx := column; cx := cx / 512 - 1.5; cy := row; cy := cy / 512 - 1;
      x := 0; y := 0; steps := 0;
      while (steps < 200) and (x * x + y * y <= 4) do begin
        next := x * x - y * y + cx; y := 2 * x * y + cy; x := next; steps := steps + 1
      end;
      total := total + steps
    end;
  writeln(total:1)
end.
