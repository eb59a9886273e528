/* No token borrows, so the scanner can change its input and own what it includes. */
%option token="String"
%%
^"#"            return "line".into();
"#"             return "hash".into();
"="             yy_set_bol(true);
"/*"            while let Some(c) = input() {
                    if c == '*' {
                        match input() {
                            Some('/') | None => break,
                            Some(other) => unput(other),
                        }
                    }
                }
"$"[a-z]        for c in format!("(é{}\n)", &yytext[1..]).chars().rev() { unput(c); }
"?"             { unput('z'); unput('y'); return format!("{}{}", yytext, input().unwrap()); }
"@"[0-9]        {
                    let depth: usize = yytext[1..].parse().unwrap();
                    yypush_buffer_state(if depth == 0 { "\n\nx".to_owned() } else { format!("#@{}y", depth - 1) });
                }
"%"             yyrestart("other");
"^"             if !yypop_buffer_state() { return "top".into(); }
"&"             { yypush_buffer_state("in^lost"); return yy_include_depth().to_string(); }
[a-zé]+         return format!("{}{}", yytext, yylineno);
[()]            return yytext.into();
[ \n]           ;
%%
pub fn check() {
    assert_eq!(show!(Lexer::new("#a#=#")), "line a1 hash line");
    assert_eq!(show!(Lexer::new("a/* é\n **/b/* *")), "a1 b2");
    assert_eq!(show!(Lexer::new("$a éééé $b?c")), "( éa0 ) éééé1 ( éb0 ) ?y zc1");
    assert_eq!(show!(Lexer::new("\na@2b")), "a2 line line x3 y1 y1 b2");
    assert_eq!(show!(Lexer::new("a%b")), "a1 other1");
    assert_eq!(show!(Lexer::new("&b^")), "1 in1 b1 top");
}
