%option bytes token="&[u8]" extra-type="Vec<&[u8]>"
%%
@               if let Some(next) = yyextra.pop() { yypush_buffer_state(next); }
[a-z]+          return yytext;
"-"             { unput(b'-'); input(); }
"+"             unput(b'x');
<<EOF>>         if !yypop_buffer_state() { return b"$"; }
%%
pub fn check() {
    let inner = b"c\xff".to_vec();
    let lexer = Lexer::with_extra(b"a@-d+", vec![&inner, b"b@"]);
    assert_eq!(show!(lexer), r"[97] [98] [99] <unexpected byte '\xff'> [100] <cannot put back the byte 'x'> [36]");
}
