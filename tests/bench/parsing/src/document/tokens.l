%option token="Token<'input>"
%{
use super::tree::Token;
%}
%%
[ \t\r\n]+                                              ;
\"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\"  return Token::String(yytext);
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?          return Token::Number(yytext);
true                                                    return Token::True;
false                                                   return Token::False;
null                                                    return Token::Null;
"{"                                                     return Token::OpenBrace;
"}"                                                     return Token::CloseBrace;
"["                                                     return Token::OpenBracket;
"]"                                                     return Token::CloseBracket;
":"                                                     return Token::Colon;
","                                                     return Token::Comma;
