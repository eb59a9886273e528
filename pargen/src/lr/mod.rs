//! The LR methods: SLR, LALR, IELR and canonical LR(1), all from one LR(0) automaton.
//!
//! items → automaton → (split) → lookahead → table, which `explain`, `emit` and the commands then read.

mod automaton;
mod emit;
mod explain;
#[cfg(feature = "cli")]
mod interpret;
mod items;
mod lookahead;
mod loops;
#[cfg(feature = "cli")]
mod report;
mod split;
mod table;

use support::code::Writer;
use support::{Diagnostic, Diagnostics, IndexVec};

use crate::Method;
use crate::grammar::{Grammar, TerminalId};
use crate::method::Tables;
use crate::sets::{Sets, Tokens};
use automaton::{Automaton, StateId};
use items::{Items, Production, ProductionId};
use lookahead::Needed;
use split::Gotos;
use table::Table;

pub struct Lr {
    productions: IndexVec<ProductionId, Production>,
    table: Table,
}

impl Lr {
    /// Whether shifting the end of the input into this state ends the parse.
    fn accepts_in(&self, state: StateId) -> bool {
        self.table.automaton[state]
            .reductions
            .first()
            .is_some_and(|&first| self.productions[first].rule.is_none())
    }
}

impl Tables for Lr {
    fn runtime(&self) -> [&'static str; 2] {
        [include_str!("../runtime/formats/lr.rs"), include_str!("../runtime/lr.rs")]
    }

    fn emit(&self, context: &crate::emit::Context, out: &mut Writer) {
        emit::write(self, context, out);
    }

    #[cfg(feature = "cli")]
    fn interpret(
        &self,
        start: usize,
        input: &mut crate::interpret::Input,
        run: &mut crate::interpret::Run,
    ) -> crate::runtime::Step<crate::interpret::NodeId> {
        interpret::parse(self, start, input, run)
    }

    #[cfg(feature = "cli")]
    fn sections(&self, grammar: &Grammar, sets: &Sets) -> Vec<crate::report::Section> {
        report::sections(self, &Items::new(grammar, sets))
    }

    #[cfg(feature = "cli")]
    fn json(&self, grammar: &Grammar) -> serde_json::Value {
        report::json(self, grammar)
    }
}

/// The table, whatever its conflicts. `None` comes with an error.
pub fn tables(
    grammar: &Grammar,
    sets: &Sets,
    method: Method,
    diagnostics: &mut Diagnostics,
) -> Option<Lr> {
    let items = Items::new(grammar, sets);
    let Ok((table, refusal)) = settled(&items, method) else {
        let message = format!("the `{}` automaton of this grammar is too large", method.name());
        let error = Diagnostic::error(grammar.nonterminals[grammar.starts[0]].span, message);
        let error = error.note(format!(
            "the limit is {} million items, transitions and lookaheads",
            TooLarge::LIMIT / 1_000_000
        ));
        diagnostics.push(match method {
            Method::Lr1 => {
                error.help("`%method ielr` accepts the same grammars with far fewer states")
            }
            _ => error,
        });
        return None;
    };
    diagnostics.extend(refusal);
    explain::check(&explain::Parser { method, items: &items, table: &table }, diagnostics);
    Some(Lr { productions: items.productions, table })
}

/// Whether the method leaves only the conflicts that the file expects. It spares the search for examples.
pub fn serves(grammar: &Grammar, sets: &Sets, method: Method) -> bool {
    let expected = [grammar.settings.expect, grammar.settings.expect_rr]
        .map(|expect| expect.map_or(0, |expect| expect.count));
    settled(&Items::new(grammar, sets), method).is_ok_and(|(table, refusal)| {
        let counts = table.counts();
        [counts.shift_reduce, counts.reduce_reduce] == expected && refusal.is_none()
    })
}

/// The table, and why it is refused if it can loop.
fn settled(items: &Items, method: Method) -> Result<(Table, Option<Diagnostic>), TooLarge> {
    if !loops::may_loop(items) {
        return Ok((build(items, method, Needed::ForChoices)?, None));
    }
    let mut table = build(items, method, Needed::Everywhere)?;
    let refusal = loops::prevent(items, &mut table).err();
    Ok((table, refusal))
}

fn build(items: &Items, method: Method, needed: Needed) -> Result<Table, TooLarge> {
    let mut automaton = automaton::build(items)?;
    TooLarge::check_sets(items, &automaton)?;
    match method {
        Method::Ielr => automaton = split::ielr::split(&Gotos::new(items, &automaton))?,
        Method::Lr1 => automaton = split::canonical::split(&Gotos::new(items, &automaton))?,
        _ => {}
    }
    TooLarge::check_sets(items, &automaton)?;
    let lookaheads = if method == Method::Slr {
        let end = Tokens::from_iter([TerminalId::END]);
        let sets = items.sets.follow(items.grammar, items.grammar.useful_rules());
        let follow = |&rule| items.productions[rule].left.map_or(&end, |left| &sets[left]).clone();
        automaton.map(|state| state.reductions.iter().map(follow).collect())
    } else {
        lookahead::solve(items, &automaton, needed)?.of_reductions()
    };
    let table = Table::new(items, automaton, lookaheads);
    let mut variables = items.grammar.settings.other_variables.iter();
    let keeps = variables.any(|(name, value)| {
        name.starts_with("lr.keep-unreachable-state") && value.text != "false"
    });
    Ok(if keeps { table } else { table.without_unreachable_states(items.starts.len()) })
}

/// An automaton can be exponential in the size of its grammar.
struct TooLarge;

impl TooLarge {
    /// About fifty times what PostgreSQL's grammar needs.
    const LIMIT: usize = 40_000_000;

    /// The sets are sparse in any real grammar, so a quarter of their worst size is counted.
    fn check_sets(items: &Items, automaton: &Automaton) -> Result<(), TooLarge> {
        let sets = automaton.iter().map(|state| state.gotos.len() + state.reductions.len());
        TooLarge::check(sets.sum::<usize>() * (items.terminal_count() / 256 + 8))
    }

    fn check(size: usize) -> Result<(), TooLarge> {
        if size > TooLarge::LIMIT { Err(TooLarge) } else { Ok(()) }
    }
}
