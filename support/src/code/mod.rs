//! The code that users embed in their files, and the code that the tools write around it.

#[cfg(feature = "cli")]
pub mod syntax;
mod tokens;
mod writer;

pub use tokens::{Token, TokenKind, tokens};
pub use writer::Writer;

use crate::{Diagnostic, Span};

/// Just past the `}` that matches the `{` at `open`, in Rust, C or C++.
pub fn block_end(text: &str, open: usize) -> Result<usize, Diagnostic> {
    let error = || Diagnostic::error(Span::new(open, open + 1), "this `{` is never closed");
    let (bytes, mut at, mut depth) = (text.as_bytes(), open, 0usize);
    // Only these can begin a brace, a literal or a comment, or end the prefix of a raw string.
    const MATTERS: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = matches!(byte as u8, b'{' | b'}' | b'"' | b'\'' | b'/' | b'#');
            byte += 1;
        }
        table
    };
    while let Some(plain) = bytes[at..].iter().position(|&byte| MATTERS[usize::from(byte)]) {
        let found = at + plain;
        let from = match bytes[found] {
            b'}' if depth <= 1 => return Ok(found + 1),
            brace @ (b'{' | b'}') => {
                (at, depth) = (found + 1, if brace == b'{' { depth + 1 } else { depth - 1 });
                continue;
            }
            _ => at + text[at..found].trim_end_matches(tokens::is_in_word).len(),
        };
        let token = tokens(text, from).find(|token| token.span.end as usize > found);
        match token.expect("tokens cover every byte") {
            Token { kind: TokenKind::Unclosed, span } => {
                return Err(
                    error().also(span, "this string or comment runs to the end of the file")
                );
            }
            token => at = token.span.end as usize,
        }
    }
    Err(error().label("the code that starts here needs another `}`"))
}

/// Code without its comments and line ends.
pub fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for token in tokens(text, 0) {
        if !token.is_trivia() {
            line += &text[token.span.range()];
        } else if !line.is_empty() && !line.ends_with(' ') {
            line.push(' ');
        }
    }
    line.truncate(line.trim_end().len());
    line
}

/// Whether code has this name or lifetime outside its strings and comments.
pub fn mentions(code: &str, word: &str) -> bool {
    code.contains(word) && tokens(code, 0).any(|token| &code[token.span.range()] == word)
}

/// A name as a Rust identifier of any edition: a keyword is raw, and what no identifier may hold becomes `_`.
pub fn identifier(name: &str) -> String {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false \
        final fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct \
        trait true try type typeof unsafe unsized use virtual where while yield";
    let plain: String = name.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
    match plain.as_str() {
        // These cannot be raw.
        "" | "_" | "crate" | "self" | "Self" | "super" => plain + "__",
        word if KEYWORDS.split(' ').any(|keyword| keyword == word) => format!("r#{word}"),
        word if word.starts_with(char::is_numeric) => format!("_{word}"),
        _ => plain,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_and_comments_do_not_end_a_block() {
        let blocks = [
            r#"{ ['}', '\'', '"', '\\', '\u{7d}', 'é', b'{'] }"#,
            r##"{ f(r#""}"#, r"\", br"}", "\"}") }"##,
            "{ fn f<'a>(x: &'a str) { 'l: loop { break 'l } } }",
            "{ // it's }\n /* a /* b } */ } */ }",
            "{ /* C does /* not nest */ x = 1'000; y = '\\175'; }",
            r#"{ s = R"x(}")x"; c = 'ab'; r#type }"#,
        ];
        for block in blocks {
            let text = format!("{block}\n\"*/\" {{ /* x */ }}");
            assert_eq!(block_end(&text, 0), Ok(block.len()), "{block}");
        }
        assert!(block_end("{ { }", 0).is_err() && block_end("{ \" }", 0).is_err());
    }
}
