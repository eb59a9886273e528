/* The value of a phrase says where its result is, so that code can wait until the result is needed. */
%method ll1
%parse-param { code: &mut Generator<'input> }
%define api.error {Fault}

%token <i64> Number "number"
%token <&'input str> Name "name"
%type <Item> expr term factor
%start program

%%
program: expr             { code.finish($1, @1.start)?; } ;
expr: expr '+' term       { code.compute(Operator::Add, $1, $3, @2.start)? }
    | expr '-' term       { code.compute(Operator::Sub, $1, $3, @2.start)? }
    | term
    ;
term: term '*' factor     { code.compute(Operator::Mul, $1, $3, @2.start)? }
    | term '/' factor     { code.compute(Operator::Div, $1, $3, @2.start)? }
    | factor
    ;
factor: Number            { code.constant($1, @1.start)? }
    | Name                { code.variable($1, @1.start)? }
    | '(' expr ')'
    ;
