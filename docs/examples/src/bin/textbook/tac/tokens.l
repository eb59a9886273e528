%option token="Token<'input>" error="&'static str"

digits  [0-9]+

%%
"int"                   return Token::Type(Scalar::Int);
"float"                 return Token::Type(Scalar::Float);
"char"                  return Token::Type(Scalar::Char);
"bool"                  return Token::Type(Scalar::Bool);
"if"                    return Token::If;
"else"                  return Token::Else;
"while"                 return Token::While;
"do"                    return Token::Do;
"true"|"false"          return Token::Truth(yytext);
[A-Za-z_][A-Za-z0-9_]*  return Token::Name(yytext);
{digits}                return Token::Integer(yytext.parse().or(Err("an int has only 32 bits"))?);
{digits}\.{digits}      return Token::Real(yytext);
"||"                    return Token::Or;
"&&"                    return Token::And;
"=="                    return Token::Equal;
"!="                    return Token::Unequal;
"<="                    return Token::AtMost;
">="                    return Token::AtLeast;
[-+*/%!<>=(){}\[\];]    return Token::Char(yytext[0]);
[ \t\r\n]+|"//"[^\r\n]* ;
