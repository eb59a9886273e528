//! The generated types and tables: what the user calls and implements, and what the fixed part reads.

use support::code::Writer;
use support::{Idx, emit};

use super::{ALLOW, Emitter};
use crate::trees::grammar::{Head, NonterminalId};

/// The deepest recursion, and the most stack that labels may take in it.
const DEPTH: usize = 64;
const LABEL_BYTES: usize = 32 << 10;

pub fn write_types(emitter: &Emitter, out: &mut Writer) {
    out.line("/// The operators of `%term`.\n#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]");
    out.line(
        "#[allow(dead_code, missing_docs, non_camel_case_types, clippy::all)]\npub enum Operator {",
    );
    emitter.operators.iter().for_each(|name| emit!(out, "{name},"));
    out.line("}");
    let numbers = emitter.grammar.operators.iter().map(|operator| operator.number);
    if numbers.clone().any(|number| number.is_some()) {
        out.blank();
        out.line(
            "#[allow(dead_code)]\nimpl Operator {\n/// The operator that `%term` gave this number.",
        );
        out.line(
            "pub fn from_number(number: u32) -> ::std::option::Option<Operator> {\nmatch number {",
        );
        for (number, name) in
            numbers.zip(&emitter.operators).filter_map(|(number, name)| Some((number?, name)))
        {
            emit!(out, "{number} => Some(Operator::{name}),");
        }
        out.line("_ => None,\n}\n}\n}");
    }

    let tree = emitter
        .tree
        .as_ref()
        .map_or(String::new(), |tree| format!(", tree: &{}", tree.replace("'tree", "'_")));
    out.blank();
    emit!(
        out,
        "/// How the selector sees a node of the tree.
        {ALLOW}
        pub trait TreeNode: Copy {{
            /// The node's operator.
            fn operator(self{tree}) -> Operator;
            /// A child, counted from 0. The operator's patterns say how many there are.
            fn child(self{tree}, index: usize) -> Self;
            /// Whether the children's actions run from the last to the first.
            #[inline]
            fn right_to_left(self{tree}) -> bool {{
                false
            }}
        }}"
    );
}

pub fn write_methods(emitter: &Emitter, out: &mut Writer) {
    let Emitter { grammar, node, .. } = emitter;
    let generics =
        if grammar.rust.node_type.is_some() { "<'tree>" } else { "<'tree, N: TreeNode>" };
    let (tree, view) = match &emitter.tree {
        Some(tree) => (format!(", tree: &'tree {tree}"), "tree"),
        None => (String::new(), "&()"),
    };
    let begin = |name: &str,
                 parameters: &str,
                 result: &str,
                 goal: NonterminalId,
                 out: &mut Writer| {
        emit!(
            out,
            "pub fn {name}{generics}(&mut self{tree}, node: {node}{parameters}) -> ::std::result::Result<{result}, NoCover<{node}>> {{
                let mut run = YyRun::<{node}>::new(self, YyView({view}));
                let root = YyTask {{ node, at: run.label(node, run.view.operator(node), 0{}), goal: {goal} }};",
            emitter.looking.arguments
        );
    };

    emit!(
        out,
        "{ALLOW}\nimpl Selector {{\n/// A selector that holds no memory yet.\npub fn new() -> Selector {{"
    );
    out.line("Selector::default()\n}");
    let named =
        grammar.starts.iter().map(|&start| (format!("select_{}", emitter.goals[start]), start));
    for (name, start) in [("select".to_owned(), grammar.starts[0])].into_iter().chain(named) {
        let goal = &emitter.goals[start];
        out.blank();
        emit!(out, "/// Finds the cheapest cover of the tree as `{goal}`, then runs its actions.");
        begin(&name, &emitter.acting.parameters, &emitter.type_of(start), start, out);
        emit!(
            out,
            "run.check(root)?;\nOk(run.reduce_{goal}(node, root.at, run.choice(root.at, {start}), 0{}))\n}}",
            emitter.acting.arguments
        );
    }
    out.blank();
    out.line("/// The cover that `select` would choose. No action runs.");
    begin("cover", &emitter.looking.parameters, &format!("Cover<{node}>"), grammar.starts[0], out);
    out.line("run.cover(root)\n}\n}");
}

pub fn write_tables(emitter: &Emitter, out: &mut Writer) {
    let grammar = emitter.grammar;
    let (goals, variants) = (grammar.nonterminals.len(), grammar.variants.len());
    let choice = if variants <= usize::from(u16::MAX) { "u16" } else { "u32" };
    let depth = (LABEL_BYTES / (12 * goals)).clamp(1, DEPTH);
    emit!(out, "type YyChoice = {choice};\nconst YY_GOALS: usize = {goals};");
    out.comment("Without optimisation, each call takes much more of the stack.");
    emit!(out, "const YY_DEPTH: usize = {depth} / (1 + 7 * cfg!(debug_assertions) as usize) + 1;");
    emit!(out, "static YY_ARITY: [usize; {}] = [", grammar.operators.len());
    out.items(grammar.operators.iter().map(|operator| operator.arity.unwrap_or(0)));
    emit!(out, "];\nstatic YY_RULES: [YyRule; {variants}] = [");
    for (id, variant) in grammar.variants.entries() {
        let parts = variant.pattern.parts().map(|part| match &part.head {
            Head::Operators(operators) => {
                format!("YyPart::Node(&[{}])", emitter.any_of(operators).replace(" |", ","))
            }
            Head::Nonterminal(goal) => format!("YyPart::Goal({})", goal.index()),
            Head::Anything => "YyPart::Any".into(),
        });
        let (number, parts) = (grammar.rule_of(id).number, parts.collect::<Vec<_>>().join(", "));
        emit!(out, "YyRule {{ number: {number}, pattern: &[{parts}] }},");
    }
    out.line("];");

    out.blank();
    emit!(out, "{ALLOW}\nenum YyValue<'tree> {{");
    grammar
        .nonterminals
        .ids()
        .for_each(|goal| emit!(out, "Goal{goal}({}),", emitter.type_of(goal)));
    out.line("Unused(&'tree ()),\n}");

    let (tree, pass) = emitter.tree.as_deref().map_or(("()", ""), |tree| (tree, ", self.0"));
    out.blank();
    emit!(
        out,
        "#[derive(Clone, Copy)]\n#[allow(dead_code)]\nstruct YyView<'tree>(&'tree {tree});\n\nimpl YyView<'_> {{"
    );
    for (name, parameter, argument, result) in [
        ("operator", "", "", "Operator"),
        ("child", ", index: usize", ", index", "N"),
        ("right_to_left", "", "", "bool"),
    ] {
        emit!(out, "#[inline]\nfn {name}<N: TreeNode>(self, node: N{parameter}) -> {result} {{");
        emit!(out, "TreeNode::{name}(node{pass}{argument})\n}}");
    }
    out.line("}");
}
