{ Counts the ways to place twelve queens, by backtracking. }
program queens(output);
const n = 12;
var column: array [1..n] of boolean; rising: array [2..24] of boolean; falling: array [-11..11] of boolean;
    solutions, i, turn: integer;

procedure place(row: integer);
var c: integer;
begin
  for c := 1 to n do
    if column[c] and rising[row + c] and falling[row - c] then
      if row = n then solutions := solutions + 1
      else begin
        column[c] := false; rising[row + c] := false; falling[row - c] := false;
        place(row + 1);
        column[c] := true; rising[row + c] := true; falling[row - c] := true
      end
end;

begin
  for i := 1 to n do column[i] := true;
  for i := 2 to 24 do rising[i] := true;
  for i := -11 to 11 do falling[i] := true;
  for turn := 1 to 5 do begin solutions := 0; place(1) end;
  writeln(solutions:1)
end.
