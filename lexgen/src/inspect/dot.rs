//! `--dot`: a graph in Graphviz's syntax.

use std::fmt::Write;

use support::escape;

use super::graph::Graph;

pub fn dot(graph: &Graph) -> String {
    let mut out = String::from("digraph scanner {\n    rankdir=LR;\n    node [shape=circle];\n");
    for (index, (name, state)) in graph.starts.iter().enumerate() {
        _ = writeln!(
            out,
            "    start{index} [shape=plaintext, label={}];\n    start{index} -> {state};",
            escape::dot(name)
        );
    }
    for &(state, accepts) in &graph.states {
        _ = match accepts {
            Some(rule) => writeln!(
                out,
                "    {state} [shape=doublecircle, label=\"{state}\\nrule {}\"];",
                rule.number()
            ),
            None => writeln!(out, "    {state};"),
        };
    }
    for (from, to, label) in &graph.edges {
        _ = writeln!(out, "    {from} -> {to} [label={}];", escape::dot(label));
    }
    out + "}\n"
}
