%option token="Token"
%{
#[derive(Clone, Debug, PartialEq)]
pub enum Token { Number(f64), Plus }
%}
%%
" "+    ;
[0-9]+  return Token::Number(yytext.parse().unwrap());
"+"     return Token::Plus;
