//! Liveness, one register at a time: from each use, back along every path to a definition. The work is
//! the total size of the live ranges, where sets of bits would cost blocks times registers.

use super::TooLarge;
use crate::ir::BlockId;
use crate::lists::Lists;
use crate::x86::machine::{Code, Reg, Role};

const MAX_PAIRS: usize = 10_000_000;

/// The virtual registers that are live at the end of each block.
pub fn live_out(code: &mut Code) -> Result<Lists<BlockId, Reg>, TooLarge> {
    let (mut edges, mut exposed, mut defined) = (Vec::new(), Vec::new(), Vec::new());
    let (mut seen_in, mut defined_in) = (code.classes.map(|_| None), code.classes.map(|_| None));
    for &id in &code.order {
        edges.extend(code.blocks[id].exit.targets().iter().map(|&target| (target, id)));
        for instruction in &mut code.blocks[id].instructions {
            instruction.registers(|&mut reg, role| {
                let is_first = seen_in[reg].replace(id) != Some(id);
                if role == Role::Define && defined_in[reg].replace(id) != Some(id) {
                    defined.push((reg, id));
                } else if is_first && !reg.is_physical() {
                    exposed.push((reg, id));
                }
            });
        }
    }
    let predecessors = Lists::new(code.blocks.len(), &edges);
    let [exposed, defined] = [exposed, defined].map(|pairs| Lists::new(code.classes.len(), &pairs));

    // Each table names the last register for which its claim held of a block.
    let [mut defines, mut is_live_in, mut is_live_out] =
        [(); 3].map(|()| code.blocks.map(|_| None));
    let (mut pairs, mut pending) = (Vec::new(), Vec::new());
    for reg in code.classes.ids().filter(|&reg| !exposed[reg].is_empty()) {
        defined[reg].iter().for_each(|&block| defines[block] = Some(reg));
        pending.extend(&exposed[reg]);
        while let Some(block) = pending.pop() {
            if is_live_in[block].replace(reg) == Some(reg) {
                continue;
            }
            for &from in &predecessors[block] {
                if is_live_out[from].replace(reg) != Some(reg) {
                    pairs.push((from, reg));
                    pending.extend((defines[from] != Some(reg)).then_some(from));
                }
            }
        }
        if pairs.len() > MAX_PAIRS {
            return Err(TooLarge);
        }
    }
    Ok(Lists::new(code.blocks.len(), &pairs))
}
