//! Selects the cheapest code for `a[i] = b + 1`, where `a` and `i` are on the stack and `b` is global.

mod machine {
    include!(concat!(env!("OUT_DIR"), "/tree-rewriting/machine.rs"));
}

use std::fmt;

use machine::{Operator, Selector, TreeNode};

struct Tree {
    operator: Operator,
    /// Of a constant, or of a place in memory.
    name: &'static str,
    children: Vec<Tree>,
}

impl TreeNode for &Tree {
    fn operator(self) -> Operator {
        self.operator
    }

    fn child(self, index: usize) -> Self {
        &self.children[index]
    }
}

#[derive(Clone, Copy)]
enum Register {
    Numbered(usize),
    StackPointer,
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Register::Numbered(number) => write!(f, "R{number}"),
            Register::StackPointer => f.write_str("SP"),
        }
    }
}

#[derive(Default)]
struct Code {
    instructions: Vec<String>,
    registers: usize,
}

impl Code {
    fn emit(&mut self, instruction: String) {
        self.instructions.push(instruction);
    }

    fn load(&mut self, operand: String) -> Register {
        let register = Register::Numbered(self.registers);
        self.registers += 1;
        self.emit(format!("LD {register}, {operand}"));
        register
    }

    fn add(&mut self, register: Register, operand: String) -> Register {
        self.emit(format!("ADD {register}, {register}, {operand}"));
        register
    }
}

fn statement() -> Tree {
    let leaf = |operator, name| Tree { operator, name, children: Vec::new() };
    let node = |operator, children| Tree { operator, name: "", children };
    let add = |left, right| node(Operator::Add, vec![left, right]);
    let ind = |address| node(Operator::Ind, vec![address]);
    let local = |name| add(leaf(Operator::Const, name), leaf(Operator::StackPointer, ""));

    let element = ind(add(local("a"), ind(local("i"))));
    node(
        Operator::Assign,
        vec![element, add(leaf(Operator::Memory, "b"), leaf(Operator::Const, "1"))],
    )
}

fn translate(tree: &Tree) -> Vec<String> {
    let mut code = Code::default();
    Selector::new().select(tree, &mut code).expect("pargen has proved that the rules cover it");
    code.instructions
}

fn main() {
    translate(&statement()).iter().for_each(|instruction| println!("{instruction}"));
}

#[test]
fn the_assignment_takes_six_instructions() {
    let code =
        ["LD R0, #a", "ADD R0, R0, SP", "ADD R0, R0, i(SP)", "LD R1, b", "INC R1", "ST *R0, R1"];
    assert_eq!(translate(&statement()), code);
}
