//! The checker of the IR. Debug builds run it after lowering and after every pass.

use super::flow::Flow;
use super::{Block, BlockId, Class, ENTRY, Exit, Function, Instruction, Op, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Only the entry has parameters.
    Plain,
    /// Each temporary has one definition, which dominates its uses.
    Ssa,
}

pub fn debug_check(function: &Function, form: Form, after: &str) {
    if cfg!(debug_assertions)
        && let Err(fault) = verify(function, form)
    {
        panic!("after {after}, in {}: {fault}", function.name);
    }
}

fn verify(function: &Function, form: Form) -> Result<(), String> {
    let flow = Flow::new(function);
    if !flow.predecessors[ENTRY].is_empty() {
        return Err("an edge leads to the entry".into());
    }
    for &id in &flow.order {
        let block = &function.blocks[id];
        let fault = if form == Form::Plain && id != ENTRY && !block.parameters.is_empty() {
            "has parameters"
        } else if !block.instructions.iter().all(|instruction| well_typed(function, instruction)) {
            "has an instruction with an operand or a result of the wrong class"
        } else if !exit_is_well_typed(function, block) {
            "has an exit whose values do not fit"
        } else {
            continue;
        };
        return Err(format!("block {id} {fault}"));
    }
    definitions(function, &flow, form)
}

fn well_typed(function: &Function, instruction: &Instruction) -> bool {
    let is = |value: Value, class| function.class(value) == class;
    let result = instruction.result.map(|temp| function.temps[temp].class);
    let integer = Class::Integer;
    match instruction.op {
        Op::Copy(a) => result == Some(function.class(a)),
        Op::Unary(operator, a) => {
            is(a, operator.classes().0) && result == Some(operator.classes().1)
        }
        Op::Binary(operator, a, b) => {
            is(a, operator.class()) && is(b, operator.class()) && result == Some(operator.class())
        }
        Op::Compare(_, a, b) => is(a, function.class(b)) && result == Some(integer),
        Op::Select(a, b, c) => {
            [a, b, c].into_iter().all(|value| is(value, integer)) && result == Some(integer)
        }
        Op::Load(access) => is(access.base, integer) && result == Some(access.width.class()),
        Op::Store(access, a) => {
            is(access.base, integer) && is(a, access.width.class()) && result.is_none()
        }
        Op::Check(_, a, b, _) => is(a, function.class(b)) && result.is_none(),
        Op::CheckRange(a, low, high, _) => is(a, integer) && low <= high && result.is_none(),
        Op::Call(..) => true,
    }
}

fn exit_is_well_typed(function: &Function, block: &Block) -> bool {
    let edges_fit = block.exit.edges().iter().all(|edge| {
        let parameters =
            function.blocks[edge.target].parameters.iter().map(|&temp| function.temps[temp].class);
        parameters.eq(edge.arguments.iter().map(|&value| function.class(value)))
    });
    edges_fit
        && match block.exit {
            Exit::Branch(_, a, b, _) => function.class(a) == function.class(b),
            Exit::Table(index, ref edges) => {
                function.class(index) == Class::Integer && !edges.is_empty()
            }
            _ => true,
        }
}

fn definitions(function: &Function, flow: &Flow, form: Form) -> Result<(), String> {
    // A position counts the parameters as 0 and the instructions from 1.
    let mut sites = function.temps.map(|_| None::<(BlockId, usize)>);
    for &id in &flow.order {
        let block = &function.blocks[id];
        let results = (1..)
            .zip(&block.instructions)
            .filter_map(|(at, instruction)| Some((instruction.result?, at)));
        for (temp, at) in block.parameters.iter().map(|&temp| (temp, 0)).chain(results) {
            if sites[temp].replace((id, at)).is_some() && form == Form::Ssa {
                return Err(format!("t{temp} is defined twice"));
            }
        }
    }
    let mut result = Ok(());
    for &id in &flow.order {
        let mut check = |value: Value, at: usize| {
            let Value::Temp(temp) = value else { return };
            let reaches = |(block, defined)| {
                form == Form::Plain
                    || if block == id { defined < at } else { flow.dominates(block, id) }
            };
            if !sites[temp].is_some_and(reaches) {
                result = Err(format!("block {id} uses t{temp}, which is not defined there"));
            }
        };
        let block = &function.blocks[id];
        (1..)
            .zip(&block.instructions)
            .for_each(|(at, instruction)| instruction.op.operands(|value| check(value, at)));
        block.exit.operands(|value| check(value, usize::MAX));
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Cond, Temp};

    /// `if 0 = 1 then t := value; return t`.
    fn assigned_on_one_path(value: Value) -> Function {
        let mut function = Function::default();
        let temp: Temp = function.new_temp(Class::Integer);
        let [entry, then, join] = [(); 3].map(|()| function.blocks.push(Block::default()));
        function.blocks[entry].exit =
            Exit::Branch(Cond::Equal, Value::Int(0), Value::Int(1), [then.into(), join.into()]);
        function.blocks[then].instructions.push(Instruction {
            result: Some(temp),
            op: Op::Copy(value),
            line: 1,
        });
        function.blocks[then].exit = Exit::Jump(join.into());
        function.blocks[join].exit = Exit::Return(Some(Value::Temp(temp)));
        function
    }

    #[test]
    fn in_ssa_form_a_definition_must_dominate_its_uses() {
        let function = assigned_on_one_path(Value::Int(7));
        assert_eq!(verify(&function, Form::Plain), Ok(()));
        assert_eq!(
            verify(&function, Form::Ssa),
            Err("block 2 uses t0, which is not defined there".into())
        );
    }

    #[test]
    fn a_real_does_not_go_into_an_integer() {
        assert!(
            verify(&assigned_on_one_path(Value::real(7.0)), Form::Plain)
                .is_err_and(|fault| fault.contains("class"))
        );
    }
}
