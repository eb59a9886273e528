//! Words a syntax error, and names the habit or the dialect that is likely behind it.

use super::flaw::Flaw;
use super::grammar::{SyntaxError, Token};
use support::{Diagnostic, Source, Span};

/// Sets of tokens that are better named than listed.
const PHRASES: [(&str, &[&str]); 5] = [
    (
        "a statement",
        &["Name", "Integer", "begin", "case", "for", "goto", "if", "repeat", "while", "with"],
    ),
    ("an expression", &["Name", "Integer", "Real", "String", "nil", "not", "+", "-", "(", "["]),
    (
        "a type",
        &[
            "Name", "Integer", "Real", "String", "+", "-", "(", "^", "array", "file", "packed",
            "record", "set",
        ],
    ),
    ("a constant", &["Name", "Integer", "Real", "String", "+", "-"]),
    ("an operator", &["+", "-", "*", "/", "div", "mod", "and", "or"]),
];
const RELATIONS: [&str; 7] = ["=", "<>", "<", "<=", ">", ">=", "in"];

/// `None` if the error is only an echo of one of the `flaws`.
pub fn syntax_error(
    source: &Source,
    tokens: &[(Token, Span)],
    flaws: &[(Flaw, Span)],
    error: &SyntaxError,
) -> Option<Diagnostic> {
    let span = Span::from(error.span.clone());
    let (before, after) =
        tokens.split_at(tokens.partition_point(|(_, token)| token.start < span.start));
    let nearby = before.iter().rev().nth(1).map_or(0, |(_, token)| token.start);
    let first_flaw = flaws.get(flaws.partition_point(|(_, flaw)| flaw.start < nearby));
    if first_flaw.is_some_and(|(_, flaw)| flaw.start <= span.start || after.is_empty()) {
        return None;
    }
    let found = if after.is_empty() {
        "the end of the file".into()
    } else {
        format!("`{}`", &source[span])
    };
    let diagnostic = Diagnostic::error(
        span,
        format!("expected {}, found {found}", expectation(&error.expected)),
    );
    let word = |token: Option<&(Token, Span)>| {
        token.map_or(String::new(), |&(_, span)| source[span].to_ascii_lowercase())
    };
    let allows = |token| error.expected.contains(&token);
    let extension = match (word(before.last()).as_str(), word(after.first()).as_str()) {
        (";", "else") if allows("if") => {
            return Some(
                diagnostic.help("a `;` ends the `if` statement; remove the one before `else`"),
            );
        }
        (_, "else") if allows("end") => "`else` in a `case` statement".into(),
        (word @ ("otherwise" | "uses"), _)
        | (_, word @ ("otherwise" | "uses" | "unit" | "xor" | "shl" | "shr")) => {
            format!("`{word}`")
        }
        (word @ ("string" | "object" | "class"), _) => format!("the type `{word}`"),
        (_, "..") if allows(":") && allows(",") && !allows("*") => {
            "a range of case constants".into()
        }
        ("(", ")") => "an empty parameter list".into(),
        ("array", "of") => "an array without bounds".into(),
        // Only a second comparison is refused where any other operator would do.
        (_, relation) if RELATIONS.contains(&relation) && allows("and") => {
            return Some(diagnostic.help(
                "comparisons do not chain, and `and` and `or` bind tighter; put each in parentheses: `(a < b) and (b < c)`",
            ));
        }
        (_, "=") if allows(":=") => return Some(diagnostic.help("assignment is written `:=`")),
        (_, "+" | "-" | "*" | "/" | "div") if !allows("Name") => {
            "an expression in place of a constant".into()
        }
        _ => {
            let missing = before.last().filter(|(_, last)| {
                allows(";") && !allows("Name") && source.line(last.start) < source.line(span.start)
            });
            return Some(missing.into_iter().fold(diagnostic, |diagnostic, &(_, last)| {
                diagnostic.also(last, "a `;` may be missing after this")
            }));
        }
    };
    Some(diagnostic.note(format!("{extension} is an extension, not part of ISO 7185")))
}

pub fn misspelt(source: &Source, word: Span, keyword: &str) -> Diagnostic {
    Diagnostic::error(word, format!("`{}` is no keyword", &source[word]))
        .label(format!("did you mean `{keyword}`?"))
}

fn expectation(expected: &[&str]) -> String {
    let (mut rest, mut phrases) = (expected.to_vec(), Vec::new());
    for (phrase, tokens) in PHRASES {
        if tokens.iter().all(|token| rest.contains(token)) {
            rest.retain(|token| {
                !(tokens.contains(token) || phrase == "an operator" && RELATIONS.contains(token))
            });
            phrases.push(phrase.to_owned());
        }
    }
    phrases.extend(rest.into_iter().map(|token| match token {
        "Name" => "an identifier".into(),
        "Integer" => "an integer".into(),
        "Real" => "a real".into(),
        "String" => "a string".into(),
        "end of input" => "the end of the file".into(),
        symbol => format!("`{symbol}`"),
    }));
    let last = phrases.pop().unwrap_or_default();
    if phrases.is_empty() { last } else { format!("{} or {last}", phrases.join(", ")) }
}
