//! Taking a token, calling a nonterminal and completing a rule.

use support::emit;

use super::{Function, Lookahead};
use crate::emit::{Effect, Operand};
use crate::grammar::{Action, RuleId, Symbol, TerminalId};
use crate::ll1::plan::{Call, NodeId};

impl Function<'_> {
    pub(super) fn shift(
        &mut self,
        node: NodeId,
        token: TerminalId,
        lookahead: Lookahead,
    ) -> Lookahead {
        let (context, height) = (self.shared.context, self.shared.plan.nodes[node].height);
        if token == TerminalId::ERROR {
            self.out.line("self.input.take_error(&mut self.trail);");
            self.span(height, "self.input.start", "self.input.end");
            return Lookahead::Unchecked;
        }
        if lookahead != Lookahead::Is(token) {
            let check = format!("self.expect(up, {}, {})", self.number(node), context.kind(token));
            self.attempt(None, &check, self.shared.plan.catch_at(node));
        }
        self.span(height, "self.input.start", "self.input.end");
        if context.grammar.terminals[token].value.is_some() {
            let pattern = context.payload(token, &format!("{}v{height}", self.shared.mutable));
            emit!(self.out, "let Some({pattern}) = self.shift() else {{ unreachable!() }};");
        } else {
            self.out.line(if self.shared.is_watched { "self.shift();" } else { "self.skip();" });
        }
        if self.shared.counts_shifts {
            self.out.line("self.input.count_shift();");
        }
        Lookahead::Unread
    }

    pub(super) fn mark_start(&mut self) {
        if self.shared.context.uses_spans {
            self.out.line("let start = self.input.start;");
        }
    }

    pub(super) fn call(&mut self, node: NodeId, call: &Call) {
        let height = self.shared.plan.nodes[node].height;
        self.mark_start();
        self.attempt(
            self.binding(Symbol::Nonterminal(call.callee), height),
            &self.shared.call("self", call),
            self.shared.plan.catch_at(node),
        );
        self.span(height, "start", "self.input.last_end");
    }

    /// Goes on as if the call that became a loop had returned `value`.
    pub(super) fn unwind(&mut self, node: NodeId) {
        let plan = self.shared.plan;
        if let Some(binding) =
            self.binding(Symbol::Nonterminal(self.function), plan.nodes[node].height)
        {
            emit!(self.out, "{binding}value;");
        }
        self.span(plan.nodes[node].height, "start", "self.input.last_end");
        self.tree(plan.successors(node)[0], Lookahead::Read);
    }

    pub(super) fn reduce(&mut self, node: NodeId, id: RuleId, lookahead: &mut Lookahead) {
        let (context, height) = (self.shared.context, self.shared.plan.nodes[node].height);
        let (rule, first) =
            (&context.grammar.rules[id], height - context.grammar.seen_by(id).len());
        let own = height - rule.rhs.len();
        let (start, end) = match rule.action {
            Action::MidRule { position: 1.., .. } => {
                ("self.input.last_end".to_owned(), "self.input.last_end".to_owned())
            }
            _ if rule.rhs.is_empty() => {
                if context.uses_spans {
                    self.read(node, lookahead);
                }
                ("self.input.start".to_owned(), "self.input.last_end".to_owned())
            }
            _ => (format!("at{own}.0"), format!("at{}.1", height - 1)),
        };
        let call = context.call(id, |operand| match operand {
            Operand::Control => "&mut self.input.control".to_owned(),
            Operand::Value(at) => format!("v{}", first + at),
            Operand::Borrowed(at) => format!("&mut v{}", first + at),
            Operand::Span(at) => format!("yyparser::span(at{0}.0, at{0}.1)", first + at),
            Operand::OwnSpan => format!("yyparser::span({start}, {end})"),
        });
        let binding = self.binding(Symbol::Nonterminal(rule.lhs), own);
        match (call, context.effect(id)) {
            (None, _) => {}
            (Some(call), Effect::Pure) if call == format!("v{own}") => {}
            (Some(call), Effect::Pure) => emit!(self.out, "{}{call};", binding.unwrap_or_default()),
            (Some(call), Effect::Steers) => {
                emit!(self.out, "let outcome = {call};");
                let catch = self.shared.plan.catch_at(node).filter(|_| context.raises(id));
                if context.raises(id) && *lookahead == Lookahead::Unread {
                    self.out.line("if let Ok(Err(yyparser::Stop::Error)) = outcome {\nself.input.advance();\n}");
                }
                self.attempt(binding, "self.input.obey(outcome)", catch);
                // The action may have dropped the lookahead.
                if let Lookahead::Is(_) = lookahead {
                    *lookahead = Lookahead::Read;
                }
            }
        }
        if rule.rhs.len() != 1 {
            self.span(own, &start, &end);
        }
    }
}
