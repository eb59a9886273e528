{ Recursion and nothing else. }
program calls(output);

function fibonacci(n: integer): integer;
begin if n < 2 then fibonacci := n else fibonacci := fibonacci(n - 1) + fibonacci(n - 2) end;

function takeuchi(x, y, z: integer): integer;
begin
  if y >= x then takeuchi := z
  else takeuchi := takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
end;

begin writeln(fibonacci(38):1, takeuchi(32, 22, 12):4) end.
