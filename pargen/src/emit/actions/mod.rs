//! Each action becomes a function of the values and spans that it names, which every method calls alike.

mod translate;

use support::code::Writer;
use support::{Idx, Span, emit};

use super::{ALLOW, Context};
use crate::grammar::{Action, Grammar, RuleId, Symbol};
pub(super) use translate::{translate_all, translate_initial};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The call gives the value.
    Pure,
    /// The call takes `&mut Control`, and gives an `Outcome` for `Input::obey`.
    Steers,
}

/// What a call needs from the parser. Positions are those of [`Grammar::seen_by`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A `&mut yyparser::Control`.
    Control,
    /// A typed symbol's value, which moves.
    Value(usize),
    /// A `&mut` to it, for a mid-rule action.
    Borrowed(usize),
    /// A symbol's `yyparser::Span`.
    Span(usize),
    /// That of the whole rule.
    OwnSpan,
}

impl Operand {
    /// Values come before spans, and each kind in the order of the rule.
    fn rank(&self) -> usize {
        match *self {
            Operand::Control => 0,
            Operand::Value(at) | Operand::Borrowed(at) => 1 + at,
            Operand::Span(at) => usize::MAX / 2 + at,
            Operand::OwnSpan => usize::MAX,
        }
    }
}

pub struct Function {
    /// Each once, in the order of the parameters.
    operands: Vec<Operand>,
    /// A statement before the user's code.
    before: Option<String>,
    code: String,
    span: Span,
    /// The result, if `code` is a statement.
    after: Option<String>,
    pub accepts: bool,
    /// Whether it has `YYERROR`.
    raises: bool,
}

impl Function {
    pub fn uses_spans(&self) -> bool {
        self.operands.iter().any(|operand| matches!(operand, Operand::Span(_) | Operand::OwnSpan))
    }

    fn effect(&self) -> Effect {
        if self.operands.contains(&Operand::Control) { Effect::Steers } else { Effect::Pure }
    }
}

impl Context<'_> {
    pub fn effect(&self, rule: RuleId) -> Effect {
        self.functions[rule].as_ref().map_or(Effect::Pure, Function::effect)
    }

    /// Whether a rule's action can start recovery.
    pub fn raises(&self, rule: RuleId) -> bool {
        self.functions[rule].as_ref().is_some_and(|function| function.raises)
    }

    /// The expression for a rule's value, or `None` if it has no value and there is nothing to run.
    /// `operand` is asked once for each operand that is needed. The user's parameters must be in scope.
    pub fn call(&self, rule: RuleId, mut operand: impl FnMut(Operand) -> String) -> Option<String> {
        if let Some(function) = &self.functions[rule] {
            let parameters = (0..self.parameters.len()).map(|at| format!("yyparam{at}"));
            let arguments: Vec<_> =
                function.operands.iter().map(|&needed| operand(needed)).chain(parameters).collect();
            return Some(format!("YyAction::rule{}({})", rule.index() + 1, arguments.join(", ")));
        }
        let (grammar, written) = (self.grammar, &self.grammar.rules[rule]);
        let own = &grammar.nonterminals[written.lhs].value.as_ref()?.text;
        let mut value = |at: usize| {
            grammar.value_of(written.rhs[at]).map_or("()".into(), |_| operand(Operand::Value(at)))
        };
        Some(match written.action {
            // Where no action takes an empty value, nothing else would tell rustc its type.
            Action::Absent => format!("<{own}>::None"),
            Action::Present => format!("Some({})", value(0)),
            Action::EmptyList => format!("<{own}>::new()"),
            Action::FirstItem => format!("yyparser::pushed(yyparser::Vec::new(), {})", value(0)),
            Action::NextItem => {
                format!("yyparser::pushed({}, {})", value(0), value(written.rhs.len() - 1))
            }
            Action::Tuple => tuple(typed(grammar, &written.rhs).map(value).collect()),
            _ => value(passed_on(grammar, rule)?),
        })
    }

    /// The `Step` that comes of running `%initial-action` with `input`.
    pub fn initial_step(&self) -> Option<String> {
        let parameters = self.argument_list();
        Some(match self.initial.as_ref()?.effect() {
            Effect::Pure => format!(
                "yyparser::Step::Ok(YyAction::initial({}))",
                parameters.trim_start_matches(", ")
            ),
            Effect::Steers => format!(
                "({{ let outcome = YyAction::initial(&mut input.control{parameters}); input.obey(outcome) }})"
            ),
        })
    }
}

/// One part stands for itself.
pub fn tuple(mut parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.remove(0) } else { format!("({})", parts.join(", ")) }
}

fn typed(grammar: &Grammar, symbols: &[Symbol]) -> impl Iterator<Item = usize> {
    (0..symbols.len()).filter(|&at| grammar.value_of(symbols[at]).is_some())
}

/// The symbol whose value a rule without an action has: the first, or else the only typed one.
fn passed_on(grammar: &Grammar, rule: RuleId) -> Option<usize> {
    let mut typed = typed(grammar, &grammar.rules[rule].rhs);
    typed.next().filter(|&first| first == 0 || typed.next().is_none())
}

pub(super) fn emit(context: &Context, out: &mut Writer) {
    let grammar = context.grammar;
    out.blank();
    emit!(out, "{ALLOW}\nstruct YyAction;\n\n{ALLOW}\n#[warn(unused_must_use)]\nimpl YyAction {{");
    if let Some(initial) = &context.initial {
        function(context, "initial", initial, &[], "()", out);
    }
    for (id, translated) in context.functions.entries() {
        if let Some(translated) = translated {
            out.blank();
            out.comment(&grammar.show_rule(id));
            let value = context.type_of(Symbol::Nonterminal(grammar.rules[id].lhs));
            function(
                context,
                &format!("rule{}", id.index() + 1),
                translated,
                grammar.seen_by(id),
                value,
                out,
            );
        }
    }
    out.line("}");
}

fn function(
    context: &Context,
    name: &str,
    function: &Function,
    seen: &[Symbol],
    value: &str,
    out: &mut Writer,
) {
    let operands = function.operands.iter().map(|&operand| match operand {
        Operand::Control => {
            format!("yycontrol: &mut yyparser::Control<{}>", context.accepted_type())
        }
        Operand::Value(at) => format!("mut yy{}: {}", at + 1, context.type_of(seen[at])),
        Operand::Borrowed(at) => format!("yy{}: &mut {}", at + 1, context.type_of(seen[at])),
        Operand::Span(at) => format!("yyspan{}: yyparser::Span", at + 1),
        Operand::OwnSpan => "yyspan: yyparser::Span".to_owned(),
    });
    let parameters: Vec<_> = operands
        .chain(context.parameters.iter().map(|(name, text)| format!("{name}: {text}")))
        .collect();
    let result = match function.effect() {
        Effect::Pure if value == "()" => String::new(),
        Effect::Pure => format!(" -> {value}"),
        Effect::Steers => format!(" -> yyparser::Outcome<{value}, {}>", context.error_type()),
    };
    emit!(out, "#[inline]\nfn {name}{}({}){result} {{", context.generics(), parameters.join(", "));
    function.before.iter().for_each(|statement| out.line(statement));
    let mut user_code = |code: &str| out.user_code(code, context.source, function.span);
    match (function.effect(), &function.after) {
        (Effect::Steers, None) => user_code(&format!("let yyval: {value} = {};", function.code)),
        _ => user_code(&function.code),
    }
    match (function.effect(), function.after.as_deref()) {
        (Effect::Steers, after) => emit!(out, "Ok(Ok({}))", after.unwrap_or("yyval")),
        (Effect::Pure, Some(after)) => out.user_code(after, context.source, function.span),
        (Effect::Pure, None) => {}
    }
    out.line("}");
}
