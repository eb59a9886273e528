//! The System V calling convention. A static link is simply the last argument.

use super::emitter::Emitter;
use super::machine::{Address, Anchor, Inst, Operand, RAX, REALS, Reg, Target, XMM0, members};
use crate::ir::{Class, Temp};

/// `rdi`, `rsi`, `rdx`, `rcx`, `r8` and `r9`.
const INTEGER_ARGUMENTS: [u32; 6] = [7, 6, 2, 1, 8, 9];

/// Where each of a list of arguments goes, given the part of the stack that is meant.
fn places(classes: impl Iterator<Item = Class>, stack: Anchor) -> impl Iterator<Item = Operand> {
    let (mut integers, mut reals, mut offsets) =
        (INTEGER_ARGUMENTS.into_iter().map(Reg::general), members(REALS).take(8), (0..).step_by(8));
    classes.filter_map(move |class| {
        match if class == Class::Real { reals.next() } else { integers.next() } {
            Some(reg) => Some(Operand::Reg(reg)),
            None => offsets.next().map(|offset| Operand::Mem(Address::at(stack).plus(offset))),
        }
    })
}

fn result_register(class: Class) -> Reg {
    if class == Class::Real { XMM0 } else { RAX }
}

impl Emitter {
    pub fn receive(&mut self, parameters: &[Temp]) {
        let classes: Vec<_> =
            parameters.iter().map(|&temp| self.code.classes[self.temp(temp)]).collect();
        parameters
            .iter()
            .zip(places(classes.into_iter(), Anchor::Incoming))
            .for_each(|(&temp, place)| self.assign(temp, place));
    }

    pub fn call(&mut self, target: Target, arguments: &[(Class, Operand)], result: Option<Temp>) {
        let places =
            || places(arguments.iter().map(|&(class, _)| class), Anchor::Outgoing).zip(arguments);
        // The stack is filled first, while no register is spoken for.
        for (place, &(class, from)) in places() {
            let Operand::Mem(address) = place else { continue };
            self.code.outgoing_bytes = self.code.outgoing_bytes.max(i64::from(address.offset) + 8);
            let carrier = Operand::Reg(self.code.classes.push(class));
            self.emit(Inst::Move { to: carrier, from });
            self.store(address, carrier);
        }
        let mut uses = 0;
        for (to, &(_, from)) in places() {
            let Operand::Reg(reg) = to else { continue };
            uses |= reg.bit();
            self.emit(Inst::Move { to, from });
        }
        let result = result.map(|temp| (temp, result_register(self.code.classes[self.temp(temp)])));
        self.emit(Inst::Call { target, uses, defines: result.map_or(0, |(_, reg)| reg.bit()) });
        result.into_iter().for_each(|(temp, reg)| self.assign(temp, Operand::Reg(reg)));
    }

    pub fn give_result(&mut self, class: Class, from: Operand) {
        self.emit(Inst::Move { to: Operand::Reg(result_register(class)), from });
    }
}
