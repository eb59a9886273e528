{ 6.4.2 and 6.4.3.2: ordinal types of every size as indices and components, strings, pack and unpack. }
program arrays(output);
type day = (mon, tue, wed, thu, fri); name = packed array [1..5] of char; row = array [-1..1] of integer;
var hours: array [day] of 0..24; d: day; grid: array [boolean, 'a'..'b'] of row; r: row;
    far: array [5000000000..5000000002] of char; i: integer;
    sizes: packed record a: -128..127; b: 0..65535; c: -32768..32767; d: 0..4294967295; e: -2147483648..0 end;
    s, t: name; letters: array [0..9] of char; long, other: packed array [1..120] of char;

procedure spoil(copy: row); begin copy[0] := 99; write(copy[0]:3) end;

begin
  for d := mon to fri do hours[d] := 4 + ord(d);
  writeln(hours[succ(mon)]:1, hours[pred(fri)]:2, wed < thu);
  r[-1] := 1; r[0] := 2; r[1] := 3; grid[true, 'b'] := r; grid[false]['a'] := grid[true]['b'];
  grid[true, 'b', 0] := 7; spoil(r);
  writeln(r[0]:2, grid[false, 'a'][0]:2, grid[true, 'b', 0]:2);
  for i := 5000000000 to 5000000002 do far[i] := chr(ord('x') + i mod 10);
  writeln(far[5000000000], far[5000000002]);
  with sizes do begin
    e := -2147483648; d := 4294967295; c := -32768; b := 65535; a := -128;
    writeln(a:1, b:6, c:7, d:11, e:12)
  end;
  s := 'apple'; t := s; t[5] := 'y';
  writeln(t, s < t, s = t:6, s <> 'apple':6, 'zz' >= 'za');
  for i := 0 to 9 do letters[i] := chr(ord('0') + i);
  pack(letters, 5, t); unpack(s, letters, 1);
  writeln(t, letters[0], letters[1], letters[5], letters[6]);
  for i := 1 to 120 do long[i] := 'a';
  other := long; write(other = long); other[120] := chr(200); writeln(other > long)
end.
