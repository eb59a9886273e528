//! Maximal munch by hand: one recursive pass, the largest pattern first. For these rules that is optimal.

use crate::machine::{Code, Opcode, Register, Tree};
use crate::rules::Operator;

pub fn statement(tree: &Tree, code: &mut Code) {
    let (target, source) = (&tree.children[0], &tree.children[1]);
    if target.operator == Operator::Memory {
        let from = value(source, code);
        code.emit(Opcode::Store, from, 0, target.value);
    } else {
        let (to, from) = (value(&target.children[0], code), value(source, code));
        code.emit(Opcode::StoreIndirect, to, from, 0);
    }
}

/// The constant and the base of `Ind(Add(Const, base))`.
fn indexed(tree: &Tree) -> Option<(u32, &Tree)> {
    let sum = (tree.operator == Operator::Ind).then(|| &tree.children[0])?;
    let matches = sum.operator == Operator::Add && sum.children[0].operator == Operator::Const;
    matches.then(|| (sum.children[0].value, &sum.children[1]))
}

fn value(tree: &Tree, code: &mut Code) -> Register {
    match tree.operator {
        Operator::Temporary => tree.value,
        Operator::Const => code.emit(Opcode::LoadConstant, 0, 0, tree.value),
        Operator::Memory => code.emit(Opcode::Load, 0, 0, tree.value),
        Operator::Ind => {
            let (offset, base) = indexed(tree).unwrap_or((0, &tree.children[0]));
            let base = value(base, code);
            code.emit(Opcode::LoadIndexed, base, 0, offset)
        }
        Operator::Add => {
            let (left, right) = (value(&tree.children[0], code), &tree.children[1]);
            if let Some((offset, base)) = indexed(right) {
                let base = value(base, code);
                code.emit(Opcode::AddIndexed, left, base, offset)
            } else if right.operator == Operator::Const && right.value == 1 {
                code.emit(Opcode::Increment, left, 0, 0)
            } else {
                let right = value(right, code);
                code.emit(Opcode::Add, left, right, 0)
            }
        }
        Operator::Sub | Operator::Mul => {
            let (left, right) = (value(&tree.children[0], code), value(&tree.children[1], code));
            code.emit(
                if tree.operator == Operator::Sub { Opcode::Sub } else { Opcode::Mul },
                left,
                right,
                0,
            )
        }
        Operator::Assign => unreachable!("an assignment has no value"),
    }
}
