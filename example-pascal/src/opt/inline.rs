//! Inlines small procedures, and larger ones that have one call, from the leaves of the call graph up.
//! Removes the procedures that nothing calls any more.

use crate::ir::{
    Block, BlockId, Callee, ENTRY, Exit, Function, FunctionId, Instruction, MAIN, Op, Program,
    Routine, SlotId, Temp, TempInfo, Value,
};
use support::{Idx, IndexVec};

/// Sizes are in instructions, before any other pass.
const SMALL: usize = 60;
const CALLED_ONCE: usize = 600;
/// A caller takes in no more than this, which keeps compiling linear and registers plentiful.
const MAX_GROWTH: usize = 2000;
/// Nor does it take in large variables, which would stay on the stack through any recursion.
const MAX_SLOT_BYTES: i64 = 256;

pub fn run(program: &mut Program) {
    let (order, references) = call_graph(program);
    let mut size_if_fit = program.functions.map(|_| None);
    for id in order {
        let mut caller = std::mem::take(&mut program.functions[id]);
        let mut room = MAX_GROWTH;
        let mut block = 0;
        let mut own = Vec::from_iter(caller.blocks.ids());
        // The rest of a block that has been split joins the list; the callee's blocks do not.
        while let Some(&current) = own.get(block) {
            block += 1;
            let wanted = |(at, instruction): (usize, &Instruction)| match instruction.op {
                Op::Call(Callee::Function(callee), _) => {
                    size_if_fit[callee].filter(|&size| size <= room).map(|size| (at, callee, size))
                }
                _ => None,
            };
            if let Some((at, callee, size)) =
                caller.blocks[current].instructions.iter().enumerate().find_map(wanted)
            {
                own.push(expand(&mut caller, current, at, &program.functions[callee]));
                // In a chain of lone calls each holds a copy of all below it, so it is freed at once.
                if references[callee] == 1 {
                    program.functions[callee] = Function::default();
                }
                // Splitting a long block costs time too.
                room = room.saturating_sub(
                    size + caller.blocks[own[own.len() - 1]].instructions.len() / 256,
                );
            }
        }
        let limit = if references[id] == 1 { CALLED_ONCE } else { SMALL };
        let is_fit = |caller: &Function| {
            caller.slots.iter().sum::<i64>() <= MAX_SLOT_BYTES
                && !caller.has_landings()
                && !has_files(caller)
                && !mentions(caller).contains(&id)
        };
        size_if_fit[id] = Some(caller.size()).filter(|&size| size <= limit && is_fit(&caller));
        program.functions[id] = caller;
    }
    let (_, references) = call_graph(program);
    for id in program.functions.ids().filter(|&id| id != MAIN && references[id] == 0) {
        program.functions[id].blocks = IndexVec::new();
    }
}

/// A `goto` out of a procedure ends its files by where they are on the stack, so they need a frame of their own.
fn has_files(function: &Function) -> bool {
    function.instructions().any(|instruction| {
        matches!(
            instruction.op,
            Op::Call(
                Callee::Library(
                    Routine::Reset | Routine::Rewrite | Routine::Buffer | Routine::CloseFiles
                ),
                _
            )
        )
    })
}

/// The functions that one calls or passes as arguments.
fn mentions(function: &Function) -> Vec<FunctionId> {
    let mut all = Vec::new();
    for instruction in function.instructions() {
        if let Op::Call(Callee::Function(id), _) = instruction.op {
            all.push(id);
        }
        instruction.op.operands(|value| {
            if let Value::Function(id) = value {
                all.push(id);
            }
        });
    }
    all
}

/// The functions that the program can reach, callees first, and how often these mention each.
fn call_graph(program: &Program) -> (Vec<FunctionId>, IndexVec<FunctionId, u32>) {
    let (mut order, mut references) = (Vec::new(), program.functions.map(|_| 0));
    let mut stack = vec![(MAIN, mentions(&program.functions[MAIN]))];
    while let Some((id, callees)) = stack.last_mut() {
        if let Some(callee) = callees.pop() {
            references[callee] += 1;
            if references[callee] == 1 {
                stack.push((callee, mentions(&program.functions[callee])));
            }
        } else {
            order.push(*id);
            stack.pop();
        }
    }
    (order, references)
}

/// Replaces a call by a copy of the callee, and gives the block that holds what followed the call.
fn expand(caller: &mut Function, block: BlockId, at: usize, callee: &Function) -> BlockId {
    let (first_temp, first_slot, first_block) =
        (caller.temps.len(), caller.slots.len(), caller.blocks.len() + 1);
    let temp = |temp: Temp| Temp::new(first_temp + temp.index());
    caller
        .temps
        .as_vec_mut()
        .extend(callee.temps.iter().map(|&info| TempInfo { extent: 0, ..info }));
    caller.slots.as_vec_mut().extend(&callee.slots);

    let before = &mut caller.blocks[block];
    let instructions = before.instructions.split_off(at + 1);
    before.instructions.shrink_to_fit();
    let Some(Instruction { result, op: Op::Call(_, arguments), line }) = before.instructions.pop()
    else {
        unreachable!("a call is there")
    };
    let copy = |to, from| Instruction { result: Some(to), op: Op::Copy(from), line };
    before.instructions.extend(
        callee.blocks[ENTRY]
            .parameters
            .iter()
            .zip(arguments)
            .map(|(&parameter, argument)| copy(temp(parameter), argument)),
    );
    let exit = std::mem::replace(&mut before.exit, Exit::Jump(BlockId::new(first_block).into()));
    let exit_line = std::mem::replace(&mut before.exit_line, line);
    let after = caller.blocks.push(Block { parameters: Vec::new(), instructions, exit, exit_line });

    for original in &callee.blocks {
        let mut block = Block { parameters: Vec::new(), ..original.clone() };
        block.operands_mut(|value| match *value {
            Value::Temp(old) => *value = Value::Temp(temp(old)),
            Value::Slot(old) => *value = Value::Slot(SlotId::new(first_slot + old.index())),
            _ => {}
        });
        block
            .instructions
            .iter_mut()
            .for_each(|instruction| instruction.result = instruction.result.map(temp));
        block
            .exit
            .edges_mut()
            .iter_mut()
            .for_each(|edge| edge.target = BlockId::new(first_block + edge.target.index()));
        if let Exit::Return(value) = block.exit {
            block.instructions.extend(result.zip(value).map(|(to, from)| copy(to, from)));
            block.exit = Exit::Jump(after.into());
        }
        caller.blocks.push(block);
    }
    after
}
