//! The code of each move. Values lie on one stack for each type, so that none needs a tag, and a symbol
//! without a type takes no room. Moves whose code is the same share it.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};
use support::BitSet;

use super::rows::{Move, Target};
use crate::emit::{Context, Effect, Operand};
use crate::grammar::{Action, Rule, RuleId, Spelling, Symbol, TerminalId};
use crate::runtime::formats::lr::{ACCEPT, LOOKS_UP, SHIFTS};

/// `FAIL` and `ACCEPT` of the driver come first.
pub const FIRST_NUMBER: usize = ACCEPT + 1;

pub struct Moves<'a> {
    context: &'a Context<'a>,
    recovers: bool,
    /// The type of each stack of values.
    pub stacks: IndexSet<&'a str>,
    pub arms: IndexMap<String, Arm>,
    numbers: HashMap<(Move, bool), usize>,
}

pub struct Arm {
    /// As `Table::MOVES` of the driver has it.
    pub shape: u32,
    /// The rule, if all the moves that share the code have the same.
    pub rule: Option<RuleId>,
    pub flow: Flow,
}

/// What the driver does after a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Go,
    Steered,
    Read,
}

impl<'a> Moves<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let grammar = context.grammar;
        let symbols = grammar
            .useful_rules()
            .flat_map(|(_, rule)| rule.rhs.iter().copied().chain([Symbol::Nonterminal(rule.lhs)]));
        let stacks =
            symbols.filter_map(|symbol| Some(grammar.value_of(symbol)?.text.as_str())).collect();
        Moves {
            context,
            recovers: grammar.has_error_rules(),
            stacks,
            arms: IndexMap::new(),
            numbers: HashMap::new(),
        }
    }

    pub fn stack(&self, symbol: Symbol) -> Option<usize> {
        let value = self
            .context
            .grammar
            .value_of(symbol)
            .filter(|_| symbol != Symbol::Terminal(TerminalId::ERROR));
        self.stacks.get_index_of(value?.text.as_str())
    }

    /// The rules of one symbol that leave the values as they are.
    pub fn idle_rules(&self) -> BitSet<RuleId> {
        let rules = self.context.grammar.useful_rules();
        rules
            .filter(|&(id, rule)| rule.rhs.len() == 1 && self.only_passes_on(id))
            .map(|(id, _)| id)
            .collect()
    }

    /// Whether the rule computes nothing, and its value, if any, is already on top of its stack.
    fn only_passes_on(&self, id: RuleId) -> bool {
        let rule = &self.context.grammar.rules[id];
        let mut stacks = rule.rhs.iter().filter_map(|&symbol| self.stack(symbol));
        (self.context.call(id, |_| String::new()).is_none_or(|call| call.is_empty())
            || self.is_identity(rule))
            && (stacks.next(), stacks.next()) == (self.stack(Symbol::Nonterminal(rule.lhs)), None)
    }

    /// Whether the action is just `{ $$ = $n; }` or `{ $n }`.
    fn is_identity(&self, rule: &Rule) -> bool {
        let Action::Code(code) = rule.action else { return false };
        let text: String = self.context.source[code].split_whitespace().collect();
        let number = text
            .strip_prefix("{$$=$")
            .map(|rest| rest.replace(";}", "}"))
            .or(text.strip_prefix("{$").map(str::to_owned));
        number.is_some_and(|rest| {
            rest.strip_suffix('}').is_some_and(|number| number.parse::<usize>().is_ok())
        })
    }

    pub fn number(&mut self, step: Move, target: Target) -> usize {
        let looks_up = matches!(target, Target::Goto(_));
        if let Some(&number) = self.numbers.get(&(step, looks_up)) {
            return number;
        }
        let length = step.rule.map(|rule| self.context.grammar.rules[rule].rhs.len());
        let pops = length.unwrap_or(1) - usize::from(step.shift.is_some());
        let shape = pops as u32 * 4
            + if step.shift.is_some() { SHIFTS } else { 0 }
            + if looks_up { LOOKS_UP } else { 0 };
        let steers =
            |rule| !self.only_passes_on(rule) && self.context.effect(rule) == Effect::Steers;
        let flow = match step {
            Move { shift: Some(_), .. } => Flow::Read,
            Move { rule: Some(rule), .. } if steers(rule) => Flow::Steered,
            _ => Flow::Go,
        };
        let entry = self.arms.entry(self.code(step, pops, looks_up));
        let number = FIRST_NUMBER + entry.index();
        let arm = entry.or_insert(Arm { shape, rule: step.rule, flow });
        arm.rule = arm.rule.filter(|_| arm.rule == step.rule);
        self.numbers.insert((step, looks_up), number);
        number
    }

    fn code(&self, step: Move, pops: usize, looks_up: bool) -> String {
        let mut lines = Vec::new();
        let working = step.rule.filter(|&rule| !self.only_passes_on(rule));
        if let Some(token) = step.shift {
            self.shift(token, working, &mut lines);
        }
        if let Some(rule) = working {
            self.reduce(rule, step.shift.is_some(), pops, &mut lines);
        } else if let Some(rule) = step.rule {
            let length = self.context.grammar.rules[rule].rhs.len();
            lines.extend((self.context.uses_spans && length != 1).then(|| join_spans(length)));
        }

        if looks_up {
            lines.push(format!("let target = machine.goto(at, {pops}, target);"));
        }
        lines.push(match (pops, step.shift) {
            (0, Some(_)) => "machine.push(at, target);".into(),
            (0, None) => "machine.push_empty(at, target);".into(),
            _ => format!("machine.replace(at, {pops}, target);"),
        });
        lines.join("\n")
    }

    /// The token's value goes to its stack, or straight to the action of a rule that it ends.
    fn shift(&self, token: TerminalId, rule: Option<RuleId>, lines: &mut Vec<String>) {
        let stack = self.stack(Symbol::Terminal(token));
        if token == TerminalId::END && stack.is_some() {
            lines.push("if input.token.is_none() {\nreturn yyparser::Flow::Fail;\n}".into());
        }
        lines.extend(
            self.context.uses_spans.then(|| "machine.push_span(input.start, input.end);".into()),
        );
        // The end of the input is never used up, so shifting it is no progress.
        lines.extend(
            (self.recovers && token != TerminalId::END).then(|| "input.count_shift();".into()),
        );
        let Some(stack) = stack else { return lines.push("input.shift();".into()) };
        let value = rule.map_or("value".into(), |rule| {
            format!("v{}", self.context.grammar.rules[rule].rhs.len())
        });
        // Where only the type matters, all its tokens share one move, and so one branch.
        let terminals = &self.context.grammar.terminals;
        let shares = |&other: &TerminalId| {
            matches!(terminals[other].spelling, Spelling::Named(_))
                && self.stack(Symbol::Terminal(other)) == Some(stack)
        };
        let tokens =
            if rule.is_none() { terminals.ids().filter(shares).collect() } else { vec![token] };
        let patterns: Vec<_> =
            tokens.into_iter().map(|token| self.context.payload(token, &value)).collect();
        lines.push(format!(
            "let Some({}) = input.shift() else {{ unreachable!() }};",
            patterns.join(" | ")
        ));
        lines.extend(rule.is_none().then(|| format!("values.stack{stack}.push(value);")));
    }

    fn reduce(&self, id: RuleId, has_last: bool, pops: usize, lines: &mut Vec<String>) {
        let (context, rule, seen) =
            (self.context, &self.context.grammar.rules[id], self.context.grammar.seen_by(id));
        for (at, &symbol) in rule.rhs.iter().enumerate().rev().skip(usize::from(has_last)) {
            lines.extend(
                self.stack(symbol)
                    .map(|stack| format!("let v{} = values.stack{stack}.pop().unwrap();", at + 1)),
            );
        }

        let mut borrowed = IndexSet::new();
        let call = context.call(id, |operand| match operand {
            Operand::Control => "&mut input.control".into(),
            Operand::Value(at) => format!("v{}", at + 1),
            Operand::Borrowed(at) => {
                borrowed.extend(self.stack(seen[at]));
                format!("v{}", at + 1)
            }
            Operand::Span(at) => {
                lines.push(format!("let span{} = machine.span({});", at + 1, seen.len() - 1 - at));
                format!("span{}", at + 1)
            }
            Operand::OwnSpan => "machine.span(0)".into(),
        });
        lines.extend(context.uses_spans.then(|| join_spans(rule.rhs.len())));
        for stack in borrowed {
            let places = (0..seen.len()).filter(|&at| self.stack(seen[at]) == Some(stack));
            let names: String = places.map(|at| format!(", v{}", at + 1)).collect();
            lines.push(format!(
                "let [..{names}] = &mut values.stack{stack}[..] else {{ unreachable!() }};"
            ));
        }

        let Some(mut value) = call else { return };
        if context.effect(id) == Effect::Steers {
            let held = if has_last { "Shifted" } else { "Kept" };
            lines.push(format!(
                "let outcome = {value};
                let value = match machine.obey(input, outcome) {{
                    Ok(value) => value,
                    Err(stop) => return machine.abandon(at, {pops}, stop, yyparser::Lookahead::{held}),
                }};"
            ));
            value = "value".into();
        }
        lines.push(match self.stack(Symbol::Nonterminal(rule.lhs)) {
            Some(stack) if value == "value" => format!("values.stack{stack}.push(value);"),
            Some(stack) => format!("let value = {value};\nvalues.stack{stack}.push(value);"),
            None => format!("let () = {value};"),
        });
    }
}

fn join_spans(count: usize) -> String {
    format!("machine.join_spans({count}, input.last_end);")
}
