//! Prints machine code for the GNU assembler, with the frame, line directives and unwinding directives.
//!
//! From `rsp` upwards, a frame holds the arguments that it passes on the stack, its slots, the registers
//! that it saves, and the return address. Failed checks jump to stubs after the function.
//! The program's symbols end in `_`, so that none is taken for one of the C library's.

mod instruction;

use super::machine::{CALLEE_SAVED, Code, Exit, Flags, Inst, RegSet, Target, members};
use crate::ir::{BlockId, Checks, Fault, Function, Line, Program, SlotId};
use instruction::NAMES;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Write};
use support::{Idx, IndexVec};

/// A leaf whose frame is no larger fits in the reserve below the stack's limit.
const MAX_UNCHECKED_FRAME: i64 = 4096;

/// Any more in one function would slow the assembler down badly.
const MAX_ALIGNED_LOOPS: usize = 100;

/// Bytes as a string literal of the assembler's.
struct Quoted<'a>(&'a [u8]);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_char('"')?;
        for &byte in self.0 {
            match byte {
                b' '..=b'~' if !b"\"\\".contains(&byte) => out.write_char(byte.into())?,
                _ => write!(out, "\\{byte:03o}")?,
            }
        }
        out.write_char('"')
    }
}

pub fn preamble(source_name: &str) -> String {
    format!(
        "\t.file 1 {}\n\t.section .note.GNU-stack, \"\", @progbits\n\t.text\n",
        Quoted(source_name.as_bytes())
    )
}

pub fn data(program: &Program, source_name: &str) -> String {
    let mut out = String::new();
    line!(
        out,
        "\n\t.section .rodata\n\t.globl pascal_source_name\npascal_source_name:\n\t.asciz {}",
        Quoted(source_name.as_bytes())
    );
    for global in &program.globals {
        global.contents.iter().for_each(|bytes| {
            line!(out, "\t.globl {0}_\n{0}_:\n\t.ascii {1}", global.name, Quoted(bytes))
        });
    }
    out.push_str("\t.zero 8\n\t.bss\n");
    for global in program.globals.iter().filter(|global| global.contents.is_none()) {
        line!(
            out,
            "\t.balign {0}\n\t.globl {1}_\n{1}_:\n\t.zero {2}",
            if global.size < 64 { 8 } else { 64 },
            global.name,
            global.size.max(8)
        );
    }
    out
}

struct Printer<'a> {
    program: &'a Program,
    code: &'a Code,
    /// Makes its labels unique.
    name: &'a str,
    slot_offsets: IndexVec<SlotId, i64>,
    saved: RegSet,
    /// What is taken from `rsp` after the pushes.
    frame_size: i64,
    line: Line,
    failures: BTreeSet<u64>,
    out: String,
}

pub fn function(program: &Program, function: &Function, code: &Code, order: &[BlockId]) -> String {
    let (mut saved, mut calls, mut may_recurse, mut is_used) =
        (0, false, false, code.slots.map(|_| false));
    for instruction in order.iter().flat_map(|&id| &code.blocks[id].instructions) {
        { *instruction }.registers(|reg, _| saved |= reg.bit() & CALLEE_SAVED);
        calls |= matches!(instruction, Inst::Call { .. });
        may_recurse |= matches!(
            instruction,
            Inst::Call { target: Target::Function(_) | Target::Register(_), .. }
        );
        instruction.slots(|slot| is_used[slot] = true);
    }
    // Small slots go first, where short displacements reach them.
    let mut slots: Vec<_> = code.slots.ids().filter(|&slot| is_used[slot]).collect();
    slots.sort_by_key(|&slot| code.slots[slot]);
    let (mut slot_offsets, mut frame_size) = (code.slots.map(|_| 0), code.outgoing_bytes);
    for slot in slots {
        slot_offsets[slot] = frame_size;
        frame_size += (code.slots[slot] + 7) & -8;
    }
    if calls && (frame_size / 8 + i64::from(saved.count_ones())) % 2 == 0 {
        frame_size += 8;
    }

    let (name, out) = (&function.name, String::with_capacity(32 * function.size()));
    let mut printer = Printer {
        program,
        code,
        name,
        slot_offsets,
        saved,
        frame_size,
        line: function.line,
        failures: BTreeSet::new(),
        out,
    };
    printer.prologue();
    if program.checks == Checks::On && (may_recurse || frame_size > MAX_UNCHECKED_FRAME) {
        printer.out.push_str("\tcmpq pascal_stack_limit(%rip), %rsp\n");
        printer.fail(Some(Flags::Less), Fault::Stack, function.line);
    }
    printer.blocks(order);
    printer.finish(order)
}

impl Printer<'_> {
    /// The plain name is for debuggers.
    fn prologue(&mut self) {
        line!(
            self.out,
            "\n\t.p2align 4\n\t.globl {0}_\n\t.type {0}, @function\n{0}_:\n{0}:\n\t.loc 1 {1}\n\t.cfi_startproc",
            self.name,
            self.line
        );
        for reg in members(self.saved) {
            line!(
                self.out,
                "\tpushq {0}\n\t.cfi_adjust_cfa_offset 8\n\t.cfi_rel_offset {0}, 0",
                NAMES[3][reg.index()]
            );
        }
        if self.frame_size > 0 {
            line!(self.out, "\tsubq ${0}, %rsp\n\t.cfi_adjust_cfa_offset {0}", self.frame_size);
        }
    }

    fn epilogue(&mut self) {
        if self.frame_size > 0 {
            line!(self.out, "\taddq ${0}, %rsp\n\t.cfi_adjust_cfa_offset -{0}", self.frame_size);
        }
        for reg in members(self.saved.reverse_bits()) {
            line!(self.out, "\tpopq {}\n\t.cfi_adjust_cfa_offset -8", NAMES[3][31 - reg.index()]);
        }
        line!(self.out, "\tret\n\t.cfi_def_cfa_offset {}", self.incoming_offset());
    }

    fn incoming_offset(&self) -> i64 {
        self.frame_size + 8 * i64::from(self.saved.count_ones()) + 8
    }

    fn blocks(&mut self, order: &[BlockId]) {
        let (mut is_target, mut is_loop_top, mut is_placed) = (
            self.code.blocks.map(|_| false),
            self.code.blocks.map(|_| false),
            self.code.blocks.map(|_| false),
        );
        for (index, &id) in order.iter().enumerate() {
            is_placed[id] = true;
            let exit = &self.code.blocks[id].exit;
            for &target in exit.targets() {
                is_target[target] |=
                    order.get(index + 1) != Some(&target) || matches!(exit, Exit::Table(_));
                is_loop_top[target] |= is_placed[target];
            }
        }
        let aligns = is_loop_top.iter().filter(|&&is_top| is_top).count() <= MAX_ALIGNED_LOOPS;
        for (index, &id) in order.iter().enumerate() {
            if aligns && is_loop_top[id] {
                self.out.push_str("\t.p2align 4\n");
            }
            if is_target[id] {
                self.label(id);
                self.out.push_str(":\n");
            }
            self.code.blocks[id]
                .instructions
                .iter()
                .for_each(|&instruction| self.instruction(instruction));
            self.exit(&self.code.blocks[id].exit, order.get(index + 1).copied());
        }
    }

    fn exit(&mut self, exit: &Exit, next: Option<BlockId>) {
        match *exit {
            Exit::Jump(target) if Some(target) == next => {}
            Exit::Jump(target) => self.jump(None, target),
            Exit::Branch(flags, [yes, no]) if Some(yes) == next => {
                self.jump(Some(flags.negated()), no)
            }
            Exit::Branch(flags, [yes, no]) => {
                self.jump(Some(flags), yes);
                self.exit(&Exit::Jump(no), next);
            }
            Exit::Table(_) => self.out.push_str("\tjmp *%rax\n"),
            Exit::Return => self.epilogue(),
            Exit::Fail(fault, line) => self.fail(None, fault, line),
            Exit::Unreachable => self.out.push_str("\tud2\n"),
        }
    }

    fn finish(mut self, order: &[BlockId]) -> String {
        for code in std::mem::take(&mut self.failures) {
            let (name, register) =
                if code <= u32::MAX.into() { ("movl", "%edi") } else { ("movq", "%rdi") };
            line!(
                self.out,
                ".L{}.e{code}:\t{name} ${code}, {register}\n\tjmp pascal_fail",
                self.name
            );
        }
        line!(self.out, "\t.cfi_endproc\n\t.size {0}, .-{0}", self.name);
        let tables = order.iter().filter_map(|&id| {
            if let Exit::Table(targets) = &self.code.blocks[id].exit {
                Some((id, targets))
            } else {
                None
            }
        });
        if !self.code.reals.is_empty() || tables.clone().next().is_some() {
            self.out.push_str("\t.section .rodata\n\t.balign 8\n");
            for (index, bits) in self.code.reals.iter().enumerate() {
                line!(self.out, ".L{}.r{index}:\t.quad {bits:#x}", self.name);
            }
            for (id, targets) in tables {
                line!(self.out, ".L{}.t{id}:", self.name);
                targets
                    .iter()
                    .for_each(|target| line!(self.out, "\t.quad .L{}.{target}", self.name));
            }
            self.out.push_str("\t.text\n");
        }
        self.out
    }
}
