/* C11, with the GNU extensions that standard headers and their macros use. It is LALR(1) without a conflict.
   The actions keep the scopes, from which the scanner learns whether a name is a type. */
%{
use std::cell::RefCell;

use crate::Context;
use crate::scopes::{Bindings, Declarator, Kind, Name};
%}
%method lalr
%parse-param { context: &RefCell<Context<'input>> }

%token NameAhead "name"
%token <Name<'input>> Identifier "identifier" TypeName "typedef name"
%token Constant "constant" Text "string"
%token Typedef "typedef" Static "static" Storage "storage class" Inline "function specifier"
%token Qualifier "qualifier" Arithmetic "arithmetic type" Complex "_Complex" Void "void"
%token Struct "struct" Enum "enum" Atomic "_Atomic" Alignas "_Alignas" StaticAssert "_Static_assert"
%token Sizeof "sizeof" Alignof "_Alignof" Generic "_Generic"
%token If "if" Else "else" Switch "switch" Case "case" Default "default" While "while" Do "do" For "for"
%token Goto "goto" Continue "continue" Break "break" Return "return"
%token Asm "__asm__" Typeof "__typeof__" Part "__real__" VaArg "__builtin_va_arg"
%token Offsetof "__builtin_offsetof" Compatible "__builtin_types_compatible_p"
%token Ellipsis "..." Arrow "->" Increment "++" Decrement "--" ShiftLeft "<<" ShiftRight ">>"
%token AtMost "<=" AtLeast ">=" Equal "==" Unequal "!=" And "&&" Or "||" Update "compound assignment"

%type <Name<'input>> identifier typedef_name any_name
%type <Declarator<'input>> declarator bracketed direct pointing
%type <Option<Bindings<'input>>> suffix
%type <Bindings<'input>> prototype
/* What a declaration makes of its names. */
%type <Kind> modifier member_modifier modifiers named_type arithmetic_type specifiers declared initialized

%precedence THEN "_Atomic"
%precedence "else" '('
%left "||"
%left "&&"
%left '|'
%left '^'
%left '&'
%left "==" "!="
%left '<' '>' "<=" ">="
%left "<<" ">>"
%left '+' '-'
%left '*' '/' '%'

%%
unit: (declaration | function | "__asm__" '(' Text+ ')' ';' | ';')* ;

identifier:   NameAhead Identifier ;
typedef_name: NameAhead TypeName ;
any_name:     identifier | typedef_name ;

enter: %empty                               { context.borrow_mut().scopes.open(); } ;
scoped(Phrase): enter Phrase                { context.borrow_mut().scopes.close(); } ;

/* Declarations. A name is in scope from the end of its declarator, so its initializer sees it. */

declaration: specifiers(modifier) ';' | initialized ';' | static_assertion ;
initialized: declared | declared '=' initializer ;
declared: specifiers(modifier) declarator asm_label?    { context.borrow_mut().scopes.declare($2.name, $1); $1 }
    | initialized ',' declarator asm_label?             { context.borrow_mut().scopes.declare($3.name, $1); $1 }
    ;
asm_label: "__asm__" '(' Text+ ')' ;
static_assertion: "_Static_assert" '(' conditional ',' Text+ ')' ';' ;

function: heading declaration* '{' item* '}'    { context.borrow_mut().scopes.close(); } ;
heading: specifiers(modifier) declarator        { context.borrow_mut().scopes.open_function($2); } ;

/* Specifiers hold exactly one type. So once it is there, a typedef name can only be what is being declared. */

specifiers(Other): named_type(Other) | arithmetic_type(Other) ;
named_type(Other): whole_type                   { Kind::Declaration }
    | modifiers(Other) whole_type
    | named_type(Other) Other                   { $1.max($2) }
    ;
arithmetic_type(Other): Arithmetic              { Kind::Declaration }
    | modifiers(Other) Arithmetic
    | arithmetic_type(Other) Arithmetic
    | arithmetic_type(Other) Other              { $1.max($2) }
    ;
modifiers(Other): Other
    | modifiers(Other) Other                    { $1.max($2) }
    ;
modifier: "typedef"                             { Kind::Typedef }
    | ("static" | Storage | Inline)             { Kind::Declaration }
    | member_modifier
    ;
/* `_Complex` is no type here, as it must go with the predeclared names such as `_Float32`. */
member_modifier: (qualifier | "_Complex" | "_Alignas" '(' type_name ')' | "_Alignas" '(' conditional ')')
                                                { Kind::Declaration } ;
qualifier: Qualifier | "_Atomic" ;

whole_type: "void"
    | typedef_name
    | "struct" any_name
    | "struct" any_name? '{' member* '}'
    | "enum" any_name
    | "enum" any_name? '{' trailing(enumerator) '}'
    | "_Atomic" '(' type_name ')'
    | "__typeof__" '(' (type_name | expression) ')'
    ;
trailing(Item): list(Item) ','? ;
list(Item): Item | list(Item) ',' Item ;

member: specifiers(member_modifier) field ** ',' ';' | static_assertion | ';' ;
field: declarator | declarator? ':' conditional ;
enumerator: any_name ('=' conditional)?         { context.borrow_mut().scopes.declare($1, Kind::Enumerator); } ;

/* Declarators. `First` is what may be the name if it comes first, and `Inner` what may stand in brackets. */

declarator: pointing(any_name, declarator) ;
/* Among parameters, a typedef name right after `(` is a type and starts a prototype (6.7.6.3). */
bracketed: pointing(identifier, bracketed) ;

pointing(First, Inner): direct(First, Inner)
    | pointer direct(any_name, Inner)
    ;
direct(First, Inner): First                     { Declarator { name: $1, parameters: None } }
    | open Inner ')'                            { context.borrow_mut().scopes.dissolve(); $2 }
    | direct(First, Inner) suffix               { $1.parameters = $1.parameters.or($2); $1 }
    ;
pointer: ('*' qualifier*)+ ;
suffix: bounds                                  { None }
    | prototype                                 { Some($1) }
    | open list(identifier) ')'                 { Some(context.borrow_mut().scopes.close()) }
    ;
bounds: '[' qualifier* (assignment | '*')? ']'
    | '[' qualifier* "static" qualifier* assignment ']'
    ;

/* It is not yet known whether this bracket starts parameters. If it does not, its scope is dissolved. */
open: '('                                       { context.borrow_mut().scopes.open(); } ;
prototype: open (list(parameter) (',' "...")?)? ')'     { context.borrow_mut().scopes.close() } ;
parameter: specifiers(modifier) abstract?
    | specifiers(modifier) pointing(any_name, bracketed) { context.borrow_mut().scopes.declare($2.name, Kind::Parameter); }
    ;

type_name: specifiers(member_modifier) abstract? ;
abstract: pointer | direct_abstract | pointer direct_abstract ;
direct_abstract: open abstract ')'              { context.borrow_mut().scopes.dissolve(); }
    | bounds
    | prototype
    | direct_abstract (bounds | prototype)
    ;

initializer: assignment | braces ;
braces: '{' trailing(designated)? '}' ;
designated: initializer | designator+ '=' initializer ;
designator: '[' range ']' | '.' any_name ;
range: conditional ("..." conditional)? ;

/* Statements. Selections and loops are scopes, and so are their bodies (6.8.4, 6.8.5). */

item: declaration | statement ;
block: '{' enter item* '}'                      { context.borrow_mut().scopes.close(); } ;
statement: any_name ':' statement
    | "case" range ':' statement
    | "default" ':' statement
    | block
    | expression? ';'
    | "if" scoped(if_rest)
    | "switch" scoped(tested_body)
    | "while" scoped(tested_body)
    | "do" scoped(do_rest)
    | "for" scoped(for_rest)
    | "goto" (any_name | '*' expression) ';'
    | "continue" ';'
    | "break" ';'
    | "return" expression? ';'
    | "__asm__" (Qualifier | Inline | "goto")* '(' Text+ (':' asm_operand ** ',')* ')' ';'
    ;
if_rest: '(' expression ')' scoped(statement) %prec THEN
    | '(' expression ')' scoped(statement) "else" scoped(statement)
    ;
tested_body: '(' expression ')' scoped(statement) ;
do_rest: scoped(statement) "while" '(' expression ')' ';' ;
for_rest: '(' (declaration | expression? ';') expression? ';' expression? ')' scoped(statement) ;
asm_operand: ('[' any_name ']')? Text+ ('(' expression ')')? | any_name ;

/* Expressions. */

expression: assignment | expression ',' assignment ;
assignment: conditional | unary ('=' | Update) assignment ;
conditional: binary | binary '?' expression? ':' conditional ;
binary: cast
    | binary "||" binary | binary "&&" binary
    | binary '|' binary  | binary '^' binary  | binary '&' binary
    | binary "==" binary | binary "!=" binary
    | binary '<' binary  | binary '>' binary  | binary "<=" binary | binary ">=" binary
    | binary "<<" binary | binary ">>" binary
    | binary '+' binary  | binary '-' binary
    | binary '*' binary  | binary '/' binary  | binary '%' binary
    ;
cast: unary | '(' type_name ')' cast ;
unary: postfix
    | ("++" | "--") unary
    | ('&' | '*' | '+' | '-' | '~' | '!' | "__real__") cast
    | ("sizeof" | "_Alignof") (unary | '(' type_name ')')
    | "&&" any_name
    ;
postfix: primary
    | postfix '[' expression ']'
    | postfix '(' assignment ** ',' ')'
    | postfix ('.' | "->") any_name
    | postfix ("++" | "--")
    | '(' type_name ')' braces
    ;
primary: identifier
    | Constant
    | Text+
    | '(' expression ')'
    | '(' block ')'
    | "_Generic" '(' assignment (',' (type_name | "default") ':' assignment)+ ')'
    | "__builtin_va_arg" '(' assignment ',' type_name ')'
    | "__builtin_offsetof" '(' type_name ',' any_name designator* ')'
    | "__builtin_types_compatible_p" '(' type_name ',' type_name ')'
    ;
