/* The tokens of expressions. Each translator of expressions includes this scanner beside its own `Token`. */
%option token="Token<'input>" error="&'static str"

%%
[0-9]+                  return Token::Number(yytext.parse().or(Err("this number needs more than 64 bits"))?);
[A-Za-z_][A-Za-z0-9_]*  return Token::Name(yytext);
[-+*/()]                return Token::Char(yytext[0]);
[ \t\r\n]+              ;
