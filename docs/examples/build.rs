//! Generates `OUT_DIR/calc/tokens.rs` from `src/bin/calc/tokens.l`, and so on.

use std::path::Path;

const SOURCES: &[&str] = &[
    "c11/tokens.l",
    "c11/grammar.y",
    "calc/tokens.l",
    "calc/grammar.y",
    "json/tokens.l",
    "json/grammar.y",
    "textbook/expression.l",
    "textbook/eval/grammar.y",
    "textbook/postfix/grammar.y",
    "textbook/registers/grammar.y",
    "textbook/risc/grammar.y",
    "textbook/scopes/tokens.l",
    "textbook/scopes/grammar.y",
    "textbook/sicxe/tokens.l",
    "textbook/sicxe/grammar.y",
    "textbook/stack/grammar.y",
    "textbook/tac/tokens.l",
    "textbook/tac/grammar.y",
    "tree-rewriting/machine.brg",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for name in SOURCES {
        let source = Path::new("src/bin").join(name);
        let output = Path::new(name).with_extension("rs");
        if name.ends_with(".l") {
            lexgen::Builder::new().deny("warnings").output(output).build(source)?;
        } else {
            pargen::Builder::new().deny("warnings").output(output).build(source)?;
        }
    }
    Ok(())
}
