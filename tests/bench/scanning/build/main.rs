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
        for (suffix, options, slices) in
            [("", "", false), ("_slices", "", true), ("_safe", "nounsafe", false)]
        {
            let (path, text) =
                (folder.join(format!("{name}{suffix}.l")), lexgen_file(&rules, options, slices));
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

/// With `slices`, names, numbers and strings carry their text, as a parser would want them.
fn lexgen_file(rules: &[Rule], options: &str, slices: bool) -> String {
    let payload = |index: usize, text| {
        if slices && matches!(rules[index], Rule::Pattern(_)) { text } else { "" }
    };
    let variants: String = (0..rules.len())
        .map(|index| format!("K{index}{}, ", payload(index, "(&'a str)")))
        .collect();
    let arms: String = (0..rules.len())
        .map(|index| format!("Token::K{index}{} => {index},\n", payload(index, "(_)")))
        .collect();
    let (declared, used, kind) = match slices {
        true => ("<'a>", "<'_>", format!("match token {{\n{arms}}}")),
        false => ("", "", "token as u64".to_owned()),
    };
    let rules =
        lex_rules(rules, |index| format!("return Token::K{index}{};", payload(index, "(yytext)")));
    format!(
        "%option token=\"Token{used}\" {options}\n%%\n{rules}%%\n\
         #[allow(dead_code)]\npub enum Token{declared} {{ {variants}}}\n\
         #[inline(always)]\npub fn kind(token: Token{used}) -> u64 {{ {kind} }}\n"
    )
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
