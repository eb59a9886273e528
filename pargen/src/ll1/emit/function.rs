//! One function of the recursive descent.
//!
//! The value of the symbol at height `n` is the local `vn`, and its raw span is `atn`. The graph is
//! written as a tree of `match`es. Nodes that several paths lead to are the states of one loop, to
//! which a jump passes the locals. Right recursion pushes its locals on `pending` and starts again.

use support::code::Writer;
use support::{BitSet, Idx, emit};

use super::Shared;
use crate::emit::{Effect, Operand};
use crate::grammar::{Action, NonterminalId, RuleId, Symbol, TerminalId};
use crate::ll1::plan::{Arm, Call, Choice, Context, ContextId, Kind, NodeId};
use crate::sets::Tokens;

/// What is known of the next token. Reading it is put off until the actions that follow a token have
/// run, so that a line typed at a prompt is answered at once.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lookahead {
    Unread,
    /// `error` has been shifted, and tokens may have to be dropped.
    Unchecked,
    Read,
    Is(TerminalId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Region {
    /// Before the loop.
    Start,
    Loop,
    /// Completing the rules on `pending`.
    Unwinding,
}

struct Function<'a> {
    shared: &'a Shared<'a>,
    out: &'a mut Writer,
    function: NonterminalId,
    entry: NodeId,
    states: Vec<NodeId>,
    loops: Vec<NodeId>,
    /// The arms of the entry that callers have inlined.
    leaves: &'a [&'a Arm],
    region: Region,
}

pub(super) fn emit(shared: &Shared, function: NonterminalId, entry: NodeId, out: &mut Writer) {
    let (plan, context, members) = (shared.plan, shared.context, &shared.members[&function]);
    let loops: Vec<_> = members.iter().copied().filter(|&node| shared.is_loop(node)).collect();
    let is_state = |&node: &NodeId| {
        shared.joins.contains(node)
            || plan.catch_at(node) == Some(node)
            || node == entry && !loops.is_empty()
    };
    let states: Vec<_> = members.iter().copied().filter(is_state).collect();
    let (name, value) =
        (context.identifier(function), context.type_of(Symbol::Nonterminal(function)));
    let signature = format!(
        "(&mut self, up: &yyparser::Frame<'_>{}) -> yyparser::Step<{value}>",
        context.parameter_list()
    );
    let leaves = if states.is_empty() { shared.leaves(function) } else { Vec::new() };
    let mut writer = Function {
        shared,
        out,
        function,
        entry,
        states,
        loops,
        leaves: &leaves,
        region: Region::Start,
    };

    writer.out.blank();
    if leaves.is_empty() {
        emit!(writer.out, "#[inline]\nfn parse_{name}{signature} {{");
    } else {
        emit!(
            writer.out,
            "#[cfg_attr(not(debug_assertions), inline(always))]\nfn parse_{name}{signature} {{\nmatch self.input.kind {{"
        );
        leaves.iter().for_each(|arm| writer.arm(arm, ""));
        emit!(
            writer.out,
            "_ => self.nested_{name}(up{}),\n}}\n}}\n\nfn nested_{name}{signature} {{",
            context.argument_list()
        );
    }
    if shared.guarded.contains(function) {
        let limits = context.grammar.settings.limits;
        emit!(writer.out, "self.enter(up, {}, {})?;", limits.depth, limits.stack);
    }
    writer.body();
    out.line("}");
}

/// `enum NAME` with a variant for each of several tuples. One tuple needs none.
fn declare(name: &str, count: usize, out: &mut Writer) {
    if count > 1 {
        let list = |item: fn(usize) -> String| (0..count).map(item).collect::<Vec<_>>().join(", ");
        emit!(
            out,
            "enum {name}<{}> {{ {} }}",
            list(|n| format!("T{n}")),
            list(|n| format!("N{n}(T{n})"))
        );
    }
}

fn variant(name: &str, all: &[NodeId], node: NodeId, tuple: String) -> String {
    let number = all.binary_search(&node).expect("it was listed");
    if all.len() > 1 { format!("{name}::N{number}({tuple})") } else { tuple }
}

impl Function<'_> {
    fn body(&mut self) {
        declare("YyState", self.states.len(), self.out);
        declare("YyPending", self.loops.len(), self.out);
        if !self.loops.is_empty() {
            self.out.line("let mut pending = yyparser::Vec::new();\nlet mut value = 'done: {");
        }
        if self.states.contains(&self.entry) {
            emit!(self.out, "let mut state = {};", self.state(self.entry, ""));
        } else if self.states.is_empty() {
            self.tree(self.entry, Lookahead::Read);
        } else {
            self.out.line("let mut state = 'start: {");
            self.tree(self.entry, Lookahead::Read);
            self.out.line("};");
        }
        if !self.states.is_empty() {
            self.region = Region::Loop;
            self.out.line("'again: loop {");
            let cases = self
                .states
                .iter()
                .map(|&node| (node, self.state(node, self.shared.mutable)))
                .collect();
            self.cases("state", cases, |this, node| this.tree(node, Lookahead::Read));
            self.out.line("}");
        }
        if !self.loops.is_empty() {
            self.region = Region::Unwinding;
            self.out.line("};\nwhile let Some(rule) = pending.pop() {");
            let cases = self
                .loops
                .iter()
                .map(|&node| (node, self.pending(node, self.shared.mutable)))
                .collect();
            self.cases("rule", cases, Self::unwind);
            self.out.line("}\nOk(value)");
        }
    }

    fn cases(
        &mut self,
        subject: &str,
        cases: Vec<(NodeId, String)>,
        body: impl Fn(&mut Self, NodeId),
    ) {
        if let [(node, pattern)] = &cases[..] {
            emit!(self.out, "let {pattern} = {subject};");
            return body(self, *node);
        }
        emit!(self.out, "match {subject} {{");
        for (node, pattern) in cases {
            emit!(self.out, "{pattern} => {{");
            body(self, node);
            self.out.line("}");
        }
        self.out.line("}");
    }

    /// The locals that are alive at a node.
    fn locals(&self, node: NodeId, mutable: &str) -> Vec<String> {
        let context = self.shared.context;
        let of_symbol = |(height, symbol)| {
            let value = context.grammar.value_of(symbol).map(|_| format!("{mutable}v{height}"));
            value.into_iter().chain(context.uses_spans.then(|| format!("at{height}")))
        };
        self.shared.plan.stack(node).into_iter().enumerate().flat_map(of_symbol).collect()
    }

    fn state(&self, node: NodeId, mutable: &str) -> String {
        variant("YyState", &self.states, node, crate::emit::tuple(self.locals(node, mutable)))
    }

    fn pending(&self, node: NodeId, mutable: &str) -> String {
        let start = self.shared.context.uses_spans.then(|| "start".to_owned());
        variant(
            "YyPending",
            &self.loops,
            node,
            crate::emit::tuple(self.locals(node, mutable).into_iter().chain(start).collect()),
        )
    }

    fn jump(&mut self, node: NodeId) {
        match self.region {
            Region::Start => emit!(self.out, "break 'start {};", self.state(node, "")),
            _ => emit!(self.out, "state = {};\ncontinue 'again;", self.state(node, "")),
        }
    }

    fn number(&self, node: NodeId) -> u32 {
        self.shared.packed.number[node]
    }

    /// `let vn = ` for a symbol that has a value.
    fn binding(&self, symbol: Symbol, height: usize) -> Option<String> {
        self.shared
            .context
            .grammar
            .value_of(symbol)
            .map(|_| format!("let {}v{height} = ", self.shared.mutable))
    }

    fn span(&mut self, height: usize, start: &str, end: &str) {
        if self.shared.context.uses_spans {
            emit!(self.out, "let at{height} = ({start}, {end});");
        }
    }

    fn read(&mut self, node: NodeId, lookahead: &mut Lookahead) {
        match lookahead {
            Lookahead::Unread => self.out.line("self.input.advance();"),
            Lookahead::Unchecked => emit!(self.out, "self.resume(up, {})?;", self.number(node)),
            Lookahead::Read | Lookahead::Is(_) => return,
        }
        *lookahead = Lookahead::Read;
    }

    /// Evaluates a `Step`. An error goes to `catch`, or else to the caller.
    fn attempt(&mut self, binding: Option<String>, step: &str, catch: Option<NodeId>) {
        let Some(catch) = catch else {
            return emit!(self.out, "{}{step}?;", binding.unwrap_or_default());
        };
        match &binding {
            Some(binding) => {
                emit!(self.out, "{binding}match {step} {{\nOk(value) => value,\nErr(stop) => {{")
            }
            None => emit!(self.out, "if let Err(stop) = {step} {{"),
        }
        self.out.line("self.catch(stop)?;");
        self.jump(catch);
        self.out.line(if binding.is_some() { "}\n};" } else { "}" });
    }

    /// Writes the code from a node on, as far as the next state.
    fn tree(&mut self, mut node: NodeId, mut lookahead: Lookahead) {
        let plan = self.shared.plan;
        loop {
            let kind = &plan.nodes[node].kind;
            if !matches!(kind, Kind::Reduce(..)) {
                self.read(node, &mut lookahead);
            }
            node = match kind {
                &Kind::Shift(token, next) => {
                    lookahead = self.shift(node, token, lookahead);
                    next
                }
                &Kind::Reduce(rule, next) => {
                    self.reduce(node, rule, &mut lookahead);
                    next
                }
                Kind::Call(_) if self.loops.binary_search(&node).is_ok() => {
                    self.mark_start();
                    emit!(self.out, "pending.push({});", self.pending(node, ""));
                    return self.jump(self.entry);
                }
                Kind::Call(call) => {
                    self.call(node, call);
                    lookahead = Lookahead::Read;
                    call.next
                }
                Kind::Choose(choice) => {
                    match choice.default.as_ref().filter(|_| choice.is_trivial()) {
                        Some(only) => only.target,
                        None => return self.choose(node, choice),
                    }
                }
                Kind::Return => return self.leave(),
                Kind::Accept | Kind::Missing => {
                    unreachable!("a plan with conflicts is not emitted")
                }
            };
            if self.states.binary_search(&node).is_ok() {
                self.read(node, &mut lookahead);
                return self.jump(node);
            }
        }
    }

    fn leave(&mut self) {
        let value = self.shared.context.grammar.nonterminals[self.function]
            .value
            .as_ref()
            .map_or("()", |_| "v0");
        match self.region {
            Region::Unwinding => emit!(self.out, "value = {value};"),
            _ if !self.loops.is_empty() => emit!(self.out, "break 'done {value};"),
            _ => emit!(self.out, "return Ok({value});"),
        }
    }

    fn shift(&mut self, node: NodeId, token: TerminalId, lookahead: Lookahead) -> Lookahead {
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

    fn mark_start(&mut self) {
        if self.shared.context.uses_spans {
            self.out.line("let start = self.input.start;");
        }
    }

    fn call(&mut self, node: NodeId, call: &Call) {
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
    fn unwind(&mut self, node: NodeId) {
        let plan = self.shared.plan;
        if let Some(binding) =
            self.binding(Symbol::Nonterminal(self.function), plan.nodes[node].height)
        {
            emit!(self.out, "{binding}value;");
        }
        self.span(plan.nodes[node].height, "start", "self.input.last_end");
        self.tree(plan.successors(node)[0], Lookahead::Read);
    }

    fn reduce(&mut self, node: NodeId, id: RuleId, lookahead: &mut Lookahead) {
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

    fn choose(&mut self, node: NodeId, choice: &Choice) {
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

    fn arm(&mut self, arm: &Arm, guard: &str) {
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
