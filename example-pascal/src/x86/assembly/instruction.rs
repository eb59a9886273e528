//! Single instructions and their operands, in AT&T syntax.

use super::Printer;
use crate::ir::{BlockId, Class, Fault, Line};
use crate::x86::machine::{Address, Anchor, Code, Flags, Form, Inst, Operand, Reg, Target};
use std::fmt::Write;
use support::Idx;

/// The general registers, by the logarithm of their size.
pub const NAMES: [[&str; 16]; 4] = [
    [
        "%al", "%cl", "%dl", "%bl", "%spl", "%bpl", "%sil", "%dil", "%r8b", "%r9b", "%r10b",
        "%r11b", "%r12b", "%r13b", "%r14b", "%r15b",
    ],
    [
        "%ax", "%cx", "%dx", "%bx", "%sp", "%bp", "%si", "%di", "%r8w", "%r9w", "%r10w", "%r11w",
        "%r12w", "%r13w", "%r14w", "%r15w",
    ],
    [
        "%eax", "%ecx", "%edx", "%ebx", "%esp", "%ebp", "%esi", "%edi", "%r8d", "%r9d", "%r10d",
        "%r11d", "%r12d", "%r13d", "%r14d", "%r15d",
    ],
    [
        "%rax", "%rcx", "%rdx", "%rbx", "%rsp", "%rbp", "%rsi", "%rdi", "%r8", "%r9", "%r10",
        "%r11", "%r12", "%r13", "%r14", "%r15",
    ],
];

impl Printer<'_> {
    fn text(&mut self, pieces: &[&str]) {
        pieces.iter().for_each(|piece| self.out.push_str(piece));
    }

    /// Much quicker than `write!`, and most lines have a number.
    fn number(&mut self, value: i64) {
        let (mut digits, mut start, mut rest) = ([b'-'; 20], 20, value.unsigned_abs());
        while start == digits.len() || rest > 0 {
            start -= 1;
            (digits[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        self.out.extend(
            digits[start - usize::from(value < 0)..].iter().map(|&digit| char::from(digit)),
        );
    }

    pub(super) fn label(&mut self, block: BlockId) {
        self.text(&[".L", self.name, "."]);
        self.number(block.index() as i64);
    }

    pub(super) fn jump(&mut self, flags: Option<Flags>, target: BlockId) {
        self.text(&["\tj", flags.map_or("mp", Flags::suffix), " "]);
        self.label(target);
        self.out.push('\n');
    }

    pub(super) fn fail(&mut self, flags: Option<Flags>, fault: Fault, line: Line) {
        self.failures.insert(fault.code(line));
        self.text(&["\tj", flags.map_or("mp", Flags::suffix), " .L", self.name, ".e"]);
        self.number(fault.code(line) as i64);
        self.out.push('\n');
    }

    fn register(&mut self, reg: Reg, size: u8) {
        match NAMES[size.ilog2() as usize].get(reg.index()) {
            Some(name) => self.out.push_str(name),
            None => {
                self.out.push_str("%xmm");
                self.number(reg.index() as i64 - 16);
            }
        }
    }

    /// Prints a symbol; or, for a place in the frame, gives its distance from `rsp`.
    fn anchor(&mut self, anchor: Anchor) -> Option<i64> {
        match anchor {
            Anchor::None => {}
            Anchor::Global(id) => self.text(&[&self.program.globals[id].name, "_"]),
            Anchor::Function(id) => self.text(&[&self.program.functions[id].name, "_"]),
            Anchor::Real(index) => _ = write!(self.out, ".L{}.r{index}", self.name),
            Anchor::Table(block) => _ = write!(self.out, ".L{}.t{block}", self.name),
            Anchor::Slot(slot) => return Some(self.slot_offsets[slot]),
            Anchor::Incoming => return Some(self.incoming_offset()),
            Anchor::Outgoing => return Some(0),
        }
        None
    }

    fn address(&mut self, Address { anchor, base, index, scale, offset }: Address) {
        let in_frame = self.anchor(anchor);
        let offset = i64::from(offset) + in_frame.unwrap_or(0);
        if offset > 0 && anchor != Anchor::None && in_frame.is_none() {
            self.out.push('+');
        }
        if offset != 0 {
            self.number(offset);
        }
        let (base, index) = if base.is_none() && in_frame.is_none() && scale == 1 {
            (index, None)
        } else {
            (base, index)
        };
        self.out.push('(');
        match (base, in_frame, index) {
            (Some(base), ..) => self.register(base, 8),
            (None, Some(_), _) => self.out.push_str("%rsp"),
            (None, None, None) => self.out.push_str("%rip"),
            (None, None, Some(_)) => {}
        }
        if let Some(index) = index {
            self.out.push(',');
            self.register(index, 8);
            self.out.extend([',', char::from(b'0' + scale)]);
        }
        self.out.push(')');
    }

    /// Each operand comes with the size by which a register is named.
    fn print(&mut self, name: &[&str], operands: &[(Operand, u8)]) {
        self.out.push('\t');
        self.text(name);
        for (position, &(operand, size)) in operands.iter().enumerate() {
            self.out.push_str(if position == 0 { " " } else { ", " });
            match operand {
                Operand::Reg(reg) => self.register(reg, size),
                Operand::Mem(address) => self.address(address),
                Operand::Imm(value) => {
                    self.out.push('$');
                    self.number(value);
                }
                Operand::Symbol(anchor) => {
                    self.out.push('$');
                    self.anchor(anchor);
                }
            }
        }
        self.out.push('\n');
    }

    pub(super) fn instruction(&mut self, instruction: Inst) {
        match instruction {
            Inst::Move { to, from } => self.transfer(to, from),
            Inst::Unary { name, size, to, from } => {
                self.print(&[name], &[(from, 8), (Operand::Reg(to), size)])
            }
            Inst::Binary { name, form, to, left, right } => {
                self.two_address(name, form, to, left, right)
            }
            Inst::Effect { name, size, source, target } => {
                self.print(&[name], &[(source, size), (target, size)])
            }
            Inst::Fixed { name, operand, .. } => {
                self.print(&[name], operand.map(|reg| (Operand::Reg(reg), 8)).as_slice())
            }
            Inst::Set { flags, to } => {
                self.print(&["set", flags.suffix()], &[(Operand::Reg(to), 1)]);
                self.print(&["movzbl"], &[(Operand::Reg(to), 1), (Operand::Reg(to), 4)]);
            }
            Inst::FailIf { flags, fault, line } => self.fail(Some(flags), fault, line),
            Inst::Call { target, .. } => match target {
                Target::Function(id) => {
                    self.text(&["\tcall ", &self.program.functions[id].name, "_\n"])
                }
                Target::Library(routine) => self.text(&["\tcall pascal_", routine.name(), "\n"]),
                Target::Named(name) => self.text(&["\tcall ", name, "\n"]),
                Target::Register(reg) => self.text(&["\tcall *", NAMES[3][reg.index()], "\n"]),
            },
            Inst::Line(line) if line == self.line => {}
            Inst::Line(line) => {
                self.line = line;
                self.out.push_str("\t.loc 1 ");
                self.number(line.into());
                self.out.push('\n');
            }
        }
    }

    /// The flags are dead wherever a constant is loaded, so `xor` may make a zero.
    fn transfer(&mut self, to: Operand, from: Operand) {
        let is_real = |operand| matches!(operand, Operand::Reg(reg) if Code::class_of_physical(reg) == Class::Real);
        match (to, from) {
            _ if to == from => {}
            (Operand::Reg(_), Operand::Imm(0)) => {
                self.print(&[if is_real(to) { "xorps" } else { "xorl" }], &[(to, 4), (to, 4)])
            }
            (Operand::Reg(_), Operand::Imm(1..=0xffff_ffff) | Operand::Symbol(_)) => {
                self.print(&["movl"], &[(from, 4), (to, 4)])
            }
            _ if is_real(to) && is_real(from) => self.print(&["movaps"], &[(from, 8), (to, 8)]),
            _ => self.print(
                &[if is_real(to) || is_real(from) { "movsd" } else { "movq" }],
                &[(from, 8), (to, 8)],
            ),
        }
    }

    /// `to = left name right`, on a machine that overwrites its left operand.
    fn two_address(&mut self, name: &str, form: Form, to: Reg, left: Reg, right: Operand) {
        let (target, from_left) = (Operand::Reg(to), Address::at(Anchor::None).based(left));
        let sum = match (form, right) {
            _ if to == left || right == target => None,
            (Form::Sum, Operand::Reg(index)) => Some(Address { index: Some(index), ..from_left }),
            (Form::Sum, Operand::Imm(offset)) => Some(from_left.plus(offset)),
            (Form::Sum, Operand::Symbol(anchor)) => Some(Address { anchor, ..from_left }),
            _ => None,
        };
        if let Some(sum) = sum {
            return self.print(&["leaq"], &[(Operand::Mem(sum), 8), (target, 8)]);
        }
        if let (Form::Product, Operand::Imm(_)) = (form, right) {
            return self.print(&[name], &[(right, 8), (Operand::Reg(left), 8), (target, 8)]);
        }
        // If the target is among the right operand's registers, the allocator has made sure that the two can swap.
        let swaps = to != left
            && (right == target
                || matches!(right, Operand::Mem(at) if [at.base, at.index].contains(&Some(to))));
        let (first, second) =
            if swaps { (right, Operand::Reg(left)) } else { (Operand::Reg(left), right) };
        self.transfer(target, first);
        let suffix = match form {
            Form::Conditional(flags) => if swaps { flags.negated() } else { flags }.suffix(),
            _ => "",
        };
        self.print(
            &[name, suffix],
            &[(second, if form == Form::Shift { 1 } else { 8 }), (target, 8)],
        );
    }
}
