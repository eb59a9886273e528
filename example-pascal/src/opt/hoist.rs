//! Moves loop-invariant code to a preheader (Dragon Book, 2nd edition, 9.5), inner loops first.
//!
//! What cannot fail is moved from anywhere in the loop. What can, a check or a load from a computed
//! address, is moved only from the start of the header, and only past nothing else that can fail: so
//! it would have run anyway, and the first error is still the first.

use crate::ir::flow::Flow;
use crate::ir::loops::{LoopId, Loops};
use crate::ir::{Access, Block, BlockId, ENTRY, Edge, Exit, Function, Op, Regions, Temp, Value};
use support::IndexVec;

/// Any more could not all stay in registers.
const MAX_HOISTED: usize = 24;

/// Leaves every loop with a preheader, which ends in a jump and is the header's immediate dominator.
pub fn run(function: &mut Function) {
    let mut flow = Flow::new(function);
    if !flow.has_cycle() {
        return;
    }
    if add_preheaders(function, &flow) {
        flow = Flow::new(function);
    }
    let loops = Loops::new(&flow);
    let mut home = homes(function);
    let mut effects: IndexVec<LoopId, _> = loops.all.map(|_| (Regions::NONE, false));
    for (id, this) in loops.all.entries() {
        let (clobbered, calls) = &mut effects[id];
        for instruction in
            this.blocks.iter().flat_map(|&block| &function.blocks[block].instructions)
        {
            *clobbered = *clobbered | instruction.op.clobbers();
            *calls |= matches!(instruction.op, Op::Call(..));
        }
        let (clobbered, calls) = effects[id];
        if let Some(parent) = this.parent {
            effects[parent] = (effects[parent].0 | clobbered, effects[parent].1 || calls);
        }

        let (preheader, mut hoisted) = (flow.dominator[this.header], Vec::new());
        for &block in &this.blocks {
            let mut always_runs = block == this.header;
            let mut instructions = std::mem::take(&mut function.blocks[block].instructions);
            let mut room = MAX_HOISTED.saturating_sub(hoisted.len());
            hoisted.extend(instructions.extract_if(.., |instruction| {
                let op = &instruction.op;
                // A definition that dominates a use in the loop is outside it if it comes before the header.
                let mut is_invariant = room > 0
                    && is_movable(op, clobbered, calls)
                    && (always_runs || cannot_fail(function, op));
                op.operands(|value| {
                    is_invariant &= value
                        .temp()
                        .is_none_or(|temp| flow.rank[home[temp]] < flow.rank[this.header])
                });
                if is_invariant {
                    instruction.result.into_iter().for_each(|result| home[result] = preheader);
                    room -= 1;
                }
                always_runs &= is_invariant || !op.may_fail();
                is_invariant
            }));
            function.blocks[block].instructions = instructions;
        }
        function.blocks[preheader].instructions.extend(hoisted);
    }
}

/// The block that defines each temporary.
pub fn homes(function: &Function) -> IndexVec<Temp, BlockId> {
    let mut home = function.temps.map(|_| ENTRY);
    function
        .blocks
        .entries()
        .for_each(|(id, block)| block.definitions().for_each(|temp| home[temp] = id));
    home
}

fn is_movable(op: &Op, clobbered: Regions, loop_calls: bool) -> bool {
    match *op {
        Op::Store(..) | Op::Call(..) | Op::Compare(..) => false,
        Op::Load(access) => !clobbered.contains(access.region) && !loop_calls,
        // The address of a variable costs less to form again than to keep across calls.
        Op::Binary(_, Value::Slot(_) | Value::Global(_), Value::Int(_)) => false,
        _ => true,
    }
}

/// Whether an operation may run where the program would not have run it.
fn cannot_fail(function: &Function, op: &Op) -> bool {
    match *op {
        Op::Binary(operator, _, divisor) if operator.divides() => {
            matches!(divisor, Value::Int(1..)) && !operator.is_checked()
        }
        Op::Load(Access { base, offset, width, .. }) => {
            let extent = match base {
                Value::Temp(temp) => function.temps[temp].extent.into(),
                Value::Slot(slot) => function.slots[slot],
                // The first word of a global is there, whatever its size.
                Value::Global(_) => 8,
                _ => 0,
            };
            offset >= 0 && i64::from(offset) + width.bytes() <= extent
        }
        _ => !op.has_effect(),
    }
}

fn add_preheaders(function: &mut Function, flow: &Flow) -> bool {
    let before = function.blocks.len();
    for &header in &flow.order {
        let mut outside: Vec<_> = Vec::new();
        if flow.predecessors[header].iter().any(|&from| flow.dominates(header, from)) {
            outside.extend(
                flow.predecessors[header].iter().filter(|&&from| !flow.dominates(header, from)),
            );
        }
        let only_edge = match outside[..] {
            [] => continue,
            [from] if matches!(function.blocks[from].exit, Exit::Jump(_)) => continue,
            [_] => true,
            _ => false,
        };
        outside.dedup();
        let preheader = function
            .blocks
            .push(Block { exit_line: function.blocks[outside[0]].exit_line, ..Block::default() });
        let mut arguments = Vec::new();
        for parameter in
            function.blocks[header].parameters.clone().into_iter().filter(|_| !only_edge)
        {
            let copy = function.temps.push(function.temps[parameter]);
            function.blocks[preheader].parameters.push(copy);
            arguments.push(Value::Temp(copy));
        }
        for from in outside {
            for edge in function.blocks[from]
                .exit
                .edges_mut()
                .iter_mut()
                .filter(|edge| edge.target == header)
            {
                edge.target = preheader;
                if only_edge {
                    arguments = std::mem::take(&mut edge.arguments);
                }
            }
        }
        function.blocks[preheader].exit = Exit::Jump(Edge { target: header, arguments });
    }
    function.blocks.len() > before
}
