%option token="char"
%%
she             { ECHO; REJECT; }
he/r            { ECHO; REJECT; }
a               |
ab              |
abc             |
abcd            { ECHO; REJECT }
x+              if yyleng > 2 { REJECT; } else { return 'x'; }
!               REJECT;
[a-w ]          if yytext == " " { ECHO; }
%%
use std::sync::{Arc, Mutex};

pub fn check() {
    let output = Arc::new(Mutex::new(Vec::new()));
    let mut lexer = Lexer::new("abcd sher xxxxx!");
    lexer.set_output(output.clone());
    assert_eq!(show!(lexer), "'x' 'x' 'x' <unexpected character '!'>");
    assert_eq!(*output.lock().unwrap(), b"abcdabcaba shehe ");
}
