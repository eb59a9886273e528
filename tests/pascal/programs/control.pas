{ 6.8: dense and sparse cases, the dangling else, a loop with two entries, and many arguments. }
program control(output);
label 1, 2;
var i, n: integer; d: 1..3;

function classify(i: integer): char;
begin
  case i of
    -maxint, maxint: classify := 'm';
    -2, -1, 1, 2: classify := 's';
    0: classify := 'z';
    1000, 1001, 1002, 1004, 5000000000: classify := 'k'
  end
end;

function many(a, b, c, d, e, f, g, h: integer; p, q, r, s, t, u, v, w, x, y: real): real;
begin
  if a > 0 then many := many(a - 1, c, d, e, f, g, h, b, q, r, s, t, u, v, w, x, y, p)
  else many := 100 * g + 10 * h + x / 10 + y / 100
end;

begin
  writeln(classify(-maxint), classify(-1), classify(0), classify(1004), classify(5000000000), classify(maxint));
  for i := 1 to 3 do if i > 1 then if i > 2 then write('c') else write('b');
  n := 3; for i := 1 to n do n := n + 1; write(n:2);
  for d := n to 0 do write('never');
  i := 0; repeat i := i + 2; n := n - 1 until i > n; while i > 0 do i := i - 4; writeln(i:3);
  if odd(n) then goto 2;
1: i := i + 5;
2: n := n + 1;
  if n < 7 then goto 1;
  writeln(i:1, many(2, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9):7:2)
end.
