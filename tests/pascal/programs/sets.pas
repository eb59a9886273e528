{ 6.4.3.4 and 6.7.2.4: sets of any range, below zero too, mixed in one expression. }
program sets(output);
type wide = set of -100..1000; colour = (red, green, blue);
var w: wide; low: set of 0..9; high: set of 500..700; warm: packed set of colour; i, n: integer;

procedure show(s: wide);
var i: integer;
begin for i := -200 to 1100 do if i in s then write(i:5); writeln end;

begin
  n := 63; i := -65;
  w := [i..i + 2, n..n + 1, 1000, 9..3]; show(w);
  low := [1, 3..5]; high := [n * 10, 700]; show(low + high - [4, n * n * n]);
  low := (w + [n - 61, n * 1000]) * [0..maxint] * low + [0]; show(low);
  w := w + [n * 10]; high := w * high; show(high);
  writeln(high <= w, w <= high:6, w >= [], low = [0], low <> high, [n] <= w, [i, n] = [63, -65]);
  writeln(maxint in w, -maxint in low:6, n in [1..n] - [n]:6, n * n in [n..n * n], n in []:6);
  writeln([n * n] <= low, [-n * n, 0] = low:6, [n * n] = [3969], [n * n] - [3969] <= low, [maxint..n, 0] = low);
  low := [i] - [i] + [2] + [n * n] * [i, 3] + ([5..maxint] - [7..maxint]); show(low);
  low := [0, n * 10] - high; show(low);
  writeln([-maxint..n] = [-maxint..62, 63], [maxint] <= [n..maxint], [n..maxint] <= [n..maxint - 1]:6);
  writeln([0..n + 1] <= [0..63]:6, [n * 10..n * 10 + 1] <= high:6, [-maxint - 1, n] = [n]:6);
  warm := [red..blue] - [green]; writeln(blue in warm, green in warm:6);
  w := [-100..1000]; n := 0;
  for i := 0 to 333 do w := w - [3 * i];
  for i := -100 to 1000 do n := n + ord(i in w);
  writeln(n:1)
end.
