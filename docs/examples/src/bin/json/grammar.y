%{
use std::borrow::Cow;

use crate::value::{Value, unescape};
%}
/* Recursive descent limits the nesting, so a value is never too deep to print or to drop. */
%method ll1

%token <&'input str> Number "number" Text "string"
%token True "true" False "false" Null "null"
%type <Value<'input>> value
%type <(Cow<'input, str>, Value<'input>)> member

%%
value: '{' member ** ',' '}'    { Value::Object($2.into()) }
     | '[' value ** ',' ']'     { Value::Array($2.into()) }
     | Text                     { Value::Text(unescape($1)) }
     | Number                   { Value::Number($1) }
     | "true"                   { Value::Bool(true) }
     | "false"                  { Value::Bool(false) }
     | "null"                   { Value::Null }
     ;
member: Text ':' value          { (unescape($1), $3) } ;
