#![no_main]

use lexgen::tryout::Scanner;
use support::{Diagnostics, Idx, Source};

macro_rules! scanners {
    ($($name:ident)*) => { $(mod $name { include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs")); })* };
}
scanners!(text bytes text_words bytes_words stream actions inputs);

/// Each token's rule, start and end, with 0 for an error.
macro_rules! flat {
    ($items:expr) => {
        $items
            .map(|item| {
                item.map_or_else(
                    |error| [0, error.start, error.end],
                    |(start, rule, end)| [rule, start, end],
                )
            })
            .collect::<Vec<_>>()
    };
}

/// The same from a stream, in pieces whose size follows from the input.
macro_rules! in_pieces {
    ($scanner:ident, $input:expr) => {{
        let (mut stream, mut streamed) = ($scanner::LexStream::new(), Vec::new());
        for piece in $input.as_bytes().chunks(1 + $input.len() % 37) {
            stream.push(piece);
            streamed.extend(flat!(stream.tokens()));
        }
        stream.finish();
        [streamed, flat!(stream.tokens())].concat()
    }};
}

const RULES: &str = include_str!("../scanners/rules.l");

fn interpreter(bytes: bool) -> Scanner {
    Scanner::new(&Source::new("rules.l", RULES), bytes, &mut Diagnostics::new()).unwrap()
}

thread_local! {
    static TEXT: Scanner = interpreter(false);
    static BYTES: Scanner = interpreter(true);
}

fn interpret(scanner: &Scanner, input: &[u8]) -> Vec<[usize; 3]> {
    let (mut scan, mut tokens, mut start) = (scanner.scan(input), Vec::new(), 0);
    while start < input.len() {
        let found = scan.match_at(start, scanner.initial());
        if found.rule.is_none_or(|rule| &RULES[scanner.action(rule).range()] != ";") {
            tokens.push([found.rule.map_or(0, |rule| rule.index() + 1), start, found.end]);
        }
        start = found.end;
    }
    tokens
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let expected = BYTES.with(|scanner| interpret(scanner, input));
    assert_eq!(flat!(bytes::Lexer::new(input)), expected);
    assert_eq!(flat!(bytes_words::Lexer::new(input)), expected);

    // With no spare capacity, so that the sanitiser sees a read past the end. The interpreter takes
    // a line to start after a byte-order mark, which is text to a scanner.
    let input: Box<str> = String::from_utf8_lossy(input).trim_start_matches('\u{feff}').into();
    let expected = TEXT.with(|scanner| interpret(scanner, input.as_bytes()));
    assert_eq!(flat!(text::Lexer::new(&input)), expected);
    assert_eq!(flat!(text_words::Lexer::new(&input)), expected);
    assert_eq!(in_pieces!(stream, input), expected);

    assert_eq!(in_pieces!(actions, input), flat!(actions::Lexer::new(&input)));
    let mut lexer = inputs::Lexer::new(&input);
    while let Some(item) = lexer.next() {
        // The cost of a suggestion grows with the square of the text.
        if let (Err(error), ..16) = (item, input.len()) {
            lexer.suggest(&error);
        }
    }
});
