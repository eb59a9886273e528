//! The text of the blocks.

use std::cell::RefCell;

use support::code::Writer;
use support::{Idx, emit, sort};

use super::{Arm, Block, BlockId, Direct, Exit, State, Test};
use crate::action::Feature;
use crate::emit::byte_sets::{ByteSets, literal, pattern, string};
use crate::emit::structure::Structure;
use crate::emit::{Scanner, alternatives, case};
use crate::pattern::CharSet;

/// A start with so many arms classifies its byte by a table; but only so many starts have one.
const ARMS_FOR_TABLE: usize = 5;
const MOST_TABLES: usize = 24;

struct Printer<'a> {
    direct: &'a Direct<'a>,
    scanner: &'a Scanner<'a>,
    structure: Structure,
    byte_sets: ByteSets,
    first_bytes: RefCell<Vec<Vec<usize>>>,
}

impl Direct<'_> {
    pub fn write(&self, out: &mut Writer, scanner: &Scanner<'_>) {
        let structure = Structure::new(self.blocks.map(Block::jumps));
        let printer = Printer {
            direct: self,
            scanner,
            structure,
            byte_sets: ByteSets::default(),
            first_bytes: RefCell::default(),
        };
        if scanner.has(Feature::Blanks) {
            printer.blanks(out);
        }
        out.line(
            "\n/// The outcome and the end of the longest match at `start`, where there is input.",
        );
        out.line("#[inline(always)]\nfn direct(input: &[u8], start: usize, entry: usize) -> (u32, usize) {");
        out.line("let (mut at, mut last) = (start, (UNMATCHED, start));\n'back_up: {");
        printer.structure.write(out, &|out, block| printer.block(out, block));
        out.line("}\nback_up(input, start, entry, last, at)\n}");

        for (index, table) in printer.first_bytes.into_inner().iter().enumerate() {
            let width = if table.iter().all(|&code| code < 256) { "u8" } else { "u32" };
            emit!(out, "\nstatic FIRST_{index}: [{width}; 256] = [");
            out.items(table);
            out.line("];");
        }
        printer.byte_sets.write(out);
    }
}

impl Printer<'_> {
    fn blanks(&self, out: &mut Writer) {
        out.line("\n#[inline(always)]\nfn skip_blanks(input: &[u8], at: usize, condition: StartCondition) -> usize {");
        let mut groups: Vec<(&CharSet, Vec<usize>)> = Vec::new();
        for (condition, set) in self.direct.plan.blanks.entries().filter(|(_, set)| !set.is_empty())
        {
            match groups.iter_mut().find(|(known, _)| *known == set) {
                Some((_, conditions)) => conditions.push(condition.index()),
                None => groups.push((set, vec![condition.index()])),
            }
        }
        out.line("match condition as usize {");
        for (set, conditions) in groups {
            let (table, skip) = (self.byte_sets.table(set), self.byte_sets.skip(set, "at"));
            let highest = literal(set.ranges().last().map_or(0, |range| range.1));
            emit!(
                out,
                "{} => blanks(input, at, &{table}, {highest}, |at| {skip}),",
                alternatives(&conditions[..])
            );
        }
        out.line("_ => at,\n}\n}");
    }

    fn block(&self, out: &mut Writer, id: BlockId) {
        match &self.direct.blocks[id] {
            Block::Lookup(host) => {
                emit!(out, "return (keyword_{host}(input, start, at, entry), at);")
            }
            Block::State(state) => self.state(out, id, state),
            Block::Note(accepts, exit) => {
                if let Some(outcome) = accepts {
                    emit!(out, "last = ({outcome}, at);");
                }
                self.exit(out, id, *exit);
            }
            Block::Entry(ways) if ways.len() == 1 => self.exit(out, id, ways[0].1),
            Block::Entry(ways) => {
                out.line("match entry {");
                for (index, (entries, exit)) in ways.iter().enumerate() {
                    emit!(out, "{} => {{", case(entries, index + 1 == ways.len()));
                    self.exit(out, id, *exit);
                    out.line("}");
                }
                out.line("}");
            }
        }
    }

    fn state(&self, out: &mut Writer, id: BlockId, state: &State) {
        if !state.skipped.is_empty() {
            emit!(out, "at = {};", self.byte_sets.skip(&state.skipped, "at"));
        }
        if self.scanner.has(Feature::Stream) && !state.is_first {
            out.line("if at == input.len() {\nreturn (WALK, start);\n}");
        }
        let (mut bytes, mut wide, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for arm in &state.arms {
            match &arm.test {
                Test::Byte(set) => bytes.push((arm, set)),
                Test::Wide(classes) => wide.push((arm, format!("{} =>", alternatives(classes)))),
                Test::String(text) => {
                    others.push((arm, format!("if window(input, at) == Some({})", string(text))))
                }
                Test::AnyWide => {
                    others.push((arm, "if let Some(&first @ 0x80..) = input.get(at)".to_owned()))
                }
            }
        }
        if state.is_first
            && bytes.len() >= ARMS_FOR_TABLE
            && self.first_bytes.borrow().len() < MOST_TABLES
        {
            self.first_byte(out, id, state, &bytes);
        } else if !bytes.is_empty() {
            out.line("match input.get(at) {");
            for (arm, set) in bytes {
                self.arm(out, id, state, arm, &format!("Some({}) =>", pattern(set)));
            }
            out.line("_ => {}\n}");
        }

        for (arm, test) in others {
            self.arm(out, id, state, arm, &test);
        }
        if !wide.is_empty() {
            out.line("if let Some(0x80..) = input.get(at) {\nlet (class, next) = class_at(input, at);\nmatch class {");
            for (arm, test) in wide {
                self.arm(out, id, state, arm, &test);
            }
            out.line("_ => {}\n}\n}");
        }
        self.exit(out, id, state.otherwise);
    }

    /// One indirect jump is hard to predict. So a table settles the constant tokens of one byte with
    /// no jump at all, and the widest arm, that of names in most languages, has a test of its own.
    fn first_byte(&self, out: &mut Writer, id: BlockId, state: &State, arms: &[(&Arm, &CharSet)]) {
        let plain = self.direct.plan.outcomes.plain;
        let settled = |arm: &Arm| match arm.exit {
            Exit::Accept(outcome) if outcome.index() < plain => Some(outcome.index()),
            _ => None,
        };
        let mut open = arms.to_vec();
        open.retain(|(arm, _)| settled(arm).is_none());
        sort::by_key(&mut open, |(_, set)| usize::MAX - set.count());
        let mut table = vec![plain + open.len(); 256];
        let mut fill = |set: &CharSet, code| {
            for &(low, high) in set.ranges() {
                table[low as usize..high as usize + 1].fill(code);
            }
        };
        for (arm, set) in arms {
            if let Some(outcome) = settled(arm) {
                fill(set, outcome);
            }
        }
        for (index, (_, set)) in open.iter().enumerate() {
            fill(set, plain + index);
        }
        emit!(
            out,
            "let first = u32::from(FIRST_{}[usize::from(input[at])]);",
            self.first_bytes.borrow().len()
        );
        self.first_bytes.borrow_mut().push(table);

        if open.len() < arms.len() {
            emit!(out, "if first < {plain} {{\nreturn (first, at + 1);\n}}");
        }
        let mut tested = 0;
        if let Some(&(arm @ Arm { exit: Exit::Jump(_), .. }, set)) = open.first()
            && set.count() >= 26
        {
            // A test of `first` would be folded into the jump.
            let test = format!("if {}[usize::from(input[at])]", self.byte_sets.table(set));
            self.arm(out, id, state, arm, &test);
            tested = 1;
        }
        out.line("match first {");
        for (index, (arm, _)) in open[tested..].iter().enumerate() {
            self.arm(out, id, state, arm, &format!("{} =>", plain + tested + index));
        }
        out.line("_ => {}\n}");
    }

    fn arm(&self, out: &mut Writer, id: BlockId, state: &State, arm: &Arm, test: &str) {
        let next = match &arm.test {
            Test::Byte(_) => "at + 1".to_owned(),
            Test::String(bytes) => format!("at + {}", bytes.len()),
            Test::AnyWide => "at + width(first)".to_owned(),
            Test::Wide(_) => "next".to_owned(),
        };
        if let (Exit::Accept(outcome), true) = (arm.exit, test.ends_with("=>")) {
            return emit!(out, "{test} return ({outcome}, {next}),");
        }
        emit!(out, "{test} {{");
        if let Some(outcome) = state.accepts.filter(|_| arm.may_fail) {
            emit!(out, "last = ({outcome}, at);");
        }
        emit!(
            out,
            "{};",
            next.strip_prefix("at +").map_or(format!("at = {next}"), |step| format!("at +={step}"))
        );
        self.exit(out, id, arm.exit);
        out.line("}");
    }

    fn exit(&self, out: &mut Writer, from: BlockId, exit: Exit) {
        match exit {
            Exit::Jump(to) => {
                self.structure.jump(out, from, to, &|out, block| self.block(out, block))
            }
            Exit::Accept(outcome) => emit!(out, "return ({outcome}, at);"),
            Exit::BackUp => out.line("break 'back_up;"),
            Exit::Walk => out.line("return (WALK, start);"),
        }
    }
}
