%{
use std::collections::BTreeMap;
use super::{Value, unescape};
%}
%method ll1
%token <&'input str> String Number
%token True False Null OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" Colon ":" Comma ","
%type <Value> value
%type <BTreeMap<String, Value>> members
%%
value: String                        { Value::String(unescape($1)) }
     | Number                        { Value::Number($1.parse().unwrap()) }
     | True                          { Value::Bool(true) }
     | False                         { Value::Bool(false) }
     | Null                          { Value::Null }
     | "[" value ** "," "]"          { Value::Array($2) }
     | "{" members? "}"              { Value::Object($2.unwrap_or_default()) }
     ;
members: String ":" value            { BTreeMap::from([(unescape($1), $3)]) }
       | members "," String ":" value { $1.insert(unescape($3), $5); }
       ;
