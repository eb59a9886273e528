program primes(output);
var candidates: set of 2..50; p, multiple: integer;
begin
  candidates := [2..50];
  for p := 2 to 50 do
    if p in candidates then begin
      write(p:3);
      for multiple := 1 to 50 div p do candidates := candidates - [multiple * p]
    end;
  writeln
end.
