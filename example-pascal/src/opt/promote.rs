//! Scalar replacement: a variable in memory whose address goes nowhere becomes one temporary for each of
//! its parts. Inlining makes many such, of `var` arguments, frames and the program's own variables.

use crate::ir::{Access, ENTRY, Function, GlobalId, Instruction, MAIN, Op, Program, Value, Width};
use std::collections::{BTreeMap, BTreeSet};
use support::BitSet;

const MAX_PARTS: usize = 24;

/// The global variables that only the main program uses. It runs once, so they can be its own.
#[derive(Default)]
pub struct Unshared(BitSet<GlobalId>);

impl Unshared {
    pub fn globals(program: &Program) -> Unshared {
        let mut unshared = program.globals.map(|global| global.contents.is_none());
        for (_, function) in program.live_functions().filter(|&(id, _)| id != MAIN) {
            for block in &function.blocks {
                block.operands(|value| {
                    if let Value::Global(global) = value {
                        unshared[global] = false;
                    }
                });
            }
        }
        Unshared(unshared.ids().filter(|&global| unshared[global]).collect())
    }
}

/// Says whether it changed anything; if so, the function must be put into SSA form again.
pub fn run(function: &mut Function, unshared: &Unshared) -> bool {
    let is_candidate = |value| {
        matches!(value, Value::Slot(_))
            || matches!(value, Value::Global(global) if unshared.0.contains(global))
    };
    let (mut parts, mut escaped) =
        (BTreeMap::<Value, BTreeSet<(i32, Width)>>::new(), BTreeSet::new());
    for block in &function.blocks {
        let mut escape = |value| _ = is_candidate(value) && escaped.insert(value);
        for instruction in &block.instructions {
            match instruction.op {
                Op::Load(access) | Op::Store(access, _) if is_candidate(access.base) => {
                    parts.entry(access.base).or_default().insert((access.offset, access.width));
                    if let Op::Store(_, value) = instruction.op {
                        escape(value);
                    }
                }
                ref op => op.operands(&mut escape),
            }
        }
        block.exit.operands(escape);
    }
    parts.retain(|variable, parts| {
        let overlap = parts
            .iter()
            .zip(parts.iter().skip(1))
            .any(|(a, b)| i64::from(a.0) + a.1.bytes() > b.0.into());
        parts.len() <= MAX_PARTS && !overlap && !escaped.contains(variable)
    });
    if parts.is_empty() || function.has_landings() {
        return false;
    }

    let (mut temps, mut zeroing) = (BTreeMap::new(), Vec::new());
    for (variable, (offset, width)) in parts
        .into_iter()
        .flat_map(|(variable, parts)| parts.into_iter().map(move |part| (variable, part)))
    {
        let temp = function.new_temp(width.class());
        temps.insert((variable, offset), temp);
        zeroing.push(Instruction {
            result: Some(temp),
            op: Op::Copy(Value::zero(width.class())),
            line: function.line,
        });
    }
    for instruction in function.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        let part = |access: Access| temps.get(&(access.base, access.offset)).copied();
        match instruction.op {
            Op::Load(access) if let Some(temp) = part(access) => {
                instruction.op = Op::Copy(Value::Temp(temp))
            }
            Op::Store(access, value) if let Some(temp) = part(access) => {
                (instruction.result, instruction.op) = (Some(temp), Op::Copy(value))
            }
            _ => {}
        }
    }
    function.blocks[ENTRY].instructions.splice(..0, zeroing);
    true
}
