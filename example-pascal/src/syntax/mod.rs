//! From text to the syntax tree, by the scanner of `tokens.l` and the parser of `grammar.y`.

pub mod ast;
mod explain;
mod flaw;
mod lists;
mod nesting;
mod repair;

mod grammar {
    include!(concat!(env!("OUT_DIR"), "/grammar.rs"));
}
mod scanner {
    include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
}

use flaw::Flaw;
use grammar::{ParseError, Token};
use nesting::Nesting;
use repair::{Repair, Slip};
use std::convert::Infallible;
use support::{Diagnostic, Diagnostics, Source, Span};

/// Each repair means parsing again, so a long program gets fewer.
const MAX_REPAIRED_TOKENS: usize = 3_000_000;
const CONVINCING_TOKENS: usize = 4;

/// The tokens, with each flaw noted and mended as well as it can be.
fn scan<'a>(
    source: &'a Source,
    flaws: &'a mut Vec<(Flaw, Span)>,
) -> impl Iterator<Item = (Token, Span)> {
    scanner::Lexer::new(source.text()).flatten().filter_map(|(start, token, end)| {
        let span = Span::new(start, end);
        let mended = token.map(Some).unwrap_or_else(|flaw| {
            match flaws.last_mut() {
                Some((Flaw::Stray, run)) if flaw == Flaw::Stray && run.end == span.start => {
                    run.end = span.end
                }
                _ => flaws.push((flaw, span)),
            }
            flaw.stand_in()
        });
        Some((mended?, span))
    })
}

fn report(source: &Source, flaws: &[(Flaw, Span)], diagnostics: &mut Diagnostics) {
    // A name is blamed once, not at each use.
    let mut names = rustc_hash::FxHashSet::default();
    let new = flaws.iter().filter(|&&(flaw, span)| {
        flaw != Flaw::Underscore || names.insert(source[span].to_ascii_lowercase())
    });
    diagnostics.extend(
        new.take(Diagnostics::MAX_SHOWN + 1).map(|&(flaw, span)| flaw.diagnostic(source, span)),
    );
}

pub fn tokens(source: &Source, diagnostics: &mut Diagnostics) -> Vec<(Token, Span)> {
    let mut flaws = Vec::new();
    let tokens = scan(source, &mut flaws).collect();
    report(source, &flaws, diagnostics);
    tokens
}

/// There may be a tree in spite of errors, if they leave little doubt of its meaning.
pub fn parse(source: &Source, diagnostics: &mut Diagnostics) -> Option<ast::Program> {
    let mut flaws = Vec::new();
    let mut tokens: Vec<_> = scan(source, &mut flaws).collect();
    report(source, &flaws, diagnostics);
    let is_plain = flaws.iter().all(|(flaw, _)| flaw.is_harmless());
    flaws.retain(|(flaw, _)| flaw.upsets_syntax());

    let (mut repairs_left, mut has_gaps) = (MAX_REPAIRED_TOKENS / (tokens.len() + 1), false);
    loop {
        let mut mistakes = Vec::new();
        let error = match grammar::parse(stream(&tokens), &mut mistakes, &mut Nesting::default()) {
            Ok(program) => {
                diagnostics.extend(mistakes);
                return is_plain.then_some(ast::Program { has_gaps, ..program });
            }
            Err(ParseError::Syntax(error)) if repairs_left > 0 && !diagnostics.is_full() => error,
            Err(_) => break,
        };
        let at = tokens.partition_point(|(_, span)| (span.start as usize) < error.span.start);
        let Some(repair) = repair::candidates(source, &tokens, at)
            .into_iter()
            .find(|repair| helps(repair, &tokens))
        else {
            break;
        };
        diagnostics.extend(match repair.slip {
            Slip::Misspelt(keyword) => {
                Some(explain::misspelt(source, tokens[repair.replaced.start].1, keyword))
            }
            _ => explain::syntax_error(source, &tokens, &flaws, &error),
        });
        (tokens, repairs_left) = (repair.apply(&tokens), repairs_left - 1);
        has_gaps |= repair.slip == Slip::InStatement;
    }

    let mut mistakes = Vec::new();
    let errors =
        grammar::parse_with_recovery(stream(&tokens), &mut mistakes, &mut Nesting::default())
            .errors;
    // A list that was cut short by the first error is no mistake of its own.
    let first =
        errors.first().and_then(ParseError::span).map_or(0, |span| source.line(span.start as u32));
    diagnostics.extend(
        mistakes.into_iter().filter(|mistake| source.line(mistake.span().start) + 1 < first),
    );
    diagnostics.extend(errors.iter().take(Diagnostics::MAX_SHOWN + 1).filter_map(
        |error| match error {
            ParseError::Syntax(error) => explain::syntax_error(source, &tokens, &flaws, error),
            ParseError::Action(error) => Some(Diagnostic::error(error.0, error.to_string())),
            other => Some(Diagnostic::error(
                other.span().map_or(source.end(), Span::from),
                format!("{other:#}"),
            )),
        },
    ));
    None
}

fn stream(
    tokens: &[(Token, Span)],
) -> impl Iterator<Item = Result<(usize, Token, usize), Infallible>> {
    tokens.iter().map(|&(token, span)| Ok((span.start as usize, token, span.end as usize)))
}

/// Whether the parser gets well past a repair.
fn helps(repair: &Repair, tokens: &[(Token, Span)]) -> bool {
    let enough = repair.replaced.start + repair.with.len() + CONVINCING_TOKENS;
    let repaired = repair.apply(tokens);
    grammar::parse(
        stream(&repaired[..enough.min(repaired.len())]),
        &mut Vec::new(),
        &mut Nesting::default(),
    )
    .err()
    .is_none_or(|error| error.is_incomplete())
}
