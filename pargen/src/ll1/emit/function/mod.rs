//! One function of the recursive descent.
//!
//! The value of the symbol at height `n` is the local `vn`, and its raw span is `atn`. The graph is
//! written as a tree of `match`es. Nodes that several paths lead to are the states of one loop, to
//! which a jump passes the locals. Right recursion pushes its locals on `pending` and starts again.

mod choice;
mod steps;

use support::code::Writer;
use support::emit;

use super::Shared;
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::ll1::plan::{Arm, Kind, NodeId};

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
}
