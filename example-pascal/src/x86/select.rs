//! Runs the generated selector over the trees of each block.

use super::emitter::Emitter;
use super::layout;
use super::machine::{
    Address, Anchor, Block, Code, Exit, Inst, Operand, RAX, Scaled, Target, members,
};
use super::rules::Selector;
use super::trees::{Cutter, Forest, NodeId, Root};
use crate::ir::flow::Flow;
use crate::ir::loops::Loops;
use crate::ir::{self, BlockId, Callee, Class, ENTRY, Function, Line};

const PROVED: &str = "pargen has proved that the rules cover every tree";

pub fn select(function: &Function) -> Code {
    let loops = Loops::new(&Flow::new(function));
    let order = layout::first_order(function, &loops);
    let classes = members(u32::MAX)
        .map(Code::class_of_physical)
        .chain(function.temps.iter().map(|temp| temp.class))
        .collect();
    let blocks = function.blocks.map(|_| Block::default());
    let code = Code {
        blocks,
        order: order.clone(),
        classes,
        slots: function.slots.clone(),
        reals: Vec::new(),
        outgoing_bytes: 0,
    };
    let mut selection =
        Selection { function, selector: Selector::new(), out: Emitter::new(code), line: 0 };
    let mut cutter = Cutter::new(function);
    selection.out.receive(&function.blocks[ENTRY].parameters);
    for id in order {
        selection.line = 0;
        let forest = cutter.cut(id);
        forest.roots.iter().for_each(|root| selection.root(forest, root));
        let exit = selection.exit(forest, id);
        let instructions = selection.out.instructions.drain(..).collect();
        selection.out.code.blocks[id] = Block { instructions, exit, loop_depth: loops.depth(id) };
    }
    selection.out.code
}

struct Selection<'a> {
    function: &'a Function,
    selector: Selector,
    out: Emitter,
    line: Line,
}

impl Selection<'_> {
    fn at(&mut self, line: Line) {
        if std::mem::replace(&mut self.line, line) != line {
            self.out.emit(Inst::Line(line));
        }
    }

    fn operand(&mut self, forest: &Forest, class: Class, tree: NodeId) -> Operand {
        match class {
            Class::Integer => self.selector.select_src(forest, tree, &mut self.out).expect(PROVED),
            Class::Real => self.selector.select_fsrc(forest, tree, &mut self.out).expect(PROVED),
        }
    }

    fn root(&mut self, forest: &Forest, root: &Root) {
        match *root {
            Root::Statement(tree) => {
                self.at(forest.nodes[tree].line);
                self.selector.select_stmt(forest, tree, &mut self.out).expect(PROVED);
            }
            Root::Call { callee, ref arguments, result, line } => {
                self.at(line);
                let target = match callee {
                    Callee::Function(id) => Target::Function(id),
                    Callee::Library(routine) => Target::Library(routine),
                    Callee::Mark => Target::Named("pascal_mark"),
                    Callee::Jump => Target::Named("pascal_jump"),
                    Callee::Indirect => Target::Register(
                        self.selector
                            .select_reg(forest, arguments[0].1, &mut self.out)
                            .expect(PROVED),
                    ),
                };
                let arguments = arguments[usize::from(callee == Callee::Indirect)..].iter();
                let arguments: Vec<_> = arguments
                    .map(|&(class, tree)| (class, self.operand(forest, class, tree)))
                    .collect();
                self.out.call(target, &arguments, result);
            }
        }
    }

    fn exit(&mut self, forest: &Forest, id: BlockId) -> Exit {
        let block = &self.function.blocks[id];
        if !matches!(block.exit, ir::Exit::Jump(_)) {
            self.at(block.exit_line);
        }
        match (&block.exit, forest.exit) {
            (ir::Exit::Jump(edge), _) => Exit::Jump(edge.target),
            (ir::Exit::Branch(.., edges), Some(tree)) => {
                let test = self.selector.select_cond(forest, tree, &mut self.out).expect(PROVED);
                Exit::Branch(self.out.test(test), edges.each_ref().map(|edge| edge.target))
            }
            (ir::Exit::Table(_, edges), Some(tree)) => {
                let index = self.selector.select_reg(forest, tree, &mut self.out).expect(PROVED);
                let entry = Address::at(Anchor::Table(id)).indexed(Scaled(index, 8, 0));
                self.out.emit(Inst::Move { to: Operand::Reg(RAX), from: Operand::Mem(entry) });
                Exit::Table(edges.iter().map(|edge| edge.target).collect())
            }
            (&ir::Exit::Return(value), tree) => {
                if let (Some(class), Some(tree)) =
                    (value.map(|value| self.function.class(value)), tree)
                {
                    let result = self.operand(forest, class, tree);
                    self.out.give_result(class, result);
                }
                Exit::Return
            }
            (&ir::Exit::Fail(fault), _) => Exit::Fail(fault, block.exit_line),
            _ => Exit::Unreachable,
        }
    }
}
