%option token="Token<'input>"

%%
"int"|"char"|"bool"|"float"     return Token::Type(yytext);
[A-Za-z_][A-Za-z0-9_]*          return Token::Name(yytext);
[{};]                           return Token::Char(yytext[0]);
[ \t\r\n]+                      ;
