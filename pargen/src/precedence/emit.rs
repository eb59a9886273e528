//! The table, the type of the stack's values, and the function that applies a rule to them.

use indexmap::{IndexMap, IndexSet};
use support::code::Writer;
use support::{Idx, emit};

use super::{Parser, table};
use crate::emit::{ALLOW, Context, Effect, Operand};
use crate::grammar::{RuleId, Symbol};
use crate::runtime::formats::precedence::{Handle, Op, Precedence, Relations};

struct Emitter<'a> {
    context: &'a Context<'a>,
    /// The nonterminals' types. Each has a variant of `YyValue`.
    types: IndexSet<&'a str>,
    /// [`Context::generics`]
    generics: String,
}

pub fn emit(parser: &Parser, context: &Context, out: &mut Writer) {
    let grammar = context.grammar;
    let types = grammar
        .useful_rules()
        .filter_map(|(_, rule)| Some(grammar.nonterminals[rule.lhs].value.as_ref()?.text.as_str()));
    let emitter = Emitter { context, types: types.collect(), generics: context.generics() };

    for (state, &start) in grammar.starts.iter().enumerate() {
        let value = match grammar.nonterminals[start].value {
            Some(_) => format!(
                "|value| {{\nlet {} = value else {{ unreachable!() }};\nvalue\n}}",
                emitter.pattern(Symbol::Nonterminal(start), "value")
            ),
            None => "drop".to_owned(),
        };
        emit!(
            out,
            "{}
                let reduce = |rule, stack: &mut [_], span, input: &mut _| yyreduce(rule, stack, span, input{});
                let value = yyparser::parse(&YYTABLE, {state}, &mut input, YyValue::Token, reduce, |_, _, _| ());
                input.{}(value.map({value}))
            }}\n",
            context.entry_header(start),
            context.argument_list(),
            context.finish()
        );
    }
    emitter.values(out);
    emitter.reduce(out);
    table::with_table(parser, grammar, |table| write_table(parser, context, table, out));
}

impl Emitter<'_> {
    fn values(&self, out: &mut Writer) {
        emit!(
            out,
            "{ALLOW}\nenum YyValue{} {{\nToken(yyparser::Option<{}>),",
            self.generics,
            self.context.token_type
        );
        self.types
            .iter()
            .enumerate()
            .for_each(|(number, text)| emit!(out, "Type{number}({text}),"));
        let marks: String = self
            .context
            .lifetimes
            .split_terminator(", ")
            .map(|lifetime| format!("&{lifetime} (), "))
            .collect();
        emit!(out, "Nothing(::std::marker::PhantomData<({marks})>),\n}}\n");
    }

    /// The pattern, or the expression, for a typed symbol's value on the stack.
    fn pattern(&self, symbol: Symbol, inner: &str) -> String {
        match symbol {
            Symbol::Terminal(token) => {
                format!("YyValue::Token(Some({}))", self.context.payload(token, inner))
            }
            _ => format!(
                "YyValue::Type{}({inner})",
                self.types
                    .get_index_of(self.context.type_of(symbol))
                    .expect("it has a useful rule")
            ),
        }
    }

    fn reduce(&self, out: &mut Writer) {
        let (context, value) = (self.context, format!("YyValue{}", self.generics));
        emit!(
            out,
            "{ALLOW}
            #[inline]
            fn yyreduce<{}YyI, YyE>(
                rule: u32,
                stack: &mut [yyparser::Slot<{value}>],
                span: yyparser::Span,
                input: &mut {}{},
            ) -> yyparser::Step<{value}>
            {}
            {{
                let nothing = || YyValue::Nothing(::std::marker::PhantomData);
                let take = |slot: &mut yyparser::Slot<_>| ::std::mem::replace(&mut slot.value, nothing());
                let top = stack.len();
                Ok(match rule {{",
            context.lifetimes,
            context.input_type(),
            context.parameter_list(),
            context.bound()
        );
        let mut arms: IndexMap<_, Vec<_>> = IndexMap::new();
        for (id, _) in context.grammar.useful_rules() {
            self.arm(id)
                .into_iter()
                .for_each(|arm| arms.entry(arm).or_default().push(id.to_string()));
        }
        arms.iter().for_each(|(arm, rules)| emit!(out, "{} => {{\n{arm}\n}}", rules.join(" | ")));
        out.line("_ => nothing(),\n})\n}\n");
    }

    fn arm(&self, id: RuleId) -> Option<String> {
        let (context, lhs) =
            (self.context, Symbol::Nonterminal(self.context.grammar.rules[id].lhs));
        let (seen, mut lines) = (context.grammar.seen_by(id), Vec::new());
        let mut borrows = Vec::new();
        let call = context.call(id, |operand| match operand {
            Operand::Control => "&mut input.control".to_owned(),
            Operand::OwnSpan => "span".to_owned(),
            Operand::Span(at) => {
                lines.push(format!(
                    "let at{at} = yyparser::span(stack[top - {0}].start, stack[top - {0}].end);",
                    seen.len() - at
                ));
                format!("at{at}")
            }
            Operand::Value(at) => {
                let pattern = self.pattern(seen[at], &format!("v{at}"));
                lines.push(format!(
                    "let {pattern} = take(&mut stack[top - {}]) else {{ unreachable!() }};",
                    seen.len() - at
                ));
                format!("v{at}")
            }
            Operand::Borrowed(at) => {
                borrows.push(at);
                format!("v{at}")
            }
        })?;
        if !borrows.is_empty() {
            let slot = |at: usize| match borrows.contains(&at) {
                true => format!(
                    "yyparser::Slot {{ value: {}, .. }}",
                    self.pattern(seen[at], &format!("v{at}"))
                ),
                false => "_".to_owned(),
            };
            lines.push(format!(
                "let [.., {}] = stack else {{ unreachable!() }};",
                (0..seen.len()).map(slot).collect::<Vec<_>>().join(", ")
            ));
        }
        let call = match context.effect(id) {
            Effect::Pure => call,
            Effect::Steers => {
                lines.push(format!("let outcome = {call};"));
                "input.obey(outcome)?".to_owned()
            }
        };
        lines.push(
            context
                .grammar
                .value_of(lhs)
                .map_or(format!("{call};\nnothing()"), |_| self.pattern(lhs, &call)),
        );
        Some(lines.join("\n"))
    }
}

fn write_table(parser: &Parser, context: &Context, table: &Precedence, out: &mut Writer) {
    emit!(out, "{ALLOW}\nstatic YYTABLE: yyparser::Precedence<'static> = {{");
    out.line("use self::yyparser::{Handle, Op::*, Relations, State};\nyyparser::Precedence {");
    match table.relations {
        Relations::Functions(f, g) => {
            out.line("relations: Relations::Functions(");
            for values in [f, g] {
                out.line("&[");
                out.items(values);
                out.line("],");
            }
            out.line("),");
        }
        Relations::Matrix(rows) => {
            out.line("relations: Relations::Matrix(&[");
            for (row, cells) in parser.matrix.rows.iter().zip(rows) {
                out.comment(&context.grammar.show_token(row.token));
                emit!(out, "b\"{}\",", String::from_utf8_lossy(cells));
            }
            out.line("]),");
        }
    }
    out.line("states: &[");
    for state in table.states {
        let (row, length, agreed, shifts, reductions, operands) =
            (state.row, state.length, state.agreed, state.shifts, state.reductions, state.operands);
        emit!(
            out,
            "State {{ row: {row}, length: {length}, agreed: {agreed:?}, shifts: &{shifts:?}, reductions: &{reductions:?}, operands: &{operands:?} }},"
        );
    }
    out.line("],\nhandles: &[");
    for (number, Handle(nonterminal, length, steps)) in table.handles.iter().enumerate() {
        let steps = steps.iter().map(|step| match step {
            Op::Token => "Token".to_owned(),
            Op::Operand(wanted) => format!("Operand({wanted})"),
            Op::Reduce(rule, nonterminal, length) => {
                format!("Reduce({rule}, {nonterminal}, {length})")
            }
        });
        out.comment(&parser.handles.all[Idx::new(number)].show(context.grammar, None));
        emit!(out, "Handle({nonterminal}, {length}, &[{}]),", steps.collect::<Vec<_>>().join(", "));
    }
    out.line("],\nchains: &[");
    out.items(table.chains.iter().map(|chain| format!("{chain:?}")));
    emit!(out, "],\nhas_error_rules: {},\n}}\n}};", table.has_error_rules);
}
