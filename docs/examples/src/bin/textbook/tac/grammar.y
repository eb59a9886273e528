/* The actions build a syntax tree, and `tree` checks the types of each node that it is given. */
%method ll1
%parse-param { tree: &mut Checker<'input> }
%define api.error {Fault}

%token <Scalar> Type "type"
%token <&'input str> Name "name" Real "real number" Truth "truth value"
%token <i32> Integer "integer"
%token If "if" Else "else" While "while" Do "do"
%token Or "||" And "&&" Equal "==" Unequal "!=" AtMost "<=" AtLeast ">="
%type <StatementId> block statement
%type <ExprId> expr condition

%precedence THEN
%precedence "else"
%right '='
%left "||"
%left "&&"
%left "==" "!="
%nonassoc '<' "<=" '>' ">="
%left '+' '-'
%left '*' '/' '%'
%precedence '!'

%%
block: '{'                                  { tree.tables.open(); }
       declaration* statement* '}'          { tree.tables.close(); tree.statement(Statement::Block($statement)) }
    ;
declaration: Type Name ('[' Integer ']')? ';' { tree.declare($Name, $Type, $3, @Name.start)?; } ;

statement: expr ';'                                 { tree.statement(Statement::Evaluate($1)) }
    | "if" condition statement %prec THEN           { tree.statement(Statement::If($2, $3, None)) }
    | "if" condition statement "else" statement     { tree.statement(Statement::If($2, $3, Some($5))) }
    | "while" condition statement                   { tree.statement(Statement::While($2, $3)) }
    | "do" statement "while" condition ';'          { tree.statement(Statement::Do($2, $4)) }
    | ';'                                           { tree.statement(Statement::Block(Vec::new())) }
    | block
    ;
condition: '(' expr ')'         { tree.coerce($2, Scalar::Bool, @2.start)? } ;

expr: expr '=' expr             { tree.assign($1, $3, @1.start, @3.start)? }
    | expr "||" expr            { tree.logical(Logical::Or, $1, $3, @1.start, @3.start)? }
    | expr "&&" expr            { tree.logical(Logical::And, $1, $3, @1.start, @3.start)? }
    | expr "==" expr            { tree.binary(Binary::Equality("=="), $1, $3, @2.start)? }
    | expr "!=" expr            { tree.binary(Binary::Equality("!="), $1, $3, @2.start)? }
    | expr '<' expr             { tree.binary(Binary::Order("<"), $1, $3, @2.start)? }
    | expr "<=" expr            { tree.binary(Binary::Order("<="), $1, $3, @2.start)? }
    | expr '>' expr             { tree.binary(Binary::Order(">"), $1, $3, @2.start)? }
    | expr ">=" expr            { tree.binary(Binary::Order(">="), $1, $3, @2.start)? }
    | expr '+' expr             { tree.binary(Binary::Arithmetic("+"), $1, $3, @2.start)? }
    | expr '-' expr             { tree.binary(Binary::Arithmetic("-"), $1, $3, @2.start)? }
    | expr '*' expr             { tree.binary(Binary::Arithmetic("*"), $1, $3, @2.start)? }
    | expr '/' expr             { tree.binary(Binary::Divide, $1, $3, @2.start)? }
    | expr '%' expr             { tree.binary(Binary::Remainder, $1, $3, @2.start)? }
    | '-' expr %prec '!'        { tree.negate($2, @2.start)? }
    | '!' expr                  { tree.not($2, @2.start)? }
    | '(' expr ')'
    | Name                      { tree.variable($1, @1.start)? }
    | Name '[' expr ']'         { tree.element($1, $3, @1.start, @3.start)? }
    | Integer                   { tree.constant($1.to_string(), Scalar::Int) }
    | Real                      { tree.constant($1.to_string(), Scalar::Float) }
    | Truth                     { tree.constant($1.to_string(), Scalar::Bool) }
    ;
