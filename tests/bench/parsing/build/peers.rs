//! The same languages for Bison, LALRPOP and lrpar, each at its fastest.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use crate::languages::{Language, Rule};

type Outcome = Result<String, Box<dyn Error>>;

/// The items that the language's module gains.
pub fn generate(language: &Language, folder: &Path) -> Outcome {
    let ascent = lalrpop(language, folder, "ascent", "#[recursive_ascent]")?;
    Ok(bison(language, folder)?
        + &lalrpop(language, folder, "tables", "")?
        + &ascent
        + &lrpar(language, folder)?)
}

/// A pure parser at `-O3`, whose `yylex` is inlined and reads an array.
fn bison(language: &Language, folder: &Path) -> Outcome {
    let (name, start) = (language.name, language.rules[0].0);
    let text = format!(
        "%define api.pure full
        %define api.token.raw
        %define api.prefix {{{name}}}
        %code requires {{ #include <stdint.h>
            struct token {{ uint64_t kind, value; }}; }}
        %union {{ uint64_t number; }}
        %param {{const struct token **next}}
        %parse-param {{uint64_t *result}}
        %code {{
            static inline uint64_t mix(uint64_t a, uint64_t b) {{ return a * 31 + b; }}
            static inline int yylex(YYSTYPE *value, const struct token **next) {{
                const struct token *token = (*next)++;
                value->number = token->value;
                return token->kind;
            }}
            static void yyerror(const struct token **next, uint64_t *result, const char *message) {{}}
        }}
        %start all\n{}all: {start} {{ *result = $1; }};\n",
        language.yacc("number")
    );
    let (grammar, code) =
        (folder.join(format!("{name}_bison.y")), folder.join(format!("{name}_bison.c")));
    std::fs::write(&grammar, text)?;
    assert!(Command::new("bison").arg(&grammar).arg("-o").arg(&code).status()?.success());
    cc::Build::new().file(code).opt_level(3).warnings(false).compile(&format!("{name}_bison"));
    Ok(format!(
        "unsafe extern \"C\" {{ #[link_name = \"{name}parse\"] pub fn bison(next: &mut *const [u64; 2], result: &mut u64) -> i32; }}\n"
    ))
}

/// It has no precedence lines; its own `#[precedence]` makes these same layers.
fn lalrpop(language: &Language, folder: &Path, style: &str, attribute: &str) -> Outcome {
    let name = language.name;
    let conversion = |token| {
        format!(
            "{token} => Token::{token}{},",
            if language.has_value(token) { "(<u64>)" } else { "" }
        )
    };
    let tokens: String = language.all_tokens().map(conversion).collect();
    let mut text =
        format!("use crate::mix;\nuse super::lalr::Token;\n{attribute}\n#[LALR]\ngrammar;\n");
    writeln!(
        text,
        "extern {{ type Location = usize; type Error = (); enum Token {{ {tokens} }} }}"
    )?;
    writeln!(text, "pub All: u64 = {};", language.rules[0].0)?;
    for rules in language.definitions(true) {
        let alternative = |(_, rhs, action): &Rule| {
            let named = |(at, symbol): (usize, &str)| {
                if action.contains(&format!("${at}")) {
                    format!("<v{at}:{symbol}> ")
                } else {
                    format!("{symbol} ")
                }
            };
            format!(
                "{}=> {},",
                (1..).zip(rhs.split(' ')).map(named).collect::<String>(),
                action.replace('$', "v")
            )
        };
        writeln!(
            text,
            "{}: u64 = {{ {} }};",
            rules[0].0,
            rules.iter().map(alternative).collect::<String>()
        )?;
    }
    let grammar = folder.join(format!("{name}_{style}.lalrpop"));
    std::fs::write(&grammar, text)?;
    lalrpop::Configuration::new().set_out_dir(folder).process_file(&grammar)?;
    Ok(format!(
        "#[allow(warnings, clippy::all)]\npub mod {style} {{ include!(\"{name}_{style}.rs\"); }}\n"
    ))
}

/// Without error recovery. A lexeme has no payload, so its length stands for the value.
fn lrpar(language: &Language, folder: &Path) -> Outcome {
    let name = language.name;
    let tokens: Vec<_> = language.all_tokens().collect();
    let mut text = format!(
        "%start {}\n%token {}\n{}%%\n",
        language.rules[0].0,
        tokens.join(" "),
        language.precedence_lines()
    );
    for rules in language.definitions(false) {
        let alternative = |(_, rhs, action): &Rule| {
            let valued = (1..).zip(rhs.split(' ')).filter(|(_, symbol)| language.has_value(symbol));
            let action = valued.fold(action.clone(), |action, (at, _)| {
                action.replace(&format!("${at}"), &format!("${at}.unwrap().span().len() as u64"))
            });
            format!("{rhs} {{ {action} }}")
        };
        writeln!(
            text,
            "{} -> u64: {};",
            rules[0].0,
            rules.iter().map(alternative).collect::<Vec<_>>().join(" | ")
        )?;
    }
    let grammar = folder.join(format!("{name}_lrpar.y"));
    crate::write_if_changed(&grammar, &(text + "%%\nuse crate::mix;\n"))?;
    let parser = lrpar::CTParserBuilder::<lrlex::DefaultLexerTypes<u8>>::new()
        .yacckind(cfgrammar::yacc::YaccKind::Grmtools)
        .recoverer(lrpar::RecoveryKind::None)
        .mod_name("grm")
        .visibility(lrpar::Visibility::Public)
        .grammar_path(&grammar)
        .output_path(folder.join(format!("{name}_lrpar.rs")))
        .build()?;
    let numbers: Vec<_> = tokens.iter().map(|&token| parser.token_map()[token]).collect();
    Ok(format!("include!(\"{name}_lrpar.rs\");\npub const LRPAR_NUMBERS: &[u8] = &{numbers:?};\n"))
}
