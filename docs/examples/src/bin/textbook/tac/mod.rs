//! The front end of a small C-like language: a checked syntax tree, then three-address code.

mod check;
mod generate;
mod tree;

use examples::Fault;

use check::Checker;
use tree::{Binary, ExprId, Logical, Scalar, Statement, StatementId, Variable};

examples::front_end!("textbook/tac/tokens", "textbook/tac/grammar");

#[derive(clap::Args)]
pub struct Options {
    /// Print the type, width and offset of each declaration instead
    #[arg(long)]
    layout: bool,
}

pub fn translate(text: &str, options: &Options) -> Result<String, Fault> {
    let mut checker = Checker::default();
    let block = parse(Lexer::new(text), &mut checker)?;
    if options.layout {
        return Ok(crate::lines(checker.tree.variables.iter().map(describe)));
    }
    Ok(crate::lines(generate::generate(&checker.tree, block)))
}

fn describe(variable: &Variable) -> String {
    let Variable { name, scalar, offset, .. } = variable;
    let length = variable.length.map(|length| format!("[{length}]")).unwrap_or_default();
    format!("{name}: {scalar}{length}, width {}, offset {offset}", variable.width())
}
