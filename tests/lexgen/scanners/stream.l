%option token="String" stream yylineno merge-errors
%%
^[a-zé]+        return format!("{}:{}", yylineno, yytext);
[a-zé\0]+       return yytext.len().to_string();
"<"[^>]*">"     return "tag".into();
"-"             yymore();
[ \n]           ;
<<EOF>>         return "end".into();
%%
use std::io::{self, Read};

struct Failing;

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }
}

pub fn check() {
    let mut stream = LexStream::new();
    let mut push = |piece: &[u8]| {
        stream.push(piece);
        show!(stream.tokens())
    };
    assert_eq!([push(b"a"), push(b"\xc3"), push(b"\xa9 -a\0"), push(b"b <"), push(b"\n>")], ["", "", "1:aé", "4", "tag"]);
    assert_eq!([push(b" a\xffb"), push(b"c")], ["1 <invalid UTF-8>", ""]);

    let read = |reader: &mut dyn Read| show!(LexReader::new(LexStream::new(), reader));
    assert_eq!(read(&mut &b"a\nb"[..]), "1:a 2:b end");
    assert_eq!(read(&mut &b"a\xc3"[..]), "1:a <invalid UTF-8>");
    assert_eq!(read(&mut b"a b".chain(Failing)), "1:a 1 <timed out>");

    // Far more than the limit passes, so long as no one match needs it.
    let mut limited = LexStream::new();
    limited.set_limit(100);
    let input = io::repeat(b'\n').take(1 << 20).chain(&b"a <"[..]).chain(io::repeat(b'a'));
    let mut reader = LexReader::new(limited, input);
    assert_eq!(reader.next(), Some(Ok((1 << 20, "1048577:a".into(), (1 << 20) + 1))));
    assert_eq!(show!(reader), "<too long a token>");

    let mut limited = LexStream::new();
    limited.set_limit(2);
    limited.push("?");
    assert_eq!(show!(limited.tokens()), "");
    limited.push("<long");
    assert_eq!(show!(limited.tokens()), "<too long a token>");
}
