{ 6.2: hiding, required names redefined, a pointer's domain found later, forward, and results. }
program scopes(output);
type item = char;
var n: integer;

procedure inner(c: item);
type link = ^item; item = integer;
var p: link; true: real;
  function abs(i: integer): integer; begin abs := i * 2 end;
begin new(p); p^ := abs(-4); true := 0.5; writeln(c, p^:3, true:4:1) end;

function even(i: integer): boolean; forward;
function uneven(i: integer): boolean;
begin if i = 0 then uneven := false else uneven := even(i - 1) end;
function even;
begin if i = 0 then even := true else even := uneven(i - 1) end;

function outer(i: integer): integer;
  procedure answer;
    procedure deeper; begin outer := i * n end;
  begin deeper end;
begin answer end;

function next: integer;
begin n := n + 1; if n < 9 then next := next else next := n end;

begin
  inner('c'); writeln(abs(-4):1, true);
  writeln(even(10), even(7):6);
  n := 6; writeln(outer(7):1); writeln(next:1)
end.
