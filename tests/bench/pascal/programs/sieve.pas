{ The sieve of Eratosthenes, many times over. }
program sieve(output);
const limit = 200000;
var composite: array [2..limit] of boolean; turn, i, multiple, count: integer;
begin
  for turn := 1 to 600 do begin
    for i := 2 to limit do composite[i] := false;
    count := 0;
    for i := 2 to limit do
      if not composite[i] then begin
        count := count + 1;
        multiple := i + i;
        while multiple <= limit do begin composite[multiple] := true; multiple := multiple + i end
      end
  end;
  writeln(count:1)
end.
