/* Synthesized attributes: the value of a phrase is made from the values of its parts. */
%method ll1
%parse-param { variables: &Variables }
%define api.error {Fault}

%token <i64> Number "number"
%token <&'input str> Name "name"
%type <i64> expr term factor

%%
expr: expr '+' term       { Operator::Add.apply($1, $3, @2.start)? }
    | expr '-' term       { Operator::Sub.apply($1, $3, @2.start)? }
    | term
    ;
term: term '*' factor     { Operator::Mul.apply($1, $3, @2.start)? }
    | term '/' factor     { Operator::Div.apply($1, $3, @2.start)? }
    | factor
    ;
factor: Number
    | Name                { variables.value($1, @1.start)? }
    | '(' expr ')'
    ;
