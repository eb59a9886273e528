//! The trees that the selector is given, with the terminals of `rules.brg`.

use super::names::{self, Names};
use crate::ir::Program;
use crate::x86::trees::{Cutter, Detail, Forest, NodeId, Root};
use support::Source;

pub fn trees(source: &Source, program: &Program) -> String {
    let mut out = String::new();
    for names in names::each(source, program) {
        line!(out, "function {}", names.function.name);
        let mut cutter = Cutter::new(names.function);
        for id in names.function.blocks.ids() {
            line!(out, "B{id}:");
            let forest = cutter.cut(id);
            for root in &forest.roots {
                match root {
                    &Root::Statement(root) => line!(out, "    {}", tree(names, forest, root)),
                    Root::Call { callee, arguments, result, .. } => {
                        let result =
                            result.map_or(String::new(), |temp| format!("{} = ", names.temp(temp)));
                        line!(
                            out,
                            "    {result}call {}({})",
                            names.callee(*callee),
                            list(names, forest, arguments.iter().map(|&(_, tree)| tree))
                        );
                    }
                }
            }
            forest
                .exit
                .into_iter()
                .for_each(|root| line!(out, "    exit {}", tree(names, forest, root)));
        }
    }
    out
}

fn list(names: Names, forest: &Forest, trees: impl Iterator<Item = NodeId>) -> String {
    trees.map(|id| tree(names, forest, id)).collect::<Vec<_>>().join(", ")
}

fn tree(names: Names, forest: &Forest, id: NodeId) -> String {
    let detail = match forest.nodes[id].detail {
        Detail::None => String::new(),
        Detail::Value(value) => format!("[{}]", names.value(value)),
        Detail::Width(width) => format!("[{}]", names::width(width)),
        Detail::Cond(cond) => format!("[{}]", names::cond(cond)),
        Detail::Fault(fault) => format!("[{fault:?}]"),
    };
    let children = if forest.children(id).is_empty() {
        String::new()
    } else {
        format!("({})", list(names, forest, forest.children(id).iter().copied()))
    };
    format!("{:?}{detail}{children}", forest.nodes[id].operator)
}
