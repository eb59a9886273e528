//! The parser in the form that `runtime::precedence` runs.

use support::{Idx, sort};

use super::Parser;
use super::handles::Step;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::runtime::formats::precedence::{Handle, Op, Precedence, Relations, State};

fn number(id: impl Idx) -> u32 {
    id.index() as u32
}

/// Lends the table to `work`; its parts borrow from each other, so it cannot be returned.
pub fn with_table<T>(parser: &Parser, grammar: &Grammar, work: impl FnOnce(&Precedence) -> T) -> T {
    let Parser { handles, checker, matrix, functions, .. } = parser;
    let sign = |row: &super::matrix::Row, token: TerminalId| {
        row.cells.get(&token).copied().flatten().map_or(b' ', |relation| relation.sign() as u8)
    };
    let rows: Vec<Vec<u8>> = matrix
        .rows
        .iter()
        .map(|row| grammar.terminals.ids().map(|token| sign(row, token)).collect())
        .collect();
    let rows: Vec<_> = rows.iter().map(Vec::as_slice).collect();
    let functions = functions.as_ref().map(|both| {
        [&both.f, &both.g]
            .map(|values| values.iter().map(|&value| value as u32).collect::<Vec<_>>())
    });

    let op = |step: &Step| match *step {
        Step::Take(Symbol::Terminal(_)) => Op::Token,
        Step::Take(Symbol::Nonterminal(operand)) => Op::Operand(number(operand)),
        Step::Reduce(rule) => Op::Reduce(
            number(rule),
            number(grammar.rules[rule].lhs),
            grammar.rules[rule].rhs.len() as u32,
        ),
    };
    let steps = handles.all.map(|handle| handle.steps.iter().map(op).collect::<Vec<_>>());
    let packed = handles
        .all
        .entries()
        .map(|(id, handle)| Handle(number(handle.lhs), handle.symbols.len() as u32, &steps[id]));
    let ways = handles.chains.iter().flat_map(|(&wanted, ways)| {
        ways.iter().map(move |(&there, &handle)| (wanted, there, handle))
    });
    let mut chains: Vec<_> = ways
        .filter_map(|(wanted, there, handle)| {
            Some(((number(wanted), number(there)), number(handle?)))
        })
        .collect();
    sort::by_key(&mut chains, |&((_, there), _)| there as usize);
    sort::by_key(&mut chains, |&((wanted, _), _)| wanted as usize);

    let lists = checker.entries().map(|(id, state)| {
        let shifts = state.moves.iter().filter_map(|&(symbol, target)| {
            Some((symbol.terminal()?.index() as u16, number(target)))
        });
        let operands = state
            .moves
            .iter()
            .filter_map(|&(symbol, target)| Some((number(symbol.nonterminal()?), number(target))));
        let mut reductions: Vec<_> = matrix.reductions[id]
            .iter()
            .map(|(token, &handle)| (token.index() as u16, number(handle)))
            .collect();
        sort::by_key(&mut reductions, |reduction| reduction.0.into());
        if reductions.iter().all(|reduction| reduction.1 == reductions[0].1) {
            reductions.truncate(1);
        }
        (shifts.collect::<Vec<_>>(), reductions, operands.collect::<Vec<_>>())
    });
    let lists: Vec<_> = lists.collect();
    let states =
        checker.entries().zip(&lists).map(|((id, state), (shifts, reductions, operands))| State {
            row: number(matrix.row_of[id]),
            length: if state.has_operand { 0 } else { state.items[0].dot as u32 },
            agreed: (number(state.items[0].handle), state.agreed as u32),
            shifts,
            reductions,
            operands,
        });
    work(&Precedence {
        relations: functions
            .as_ref()
            .map_or(Relations::Matrix(&rows), |[f, g]| Relations::Functions(f, g)),
        states: &states.collect::<Vec<_>>(),
        handles: &packed.collect::<Vec<_>>(),
        chains: &chains,
        has_error_rules: grammar.has_error_rules(),
    })
}
