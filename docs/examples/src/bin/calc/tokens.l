%option token="Token" error="std::num::ParseFloatError"

digits      [0-9]+
exponent    [eE][+-]?{digits}

%%
({digits}\.?|{digits}?\.{digits}){exponent}?    return Token::Number(yytext.parse()?);
[-+*/^()]                                       return Token::Char(yytext[0]);
[ \t\r\n]+                                      ;
