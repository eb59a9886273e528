//! From an analysed grammar to Rust: all that the methods have in common.
//!
//! Whatever names a user's type stands at the top level, where the user's `use` lines apply, under a
//! name that begins with `yy`, `Yy` or `YY`. The rest is in the module `yyparser`.

mod actions;
mod context;
mod entries;
mod token;

use support::code::Writer;
use support::{Diagnostic, Diagnostics, Source, emit, output};

use crate::grammar::{Settings, types};
use crate::method::Analysis;
pub use actions::{Effect, Operand, tuple};
pub use context::{Context, unique};

/// Goes before each generated item. Clippy's style is not asked of code that nobody edits.
pub const ALLOW: &str = "#[allow(unused, irrefutable_let_patterns, private_interfaces, nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]";

const RUNTIME: [&str; 3] = [
    include_str!("../runtime/errors.rs"),
    include_str!("../runtime/input.rs"),
    include_str!("../runtime/recovery.rs"),
];

pub fn generate(
    analysis: &Analysis,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let settings = &analysis.grammar.settings;
    if let Some(span) = settings.glr {
        let error = Diagnostic::error(span, "pargen does not generate GLR parsers");
        diagnostics.push(error.help(
            "`--check` and `--report` show the conflicts; without them, `%method ielr` serves",
        ));
    }
    diagnostics.extend(leftovers_of_c(settings, source));
    let context = Context::new(&analysis.grammar, source, diagnostics);
    let tables = analysis.tables.as_ref().filter(|_| !diagnostics.has_errors())?;

    let mut out = Writer::new();
    out.line(&output::header("pargen", source));
    for &prologue in &settings.prologues {
        out.blank();
        out.user_code(&source[prologue], source, prologue);
    }
    out.blank();
    // Through a glob, so that a user's own type of one of these names wins.
    out.line("#[allow(unused_imports)]\npub use self::yyparser::public::*;");
    token::emit(&context, &mut out);
    entries::emit(&context, &mut out);
    actions::emit(&context, &mut out);
    out.blank();
    tables.emit(&context, &mut out);
    runtime(tables.runtime(), &mut out);
    if let Some(epilogue) = settings.epilogue {
        out.blank();
        out.user_code(&source[epilogue], source, epilogue);
    }
    Some(out.finish().trim_end().to_owned() + "\n")
}

fn leftovers_of_c<'a>(
    settings: &'a Settings,
    source: &'a Source,
) -> impl Iterator<Item = Diagnostic> {
    let unions =
        settings.unions.iter().filter(|&&body| types::fields(&source[body]).contains(&None));
    let unions = unions.map(|&body| {
        Diagnostic::error(body, "this `%union` is not Rust")
            .help("write its members as `name: Type,`")
    });
    let includes = settings.prologues.iter().chain(&settings.epilogue).filter_map(|code| {
        let text = &source.text()[..code.end as usize];
        let is_directive =
            |at: usize| ["#include", "#define"].iter().any(|word| text[at..].starts_with(word));
        support::code::tokens(text, code.start as usize)
            .find(|token| is_directive(token.span.start as usize))
    });
    unions.chain(includes.map(|token| {
        Diagnostic::error(
            token.span,
            "this is C, but the code around the rules is copied into a Rust file",
        )
    }))
}

fn runtime(own: [&str; 2], out: &mut Writer) {
    out.blank();
    emit!(out, "{ALLOW}\nmod yyparser {{");
    for file in RUNTIME.into_iter().chain(own) {
        let is_header = |line: &&str| {
            ["//!", "#![", "use super::", "use crate::"].iter().any(|start| line.starts_with(start))
        };
        let body: Vec<_> =
            file.lines().skip_while(|line| line.is_empty() || is_header(line)).collect();
        out.blank();
        out.verbatim(&body.join("\n"));
    }
    out.line("}");
}
