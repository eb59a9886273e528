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
    let mut depth = 0usize;
    let error = Diagnostic::error(Span::new(open, open + 1), "this `{` is never closed");
    for token in tokens(text, open) {
        match token.kind {
            TokenKind::Punctuation('{') => depth += 1,
            TokenKind::Punctuation('}') if depth <= 1 => return Ok(token.span.end as usize),
            TokenKind::Punctuation('}') => depth -= 1,
            TokenKind::Unclosed => {
                return Err(
                    error.also(token.span, "this string or comment runs to the end of the file")
                );
            }
            _ => {}
        }
    }
    Err(error.label("the code that starts here needs another `}`"))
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
