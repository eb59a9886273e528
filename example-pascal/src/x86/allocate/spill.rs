//! Rewrites the code after colouring: with spills if that failed, and else with the colours.

use super::colour::Colours;
use super::graph::Graph;
use crate::x86::machine::{Address, Anchor, CALLEE_SAVED, Code, Form, Inst, Operand, Reg, Role};

/// Gives each node without a colour a slot. An instruction uses that in place where it can, and
/// otherwise through a new register that lives only for the moment.
pub fn spill(code: &mut Code, graph: &Graph, colours: &Colours) {
    let mut slots = colours.map(|_| None);
    graph
        .nodes()
        .filter(|&node| colours[node].is_none())
        .for_each(|node| slots[node] = Some(code.slots.push(8)));
    let slot_of = |reg: Reg| slots[graph.node_of[reg]];
    let fold = |operand: &mut Operand| {
        if let Operand::Reg(reg) = *operand
            && let Some(slot) = slot_of(reg)
        {
            *operand = Operand::Mem(Address::at(Anchor::Slot(slot)));
        }
    };
    let is_memory = |operand: &Operand| matches!(operand, Operand::Mem(_));
    for &id in &code.order {
        let old = std::mem::take(&mut code.blocks[id].instructions);
        let out = &mut code.blocks[id].instructions;
        for mut instruction in old {
            match &mut instruction {
                &mut Inst::Move { to: Operand::Reg(to), from: Operand::Reg(from) }
                    if graph.node_of[to] == graph.node_of[from] && slot_of(to).is_some() =>
                {
                    continue;
                }
                Inst::Move { to, from } if !is_memory(to) && !is_memory(from) => {
                    fold(from);
                    if !is_memory(from)
                        && !matches!(*from, Operand::Imm(value) if i32::try_from(value).is_err())
                    {
                        fold(to);
                    }
                }
                Inst::Binary { form, right, .. } if *form != Form::Packed => fold(right),
                Inst::Effect { name: "cmpq" | "ucomisd", source, target, .. }
                    if !is_memory(target) =>
                {
                    fold(source)
                }
                _ => {}
            }
            let mut store = None;
            instruction.registers(|reg, role| {
                let Some(slot) = slot_of(*reg) else { return };
                *reg = code.classes.push(code.classes[*reg]);
                match role {
                    Role::Define => store = Some(Inst::store(slot, *reg)),
                    _ => out.push(Inst::load(*reg, slot)),
                }
            });
            out.push(instruction);
            out.extend(store);
        }
    }
}

/// Puts in the physical registers, and saves around each call those that it would destroy.
pub fn assign(code: &mut Code, graph: &Graph, colours: &Colours) {
    let physical = |reg: Reg| colours[graph.node_of[reg]].expect("every node has a colour");
    let mut slots = [None; crate::x86::machine::PHYSICAL];
    for &id in &code.order {
        let instructions = &mut code.blocks[id].instructions;
        instructions
            .iter_mut()
            .for_each(|instruction| instruction.registers(|reg, _| *reg = physical(*reg)));
        let crossing = graph.across_calls[id].iter().rev().map(|&(at, reg)| (at, physical(reg)));
        let mut saved = crossing.filter(|(_, reg)| reg.bit() & CALLEE_SAVED == 0).peekable();
        if saved.peek().is_none() {
            continue;
        }
        for (index, instruction) in std::mem::take(instructions).into_iter().enumerate() {
            let mut restores = Vec::new();
            while let Some((_, reg)) = saved.next_if(|&(at, _)| at == index) {
                let slot =
                    *slots[support::Idx::index(reg)].get_or_insert_with(|| code.slots.push(8));
                instructions.push(Inst::store(slot, reg));
                restores.push(Inst::load(reg, slot));
            }
            instructions.push(instruction);
            instructions.extend(restores);
        }
    }
}
