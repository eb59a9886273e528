//! The plan as recursive descent: one method for each nonterminal that is called.

mod function;

use std::collections::HashMap;

use support::code::Writer;
use support::{BitSet, emit};

use super::plan::{Arm, Call, ContextId, Kind, NodeId, Plan};
use super::table::{self, Packed};
use crate::emit::{ALLOW, Context, Effect};
use crate::grammar::{NonterminalId, Origin};
use crate::runtime::formats::descent::{NOWHERE, Node};

/// A chain of this many calls counts as a level of nesting even where it is no recursion.
const LONG_CHAIN: usize = 64;

const MOST_INLINED_LEAVES: usize = 40;

/// What all the functions share.
struct Shared<'a> {
    plan: &'a Plan,
    context: &'a Context<'a>,
    packed: Packed,
    joins: BitSet<NodeId>,
    members: HashMap<NonterminalId, Vec<NodeId>>,
    /// The functions that check the depth. Every cycle of calls has one.
    guarded: BitSet<NonterminalId>,
    /// The contexts that each function is called in.
    contexts: HashMap<NonterminalId, BitSet<ContextId>>,
    /// How many places call each.
    calls: HashMap<NonterminalId, usize>,
    counts_shifts: bool,
    /// Whether any action can see spans or the lookahead.
    is_watched: bool,
    /// `mut `, if mid-rule actions borrow values.
    mutable: &'static str,
}

pub fn emit(plan: &Plan, context: &Context, out: &mut Writer) {
    let grammar = context.grammar;
    let (mut members, mut contexts): (HashMap<_, Vec<_>>, HashMap<_, BitSet<_>>) =
        Default::default();
    let mut calls = HashMap::new();
    let starts: BitSet<NodeId> = plan.starts.iter().copied().collect();
    for (id, node) in plan.nodes.entries() {
        if !starts.contains(id) && !matches!(node.kind, Kind::Accept) {
            members.entry(node.function).or_default().push(id);
        }
        if let Kind::Call(call) = &node.kind {
            contexts.entry(call.callee).or_default().insert(call.context);
            *calls.entry(call.callee).or_default() += 1;
        }
    }
    let mutable =
        if grammar.nonterminals.iter().any(|nonterminal| nonterminal.origin == Origin::MidRule) {
            "mut "
        } else {
            ""
        };
    let (packed, joins, counts_shifts) =
        (table::pack(plan), plan.joins(), grammar.has_error_rules());
    let is_watched = context.uses_spans
        || grammar.rules.ids().any(|rule| context.effect(rule) == Effect::Steers);
    let mut shared = Shared {
        plan,
        context,
        packed,
        joins,
        members,
        guarded: BitSet::new(),
        contexts,
        calls,
        counts_shifts,
        is_watched,
        mutable,
    };
    shared.guarded = shared.guards();

    plan.starts.iter().for_each(|&start| shared.entry(start, out));
    let parser = context.input_type().replacen("Input", "Descent", 1);
    emit!(out, "{ALLOW}\nimpl<{}YyI, YyE> {parser}\n{}\n{{", context.lifetimes, context.bound());
    plan.functions
        .iter()
        .for_each(|(&function, &entry)| function::emit(&shared, function, entry, out));
    out.line("}\n");
    shared.table(out);
}

impl Shared<'_> {
    /// Whether a call is of the function itself with nothing left to parse, so that it can be a loop.
    fn is_loop(&self, node: NodeId) -> bool {
        let (plan, here) = (self.plan, &self.plan.nodes[node]);
        let Kind::Call(call) = &here.kind else { return false };
        // The next round can catch an error only with the values that it has itself.
        let mut reductions =
            std::iter::successors(Some(call.next), |&node| plan.successors(node).pop());
        let raises = |node: NodeId| matches!(plan.nodes[node].kind, Kind::Reduce(rule, _) if self.context.raises(rule));
        call.callee == here.function
            && plan.is_ending(call.next)
            && here.catch.is_none_or(|catch| {
                catch == plan.functions[&here.function] && !reductions.any(raises)
            })
    }

    /// The alternatives of a recursive function that are one token. Most calls end there, so they
    /// are split off to be inlined, where that makes little code.
    fn leaves(&self, function: NonterminalId) -> Vec<&Arm> {
        let plan = self.plan;
        let Kind::Choose(choice) = &plan.nodes[plan.functions[&function]].kind else {
            return Vec::new();
        };
        let is_leaf = |arm: &&Arm| matches!(plan.nodes[arm.target].kind, Kind::Shift(_, next) if plan.is_ending(next));
        let leaves: Vec<_> = choice.arms.iter().filter(is_leaf).collect();
        if self.guarded.contains(function)
            && leaves.len() * self.calls[&function] <= MOST_INLINED_LEAVES
        {
            leaves
        } else {
            Vec::new()
        }
    }

    /// The targets of back edges in a depth-first search of the calls.
    fn guards(&self) -> BitSet<NonterminalId> {
        let callees = |function: NonterminalId| {
            self.members[&function].iter().filter_map(|&node| match &self.plan.nodes[node].kind {
                Kind::Call(call) if !self.is_loop(node) => Some(call.callee),
                _ => None,
            })
        };
        let (mut guarded, mut seen, mut open) = (BitSet::new(), BitSet::new(), BitSet::new());
        for &start in &self.context.grammar.starts {
            let mut path = Vec::new();
            let mut next = Some(start);
            loop {
                match next {
                    Some(function) if seen.insert(function) => {
                        open.insert(function);
                        path.push((function, callees(function)));
                        guarded.extend((path.len() % LONG_CHAIN == 0).then_some(function));
                    }
                    Some(function) => guarded.extend(open.contains(function).then_some(function)),
                    None => _ = path.pop().map(|(function, _)| open.remove(function)),
                }
                let Some((_, rest)) = path.last_mut() else { break };
                next = rest.next();
            }
        }
        guarded
    }

    fn call(&self, parser: &str, call: &Call) -> String {
        let link = if self.guarded.contains(call.callee) { "nest" } else { "call" };
        let (name, resume) = (self.context.identifier(call.callee), self.packed.number[call.next]);
        format!(
            "{parser}.parse_{name}(&up.{link}({resume}, {}){})",
            call.context,
            self.context.argument_list()
        )
    }

    fn entry(&self, start: NodeId, out: &mut Writer) {
        let Kind::Call(call) = &self.plan.nodes[start].kind else {
            unreachable!("a start is a call")
        };
        emit!(
            out,
            "{}
                let root = yyparser::ROOT;
                let up = &root;
                let mut parser = yyparser::Descent::new(input, &YYTABLE, up);
                parser.input.advance();",
            self.context.entry_header(call.callee)
        );
        let whole = format!(
            "{}.and_then(|value| parser.expect(up, {}, yyparser::END).map(|()| value))",
            self.call("parser", call),
            self.packed.number[call.next]
        );
        match self.plan.nodes[start].catch {
            None => emit!(out, "let value = {whole};"),
            Some(_) => emit!(
                out,
                "let value = loop {{
                    match {whole} {{
                        Ok(value) => break Ok(value),
                        Err(stop) => if let Err(stop) = parser.catch(stop) {{ break Err(stop) }},
                    }}
                }};"
            ),
        }
        emit!(out, "parser.conclude(&value).{}(value)\n}}\n", self.context.finish());
    }

    fn table(&self, out: &mut Writer) {
        let target =
            |node: u32| if node == NOWHERE { "NOWHERE".to_owned() } else { node.to_string() };
        emit!(
            out,
            "{ALLOW}\nstatic YYTABLE: yyparser::Table<'static> = {{\nuse self::yyparser::{{NOWHERE, Node::*}};\nyyparser::Table {{\nnodes: &["
        );
        out.items(self.packed.nodes.iter().map(|node| match *node {
            Node::Return => "Return".to_owned(),
            Node::Token(token, next) => format!("Token({token}, {next})"),
            Node::Call(entry, context, next) => format!("Call({entry}, {context}, {next})"),
            Node::Choose(from, to, default) => format!("Choose({from}, {to}, {})", target(default)),
        }));
        out.line("],\narms: &[");
        out.items(
            self.packed.arms.iter().map(|&(token, node, contested)| {
                format!("({token}, {}, {contested})", target(node))
            }),
        );
        out.line("],\nverdicts: &[");
        out.items(self.packed.verdicts.iter().map(|verdict| format!("{verdict:?}")));
        out.line("],\n}\n};");
    }
}
