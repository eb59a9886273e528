//! Into static single assignment form by dominance frontiers (Cytron et al., 1991), and out again.

use crate::ir::flow::{Flow, Visit};
use crate::ir::{Block, BlockId, ENTRY, Edge, Exit, Function, Instruction, Line, Op, Temp, Value};
use crate::lists::Lists;
use rustc_hash::FxHashMap;
use support::IndexVec;

/// The form can grow with the square of a function. Past this many steps, the function is left as it is.
const MAX_WORK: usize = 3_000_000;

pub struct TooLarge;

/// Renames each temporary that has several definitions. One with a single definition must be
/// dominated by it already.
pub fn construct(function: &mut Function) -> Result<(), TooLarge> {
    let flow = Flow::new(function);
    let is_variable = function.definition_counts().map(|&count| count > 1);
    let joins = place_parameters(function, &flow, &is_variable)?;

    let mut current = function.temps.map(|info| Value::zero(info.class));
    let (mut undo, mut marks) = (Vec::new(), Vec::new());
    for &visit in &flow.walk {
        let Visit::Enter(id) = visit else {
            undo.drain(marks.pop().unwrap_or(0)..)
                .rev()
                .for_each(|(variable, old)| current[variable] = old);
            continue;
        };
        marks.push(undo.len());
        let (block, temps) = (&mut function.blocks[id], &mut function.temps);
        let mut bind = |variable: Temp, value, current: &mut IndexVec<Temp, Value>| {
            undo.push((variable, std::mem::replace(&mut current[variable], value)))
        };
        let rename = |value: &mut Value, current: &IndexVec<Temp, Value>| {
            if let Value::Temp(temp) = *value
                && is_variable[temp]
            {
                *value = current[temp];
            }
        };
        block.parameters.extend(&joins[id]);
        for parameter in block.parameters.iter_mut().filter(|parameter| is_variable[**parameter]) {
            let variable = std::mem::replace(parameter, temps.push(temps[*parameter]));
            bind(variable, Value::Temp(*parameter), &mut current);
        }
        block.instructions.retain_mut(|instruction| {
            instruction.op.operands_mut(|value| rename(value, &current));
            let Some(variable) = instruction.result.filter(|&temp| is_variable[temp]) else {
                return true;
            };
            if let Op::Copy(value) = instruction.op {
                bind(variable, value, &mut current);
                return false;
            }
            let version = temps.push(temps[variable]);
            instruction.result = Some(version);
            bind(variable, Value::Temp(version), &mut current);
            true
        });
        block.exit.operands_mut(|value| rename(value, &current));
        for edge in block.exit.edges_mut() {
            edge.arguments.extend(joins[edge.target].iter().map(|&variable| current[variable]));
        }
    }
    Ok(())
}

/// The variables for which each block needs a parameter: those used outside the block that assigns
/// them, at the iterated dominance frontier of their definitions.
fn place_parameters(
    function: &Function,
    flow: &Flow,
    is_variable: &IndexVec<Temp, bool>,
) -> Result<Lists<BlockId, Temp>, TooLarge> {
    let (mut last_defined, mut crosses) =
        (function.temps.map(|_| None), function.temps.map(|_| false));
    let (mut definitions, mut frontiers) = (Vec::new(), Vec::new());
    let mut reached = function.blocks.map(|_| ENTRY);
    for &id in &flow.order {
        let block = &function.blocks[id];
        let mut define = |temp: Temp, last: &mut IndexVec<Temp, _>| {
            if is_variable[temp] && last[temp] != Some(id) {
                last[temp] = Some(id);
                definitions.push((temp, id));
            }
        };
        let mut used = |value: Value, last: &IndexVec<Temp, _>| {
            value.temp().into_iter().for_each(|temp| crosses[temp] |= last[temp] != Some(id))
        };
        block.parameters.iter().for_each(|&temp| define(temp, &mut last_defined));
        for instruction in &block.instructions {
            instruction.op.operands(|value| used(value, &last_defined));
            instruction.result.into_iter().for_each(|temp| define(temp, &mut last_defined));
        }
        block.exit.operands(|value| used(value, &last_defined));

        for &predecessor in &flow.predecessors[id] {
            let mut runner = predecessor;
            while runner != flow.dominator[id] && std::mem::replace(&mut reached[runner], id) != id
            {
                frontiers.push((runner, id));
                runner = flow.dominator[runner];
            }
        }
        if frontiers.len() > MAX_WORK {
            return Err(TooLarge);
        }
    }

    let (definitions, frontiers) = (
        Lists::new(function.temps.len(), &definitions),
        Lists::new(function.blocks.len(), &frontiers),
    );
    let (mut joins, mut placed, mut pending, mut work) =
        (Vec::new(), function.blocks.map(|_| None), Vec::new(), 0);
    for variable in function.temps.ids().filter(|&temp| is_variable[temp] && crosses[temp]) {
        pending.extend(&definitions[variable]);
        while let Some(block) = pending.pop() {
            work += frontiers[block].len() / 16;
            for &join in &frontiers[block] {
                if placed[join].replace(variable) != Some(variable) {
                    joins.push((join, variable));
                    pending.push(join);
                    work += flow.predecessors[join].len();
                }
            }
        }
        if work > MAX_WORK {
            return Err(TooLarge);
        }
    }
    Ok(Lists::new(function.blocks.len(), &joins))
}

/// Turns arguments into copies, in a block of their own where the edge is not the only one.
/// The register allocator coalesces most of them.
pub fn destruct(function: &mut Function) {
    let mut is_parameter_of = function.temps.map(|_| ENTRY);
    for (id, block) in function.blocks.entries() {
        block.parameters.iter().for_each(|&parameter| is_parameter_of[parameter] = id);
    }
    for id in function.blocks.ids() {
        let (mut exit, line) =
            (std::mem::take(&mut function.blocks[id].exit), function.blocks[id].exit_line);
        let is_only_edge = exit.edges().len() == 1;
        let mut made = FxHashMap::default();
        for edge in exit.edges_mut().iter_mut().filter(|edge| !edge.arguments.is_empty()) {
            if is_only_edge {
                let copies = copies(function, edge, &is_parameter_of, line);
                function.blocks[id].instructions.extend(copies);
                edge.arguments.clear();
                continue;
            }
            let between = *made.entry(edge.clone()).or_insert_with(|| {
                let instructions = copies(function, edge, &is_parameter_of, line);
                function.blocks.push(Block {
                    parameters: Vec::new(),
                    instructions,
                    exit: Exit::Jump(edge.target.into()),
                    exit_line: line,
                })
            });
            *edge = between.into();
        }
        function.blocks[id].exit = exit;
    }
    function.blocks.iter_mut().skip(1).for_each(|block| block.parameters.clear());
}

/// The copies of one edge happen all at once, so a source that is also a destination is saved first.
fn copies(
    function: &mut Function,
    edge: &Edge,
    is_parameter_of: &IndexVec<Temp, BlockId>,
    line: Line,
) -> Vec<Instruction> {
    let copy = |to, from| Instruction { result: Some(to), op: Op::Copy(from), line };
    let (mut saves, mut copies) = (Vec::new(), Vec::new());
    for (index, &argument) in edge.arguments.iter().enumerate() {
        let parameter = function.blocks[edge.target].parameters[index];
        match argument {
            Value::Temp(source) if source == parameter => {}
            Value::Temp(source) if is_parameter_of[source] == edge.target => {
                let saved = function.new_temp(function.class(argument));
                saves.push(copy(saved, argument));
                copies.push(copy(parameter, Value::Temp(saved)));
            }
            _ => copies.push(copy(parameter, argument)),
        }
    }
    // Constants last: by then, the registers that the others have left are free.
    copies.sort_by_key(|copy| !matches!(copy.op, Op::Copy(Value::Temp(_))));
    saves.extend(copies);
    saves
}
