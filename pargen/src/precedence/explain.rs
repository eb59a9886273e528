//! Why operator precedence cannot serve: the derivations behind a clash, and handles that name two rules.

use indexmap::{IndexMap, IndexSet};
use support::{Diagnostic, Diagnostics, Span};

use super::handles::{Handle, HandleId, Handles};
use super::relations::{Relation, Relations, Side};
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};

/// One report for each row of the matrix that has clashes.
pub fn clashes(
    grammar: &Grammar,
    handles: &Handles,
    relations: &Relations,
    cells: &IndexSet<(TerminalId, TerminalId)>,
    diagnostics: &mut Diagnostics,
) {
    let cells: Vec<_> = cells.iter().copied().collect();
    for row in cells.chunk_by(|a, b| a.0 == b.0).take(Diagnostics::MAX_SHOWN) {
        let (left, right) = row[0];
        let (a, b) = (grammar.show_token(left), grammar.show_token(right));
        let reasons: Vec<_> = relations
            .between(left, right)
            .filter_map(|relation| reason(grammar, handles, relations, left, relation, right))
            .collect();
        let claims: Vec<_> =
            reasons.iter().map(|(relation, ..)| format!("{a} {} {b}", relation.sign())).collect();
        let mut error = Diagnostic::error(
            reasons[0].1,
            format!("the precedence relations clash: {}", claims.join(" and ")),
        )
        .label(&claims[0]);
        for (at, ((_, span, derivation), claim)) in reasons.iter().zip(&claims).enumerate() {
            error = if at == 0 { error } else { error.also(*span, claim) }
                .note(format!("{claim}, since {derivation}"));
        }
        if row.len() > 1 {
            error = error.note(format!(
                "{a} also clashes with {}",
                grammar.show_some(row[1..].iter().map(|cell| cell.1))
            ));
        }
        if reasons.iter().any(|reason| reason.0 == Relation::Takes) {
            error = error.help("if these are operators, give them a precedence with `%left`, `%right` or `%nonassoc`; a prefix operator takes `%prec`");
        } else {
            error = error.help(format!(
                "in the rule that has both, give the part from {b} on a nonterminal of its own"
            ));
        }
        diagnostics.push(error);
    }
}

/// A rule that makes the relation hold, and the derivation that puts the two tokens side by side.
fn reason(
    grammar: &Grammar,
    handles: &Handles,
    relations: &Relations,
    left: TerminalId,
    relation: Relation,
    right: TerminalId,
) -> Option<(Relation, Span, String)> {
    handles.all.iter().find_map(|handle| {
        let (at, side, token) = match relation {
            Relation::Equal => {
                handle.tokens().zip(handle.tokens().skip(1)).find(|&pair| pair == (left, right))?;
                return Some((
                    relation,
                    handle.span,
                    format!("both are in `{}`", handle.show(grammar, None)),
                ));
            }
            Relation::Yields => {
                let fits = |pair: &[Symbol]| {
                    pair[0].terminal() == Some(left)
                        && pair[1]
                            .nonterminal()
                            .is_some_and(|inner| relations.leading[inner].contains(right))
                };
                (handle.symbols.windows(2).position(fits)? + 1, Side::Leading, right)
            }
            Relation::Takes => {
                let fits = |pair: &[Symbol]| {
                    pair[1].terminal() == Some(right)
                        && pair[0]
                            .nonterminal()
                            .is_some_and(|inner| relations.trailing[inner].contains(left))
                };
                (handle.symbols.windows(2).position(fits)?, Side::Trailing, left)
            }
        };
        let mut inner = String::new();
        for step in descent(handles, handle.symbols[at].nonterminal()?, side, token) {
            inner = nested(
                grammar,
                step,
                if side == Side::Leading { 0 } else { step.symbols.len() - 1 },
                &inner,
            );
        }
        let lhs = &grammar.nonterminals[handle.lhs].name;
        Some((
            relation,
            handle.span,
            format!(
                "{lhs} ⇒ {} ⇒ {}",
                nested(grammar, handle, at, ""),
                nested(grammar, handle, at, &inner)
            ),
        ))
    })
}

/// A handle's symbols, with `inner` in brackets for the one at `at` unless it is empty.
fn nested(grammar: &Grammar, handle: &Handle, at: usize, inner: &str) -> String {
    let word = |(place, &symbol): (usize, &Symbol)| match inner {
        _ if place != at || inner.is_empty() => grammar.show(symbol),
        _ if handle.symbols.len() == 1 || inner.len() > 500 => inner.to_owned(),
        _ => format!("[{inner}]"),
    };
    handle.symbols.iter().enumerate().map(word).collect::<Vec<_>>().join(" ")
}

/// A shortest way from a nonterminal to a handle with `token` outermost, from that handle back up.
fn descent(handles: &Handles, from: NonterminalId, side: Side, token: TerminalId) -> Vec<&Handle> {
    let mut rules: IndexMap<_, Vec<_>> = IndexMap::new();
    handles
        .all
        .iter()
        .filter(|handle| handle.rule.is_some())
        .for_each(|handle| rules.entry(handle.lhs).or_default().push(handle));
    let mut reached = IndexMap::from([(from, None::<&Handle>)]);
    let mut next = 0;
    while let Some((&outer, _)) = reached.get_index(next) {
        for &handle in rules.get(&outer).into_iter().flatten() {
            let (symbol, outermost) = side.of(handle);
            if outermost == Some(token) {
                return std::iter::successors(Some(handle), |handle| reached[&handle.lhs])
                    .collect();
            }
            symbol
                .nonterminal()
                .into_iter()
                .for_each(|inner| _ = reached.entry(inner).or_insert(Some(handle)));
        }
        next += 1;
    }
    Vec::new()
}

pub fn twins(
    grammar: &Grammar,
    handles: &Handles,
    twins: [HandleId; 2],
    token: TerminalId,
) -> Diagnostic {
    let [first, second] = twins.map(|handle| &handles.all[handle]);
    let (one, other, token) =
        (first.show(grammar, None), second.show(grammar, None), grammar.show_token(token));
    Diagnostic::error(first.span, format!("before {token}, one handle could be `{one}` or `{other}`"))
        .also(second.span, "this has the same tokens")
        .note("neither what comes before it, nor its nonterminals, nor the next token tells the two apart")
}
