//! A choice as a `match` on the next token, with the caller's say on operators.

use support::{BitSet, Idx, emit};

use super::{Function, Lookahead};
use crate::ll1::plan::{Arm, Choice, Context, ContextId, NodeId};
use crate::sets::Tokens;

impl Function<'_> {
    pub(super) fn choose(&mut self, node: NodeId, choice: &Choice) {
        let number = self.number(node);
        let tabled = self.operator_table(node, choice);
        self.out.line("match self.input.kind {");
        for token in choice.forbidden.iter() {
            self.failing_arm(node, &self.shared.context.kind(token));
        }
        for token in choice.contested.iter() {
            let forbidding = self.contexts(|context| context.forbidden.contains(token));
            if !forbidding.is_empty() {
                self.failing_arm(
                    node,
                    &format!("{} if {}", self.shared.context.kind(token), within(&forbidding)),
                );
            }
        }
        let leaves = if node == self.entry { self.leaves } else { &[] };
        for arm in
            choice.arms.iter().filter(|arm| leaves.iter().all(|leaf| leaf.target != arm.target))
        {
            self.arm(arm, &if tabled { String::new() } else { self.guard(arm, choice) });
        }
        if tabled {
            self.out.line("_ => unreachable!(),");
        } else if let Some(default) = &choice.default {
            // Here an error must be found at once, or it would leave the reach of the `error` rule.
            let guard = if choice.catches {
                format!(" if self.allows(up, {number})")
            } else {
                String::new()
            };
            emit!(self.out, "_{guard} => {{\nself.pass(up, {number});");
            self.branch(default.target, Lookahead::Read);
        }
        if choice.default.is_none() || choice.catches {
            self.failing_arm(node, "_");
        }
        self.out.line("}");
    }

    /// Where there are many operators, one look-up decides whether the operand ends. That is a single
    /// branch to mispredict, where a `match` with guards would be two.
    fn operator_table(&mut self, node: NodeId, choice: &Choice) -> bool {
        const FEWEST: usize = 6;
        let (plan, contexts) = (self.shared.plan, self.contexts(|_| true));
        let fits = contexts.iter().all(|context| context.index() < u64::BITS as usize);
        let Some(exit) = choice
            .default
            .as_ref()
            .filter(|_| fits && choice.contested.len() >= FEWEST && !choice.catches)
        else {
            return false;
        };
        let mask = |token| {
            let goes_on = |&context: &ContextId| {
                choice
                    .arm(token, &plan.contexts[context])
                    .is_none_or(|arm| arm.target != exit.target)
            };
            contexts.iter().filter(goes_on).map(|context| 1u64 << context.index()).sum::<u64>()
        };
        let tokens = self.shared.context.grammar.terminals.ids();
        self.out.comment(
            "For each token, a bit for each context in which it goes on with the operand.",
        );
        emit!(self.out, "const GOES_ON: &[u64; {}] = &[", tokens.len());
        self.out.items(tokens.map(mask));
        emit!(
            self.out,
            "];\nif GOES_ON[usize::from(self.input.kind)] >> up.context & 1 == 0 {{\nself.pass(up, {});",
            self.number(node)
        );
        self.branch(exit.target, Lookahead::Read);
        true
    }

    pub(super) fn arm(&mut self, arm: &Arm, guard: &str) {
        let only = arm.tokens.iter().next().filter(|_| arm.tokens.len() == 1);
        self.pattern(&arm.tokens, guard);
        self.branch(arm.target, only.map_or(Lookahead::Read, Lookahead::Is));
    }

    fn branch(&mut self, target: NodeId, lookahead: Lookahead) {
        if self.states.binary_search(&target).is_ok() {
            self.jump(target)
        } else {
            self.tree(target, lookahead)
        }
        self.out.line("}");
    }

    fn failing_arm(&mut self, node: NodeId, pattern: &str) {
        let fail = format!("self.fail(up, {})", self.number(node));
        let Some(catch) = self.shared.plan.catch_at(node) else {
            return emit!(self.out, "{pattern} => return Err({fail}),");
        };
        emit!(self.out, "{pattern} => {{\nlet stop = {fail};\nself.catch(stop)?;");
        self.jump(catch);
        self.out.line("}");
    }

    fn pattern(&mut self, tokens: &Tokens, guard: &str) {
        let kinds: Vec<_> = tokens.iter().map(|token| self.shared.context.kind(token)).collect();
        let lines: Vec<_> = kinds.chunks(5).map(|chunk| chunk.join(" | ")).collect();
        emit!(self.out, "{}{guard} => {{", lines.join("\n| "));
    }

    /// Of the contexts that this function is called in, those that are `chosen`.
    fn contexts(&self, chosen: impl Fn(&Context) -> bool) -> BitSet<ContextId> {
        self.shared.contexts[&self.function]
            .iter()
            .filter(|&id| chosen(&self.shared.plan.contexts[id]))
            .collect()
    }

    /// Keeps an arm from taking an operator before which the caller's operand ends.
    fn guard(&self, arm: &Arm, choice: &Choice) -> String {
        let ending = |token| {
            self.contexts(|context| {
                choice.contested.contains(token) && context.ends.contains(token)
            })
        };
        let mut endings = arm.tokens.iter().map(ending);
        let first = endings.next().unwrap_or_default();
        if endings.all(|other| other == first) {
            return if first.is_empty() {
                String::new()
            } else {
                format!(" if !{}", within(&first))
            };
        }
        let tests = arm
            .tokens
            .iter()
            .map(|token| (token, ending(token)))
            .filter(|(_, ending)| !ending.is_empty());
        let tests = tests.map(|(token, ending)| {
            format!("self.input.kind == {} && {}", self.shared.context.kind(token), within(&ending))
        });
        format!(" if !({})", tests.collect::<Vec<_>>().join(" || "))
    }
}

fn within(contexts: &BitSet<ContextId>) -> String {
    let numbers: Vec<_> = contexts.iter().map(Idx::index).collect();
    let ranges = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}..={last}"),
        _ => run[0].to_string(),
    });
    format!("matches!(up.context, {})", ranges.collect::<Vec<_>>().join(" | "))
}
