/* The simplified Pascal of Beck's System Software, chapter 5, rule for rule. The actions write quadruples. */
%method op
%parse-param { program: &mut Builder }
%define api.error {Fault}

%token PROGRAM VAR BEGIN END END_DOT "END." INTEGER FOR READ WRITE TO DO DIV ASSIGN ":="
%token <&'input str> ID "name"
%token <i64> INT "number"
%type <Vec<(&'input str, usize)>> id_list
%type <Operand> exp term factor
%type <Loop> index_exp

%%
prog:       PROGRAM prog_name VAR dec_list BEGIN stmt_list "END." ;
prog_name:  ID                          { program.name($1); } ;
dec_list:   dec | dec_list ';' dec ;
dec:        id_list ':' type            { program.declare(&$1)?; } ;
type:       INTEGER ;
id_list:    ID                          { vec![($1, @1.start)] }
          | id_list ',' ID              { $1.push(($3, @3.start)); }
          ;
stmt_list:  stmt | stmt_list ';' stmt ;
stmt:       assign | read | write | for ;
assign:     ID ":=" exp                 { program.assign($1, $3, @1.start)?; } ;
exp:        term
          | exp '+' term                { program.apply(Operator::Add, $1, $3, @2.start) }
          | exp '-' term                { program.apply(Operator::Sub, $1, $3, @2.start) }
          ;
term:       factor
          | term '*' factor             { program.apply(Operator::Mul, $1, $3, @2.start) }
          | term DIV factor             { program.apply(Operator::Div, $1, $3, @2.start) }
          ;
factor:     ID                          { program.variable($1, @1.start)? }
          | INT                         { Operand::Constant($1) }
          | '(' exp ')'
          ;
read:       READ '(' id_list ')'        { program.call(Routine::Read, &$3, @1.start)?; } ;
write:      WRITE '(' id_list ')'       { program.call(Routine::Write, &$3, @1.start)?; } ;
for:        FOR index_exp DO body       { program.end_loop($2, @1.start); } ;
index_exp:  ID ":=" exp TO exp          { program.begin_loop($1, $3, $5, @1.start)? } ;
body:       stmt | BEGIN stmt_list END ;
