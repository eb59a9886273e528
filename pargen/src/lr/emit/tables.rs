//! The rows as numbers: one plain matrix if that is small, or else packed.

use std::collections::HashSet;

use indexmap::IndexMap;
use support::code::Writer;
use support::{Idx, IndexVec, emit, sort};

use super::moves::{FIRST_NUMBER, Moves};
use super::pack::{Sparse, pack};
use super::rows::{self, Entry, Move, Options, Row, RowId, Target};
use crate::emit::{ALLOW, Context};
use crate::grammar::{NonterminalId, TerminalId};
use crate::lr::Lr;
use crate::runtime::formats::lr::{ACCEPT, FAIL};

/// The most cells of a plain matrix, which is about 150 kB of text.
const MOST_CELLS: usize = 24_000;
/// The most that the copies of states may add to a packed table.
const MOST_COPIED_CELLS: usize = 60_000;

/// The most moves, over all states, that are written out for each state.
const MOST_DIRECT_MOVES: usize = 160;

/// The most moves that follow another without the driver.
const MOST_CHAINED: usize = 2;

/// The entries of one state, each with its tokens. The default comes last, with none.
pub type Choices = IndexMap<Entry, Vec<TerminalId>>;

pub struct Tables {
    rows: IndexVec<RowId, Row>,
    is_dense: bool,
    /// Whether each state gets code of its own, whose branches are predicted better than one shared jump.
    pub is_direct: bool,
    width: usize,
    terminals: usize,
    nonterminals: usize,
    recovers: bool,
    /// What the driver calls each row. 0 is none; those that need a token come last.
    states: IndexVec<RowId, usize>,
    order: Vec<RowId>,
    move_bits: u32,
}

impl Tables {
    pub fn new(lr: &Lr, context: &Context, moves: &mut Moves) -> Tables {
        let grammar = context.grammar;
        let (terminals, nonterminals, recovers) =
            (grammar.terminals.len(), grammar.nonterminals.len(), moves.recovers);
        let width = terminals + nonterminals + 2 * usize::from(recovers);
        let automaton = &lr.table.automaton;
        let shortcuts = automaton.iter().map(|state| state.gotos.len()).sum::<usize>() * terminals
            <= 20 * MOST_COPIED_CELLS;
        let idle = moves.idle_rules();
        let plans = [
            Options { shortcuts, specific: true, most_rows: MOST_CELLS / width },
            Options {
                shortcuts,
                specific: false,
                most_rows: automaton.len() / 2 + MOST_COPIED_CELLS / terminals,
            },
            Options { shortcuts: false, specific: false, most_rows: usize::MAX },
        ];
        let attempt =
            |options: Options| Some((rows::rows(lr, grammar, &idle, options)?, options.specific));
        let (rows, is_dense) =
            plans.into_iter().find_map(attempt).expect("the last plan has no limit");

        let distinct =
            |row: &Row| 1 + row.entries.iter().map(|entry| entry.1).collect::<HashSet<_>>().len();
        let is_direct = is_dense
            && rows.iter().map(distinct).sum::<usize>() <= MOST_DIRECT_MOVES
            && rows.len() * width < MOST_CELLS / 2;
        // Multiples of a power of two still make a jump table.
        let width = if is_direct { width.next_power_of_two() } else { width };

        let mut order: Vec<RowId> = rows.ids().collect();
        sort::by_key(&mut order, |&row| usize::from(rows[row].needs_token));
        let mut states = rows.map(|_| 0);
        order
            .iter()
            .zip(1..)
            .for_each(|(&row, place)| states[row] = if is_dense { place * width } else { place });
        for entry in
            rows.iter().flat_map(|row| row.entries.iter().map(|entry| entry.1).chain([row.default]))
        {
            if let Entry::Move(step, target) = entry {
                moves.number(step, target);
            }
        }
        let move_bits = (FIRST_NUMBER + moves.arms.len()).next_power_of_two().ilog2().max(8);
        Tables {
            rows,
            is_dense,
            is_direct,
            width,
            terminals,
            nonterminals,
            recovers,
            states,
            order,
            move_bits,
        }
    }

    pub fn start(&self, index: usize) -> usize {
        self.states[RowId::new(index)]
    }

    pub fn move_bits(&self) -> u32 {
        self.move_bits
    }

    /// For each state, what it does once it has any token that it needs.
    pub fn choices(&self) -> Vec<(usize, Choices)> {
        let choices = |row: &Row| {
            let mut choices = Choices::new();
            for &(token, entry) in &row.entries {
                choices.entry(entry).or_default().push(token);
            }
            choices.insert(row.default, Vec::new());
            choices
        };
        self.order.iter().map(|&row| (self.states[row], choices(&self.rows[row]))).collect()
    }

    /// A move, and those that are sure to follow it since they need no token.
    pub fn chain(&self, first: Entry) -> impl Iterator<Item = (Move, Target)> {
        let next = |entry: &Entry| match *entry {
            Entry::Move(_, Target::Row(row)) if !self.rows[row].needs_token => {
                Some(self.rows[row].default)
            }
            _ => None,
        };
        let entries = std::iter::successors(Some(first), next).take(1 + MOST_CHAINED);
        entries.map_while(|entry| match entry {
            Entry::Move(step, target) => Some((step, target)),
            Entry::Fail | Entry::Accept => None,
        })
    }

    /// A state, or the column in which to look one up.
    pub fn place(&self, target: Target) -> usize {
        match target {
            Target::Row(row) => self.states[row],
            Target::Goto(nonterminal) => self.column(nonterminal),
        }
    }

    fn column(&self, nonterminal: NonterminalId) -> usize {
        self.terminals + nonterminal.index()
    }

    fn encode(&self, entry: Entry, moves: &mut Moves) -> u64 {
        let Entry::Move(step, target) = entry else {
            return if entry == Entry::Fail { FAIL } else { ACCEPT } as u64;
        };
        (self.place(target) as u64) << self.move_bits | moves.number(step, target) as u64
    }

    /// A row's default action, its other actions, and its gotos.
    fn cells(&self, row: &Row, moves: &mut Moves) -> (u64, Sparse, Sparse) {
        let actions: Sparse = row
            .entries
            .iter()
            .map(|&(token, entry)| (token.index(), self.encode(entry, moves)))
            .collect();
        let mut gotos: Sparse =
            row.gotos.iter().map(|&(on, to)| (self.column(on), self.states[to] as u64)).collect();
        if self.recovers {
            gotos.extend(
                row.after_error
                    .map(|to| (self.terminals + self.nonterminals, self.states[to] as u64)),
            );
            gotos.extend(
                row.symbol
                    .and_then(|symbol| moves.stack(symbol))
                    .map(|stack| (self.terminals + self.nonterminals + 1, stack as u64 + 1)),
            );
        }
        (self.encode(row.default, moves), actions, gotos)
    }

    pub fn write(&self, context: &Context, moves: &mut Moves, out: &mut Writer) {
        let none = (FAIL as u64, Sparse::new(), Sparse::new());
        let rows: Vec<_> = [none]
            .into_iter()
            .chain(self.order.iter().map(|&row| self.cells(&self.rows[row], moves)))
            .collect();
        let reading = self
            .order
            .iter()
            .find(|&&row| self.rows[row].needs_token)
            .map_or(usize::MAX, |&row| self.states[row]);
        let lookups =
            if self.is_dense { self.write_dense(rows, out) } else { self.write_packed(rows, out) };

        out.blank();
        emit!(
            out,
            "#[derive(Clone, Copy, Default)]
            struct YyTable;

            {ALLOW}
            impl yyparser::Table for YyTable {{
                const MOVE_BITS: u32 = {};
                const READING: usize = {reading};
                const GOTOS: ::std::ops::Range<usize> = {}..{};
                const RECOVERS: bool = {};
                const SPANS: bool = {};
                const MOVES: &'static [u32] = &[",
            self.move_bits,
            self.terminals,
            self.terminals + self.nonterminals,
            self.recovers,
            context.uses_spans
        );
        out.items([0; FIRST_NUMBER].into_iter().chain(moves.arms.values().map(|arm| arm.shape)));
        out.line("];");
        for (signature, body) in
            ["action(state: usize, kind: u16)", "goto(state: usize, column: usize)"]
                .into_iter()
                .zip(lookups)
        {
            emit!(out, "\n#[inline(always)]\nfn {signature} -> usize {{\n{body}\n}}");
        }
        out.line("}");
    }

    fn write_dense(&self, rows: Vec<(u64, Sparse, Sparse)>, out: &mut Writer) -> [&'static str; 2] {
        let cells = rows.into_iter().flat_map(|(default, actions, gotos)| {
            let mut row = vec![default; self.terminals];
            row.resize(self.width, 0);
            actions.into_iter().chain(gotos).for_each(|(column, value)| row[column] = value);
            row
        });
        out.comment("A row for each state, which is known by where its row starts: tokens, then nonterminals.");
        array("YYCELLS", cells.collect(), out);
        ["YYCELLS[state + kind as usize] as usize", "YYCELLS[state + column] as usize"]
    }

    fn write_packed(
        &self,
        rows: Vec<(u64, Sparse, Sparse)>,
        out: &mut Writer,
    ) -> [&'static str; 2] {
        let defaults = rows.iter().map(|row| row.0).collect();
        let sparse: Vec<Sparse> =
            rows.into_iter().flat_map(|(_, actions, gotos)| [actions, gotos]).collect();
        let packed = pack(&sparse, self.width);
        out.comment("Each state has a row for tokens and one for nonterminals. Rows overlap, so each cell has its column.");
        array("YYROWS", packed.bases.iter().map(|&base| base as u64).collect(), out);
        array("YYDEFAULTS", defaults, out);
        array(
            "YYCOLUMNS",
            packed.cells.iter().map(|cell| cell.map_or(0, |cell| cell.0 as u64 + 1)).collect(),
            out,
        );
        array(
            "YYCELLS",
            packed.cells.iter().map(|cell| cell.map_or(0, |cell| cell.1)).collect(),
            out,
        );
        [
            "let at = YYROWS[2 * state] as usize + kind as usize;
            let (cell, default) = (YYCELLS[at] as usize, YYDEFAULTS[state] as usize);
            if YYCOLUMNS[at] as usize == kind as usize + 1 { cell } else { default }",
            "let at = YYROWS[2 * state + 1] as usize + column;
            if YYCOLUMNS[at] as usize == column + 1 { YYCELLS[at] as usize } else { 0 }",
        ]
    }
}

fn array(name: &str, values: Vec<u64>, out: &mut Writer) {
    let most = values.iter().copied().max().unwrap_or(0);
    let bits = [8, 16, 32].into_iter().find(|bits| most >> bits == 0).unwrap_or(64);
    emit!(out, "{ALLOW}\nstatic {name}: [u{bits}; {}] = [", values.len());
    out.items(values);
    out.line("];");
}
