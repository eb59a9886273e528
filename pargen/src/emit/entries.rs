//! The public functions of a generated parser.

use std::collections::HashSet;

use support::code::Writer;
use support::emit;

use super::context::unique;
use super::{ALLOW, Context};
use crate::grammar::{NonterminalId, Symbol};

pub(super) fn emit(context: &Context, out: &mut Writer) {
    let starts = &context.grammar.starts;
    let mut names = vec![("parse".to_owned(), starts[0])];
    if starts.len() > 1 {
        names.extend(
            starts.iter().map(|&start| (format!("parse_{}", context.identifier(start)), start)),
        );
    }
    let mut taken = HashSet::new();
    for (name, start) in names {
        let recovering = unique(format!("{name}_with_recovery"), &mut taken);
        pair(context, &unique(name, &mut taken), &recovering, start, out);
    }
}

fn pair(context: &Context, plain: &str, recovering: &str, start: NonterminalId, out: &mut Writer) {
    let (symbol, inner) = (&context.grammar.nonterminals[start].name, context.identifier(start));
    let (lifetimes, token, value) =
        (&context.lifetimes, &context.token_type, context.type_of(Symbol::Nonterminal(start)));
    let error = context
        .grammar
        .settings
        .error_type
        .as_ref()
        .map(|_| format!(", {}", context.error_type()))
        .unwrap_or_default();
    let tokens = if context.parameters.iter().any(|(name, _)| *name == "tokens") {
        "yytokens"
    } else {
        "tokens"
    };
    let parameters: String =
        context.parameters.iter().map(|(name, text)| format!("\n{name}: {text},")).collect();
    let arguments: String =
        context.parameters.iter().map(|(name, _)| format!(", {name}")).collect();

    let forms = [
        (
            plain,
            "gives its value or the first error",
            format!("yyparser::Result<{value}, yyparser::ParseError<YyE{error}>>"),
            "Stop",
            ".into_result()",
        ),
        (
            recovering,
            "goes on after errors to find them all",
            format!("yyparser::Parsed<{value}, YyE{error}>"),
            "FindMore",
            "",
        ),
    ];
    for (name, purpose, result, unhandled, finish) in forms {
        out.blank();
        emit!(
            out,
            "/// Parses the tokens as `{symbol}`, and {purpose}.
            {ALLOW}
            pub fn {name}<{lifetimes}YyE>(
                {tokens}: impl yyparser::IntoIterator<Item = yyparser::Result<(usize, {token}, usize), YyE>>,{parameters}
            ) -> {result} {{
                let yylog = {};
                yyparse_{inner}(yyparser::Input::new({tokens}.into_iter(), yylog){arguments}){finish}
            }}",
            context.new_log(unhandled)
        );
    }
}
