//! Writes each language for each generator, and generates its parsers.

mod languages;
#[cfg(feature = "peers")]
mod peers;

use std::fmt::Write;
use std::path::PathBuf;

use pargen::Method;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    for language in &languages::LANGUAGES {
        let (name, mut module) = (language.name, String::new());
        let kinds: Vec<_> = language.all_tokens().collect();
        writeln!(
            module,
            "#[derive(Clone, Copy, PartialEq)]\npub enum Kind {{ {} }}",
            kinds.join(", ")
        )?;

        let grammar = folder.join(format!("{name}.y"));
        write_if_changed(&grammar, &format!("%{{ use crate::mix; %}}\n{}", language.yacc("u64")))?;
        let payload = |kind: &str| if language.has_value(kind) { "(value)" } else { "" };
        let arms: String = kinds
            .iter()
            .map(|kind| format!("super::Kind::{kind} => Token::{kind}{},", payload(kind)))
            .collect();
        for (method, word) in [(Method::Ll1, "ll1"), (Method::Op, "op"), (Method::Lalr, "lalr")] {
            pargen::Builder::new()
                .method(method)
                .output(format!("{name}_{word}.rs"))
                .build(&grammar)?;
            let token = format!(
                "pub fn token(kind: super::Kind, value: u64) -> Token {{ match kind {{ {arms} }} }}"
            );
            writeln!(module, "pub mod {word} {{ include!(\"{name}_{word}.rs\"); {token} }}")?;
        }
        #[cfg(feature = "peers")]
        module.push_str(&peers::generate(language, &folder)?);
        std::fs::write(folder.join(format!("{name}.rs")), module)?;
    }
    lexgen::build("src/document/tokens.l")?;
    Ok(pargen::build("src/document/tree.y")?)
}

/// Cargo watches the file, and would otherwise find it new after each build.
fn write_if_changed(path: &std::path::Path, text: &str) -> std::io::Result<()> {
    if std::fs::read_to_string(path).is_ok_and(|old| old == text) {
        Ok(())
    } else {
        std::fs::write(path, text)
    }
}
