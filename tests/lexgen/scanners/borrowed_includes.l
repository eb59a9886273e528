%option bytes token="&[u8]" extra-type="Vec<&[u8]>"
%%
@               if let Some(next) = yyextra.pop() { yypush_buffer_state(next); }
[a-z]+          return yytext;
"-"             { unput(b'-'); input(); }
"1"             return b"1";
"2"             return b"22";
"3"             if yytext[0] == b'3' { return b"3"; }
"+"             unput(b'x');
<<EOF>>         if !yypop_buffer_state() { return b"$"; }
%%
pub fn check() {
    let inner = b"c\xff".to_vec();
    let lexer = Lexer::with_extra(b"a@-d+", vec![&inner, b"b@"]);
    assert_eq!(show!(lexer), r"[97] [98] [99] <unexpected byte '\xff'> [100] <cannot put back the byte 'x'> [36]");
    assert_eq!(show!(Lexer::new(b"123")), "[49] [50, 50] [51] [36]");
}
