/* What actions can do to the input. `yytext` must stay whole characters of it. */
%option extra-type="usize" suggest
%option pre-action="*yyextra += 1; if *yyextra > 1000 { yyterminate(); }"
%%
^"#"                    return yytext.chars().count();
"+".                    yymore();
"-"[a-zé\n]*            { yyless(yytext.floor_char_boundary(yyleng / 2)); input(); }
"$".{1,4}               for c in yytext.chars().skip(1) { unput(c); }
"~"                     { unput('語'); unput('\n'); return yylineno; }
"*"                     if let Some(c) = input() { unput(c); yymore(); }
"?"[a-z]*               { if let Some(c) = input() { unput(c); unput(c); } REJECT; }
"@"[^;]*";"             yypush_buffer_state(yytext[1..].to_owned());
"%"[^;]*";"             { yymore(); yyrestart(yytext[1..].to_owned()); return 2; }
"^"                     if !yypop_buffer_state() { return 3; }
[a-zé]+                 return yyleng + yylineno;
" "+                    ;
<<EOF>>                 return yytext.chars().count();
