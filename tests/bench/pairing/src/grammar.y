%token <f64> Number
%token Plus "+"
%type <f64> sum
%%
sum: Number | sum "+" Number { $1 + $3 } ;
