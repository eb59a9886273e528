/* What actions can do to a match. In pieces, it must give what it gives whole. */
%option extra-type="usize" merge-errors
%option pre-action="*yyextra += 1; if *yyextra > 1000 { yyterminate(); }"
%x INNER
%%
^"#"                    return 1;
"="                     yy_set_bol(true);
"+"[0-9é]*              yymore();
"-"[a-zé\n]*            { yyless(yytext.floor_char_boundary(yyleng / 2 + 1)); return yylineno; }
"?"[a-z]*               if yyleng % 3 > 0 { REJECT; } else { return yyleng; }
"!"+/[a-z]*"!"          REJECT;
<*>"("                  yy_push_state(INNER);
<*>")"                  yy_pop_state();
<INNER>[a-z]*/";"       BEGIN(INITIAL);
<INNER>[^();]{1,3}      yymore();
<*>"<"[^>]*">"          return yytext.chars().count();
[a-zé]+                 return yyleng + yylineno;
[ \n]+                  ;
<INNER><<EOF>>          { BEGIN(INITIAL); return yyleng; }
