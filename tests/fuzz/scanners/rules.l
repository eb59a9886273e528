%%
[ \t\r\n]+                              ;
if|else|while|a_rather_long_one         return 2;
(?i:select|from|current_timestamp)      return 3;
[A-Za-z_][A-Za-z0-9_]*                  return 4;
[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?     return 5;
\"([^"\\\0-\x1f]|\\.)*\"                { let _ = yytext; return 6; }
"/*"([^*]|\*+[^*/])*\*+"/"              ;
^#[^\n]*$                               { let _ = yytext; return 8; }
[^\0-\x7f]+                             return 9;
"@"[!#%'+13579;=?ACEGé]+                return 10;
"<"[^>é]*">"                            { let _ = yytext; return 11; }
"$"[a-z]+/[a-z ]*"("                    { let _ = yytext; return 12; }
"..."|"-->"                             return 13;
[(){},;]                                return 14;
[*/.=-]                                 return 15;
