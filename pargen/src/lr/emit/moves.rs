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
    /// Whether the grammar has error rules.
    pub recovers: bool,
    /// The type of each stack of values.
    pub stacks: IndexSet<&'a str>,
    /// The named tokens whose values go to each stack.
    tokens: Vec<Vec<TerminalId>>,
    pub arms: IndexMap<String, Arm>,
    /// Every cell of the table asks for its number, and finding a move's `Work` means reading its action.
    numbers: HashMap<(Move, bool), usize>,
    /// Each work's place in `arms`. Its code can name every token of a type, so it is written only once.
    places: HashMap<Work, usize>,
}

/// All that the code of a move depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Work {
    shift: Option<TerminalId>,
    /// The rule, unless it only passes a value on.
    action: Option<RuleId>,
    /// The length of the rule, whatever it does.
    length: Option<usize>,
    looks_up: bool,
}

impl Work {
    fn pops(self) -> usize {
        self.length.unwrap_or(1) - usize::from(self.shift.is_some())
    }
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
        let stacks: IndexSet<_> =
            symbols.filter_map(|symbol| Some(grammar.value_of(symbol)?.text.as_str())).collect();
        let mut moves = Moves {
            context,
            recovers: grammar.has_error_rules(),
            tokens: vec![Vec::new(); stacks.len()],
            stacks,
            arms: IndexMap::new(),
            numbers: HashMap::new(),
            places: HashMap::new(),
        };
        for (id, terminal) in grammar.terminals.entries() {
            if matches!(terminal.spelling, Spelling::Named(_))
                && let Some(stack) = moves.stack(Symbol::Terminal(id))
            {
                moves.tokens[stack].push(id);
            }
        }
        moves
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
        let work = self.work(step, looks_up);
        let index = self.places.get(&work).copied().unwrap_or_else(|| self.add(work, step.rule));
        let arm = &mut self.arms[index];
        arm.rule = arm.rule.filter(|_| arm.rule == step.rule);
        self.numbers.insert((step, looks_up), FIRST_NUMBER + index);
        FIRST_NUMBER + index
    }

    fn work(&self, step: Move, looks_up: bool) -> Work {
        let action = step.rule.filter(|&rule| !self.only_passes_on(rule));
        let length = step.rule.map(|rule| self.context.grammar.rules[rule].rhs.len());
        // Where only the type matters, one token stands for all of that type.
        let stand_in = |token| {
            let stack = self.stack(Symbol::Terminal(token));
            let stack = stack.filter(|_| action.is_none() && token != TerminalId::END)?;
            self.tokens[stack].iter().copied().find(|&other| other != TerminalId::END)
        };
        let shift = step.shift.map(|token| stand_in(token).unwrap_or(token));
        Work { shift, action, length, looks_up }
    }

    fn add(&mut self, work: Work, rule: Option<RuleId>) -> usize {
        let shape = work.pops() as u32 * 4
            + if work.shift.is_some() { SHIFTS } else { 0 }
            + if work.looks_up { LOOKS_UP } else { 0 };
        let flow = match (work.shift, work.action) {
            (Some(_), _) => Flow::Read,
            (None, Some(rule)) if self.context.effect(rule) == Effect::Steers => Flow::Steered,
            _ => Flow::Go,
        };
        let entry = self.arms.entry(self.code(work));
        let index = entry.index();
        entry.or_insert(Arm { shape, rule, flow });
        self.places.insert(work, index);
        index
    }

    fn code(&self, work: Work) -> String {
        let (mut lines, pops) = (Vec::new(), work.pops());
        if let Some(token) = work.shift {
            self.shift(token, work.action, &mut lines);
        }
        if let Some(rule) = work.action {
            self.reduce(rule, work.shift.is_some(), pops, &mut lines);
        } else if let Some(length) = work.length {
            lines.extend((self.context.uses_spans && length != 1).then(|| join_spans(length)));
        }

        if work.looks_up {
            lines.push(format!("let target = machine.goto(at, {pops}, target);"));
        }
        lines.push(match (pops, work.shift) {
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
        let tokens = if rule.is_none() { &self.tokens[stack][..] } else { &[token] };
        let patterns: Vec<_> =
            tokens.iter().map(|&token| self.context.payload(token, &value)).collect();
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
