{ 6.6.5.2 and 6.9: texts and their last line, and files in arrays, records, the heap and recursion. }
program files(output);
label 1;
type tiny = -128..127; holder = record id: char; f: file of real end;
var t: text; c: char; many: array [1..3] of text; i, n: integer; p: ^holder; x: real;
  small: packed file of tiny; s: tiny; bytes: packed file of 0..255;

procedure nested(depth: integer);
var own: file of integer; n: integer;
begin
  rewrite(own); write(own, depth);
  if depth = 9 then goto 1;
  if depth > 0 then nested(depth - 1);
  reset(own); read(own, n); write(n:2)
end;

procedure leave;
label 2;
  procedure early; var own: text; begin rewrite(own); write(own, 'x'); goto 2 end;
begin early; 2: if n < 0 then leave end;

procedure negate(var k: tiny); begin k := -k end;

function pick: integer; begin n := n + 1; pick := n end;

begin
  rewrite(t); writeln(eof(t)); writeln(t, 'ab'); writeln(t); t^ := 'c'; put(t); reset(t);
  while not eof(t) do begin if eoln(t) then write('$'); read(t, c); write(c) end;
  writeln('|');
  reset(t); t^ := 'z'; read(t, c); write(c, t^); readln(t); writeln(eoln(t));
  for i := 1 to 3 do rewrite(many[i]);
  n := 0; writeln(many[pick], 10, 20); reset(many[1]); read(many[1], i, i); writeln(n:1, i:3);
  new(p); rewrite(p^.f); write(p^.f, 1, 2.5); reset(p^.f); get(p^.f); read(p^.f, x);
  writeln(x:3:1, eof(p^.f)); dispose(p);
  rewrite(small); small^ := 5; negate(small^); put(small); write(small, 127, -128); reset(small);
  read(small, s); negate(small^); write(s:1, small^:5); get(small);
  rewrite(bytes); write(bytes, 200); reset(bytes); writeln(small^:5, bytes^:4);
  leave; nested(12);
1: nested(3); writeln
end.
