//! Writes an LR parser as Rust: a table whose entries name moves, and the code of each move.

mod moves;
mod pack;
mod push;
mod rows;
mod tables;

use support::code::Writer;
use support::emit;

use super::Lr;
use crate::emit::{ALLOW, Context};
use crate::grammar::Symbol;
use moves::{FIRST_NUMBER, Moves};
use tables::Tables;

/// rustc's time grows faster than a function's length, so many moves are spread over several.
const MOST_IN_ONE_FUNCTION: usize = 400;
const MOVES_IN_A_PART: usize = 64;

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
    emitter.write_moves(out);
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
        for (stack, _) in stacks().filter(|_| self.context.grammar.has_error_rules()) {
            emit!(out, "{} => ::std::mem::drop(self.stack{stack}.pop()),", stack + 1);
        }
        out.line("_ => {}\n}\n}\n}");
    }

    fn write_moves(&self, out: &mut Writer) {
        let context = self.context;
        let (lifetimes, input, bound) =
            (&context.lifetimes, context.input_type(), context.bound().replace('\n', " "));
        let (parameters, arguments) = (context.parameter_list(), context.argument_list());
        let shared = format!(
            "machine: &mut yyparser::Machine<YyTable>,\ninput: &mut {input},\nvalues: &mut YyValues<{lifetimes}>"
        );
        let begin = |name: &str, inline: &str, out: &mut Writer| {
            out.blank();
            emit!(
                out,
                "{ALLOW}
                #[inline({inline})]
                fn {name}<{lifetimes}YyI, YyE>(
                    entry: usize,
                    at: &mut yyparser::Cursor,
                    {shared}{parameters},
                ) -> yyparser::Flow
                {bound}
                {{
                    let target = entry >> {};
                    match entry & {} {{",
                self.tables.move_bits(),
                (1u64 << self.tables.move_bits()) - 1,
            );
        };
        let end = "_ => yyparser::Flow::Fail,\n}\n}";

        out.blank();
        emit!(
            out,
            "{ALLOW}
            fn yyrun<{lifetimes}YyI, YyE>(
                {shared},
                ready: impl Fn(&YyI) -> bool{parameters},
            ) -> yyparser::Option<yyparser::Step<()>>
            {bound}
            {{
                machine.run(input, values, ready, YyValues::discard, |entry, at, machine, input, values| {{
                    yymove(entry, at, machine, input, values{arguments})
                }})
            }}"
        );

        let count = self.moves.arms.len();
        let parts = (0..count)
            .step_by(MOVES_IN_A_PART)
            .map(|first| first..count.min(first + MOVES_IN_A_PART));
        let parts: Vec<_> = parts.filter(|_| count > MOST_IN_ONE_FUNCTION).collect();
        begin("yymove", "always", out);
        out.line(
            "yyparser::READ => yyparser::Flow::Read,\nyyparser::ACCEPT => yyparser::Flow::Accept,",
        );
        for (part, arms) in parts.iter().enumerate() {
            let (first, last) = (FIRST_NUMBER + arms.start, FIRST_NUMBER + arms.end - 1);
            emit!(
                out,
                "{first}..={last} => yymove{part}(entry, at, machine, input, values{arguments}),"
            );
        }
        (0..count).filter(|_| parts.is_empty()).for_each(|arm| self.write_arm(arm, out));
        out.line(end);
        for (part, arms) in parts.into_iter().enumerate() {
            begin(&format!("yymove{part}"), "never", out);
            arms.for_each(|arm| self.write_arm(arm, out));
            out.line(end);
        }
    }

    fn write_arm(&self, index: usize, out: &mut Writer) {
        let (code, arm) = self.moves.arms.get_index(index).expect("an arm");
        if let Some(rule) = arm.rule {
            out.comment(&self.context.grammar.show_rule(rule));
        }
        emit!(out, "{} => {{\n{code}\n}}", FIRST_NUMBER + index);
    }
}
