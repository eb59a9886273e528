/* The tokens of RFC 8259. */
%option token="Token<'input>" error="&'static str"

integer     -?(0|[1-9][0-9]*)
character   [^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4}

%%
[ \t\r\n]+                                  ;
[{}\[\]:,]                                  return Token::Char(yytext[0]);
"true"                                      return Token::True;
"false"                                     return Token::False;
"null"                                      return Token::Null;
{integer}(\.[0-9]+)?([eE][+-]?[0-9]+)?      return Token::Number(yytext);
\"{character}*\"                            return Token::Text(&yytext[1..yyleng - 1]);

    /* These win only where the rule above fails. */
\"{character}*\\                            yyerror("this string has an unknown escape");
\"{character}*[\x00-\x09\x0b\x0c\x0e-\x1f]  yyerror("this string has a control character");
\"{character}*                              yyerror("this string is not closed on its line");
