{ 6.6.6 and 6.7.2: the required functions, precedence, and arithmetic at the ends of the range. }
program functions(input, output);
var big, i, wrong: integer; half: real;

procedure agree(n, d, quotient, remainder: integer);
begin if (quotient <> n div d) or (remainder <> n mod d) then wrong := wrong + 1 end;

procedure divide(n: integer);
var d: array [1..4] of integer;
begin
  d[1] := 3 + i - i; d[2] := big; d[3] := big div 2 + 1; d[4] := big div 1000;
  agree(n, d[1], n div 3, n mod 3);
  agree(n, d[2], n div maxint, n mod maxint);
  agree(n, d[3], n div 4611686018427387904, n mod 4611686018427387904);
  agree(n, d[4], n div 9223372036854775, n mod 9223372036854775);
  if n >= 0 then agree(n, d[4], n div 9223372036854775, n mod 9223372036854775)
end;

begin
  read(big, half);
  writeln(round(half):3, round(-half):3, round(half * 5):3, trunc(-half * 7):3, round(half * 0.9):3);
  writeln(round(half - 6e-17):3, round(6e-17 - half):3, round(0.49999999999999994):3, round(half + 1):3);
  writeln(round(half * 9007199254740994.0):1, round(-half * 18014398509481982.0):18, round(4503599627370497.0):17);
  read(i); writeln(i:1, i = -big - 1, trunc(i + half) = i, round(i + half) = i);
  writeln(abs(-big):1, abs(-half):4:1, sqr(-3):2, sqr(half):5:2, odd(-big), odd(0):6);
  writeln(sin(half):7:4, cos(half):7:4, arctan(half):7:4, exp(1):7:4, ln(half):8:4, sqrt(2):7:4);
  writeln(ord('A'):1, chr(97), succ('y'), pred(0):3, succ(false), ord(true):2);
  writeln(-2 * 3 + 10 div 4 * 2:1, 7 / 2:4:1, 1 + half:4:1, not false and false or true, 1 < half:6, -half < 0);
  wrong := 0;
  for i := 0 to 9 do begin divide(big - i); divide(i - big); divide(big div 2 - i + 5); divide(-i) end;
  writeln(wrong:1)
end.
