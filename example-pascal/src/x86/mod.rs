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

/// The instructions of the IR in one part. The assembler is slow, and slower still on a long file.
const PART_SIZE: usize = 12_000;

/// A program's assembly, made on demand in parts that can be assembled side by side.
pub struct Assembly<'a> {
    pub program: &'a Program,
    pub source_name: &'a str,
    pub allocator: Allocator,
}

pub struct Part<'a> {
    functions: Vec<&'a Function>,
    has_data: bool,
}

impl<'a> Assembly<'a> {
    pub fn parts(&self) -> Vec<Part<'a>> {
        let (mut parts, mut functions, mut size) = (Vec::new(), Vec::new(), 0);
        for (_, function) in self.program.live_functions() {
            if size > PART_SIZE {
                parts.push(Part { functions: std::mem::take(&mut functions), has_data: false });
                size = 0;
            }
            functions.push(function);
            size += function.size();
        }
        parts.push(Part { functions, has_data: true });
        parts
    }

    /// A file for the assembler.
    pub fn text(&self, part: &Part) -> String {
        let mut text = assembly::preamble(self.source_name);
        text.extend(
            part.functions.iter().map(|function| translate(self.program, function, self.allocator)),
        );
        text.extend(part.has_data.then(|| assembly::data(self.program, self.source_name)));
        text
    }

    pub fn whole(&self) -> String {
        self.text(&Part {
            functions: self.program.live_functions().map(|(_, function)| function).collect(),
            has_data: true,
        })
    }
}

/// One function's assembly, with its own constants and jump tables.
fn translate(program: &Program, function: &Function, allocator: Allocator) -> String {
    let mut code = select::select(function);
    allocate::allocate(&mut code, if function.is_huge() { Allocator::Local } else { allocator });
    peephole::run(&mut code);
    assembly::function(program, function, &code, &layout::final_order(&code))
}
