//! The shortest code for an expression, on a machine with few registers.

mod costs;
mod ershov;
mod machine;
mod tree;

use std::num::NonZeroUsize;

use examples::Fault;

use crate::arithmetic::{Operator, Variables};
use crate::names::temporary_prefix;
use machine::Operand;
use tree::{Node, NodeId, Tree};

examples::front_end!("textbook/expression", "textbook/registers/grammar");

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("method").required(true))]
pub struct Options {
    /// Use Ershov numbers; operators work on registers only
    #[arg(long, group = "method")]
    ershov: bool,
    /// Use dynamic programming; the last operand may be in memory
    #[arg(long, group = "method")]
    dp: bool,
    /// How many registers there are
    #[arg(short, long, value_name = "N")]
    registers: NonZeroUsize,
    /// Print the tree with its Ershov numbers or its cost vectors
    #[arg(long, conflicts_with = "run")]
    tree: bool,
    /// Run the code, and print its value
    #[arg(long)]
    run: bool,
    #[command(flatten)]
    variables: Variables,
}

pub fn translate(text: &str, options: &Options) -> Result<String, Fault> {
    let mut tree = Tree::default();
    let root = parse(Lexer::new(text), &mut tree)?;

    let numbers = ershov::numbers(&tree);
    if options.ershov && options.registers.get() < numbers[root].min(2) {
        return Err(Fault::new(tree.offset(root), "too few registers: this needs at least 2"));
    }
    // More registers than the root's Ershov number help neither method.
    let registers = options.registers.get().min(numbers[root]);

    let code = if options.dp {
        let costs = costs::vectors(&tree, registers);
        if options.tree {
            return Ok(tree.draw(root, |node| costs::show(&costs[node])));
        }
        costs::generate(&tree, root, &costs, registers)
    } else {
        if options.tree {
            return Ok(tree.draw(root, |node| format!("({})", numbers[node])));
        }
        ershov::generate(&tree, root, &numbers, registers)
    };
    if options.run {
        // An instruction has the place of its operator, which is not that of a missing variable.
        for (name, offset) in tree.variables() {
            options.variables.value(name, offset)?;
        }
        return Ok(format!("{}\n", machine::simulate(&code, &options.variables)?));
    }
    let prefix = temporary_prefix(tree.variables().map(|(name, _)| name));
    Ok(crate::lines(code.iter().map(|(instruction, _)| instruction.show(&prefix))))
}
