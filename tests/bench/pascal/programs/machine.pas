{ The loop of an interpreter, whose stack machine sums the lengths of Collatz sequences. }
program machine(output);
type operation = (push, load, store, add, subtract, multiply, divide, isodd, less, jump, jumpiffalse, stop);
     instruction = record op: operation; operand: integer end;
var code: array [0..63] of instruction; size: integer;

procedure emit(op: operation; operand: integer);
begin code[size].op := op; code[size].operand := operand; size := size + 1 end;

procedure increment(variable: integer);
begin emit(load, variable); emit(push, 1); emit(add, 0); emit(store, variable) end;

function run: integer;
var stack: array [0..15] of integer; memory: array [0..3] of integer; pc, top: integer; running: boolean;
begin
  for pc := 0 to 3 do memory[pc] := 0;
  pc := 0; top := 0; running := true;
  while running do
    with code[pc] do begin
      pc := pc + 1;
      case op of
        push: begin top := top + 1; stack[top] := operand end;
        load: begin top := top + 1; stack[top] := memory[operand] end;
        store: begin memory[operand] := stack[top]; top := top - 1 end;
        add: begin top := top - 1; stack[top] := stack[top] + stack[top + 1] end;
        subtract: begin top := top - 1; stack[top] := stack[top] - stack[top + 1] end;
        multiply: begin top := top - 1; stack[top] := stack[top] * stack[top + 1] end;
        divide: begin top := top - 1; stack[top] := stack[top] div stack[top + 1] end;
        isodd: stack[top] := ord(odd(stack[top]));
        less: begin top := top - 1; stack[top] := ord(stack[top] < stack[top + 1]) end;
        jump: pc := operand;
        jumpiffalse: begin if stack[top] = 0 then pc := operand; top := top - 1 end;
        stop: running := false
      end
    end;
  run := memory[2]
end;

begin
  size := 0;
  increment(0); emit(load, 0); emit(store, 1);
  { 6 } emit(push, 1); emit(load, 1); emit(less, 0); emit(jumpiffalse, 29);
  increment(2); emit(load, 1); emit(isodd, 0); emit(jumpiffalse, 24);
  emit(load, 1); emit(push, 3); emit(multiply, 0); emit(push, 1); emit(add, 0); emit(store, 1); emit(jump, 6);
  { 24 } emit(load, 1); emit(push, 2); emit(divide, 0); emit(store, 1); emit(jump, 6);
  { 29 } emit(push, 80000); emit(load, 0); emit(less, 0); emit(jumpiffalse, 0); emit(stop, 0);
  writeln(run:1)
end.
