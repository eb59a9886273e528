/* The grammar of ISO 7185. It is a little wider than the standard's wherever the checker can then give
   a better message: in the order of declarations, the place of a sign and the use of field widths. */
%method ll1
%define parse.depth-limit 10000
%define parse.stack-limit 200000000
%parse-param { mistakes: &mut Vec<Diagnostic> }
%parse-param { nesting: &mut Nesting }
%define api.error {TooDeep}
%{
use super::ast::*;
use super::lists::{self, Slot};
use super::nesting::{Nesting, TooDeep};
use support::Diagnostic;
%}

%token Name Integer Real String
%token And "and" Array "array" Begin "begin" Case "case" Const "const" Div "div" Do "do" Downto "downto"
%token Else "else" End "end" File "file" For "for" Function "function" Goto "goto" If "if" In "in"
%token Label "label" Mod "mod" Nil "nil" Not "not" Of "of" Or "or" Packed "packed" Procedure "procedure"
%token Program "program" Record "record" Repeat "repeat" Set "set" Then "then" To "to" Type "type"
%token Until "until" Var "var" While "while" With "with"
%token Becomes ":=" Range ".." LessOrEqual "<=" GreaterOrEqual ">=" NotEqual "<>" Less "<" Greater ">"
%token Equal "=" Plus "+" Minus "-" Star "*" Slash "/" Open "(" Close ")" OpenBracket "[" CloseBracket "]"
%token Arrow "^" Dot "." Comma "," Colon ":" Semicolon ";"

%precedence "then"
%precedence "else"
%nonassoc "=" "<>" "<" "<=" ">" ">=" "in"
%left "+" "-" "or"
%left "*" "/" "div" "mod" "and"
%precedence "not"

%type <Program> program
%type <Block> block
%type <Part> part
%type <(Name, Expr)> constant_definition
%type <(Name, Type)> type_definition
%type <Typed> typed
%type <Heading> heading
%type <RoutineBody> routine_body
%type <Vec<Formal>> formals
%type <Formal> formal
%type <FormalType> formal_type
%type <Bounds> bounds
%type <Packing> packing
%type <Type> type
%type <TypeKind> type_kind
%type <Structure> structure
%type <Fields> fields
%type <Slot<Typed>> section
%type <VariantPart> variant_part
%type <Slot<Arm<Fields>>> variant
%type <Sequence> compound
%type <Statement> statement
%type <StatementKind> unlabelled
%type <Slot<Arm<Statement>>> arm
%type <Direction> direction
%type <Access> access
%type <Selector> selector
%type <Vec<Argument>> arguments
%type <Argument> argument
%type <(Expr, Option<Expr>)> member
%type <Expr> expr constant unsigned literal
%type <Sign> sign
%type <Name> name label
%type <Vec<Name>> names program_parameters
%%

program: "program" name program_parameters ";" block "."
                                        { Program { name: $name, parameters: $program_parameters, block: $block, has_gaps: false } };
program_parameters: "(" names ")"       { $names }
    | %empty                            { Vec::new() };

name: Name                              { @1.into() };
names: name ++ ",";
label: Integer                          { @1.into() };

/* Each use is paired with `nesting.leave`. */
deeper: %empty                          { nesting.enter(@$)?; };

/* Declarations */

block: part* compound                   { Block { parts: $1, body: $compound } };
part: "label" label ++ "," ";"          { Part::new(@1, PartKind::Labels($2)) }
    | "const" constant_definition+      { Part::new(@1, PartKind::Constants($2)) }
    | "type" type_definition+           { Part::new(@1, PartKind::Types($2)) }
    | "var" (typed ";")+                { Part::new(@1, PartKind::Variables($2)) }
    | heading ";" routine_body ";"      { Part::new(@1, PartKind::Routine($heading, $routine_body)) };
constant_definition: name "=" constant ";"      { ($name, $constant) };
type_definition: name "=" type ";"      { ($name, $type) };
typed: names ":" type                   { Typed { names: $names, ty: $type } };

constant: unsigned
    | sign unsigned                     { Expr::new(@$, ExprKind::Signed($sign, Box::new($unsigned))) };
unsigned: literal
    | name                              { Access::new(@$, $name, Vec::new()).into() };
sign: "+"                               { Sign::Plus }
    | "-"                               { Sign::Minus };
literal: Integer                        { Expr::new(@$, ExprKind::Integer) }
    | Real                              { Expr::new(@$, ExprKind::Real) }
    | String                            { Expr::new(@$, ExprKind::String) };

/* Procedures and functions. After `forward`, a heading has neither parameters nor a result. */

heading: "procedure" name formals       { Heading::new(RoutineKind::Procedure, $name, $formals, None) }
    | "function" name formals (":" name)?
                                        { Heading::new(RoutineKind::Function, $2, $formals, $4) };
routine_body: block                     { RoutineBody::Block($1) }
    | name                              { RoutineBody::Directive($1) };
formals: "(" formal ++ ";" ")"          { $2 }
    | %empty                            { Vec::new() };
formal: names ":" formal_type           { Formal::Value($names, $formal_type) }
    | "var" names ":" formal_type       { Formal::Variable($names, $formal_type) }
    | heading                           { Formal::Routine($1) };
formal_type: name                       { FormalType::Named($1) }
    | packing "array" "[" bounds ++ ";" "]" "of" deeper formal_type[element]
                                        { FormalType::Conformant { packing: $1, indices: $4, element: Box::new(nesting.leave($element)) } };
bounds: name ".." name ":" name         { Bounds { low: $1, high: $3, ty: $5 } };

/* Types */

type: type_kind                         { Type { kind: $1, span: @$.into() } };
type_kind: name                         { TypeKind::Named }
    | constant ".." constant            { TypeKind::Subrange(Box::new($1), Box::new($3)) }
    | "(" names ")"                     { TypeKind::Enumeration($names) }
    | "^" name                          { TypeKind::Pointer($name) }
    | packing deeper structure          { TypeKind::Structured($packing, Box::new(nesting.leave($structure))) };
packing: "packed"                       { Packing::Packed }
    | %empty                            { Packing::Unpacked };
structure: "array" "[" type ++ "," "]" "of" type        { Structure::Array($3, $6) }
    | "record" fields "end"             { Structure::Record($fields) }
    | "set" "of" type                   { Structure::Set($type) }
    | "file" "of" type                  { Structure::File($type) };

/* These lists, and that of `case`, may end in `;`. See lists.rs. */
fields: section ++ ";" variant_part?    { lists::fields($1, $2, mistakes) };
section: typed?                         { Slot::new(@$, $1) };
variant_part: "case" name "of" variant ++ ";"
                                        { VariantPart { tag: None, ty: $2, variants: lists::arms($4, mistakes) } }
    | "case" name ":" name "of" variant ++ ";"
                                        { VariantPart { tag: Some($2), ty: $4, variants: lists::arms($6, mistakes) } };
variant: constant ++ "," ":" "(" fields ")"     { Slot::new(@$, Some(Arm { constants: $1, body: $fields })) }
    | %empty                            { Slot::new(@$, None) };

/* Statements */

compound: "begin" statement ++ ";" "end"        { Sequence { statements: $2, span: @$.into() } };
statement: deeper unlabelled            { Statement { label: None, kind: nesting.leave($unlabelled), span: @unlabelled.into() } }
    | label ":" deeper unlabelled       { Statement { label: Some($label), kind: nesting.leave($unlabelled), span: @$.into() } };
unlabelled: %empty                      { StatementKind::Empty }
    | access ":=" expr                  { StatementKind::Assign($access, $expr) }
    | name                              { StatementKind::Call($name, Vec::new()) }
    | name arguments                    { StatementKind::Call($name, $arguments) }
    | "goto" label                      { StatementKind::Goto($label) }
    | compound                          { StatementKind::Compound($1) }
    | "if" expr "then" statement        { StatementKind::If($expr, Box::new($4), None) }
    | "if" expr "then" statement "else" statement
                                        { StatementKind::If($expr, Box::new($4), Some(Box::new($6))) }
    | "case" expr "of" arm ++ ";" "end" { StatementKind::Case($expr, lists::arms($4, mistakes)) }
    | "while" expr "do" statement       { StatementKind::While($expr, Box::new($statement)) }
    | "repeat" statement ++ ";" "until" expr
                                        { StatementKind::Repeat(Sequence { statements: $2, span: @$.into() }, $expr) }
    | "for" name ":=" expr[first] direction expr[last] "do" statement[body]
                                        { let (variable, direction) = ($name, $direction);
                                          StatementKind::For(Box::new(For { variable, first: $first, direction, last: $last, body: $body })) }
    | "with" access ++ "," "do" statement       { StatementKind::With($2, Box::new($statement)) };
arm: constant ++ "," ":" statement      { Slot::new(@$, Some(Arm { constants: $1, body: $statement })) }
    | %empty                            { Slot::new(@$, None) };
direction: "to"                         { Direction::Up }
    | "downto"                          { Direction::Down };

/* Expressions */

expr: expr "=" expr                     { $1.relation(Relation::Equal, @2, $3) }
    | expr "<>" expr                    { $1.relation(Relation::NotEqual, @2, $3) }
    | expr "<" expr                     { $1.relation(Relation::Less, @2, $3) }
    | expr "<=" expr                    { $1.relation(Relation::LessOrEqual, @2, $3) }
    | expr ">" expr                     { $1.relation(Relation::Greater, @2, $3) }
    | expr ">=" expr                    { $1.relation(Relation::GreaterOrEqual, @2, $3) }
    | expr "in" expr                    { $1.binary(Operator::In, @2, $3) }
    | expr "+" expr                     { $1.arithmetic(Arithmetic::Add, @2, $3) }
    | expr "-" expr                     { $1.arithmetic(Arithmetic::Subtract, @2, $3) }
    | expr "or" expr                    { $1.binary(Operator::Or, @2, $3) }
    | expr "*" expr                     { $1.arithmetic(Arithmetic::Multiply, @2, $3) }
    | expr "/" expr                     { $1.arithmetic(Arithmetic::Divide, @2, $3) }
    | expr "div" expr                   { $1.arithmetic(Arithmetic::Div, @2, $3) }
    | expr "mod" expr                   { $1.arithmetic(Arithmetic::Mod, @2, $3) }
    | expr "and" expr                   { $1.binary(Operator::And, @2, $3) }
    | sign expr %prec "+"               { Expr::new(@$, ExprKind::Signed($sign, Box::new($2))) }
    | "not" expr                        { Expr::new(@$, ExprKind::Not(Box::new($2))) }
    | "(" expr ")"                      { Expr::new(@$, ExprKind::Parenthesized(Box::new($2))) }
    | "[" member ** "," "]"             { Expr::new(@$, ExprKind::Set($2)) }
    | "nil"                             { Expr::new(@$, ExprKind::Nil) }
    | name arguments                    { Expr::new(@$, ExprKind::Call($name, $arguments)) }
    | access                            { $1.into() }
    | literal;
member: expr (".." expr)?               { ($1, $2) };

access: name selector*                  { Access::new(@$, $name, $2) };
selector: "[" expr ++ "," "]"           { Selector::Index($2) }
    | "." name                          { Selector::Field($name) }
    | "^"                               { Selector::Arrow(@1.into()) };

arguments: "(" argument ++ "," ")"      { $2 };
argument: expr                          { Argument { value: $1, format: Vec::new() } }
    | expr ":" expr                     { Argument { value: $1, format: vec![$3] } }
    | expr ":" expr ":" expr            { Argument { value: $1, format: vec![$3, $5] } };
