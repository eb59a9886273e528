//! Flow graphs and DAGs, in the language of Graphviz.

use super::names::{self, Names};
use crate::ir::{Block, Exit, Op, Program, Value};
use rustc_hash::FxHashMap;
use support::{Source, escape};

/// Graphviz cannot read a much longer label, nor could anyone else.
const MAX_LINES: usize = 100;
const MAX_COLUMNS: usize = 100;

/// Lines aligned to the left, in quotes.
fn label(lines: impl Iterator<Item = String>) -> String {
    let shorten = |(index, line): (usize, String)| match index {
        MAX_LINES => "...".into(),
        _ if line.len() > MAX_COLUMNS => {
            format!("{}...", &line[..line.floor_char_boundary(MAX_COLUMNS)])
        }
        _ => line,
    };
    let quoted = lines.take(MAX_LINES + 1).enumerate().map(|line| escape::dot(&shorten(line)));
    format!(
        "\"{}\"",
        quoted.map(|line| format!("{}\\l", &line[1..line.len() - 1])).collect::<String>()
    )
}

pub fn cfg(source: &Source, program: &Program) -> String {
    let mut out = String::from("digraph cfg {\n  node [shape=box, fontname=monospace];\n");
    for (number, names) in names::each(source, program).enumerate() {
        line!(
            out,
            "  subgraph cluster_{number} {{\n    label={};",
            escape::dot(&names.function.name)
        );
        for (id, block) in names.function.blocks.entries() {
            line!(
                out,
                "    f{number}b{id} [label={}];",
                label([format!("B{id}:")].into_iter().chain(names.block(block)))
            );
            for (index, edge) in block.exit.edges().iter().enumerate() {
                let label = match block.exit {
                    Exit::Branch(..) => format!(" [label={}]", index == 0),
                    Exit::Table(..) => format!(" [label={index}]"),
                    _ => String::new(),
                };
                line!(out, "    f{number}b{id} -> f{number}b{}{label};", edge.target);
            }
        }
        line!(out, "  }}");
    }
    out + "}\n"
}

pub fn dag(source: &Source, program: &Program) -> String {
    let mut out = String::from("digraph dag {\n  ordering=out;\n  node [fontname=monospace];\n");
    for (number, names) in names::each(source, program).enumerate() {
        for (id, block) in names.function.blocks.entries() {
            let nodes = Dag::of(names, block).nodes;
            if nodes.is_empty() {
                continue;
            }
            let prefix = format!("f{number}b{id}");
            line!(
                out,
                "  subgraph cluster_{prefix} {{\n    label={};",
                escape::dot(&format!("{} B{id}", names.function.name))
            );
            for (index, node) in nodes.into_iter().enumerate() {
                let shape = if node.children.is_empty() { "plaintext" } else { "ellipse" };
                line!(
                    out,
                    "    {prefix}n{index} [shape={shape}, label={}];",
                    label(node.label.into_iter())
                );
                node.children
                    .iter()
                    .for_each(|child| line!(out, "    {prefix}n{index} -> {prefix}n{child};"));
            }
            line!(out, "  }}");
        }
    }
    out + "}\n"
}

struct Node {
    /// The operator or the initial value, then the temporaries that are assigned the node's value.
    label: Vec<String>,
    children: Vec<usize>,
}

#[derive(Default)]
struct Dag {
    nodes: Vec<Node>,
    current: FxHashMap<Value, usize>,
}

impl Dag {
    fn of(names: Names, block: &Block) -> Dag {
        let mut dag = Dag::default();
        for instruction in &block.instructions {
            let node = match instruction.op {
                Op::Copy(value) => dag.node_of(names, value),
                ref op => dag.add(names, names.operator(op), names::operands(op)),
            };
            if let Some(result) = instruction.result {
                dag.nodes[node].label.push(names.temp(result));
                dag.current.insert(Value::Temp(result), node);
            }
        }
        match block.exit {
            Exit::Branch(cond, a, b, _) => {
                dag.add(names, format!("if {}", names::cond(cond)), vec![a, b])
            }
            Exit::Table(index, _) => dag.add(names, "goto []".into(), vec![index]),
            Exit::Return(Some(value)) => dag.add(names, "return".into(), vec![value]),
            _ => 0,
        };
        dag
    }

    fn node_of(&mut self, names: Names, value: Value) -> usize {
        *self.current.entry(value).or_insert_with(|| {
            self.nodes.push(Node { label: vec![names.value(value)], children: Vec::new() });
            self.nodes.len() - 1
        })
    }

    fn add(&mut self, names: Names, operator: String, operands: Vec<Value>) -> usize {
        let children = operands.into_iter().map(|value| self.node_of(names, value)).collect();
        self.nodes.push(Node { label: vec![operator], children });
        self.nodes.len() - 1
    }
}
