//! What other dialects of regular expressions write, and Lex reads as something else.

use support::{Diagnostic, Source, Span};

use super::parser::posix_class_length;
use crate::warning;

/// The first such thing in a pattern or a definition.
pub fn find(source: &Source, pattern: Span) -> Option<Diagnostic> {
    let (text, mut at, mut closer) = (source[pattern].as_bytes(), 0, None);
    loop {
        let rest = &text[at..];
        let found = |length: usize, meaning: &str, cure: &str| {
            let span = Span::new(pattern.start as usize + at, pattern.start as usize + at + length);
            Some(
                Diagnostic::warning(
                    warning::REGEX_HABIT,
                    span,
                    format!("in Lex, `{}` {meaning}", &source[span]),
                )
                .help(cure),
            )
        };
        match (rest, closer, posix_class_length(rest)) {
            ([], ..) => return None,
            ([b'\\', b'd' | b's' | b'w' | b'D' | b'S' | b'W', ..], None | Some(b']'), _) => {
                return found(
                    2,
                    "is just that letter",
                    "write a class, such as `[0-9]`, `[[:space:]]` or `[[:alnum:]_]`",
                );
            }
            ([b'*' | b'+', b'?', ..], None, _) => {
                return found(
                    2,
                    "is not lazy: the longest match wins",
                    "exclude the closer, as in `[^*]*`, or use a start condition",
                );
            }
            (_, None, Some(length)) => {
                return found(
                    length,
                    "is a class of those very characters",
                    "put it in a second pair of brackets",
                );
            }
            (_, Some(b']'), Some(length)) => at += length - 1,
            ([b'\\', _, ..], ..) => at += 1,
            ([b'"', ..], None, _) => closer = Some(b'"'),
            ([b'[', ..], None, _) => closer = Some(b']'),
            ([byte, ..], ..) => closer = closer.filter(|closer| closer != byte),
        }
        at += 1;
    }
}
