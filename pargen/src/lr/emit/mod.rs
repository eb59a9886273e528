//! Writes an LR parser as Rust: a table whose entries name moves, and the code of each move.

mod moves;
mod pack;
mod push;
mod rows;
mod tables;

use support::code::Writer;
use support::emit;

use super::Lr;
use crate::emit::{ALLOW, Context, Effect};
use crate::grammar::Symbol;
use moves::{FIRST_NUMBER, Flow, Moves};
use rows::Entry;
use tables::Tables;

/// rustc's time grows faster than a function's length, so many moves are spread over several.
const MOST_IN_ONE_FUNCTION: usize = 400;
const MOVES_IN_A_PART: usize = 64;

const LAST_ARM: &str = "_ => yyparser::Flow::Fail,\n}\n}";

struct Emitter<'a> {
    context: &'a Context<'a>,
    moves: Moves<'a>,
    tables: Tables,
}

pub fn write(lr: &Lr, context: &Context, out: &mut Writer) {
    let mut moves = Moves::new(context);
    let tables = Tables::new(lr, context, &mut moves);
    let mut emitter = Emitter { context, moves, tables };
    push::write(&emitter, out);
    for (index, &start) in context.grammar.starts.iter().enumerate() {
        out.blank();
        emit!(
            out,
            "{}
                let (mut machine, mut values) = (yyparser::Machine::new({}), YyValues::new());
                let end = yyrun(&mut machine, &mut input, &mut values, |_| true{});
                let step = end.unwrap_or(Err(yyparser::Stop::Fatal));
                {}
            }}",
            context.entry_header(start),
            emitter.tables.start(index),
            context.argument_list(),
            emitter.conclusion(Symbol::Nonterminal(start)),
        );
    }
    emitter.write_values(out);
    emitter.write_run(out);
    if emitter.tables.is_direct {
        emitter.write_states(out)
    } else {
        emitter.write_moves(out)
    }
    out.blank();
    emitter.tables.write(context, &mut emitter.moves, out);
}

impl Emitter<'_> {
    /// The result, from `input`, `step` and `values`.
    fn conclusion(&self, start: Symbol) -> String {
        let value = self
            .moves
            .stack(start)
            .map(|stack| format!(".map(|()| values.stack{stack}.pop().unwrap())"));
        format!("input.{}(step{})", self.context.finish(), value.unwrap_or_default())
    }

    fn write_values(&self, out: &mut Writer) {
        let lifetimes = &self.context.lifetimes;
        let stacks = || self.moves.stacks.iter().enumerate();
        out.blank();
        emit!(out, "/// A stack for each type of value.\n{ALLOW}\nstruct YyValues<{lifetimes}> {{");
        stacks().for_each(|(stack, text)| emit!(out, "stack{stack}: yyparser::Vec<{text}>,"));
        let borrows: String =
            lifetimes.split_terminator(", ").map(|lifetime| format!("&{lifetime} (), ")).collect();
        emit!(out, "borrows: ::std::marker::PhantomData<({borrows})>,\n}}");
        emit!(
            out,
            "\n{ALLOW}\nimpl<{lifetimes}> YyValues<{lifetimes}> {{\nfn new() -> Self {{\nYyValues {{"
        );
        stacks().for_each(|(stack, _)| emit!(out, "stack{stack}: yyparser::Vec::new(),"));
        out.line("borrows: ::std::marker::PhantomData,\n}\n}\n\nfn discard(&mut self, stack: usize) {\nmatch stack {");
        for (stack, _) in stacks().filter(|_| self.moves.recovers) {
            emit!(out, "{} => ::std::mem::drop(self.stack{stack}.pop()),", stack + 1);
        }
        out.line("_ => {}\n}\n}\n}");
    }

    /// Opens a function that takes the parser's state between `first` and `last`.
    fn begin(&self, name: &str, first: &str, last: &str, result: &str, out: &mut Writer) {
        let context = self.context;
        let (lifetimes, input, bound) = (&context.lifetimes, context.input_type(), context.bound());
        emit!(
            out,
            "{ALLOW}
            fn {name}<{lifetimes}YyI, YyE>(
                {first}machine: &mut yyparser::Machine<YyTable>,
                input: &mut {input},
                values: &mut YyValues<{lifetimes}>{last}{},
            ) -> {result}
            {bound}
            {{",
            context.parameter_list()
        );
    }

    fn begin_moves(&self, name: &str, inline: &str, key: &str, out: &mut Writer) {
        out.blank();
        emit!(out, "#[inline({inline})]");
        self.begin(
            name,
            &format!("{key},\nat: &mut yyparser::Cursor,\n"),
            "",
            "yyparser::Flow",
            out,
        );
    }

    fn write_run(&self, out: &mut Writer) {
        out.blank();
        self.begin(
            "yyrun",
            "",
            ",\nready: impl Fn(&YyI) -> bool",
            "yyparser::Option<yyparser::Step<()>>",
            out,
        );
        out.line("machine.run(input, values, ready, YyValues::discard, |kind, at, machine, input, values| {");
        emit!(
            out,
            "yymove(kind, at, machine, input, values{})\n}})\n}}",
            self.context.argument_list()
        );
    }

    /// For a small parser: a `match` on the state, and within it one on the token.
    fn write_states(&mut self, out: &mut Writer) {
        self.begin_moves("yymove", "always", "kind: u16", out);
        out.line("match at.state {");
        for (state, choices) in self.tables.choices() {
            emit!(out, "{state} => match kind {{");
            for (entry, tokens) in choices {
                let kinds: Vec<_> = tokens.iter().map(|&token| self.context.kind(token)).collect();
                let pattern = if kinds.is_empty() { "_".into() } else { kinds.join(" | ") };
                match entry {
                    Entry::Fail => emit!(out, "{pattern} => yyparser::Flow::Fail,"),
                    Entry::Accept => emit!(out, "{pattern} => yyparser::Flow::Accept,"),
                    Entry::Move(..) => self.write_chain(&pattern, entry, out),
                }
            }
            out.line("},");
        }
        out.line(LAST_ARM);
    }

    /// Each return to the driver costs a jump that is hard to predict, so an arm goes as far as is certain.
    fn write_chain(&mut self, pattern: &str, first: Entry, out: &mut Writer) {
        emit!(out, "{pattern} => {{");
        let mut flow = Flow::Go;
        for (later, (step, target)) in self.tables.chain(first).enumerate() {
            // After an action that steers, the driver must know whether the last move took the token.
            let steers = step.rule.is_some_and(|rule| self.context.effect(rule) == Effect::Steers);
            if flow == Flow::Steered || later > 0 && steers {
                break;
            }
            let index = self.moves.number(step, target) - FIRST_NUMBER;
            let (code, arm) = self.moves.arms.get_index(index).expect("an arm");
            step.rule.inspect(|&rule| out.comment(&self.context.grammar.show_rule(rule)));
            emit!(out, "let target = {};\n{code}", self.tables.place(target));
            flow = if later == 0 { arm.flow } else { flow };
        }
        emit!(out, "yyparser::Flow::{flow:?}\n}}");
    }

    /// For any other: a `match` on the move that the table names.
    fn write_moves(&self, out: &mut Writer) {
        let (bits, count) = (self.tables.move_bits(), self.moves.arms.len());
        let dispatch =
            format!("let target = entry >> {bits};\nmatch entry & {} {{", (1u64 << bits) - 1);
        let parts = (0..count)
            .step_by(MOVES_IN_A_PART)
            .map(|first| first..count.min(first + MOVES_IN_A_PART));
        let parts: Vec<_> = parts.filter(|_| count > MOST_IN_ONE_FUNCTION).collect();

        self.begin_moves("yymove", "always", "kind: u16", out);
        emit!(out, "let entry = <YyTable as yyparser::Table>::action(at.state, kind);\n{dispatch}");
        out.line("yyparser::ACCEPT => yyparser::Flow::Accept,");
        for (part, arms) in parts.iter().enumerate() {
            let (first, last) = (FIRST_NUMBER + arms.start, FIRST_NUMBER + arms.end - 1);
            emit!(
                out,
                "{first}..={last} => yymove{part}(entry, at, machine, input, values{}),",
                self.context.argument_list()
            );
        }
        (0..count).filter(|_| parts.is_empty()).for_each(|arm| self.write_arm(arm, out));
        out.line(LAST_ARM);
        for (part, arms) in parts.into_iter().enumerate() {
            self.begin_moves(&format!("yymove{part}"), "never", "entry: usize", out);
            out.line(&dispatch);
            arms.for_each(|arm| self.write_arm(arm, out));
            out.line(LAST_ARM);
        }
    }

    fn write_arm(&self, index: usize, out: &mut Writer) {
        let (code, arm) = self.moves.arms.get_index(index).expect("an arm");
        if let Some(rule) = arm.rule {
            out.comment(&self.context.grammar.show_rule(rule));
        }
        emit!(out, "{} => {{\n{code}\nyyparser::Flow::{:?}\n}}", FIRST_NUMBER + index, arm.flow);
    }
}
