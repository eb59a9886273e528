%{
use examples::Fault;
%}
%method ll1
%define api.error {Fault}

%token <f64> Number "number"
%type <f64> expr

%left '+' '-'
%left '*' '/'
%precedence NEGATE
%right '^'

%%
expr: expr '+' expr           { finite($1 + $3, @2.start)? }
    | expr '-' expr           { finite($1 - $3, @2.start)? }
    | expr '*' expr           { finite($1 * $3, @2.start)? }
    | expr '/' expr           { finite($1 / $3, @2.start)? }
    | expr '^' expr           { finite($1.powf($3), @2.start)? }
    | '-' expr %prec NEGATE   { 0.0 - $2 }
    | '(' expr ')'
    | Number                  { finite($1, @1.start)? }
    ;
%%
fn finite(value: f64, offset: usize) -> Result<f64, Fault> {
    if value.is_finite() { Ok(value) } else { Err(Fault::new(offset, "this has no finite value")) }
}
