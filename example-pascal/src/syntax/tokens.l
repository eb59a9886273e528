/* The tokens of ISO 7185 (6.1). A token carries no value: its place in the source is enough. */
%option token="Result<Token, Flaw>" case-insensitive nodefault
%{
use super::flaw::Flaw;
use super::grammar::Token;
%}

letter   [a-z]
digits   [0-9]+
scale    e[+-]?{digits}
real     {digits}("."{digits}{scale}?|{scale})
string   '([^'\n]|'')*
/* Either bracket may close a comment that either has opened. */
comment  ("{"|"(*")([^*}]|"*"+[^*)}])*"*"*

%%
[ \t\n\r\f\v]+          ;
{comment}("}"|"*)")     ;

and                     { return Ok(Token::And); }
array                   { return Ok(Token::Array); }
begin                   { return Ok(Token::Begin); }
case                    { return Ok(Token::Case); }
const                   { return Ok(Token::Const); }
div                     { return Ok(Token::Div); }
do                      { return Ok(Token::Do); }
downto                  { return Ok(Token::Downto); }
else                    { return Ok(Token::Else); }
end                     { return Ok(Token::End); }
file                    { return Ok(Token::File); }
for                     { return Ok(Token::For); }
function                { return Ok(Token::Function); }
goto                    { return Ok(Token::Goto); }
if                      { return Ok(Token::If); }
in                      { return Ok(Token::In); }
label                   { return Ok(Token::Label); }
mod                     { return Ok(Token::Mod); }
nil                     { return Ok(Token::Nil); }
not                     { return Ok(Token::Not); }
of                      { return Ok(Token::Of); }
or                      { return Ok(Token::Or); }
packed                  { return Ok(Token::Packed); }
procedure               { return Ok(Token::Procedure); }
program                 { return Ok(Token::Program); }
record                  { return Ok(Token::Record); }
repeat                  { return Ok(Token::Repeat); }
set                     { return Ok(Token::Set); }
then                    { return Ok(Token::Then); }
to                      { return Ok(Token::To); }
type                    { return Ok(Token::Type); }
until                   { return Ok(Token::Until); }
var                     { return Ok(Token::Var); }
while                   { return Ok(Token::While); }
with                    { return Ok(Token::With); }

":="                    { return Ok(Token::Becomes); }
".."                    { return Ok(Token::Range); }
"<="                    { return Ok(Token::LessOrEqual); }
">="                    { return Ok(Token::GreaterOrEqual); }
"<>"                    { return Ok(Token::NotEqual); }
"<"                     { return Ok(Token::Less); }
">"                     { return Ok(Token::Greater); }
"="                     { return Ok(Token::Equal); }
"+"                     { return Ok(Token::Plus); }
"-"                     { return Ok(Token::Minus); }
"*"                     { return Ok(Token::Star); }
"/"                     { return Ok(Token::Slash); }
"("                     { return Ok(Token::Open); }
")"                     { return Ok(Token::Close); }
"["|"(."                { return Ok(Token::OpenBracket); }
"]"|".)"                { return Ok(Token::CloseBracket); }
"^"|"@"                 { return Ok(Token::Arrow); }
"."                     { return Ok(Token::Dot); }
","                     { return Ok(Token::Comma); }
":"                     { return Ok(Token::Colon); }
";"                     { return Ok(Token::Semicolon); }

{letter}[a-z0-9]*       { return Ok(Token::Name); }
{digits}                { return Ok(Token::Integer); }
{real}                  { return Ok(Token::Real); }
{string}'               { return Ok(Token::String); }

    /* What looks like a token and is none. */
{comment}               { return Err(Flaw::OpenComment); }
{string}                { return Err(Flaw::OpenString); }
[a-z_][a-z0-9_]*        { return Err(Flaw::Underscore); }
({digits}|{real})/{letter} { return Err(Flaw::Joined); }
"//".*                  { return Err(Flaw::LineComment); }
\"[^"\n]*\"             { return Err(Flaw::DoubleQuotes); }
"$"[0-9a-f]+            { return Err(Flaw::Hexadecimal); }
("#"{digits})+          { return Err(Flaw::CharacterCode); }
[-+*/]=                 { return Err(Flaw::CompoundAssignment); }
.                       { return Err(Flaw::Stray); }
