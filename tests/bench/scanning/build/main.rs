//! Writes each language for each contender, and has that contender's generator run.

mod languages;
#[cfg(feature = "peers")]
mod peers;
#[path = "../src/words.rs"]
mod words;

use std::path::PathBuf;
use std::{env, fs};

use languages::Rule;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=build");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    for (name, rules) in languages::all() {
        let kinds: String = (0..rules.len()).map(|index| format!("K{index}, ")).collect();
        let head = format!(
            "%option token=\"Token\"\n%{{\n#[allow(dead_code)]\npub enum Token {{ {kinds}}}\n%}}\n%%\n"
        );
        let file = head + &lex_rules(&rules, |index| format!("return Token::K{index};"));
        for (suffix, options) in [("", ""), ("_safe", "%option nounsafe\n")] {
            let (path, text) =
                (folder.join(format!("{name}{suffix}.l")), format!("{options}{file}"));
            // Cargo watches this file, and would run the script again if it were touched.
            if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
                fs::write(&path, text)?;
            }
            lexgen::Builder::new().deny("warnings").build(&path)?;
        }
        #[cfg(feature = "peers")]
        peers::build(&folder, name, &rules)?;
    }
    Ok(())
}

fn lex_rules(rules: &[Rule], action: impl Fn(usize) -> String) -> String {
    let line = |(index, rule): (usize, &Rule)| match rule {
        Rule::Exact(text) => format!("\"{text}\" {}\n", action(index)),
        Rule::Caseless(text) => format!("(?i:{text}) {}\n", action(index)),
        Rule::Pattern(pattern) => format!("{pattern} {}\n", action(index)),
        Rule::Skip(pattern) => format!("{pattern} ;\n"),
    };
    rules.iter().enumerate().map(line).collect()
}
