//! The matrix that drives the parser: the textbook's, with its clashes settled as Yacc would.
//!
//! Yacc weighs a rule against a token, so the outcome can depend on more than the topmost token: on
//! whether `-` is prefix or infix, or whether an operand has come yet. Such a token gets a further row.

use indexmap::{IndexMap, IndexSet};
use support::{BitSet, Diagnostics, Idx, IndexVec, index_type, sort};

use super::checker::{Checker, State, StateId};
use super::explain;
use super::handles::{HandleId, Handles};
use super::relations::{Relation, Relations};
use crate::grammar::{Grammar, Symbol, TerminalId, Verdict};

index_type!(pub struct RowId);

/// `None` is an error by `%nonassoc`.
type Cells = IndexMap<TerminalId, Option<Relation>>;

pub struct Row {
    pub token: TerminalId,
    /// For a further row, the first state that needs it.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only reports name a row"))]
    pub special: Option<StateId>,
    pub cells: Cells,
}

pub struct Matrix {
    /// One for each token, then the further ones.
    pub rows: IndexVec<RowId, Row>,
    pub row_of: IndexVec<StateId, RowId>,
    /// The handle that each state completes on each token.
    pub reductions: IndexVec<StateId, IndexMap<TerminalId, HandleId>>,
    pub clashes: IndexSet<(TerminalId, TerminalId)>,
    pub columns: usize,
}

/// What precedence could not settle.
#[derive(Default)]
struct Faults {
    /// A cell, and the complete handle that rivals the token.
    end_or_go_on: IndexSet<(TerminalId, TerminalId, HandleId)>,
    /// Cells where a token could continue a handle or begin another.
    continue_or_begin: IndexSet<(TerminalId, TerminalId)>,
    /// Two complete handles, and a token that can follow both.
    twins: IndexMap<[HandleId; 2], TerminalId>,
}

pub fn settle(
    grammar: &Grammar,
    handles: &Handles,
    relations: &Relations,
    checker: &Checker,
    diagnostics: &mut Diagnostics,
) -> Matrix {
    let mut faults = Faults::default();
    let (decisions, reductions): (Vec<_>, Vec<_>) =
        checker.iter().map(|state| decide(grammar, handles, checker, state, &mut faults)).unzip();
    let clashes = clashes(grammar, handles, relations, &faults, diagnostics);
    explain::clashes(grammar, handles, relations, &clashes, diagnostics);
    diagnostics.extend(
        faults.twins.iter().map(|(&twins, &token)| explain::twins(grammar, handles, twins, token)),
    );

    let plain = |token: TerminalId| {
        let rights = grammar.terminals.ids().filter(|&right| !relations.clash(token, right));
        let cells =
            rights.filter_map(|right| Some((right, Some(relations.between(token, right).next()?))));
        Row { token, special: None, cells: cells.collect() }
    };
    let mut rows: IndexVec<RowId, _> = grammar.terminals.ids().map(plain).collect();
    let mut rows_of = grammar
        .terminals
        .ids()
        .map(|token| vec![RowId::new(token.index())])
        .collect::<IndexVec<TerminalId, _>>();
    let mut row_of = checker.map(|_| RowId::new(0));

    // A token's first row is the one that a textbook would print: that of the infix operator, after its operand.
    let is_infix = |state: &State| {
        state
            .complete
            .iter()
            .any(|&(handle, _)| handles.all[handle].symbols[0].nonterminal().is_some())
    };
    let mut order: Vec<_> = checker.entries().zip(decisions).collect();
    sort::by_key(&mut order, |((_, state), _)| {
        usize::from(!is_infix(state)) + usize::from(state.complete.is_empty())
    });
    for ((id, state), cells) in order {
        let fits = |&row: &RowId| {
            cells
                .iter()
                .all(|(token, cell)| rows[row].cells.get(token).is_none_or(|old| old == cell))
        };
        row_of[id] = rows_of[state.top].iter().copied().find(fits).unwrap_or_else(|| {
            rows_of[state.top].push(rows.next_id());
            rows.push(Row { token: state.top, special: Some(id), cells: Cells::new() })
        });
        rows[row_of[id]].cells.extend(cells);
    }
    Matrix {
        rows,
        row_of,
        reductions: reductions.into(),
        clashes,
        columns: grammar.terminals.len(),
    }
}

/// What one state does on each token.
fn decide(
    grammar: &Grammar,
    handles: &Handles,
    checker: &Checker,
    state: &State,
    faults: &mut Faults,
) -> (Cells, IndexMap<TerminalId, HandleId>) {
    let mut shifts = Cells::new();
    for &(symbol, target) in &state.moves {
        let Symbol::Terminal(token) = symbol else { continue };
        let continues = |item: &super::checker::Item| {
            item.dot > 1 + usize::from(state.has_operand) || token == TerminalId::END
        };
        let items = &checker[target].items;
        if items.iter().any(continues) && !items.iter().all(continues) {
            faults.continue_or_begin.insert((state.top, token));
        }
        shifts.insert(
            token,
            Some(if continues(&items[0]) { Relation::Equal } else { Relation::Yields }),
        );
    }

    let (mut cells, mut reductions) = (shifts.clone(), IndexMap::new());
    for (handle, token) in state
        .complete
        .iter()
        .flat_map(|(handle, tokens)| tokens.iter().map(|token| (*handle, token)))
    {
        let verdict = if shifts.contains_key(&token) {
            grammar.settle(handles.all[handle].precedence, token)
        } else {
            Some(Verdict::Reduce)
        };
        match verdict {
            None => _ = faults.end_or_go_on.insert((state.top, token, handle)),
            Some(Verdict::Shift) => {}
            Some(Verdict::Error) => _ = cells.insert(token, None),
            Some(Verdict::Reduce) => {
                cells.insert(token, Some(Relation::Takes));
                let first = *reductions.entry(token).or_insert(handle);
                if first != handle {
                    faults.twins.entry([first, handle]).or_insert(token);
                }
            }
        }
    }
    (cells, reductions)
}

/// The cells that still clash. Precedence or `%expect` must have something to say about a cell to settle it.
fn clashes(
    grammar: &Grammar,
    handles: &Handles,
    relations: &Relations,
    faults: &Faults,
    diagnostics: &mut Diagnostics,
) -> IndexSet<(TerminalId, TerminalId)> {
    let count = faults
        .end_or_go_on
        .iter()
        .map(|&(_, token, handle)| (token, handle))
        .collect::<IndexSet<_>>()
        .len();
    let expected = grammar.settings.expects(count, diagnostics);
    let undecided: IndexSet<_> =
        faults.end_or_go_on.iter().map(|&(left, right, _)| (left, right)).collect();

    let declared =
        grammar.terminals.ids().filter(|&token| grammar.terminals[token].precedence.is_some());
    let in_ranked_rule = handles
        .all
        .iter()
        .filter(|handle| handle.precedence.is_some())
        .flat_map(|handle| handle.tokens());
    let ranked: BitSet<_> = declared.chain(in_ranked_rule).collect();
    let cells = grammar
        .terminals
        .ids()
        .flat_map(|left| grammar.terminals.ids().map(move |right| (left, right)));
    let stays = |cell @ &(left, right): &_| match undecided.contains(cell) {
        _ if faults.continue_or_begin.contains(cell) => true,
        true => !expected,
        false => !ranked.contains(left) && !ranked.contains(right),
    };
    cells.filter(|&(left, right)| relations.clash(left, right)).filter(stays).collect()
}
