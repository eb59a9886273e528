//! The back end for x86-64 and the System V convention. For each function:
//! `trees` cuts the blocks into trees, `rules.brg` selects their instructions, `allocate` assigns
//! registers, `peephole` tidies, and `assembly` prints.

mod allocate;
mod assembly;
mod convention;
mod divide;
mod emitter;
mod layout;
mod machine;
mod peephole;
mod select;
pub mod trees;

mod rules {
    include!(concat!(env!("OUT_DIR"), "/rules.rs"));
}

use crate::ir::{Function, Program};
pub use allocate::Allocator;

pub fn assembly(program: &Program, source_name: &str, allocator: Allocator) -> String {
    let functions = crate::parallel::map(program.live_functions().collect(), |(_, function)| {
        translate(program, function, allocator)
    });
    [assembly::preamble(source_name), functions.concat(), assembly::data(program, source_name)]
        .concat()
}

/// One function's assembly, with its own constants and jump tables.
fn translate(program: &Program, function: &Function, allocator: Allocator) -> String {
    let mut code = select::select(function);
    allocate::allocate(&mut code, allocator);
    peephole::run(&mut code);
    assembly::function(program, function, &code, &layout::final_order(&code))
}
