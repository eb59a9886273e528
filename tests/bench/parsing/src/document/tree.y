%{
use std::collections::BTreeMap;
use super::{Value, number, unescape};
%}
%method ll1
%token <&'input str> String Number
%token True False Null OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" Colon ":" Comma ","
%type <Value> value
%type <BTreeMap<String, Value>> members
%%
value: String                        { Value::String(unescape($1)) }
     | Number                        { Value::Number(number($1)) }
     | True                          { Value::Bool(true) }
     | False                         { Value::Bool(false) }
     | Null                          { Value::Null }
     | "[" value ** "," "]"          { Value::Array($2) }
     | "{" members? "}"              { Value::Object($2.unwrap_or_default()) }
     ;
members: String ":" value            { $$ = BTreeMap::new(); $$.insert(unescape($1), $3); }
       | members "," String ":" value { $1.insert(unescape($3), $5); }
       ;
