%option token="&[u8]" stream bytes
%%
[^ ]+   return yytext;
" "
%%
pub fn check() {
    let (mut stream, mut input, mut words) = (LexStream::new(), &b"ab \xff"[..], Vec::new());
    while stream.read_from(&mut input) {
        words.extend(stream.tokens().map(|item| item.unwrap().1.to_vec()));
    }
    assert_eq!(words, [&b"ab"[..], b"\xff"]);
}
