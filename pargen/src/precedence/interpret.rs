//! Runs the parser with nodes of the parse tree for values.

use std::cell::RefCell;

use support::Idx;

use super::checker::StateId;
use super::handles::HandleId;
use super::{Parser, table};
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::interpret::{Input, NodeId, Run};
use crate::runtime::Step;
use crate::runtime::precedence::{self, Event, Slot};

pub fn interpret(parser: &Parser, start: usize, input: &mut Input, run: &mut Run) -> Step<NodeId> {
    let (grammar, run) = (run.grammar, RefCell::new(run));
    let reduce = |rule: u32, values: &mut [Slot<NodeId>], _, _: &mut Input| {
        let rule = RuleId::new(rule as usize);
        let children = &values[values.len() - grammar.rules[rule].rhs.len()..];
        Ok(run.borrow_mut().reduce(rule, children.iter().map(|slot| slot.value).collect()))
    };
    let watch = |event, values: &[Slot<NodeId>], input: &Input| {
        let next = TerminalId::new(input.kind.into());
        run.borrow_mut().trace(input, values.iter().rev().map(|slot| slot.value), |grammar| {
            describe(parser, grammar, event, next)
        });
    };
    table::with_table(parser, grammar, |table| {
        precedence::parse(
            table,
            start as u32,
            input,
            |word| run.borrow_mut().token(word),
            reduce,
            watch,
        )
    })
}

fn describe(parser: &Parser, grammar: &Grammar, event: Event, next: TerminalId) -> String {
    let (state, action) = match event {
        Event::Error => return "error".into(),
        Event::Shift(_) if next == TerminalId::END => return "accept".into(),
        Event::Shift(state) => (state, "shift".to_owned()),
        Event::Reduce(handle, state) => (
            state,
            format!(
                "reduce {}",
                parser.handles.all[HandleId::new(handle as usize)].show(grammar, None)
            ),
        ),
    };
    let row = &parser.matrix.rows[parser.matrix.row_of[StateId::new(state as usize)]];
    match row.cells.get(&next).copied().flatten() {
        Some(relation) => format!(
            "{} {} {}: {action}",
            grammar.show_token(row.token),
            relation.sign(),
            grammar.show_token(next)
        ),
        None => action,
    }
}
