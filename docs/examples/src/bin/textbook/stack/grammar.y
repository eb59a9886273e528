/* Code for a stack is postfix. Each instruction keeps its place, for errors at run time. */
%method ll1
%parse-param { code: &mut Vec<(Instruction<'input>, usize)> }

%token <i64> Number "number"
%token <&'input str> Name "name"

%%
expr: expr '+' term       { code.push((Instruction::Apply(Operator::Add), @2.start)); }
    | expr '-' term       { code.push((Instruction::Apply(Operator::Sub), @2.start)); }
    | term
    ;
term: term '*' factor     { code.push((Instruction::Apply(Operator::Mul), @2.start)); }
    | term '/' factor     { code.push((Instruction::Apply(Operator::Div), @2.start)); }
    | factor
    ;
factor: Number            { code.push((Instruction::Push($1), @1.start)); }
    | Name                { code.push((Instruction::Load($1), @1.start)); }
    | '(' expr ')'
    ;
