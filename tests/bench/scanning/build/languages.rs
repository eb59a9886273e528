//! Each language once, in the syntax that flex, re2c and logos have in common, so that all
//! contenders scan exactly the same. On a tie the earlier rule wins.

use crate::words::*;

#[derive(Clone, Copy)]
pub enum Rule {
    Exact(&'static str),
    Caseless(&'static str),
    Pattern(&'static str),
    Skip(&'static str),
}

use Rule::*;

const BLANKS: Rule = Skip(r"[ \t\r\n]+");
/// Real files hold text that is no token. These take it, alike for bytes and for characters.
const THE_REST: [Rule; 2] = [Pattern(r"[^\x00-\x7f]+"), Pattern(r"[\x01-\x7f]")];

pub fn all() -> [(&'static str, Vec<Rule>); 3] {
    let words = |text: &'static str, rule: fn(&'static str) -> Rule| {
        text.split(' ').map(rule).collect::<Vec<_>>()
    };
    let json = vec![
        BLANKS,
        Pattern(r"[-]?([0]|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]+)?"),
        Pattern(r#"["]([^"\\\x00-\x1f]|[\\](["\\/bfnrt]|[u][0-9a-fA-F]{4}))*["]"#),
    ];
    let c = vec![
        BLANKS,
        Skip(r"[/][*]([^*]|[*]+[^*/])*[*]+[/]"),
        Skip(r"[/][/][^\n]*"),
        Pattern(r"[a-zA-Z_][a-zA-Z0-9_]*"),
        Pattern(r"([0][xX][0-9a-fA-F]+|[0-9]+)[uUlL]*"),
        Pattern(r"(([0-9]+[.][0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)[fFlL]?"),
        Pattern(r#"["]([^"\\\n]|[\\][\x01-\x7f])*["]"#),
        Pattern(r"[']([^'\\\n]|[\\][\x01-\x7f])+[']"),
    ];
    let sql = vec![
        BLANKS,
        Skip(r"[/][*]([^*]|[*]+[^*/])*[*]+[/]"),
        Skip(r"[-][-][^\n]*"),
        Pattern(r"[a-zA-Z_][a-zA-Z0-9_]*"),
        Pattern(r"[0-9]+([.][0-9]+)?([eE][-+]?[0-9]+)?"),
        Pattern(r"[']([^']|[']['])*[']"),
        Pattern(r#"["][^"]+["]"#),
    ];
    [
        ("json", [words("{ } [ ] : , true false null", Exact), json, THE_REST.into()].concat()),
        ("c", [words(C_KEYWORDS, Exact), words(C_OPERATORS, Exact), c, THE_REST.into()].concat()),
        (
            "sql",
            [words(SQL_KEYWORDS, Caseless), words(SQL_OPERATORS, Exact), sql, THE_REST.into()]
                .concat(),
        ),
    ]
}
