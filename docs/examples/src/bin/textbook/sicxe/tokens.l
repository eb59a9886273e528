%option token="Token<'input>" error="&'static str" case-insensitive

%%
"PROGRAM"       return Token::PROGRAM;
"VAR"           return Token::VAR;
"BEGIN"         return Token::BEGIN;
"END"           return Token::END;
"END."          return Token::END_DOT;
"INTEGER"       return Token::INTEGER;
"FOR"           return Token::FOR;
"READ"          return Token::READ;
"WRITE"         return Token::WRITE;
"TO"            return Token::TO;
"DO"            return Token::DO;
"DIV"           return Token::DIV;
":="            return Token::ASSIGN;
";"             return Token::Char(';');
":"             return Token::Char(':');
","             return Token::Char(',');
"+"             return Token::Char('+');
"-"             return Token::Char('-');
"*"             return Token::Char('*');
"("             return Token::Char('(');
")"             return Token::Char(')');
[A-Z][A-Z0-9_]* return Token::ID(yytext);
[0-9]+          return Token::INT(yytext.parse().or(Err("this number needs more than 64 bits"))?);
[ \t\r\n]+      ;
"{"[^}]*"}"     ;
"{"[^}]*        yyerror("this comment is not closed");
