//! Propagates constants and copies across blocks. A block's parameter is replaced when every edge gives
//! it the same value. The iteration is optimistic (Simpson's, in reverse postorder), so it sees
//! through loops that only hand a value round.

use crate::ir::flow::natural_order;
use crate::ir::{ENTRY, Function, Op, Temp, Value};
use crate::lists::Lists;
use support::IndexVec;

/// Rounds grow with the nesting of loops. A function that needs more is left as it is.
const MAX_ROUNDS: usize = 24;

pub fn run(function: &mut Function) {
    let order = natural_order(function);
    let (mut sources, mut merged) = (Vec::new(), Vec::new());
    for &id in &order {
        let block = &function.blocks[id];
        merged.extend(block.parameters.iter().filter(|_| id != ENTRY));
        for instruction in &block.instructions {
            if let (Some(result), &Op::Copy(source)) = (instruction.result, &instruction.op) {
                merged.push(result);
                sources.push((result, source));
            }
        }
        for edge in block.exit.edges() {
            sources.extend(
                function.blocks[edge.target]
                    .parameters
                    .iter()
                    .copied()
                    .zip(edge.arguments.iter().copied()),
            );
        }
    }
    if merged.is_empty() {
        return;
    }
    let sources = Lists::new(function.temps.len(), &sources);

    // `None` while nothing is known.
    let mut known: IndexVec<Temp, _> =
        function.temps.ids().map(|temp| Some(Value::Temp(temp))).collect();
    merged.iter().for_each(|&temp| known[temp] = None);
    for _ in 0..MAX_ROUNDS {
        let mut changed = false;
        for &temp in &merged {
            let mut values = sources[temp]
                .iter()
                .filter_map(|&source| source.temp().map_or(Some(source), |source| known[source]));
            let value = values.next().map(|first| {
                if values.all(|value| value == first) { first } else { Value::Temp(temp) }
            });
            changed |= std::mem::replace(&mut known[temp], value) != value;
        }
        if !changed {
            for block in &mut function.blocks {
                block.operands_mut(|value| {
                    *value = value.temp().and_then(|temp| known[temp]).unwrap_or(*value)
                });
            }
            return;
        }
    }
}
