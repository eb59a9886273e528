//! Removes dead code by marking what effects depend on and sweeping the rest, parameters included.

use crate::ir::{ENTRY, Function, Value};
use crate::lists::Lists;

pub fn run(function: &mut Function) {
    let (mut pending, mut needs) =
        (function.blocks[ENTRY].parameters.clone(), Vec::with_capacity(2 * function.temps.len()));
    for block in &function.blocks {
        for instruction in &block.instructions {
            let only_for = instruction.result.filter(|_| !instruction.op.has_effect());
            instruction.op.operands(|value| match (value, only_for) {
                (Value::Temp(operand), Some(result)) => needs.push((result, operand)),
                (Value::Temp(operand), None) => pending.push(operand),
                _ => {}
            });
        }
        block.exit.own_operands(|value| pending.extend(value.temp()));
        for edge in block.exit.edges() {
            let pairs = function.blocks[edge.target].parameters.iter().zip(&edge.arguments);
            needs.extend(
                pairs.filter_map(|(&parameter, argument)| Some((parameter, argument.temp()?))),
            );
        }
    }
    let needs = Lists::new(function.temps.len(), &needs);
    let mut live = function.temps.map(|_| false);
    while let Some(temp) = pending.pop() {
        if !std::mem::replace(&mut live[temp], true) {
            pending.extend(&needs[temp]);
        }
    }

    for id in function.blocks.ids() {
        let mut exit = std::mem::take(&mut function.blocks[id].exit);
        for edge in exit.edges_mut() {
            let mut parameters = function.blocks[edge.target].parameters.iter();
            edge.arguments.retain(|_| parameters.next().is_some_and(|&parameter| live[parameter]));
        }
        function.blocks[id].exit = exit;
    }
    for block in &mut function.blocks {
        block.parameters.retain(|&parameter| live[parameter]);
        block.instructions.retain(|instruction| {
            instruction.result.is_some_and(|result| live[result]) || instruction.op.has_effect()
        });
    }
}
