//! The LR(0) automaton, which every method starts from. States are numbered as Bison numbers them.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use support::{BitSet, Idx, IndexVec, index_type, sort};

use super::TooLarge;
use super::items::{Item, Items, ProductionId};
use crate::grammar::{NonterminalId, Symbol, TerminalId};

index_type!(pub struct StateId);

/// What a state counts towards the limit of size, besides its items and transitions.
const OVERHEAD: usize = 30;

/// From this length on, a list of shifts is worth looking up.
pub const LONG_LIST: usize = 64;

/// The first states are the initial ones, in the order of the start symbols.
pub type Automaton = IndexVec<StateId, State>;

pub type Shifts = Vec<(TerminalId, StateId)>;

/// Each list is sorted.
#[derive(Clone)]
pub struct State {
    pub kernel: Vec<Item>,
    /// Shared, since hundreds of states may each take any of hundreds of keywords alike.
    pub shifts: Rc<Shifts>,
    pub gotos: Vec<(NonterminalId, StateId)>,
    pub reductions: Vec<ProductionId>,
}

impl State {
    pub fn shift(&self, terminal: TerminalId) -> Option<StateId> {
        Some(self.shifts[self.shifts.binary_search_by_key(&terminal, |shift| shift.0).ok()?].1)
    }

    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        Some(self.gotos[self.goto_index(nonterminal)?].1)
    }

    pub fn goto_index(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal, |goto| goto.0).ok()
    }

    pub fn after(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(nonterminal) => self.goto(nonterminal),
        }
    }

    pub fn shiftable(&self) -> BitSet<TerminalId> {
        self.shifts.iter().rev().map(|shift| shift.0).collect()
    }

    /// Shifts, then gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(on, to)| (Symbol::Terminal(on), to));
        shifts.chain(self.gotos.iter().map(|&(on, to)| (Symbol::Nonterminal(on), to)))
    }

    /// The target of the transition at this place among [`State::transitions`].
    pub fn target_mut(&mut self, index: usize) -> Option<&mut StateId> {
        match index.checked_sub(self.shifts.len()) {
            None => Some(&mut Rc::make_mut(&mut self.shifts)[index].1),
            Some(index) => Some(&mut self.gotos.get_mut(index)?.1),
        }
    }

    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        let shifts = Rc::make_mut(&mut self.shifts).iter_mut().map(|shift| &mut shift.1);
        shifts.chain(self.gotos.iter_mut().map(|goto| &mut goto.1))
    }

    /// What the state counts towards the limit of size.
    pub fn size(&self) -> usize {
        OVERHEAD + self.kernel.len() + self.shifts.len() + self.gotos.len()
    }
}

pub fn predecessors(automaton: &Automaton) -> IndexVec<StateId, Vec<StateId>> {
    let mut predecessors = automaton.map(|_| Vec::new());
    for (from, state) in automaton.entries() {
        state.transitions().for_each(|(_, to)| predecessors[to].push(from));
    }
    predecessors
}

/// The canonical collection of sets of items (Dragon Book, 2nd edition, 4.6.2).
pub fn build(items: &Items) -> Result<Automaton, TooLarge> {
    let mut states = States {
        all: Automaton::new(),
        of_one: items.table(None),
        recent: items.table(None),
        of_several: FxHashMap::default(),
        no_shifts: Rc::default(),
    };
    for &start in &items.starts {
        states.with_item(items.productions[start].first);
    }

    // Most of a large closure is rules that begin with a token, so they are set apart.
    let predictions = items.of.map(|rules| {
        let (mut on_tokens, mut others) = (Vec::new(), Vec::new());
        for item in rules.iter().map(|&rule| items.productions[rule].first) {
            match items.next(item) {
                Some(Symbol::Terminal(terminal)) => on_tokens.push((terminal, item)),
                _ => others.push(item),
            }
        }
        (on_tokens, others)
    });

    let (mut shifts, mut gotos) = (Moves::new(items.terminal_count()), Moves::new(items.of.len()));
    let (mut pending, mut size) = (Vec::new(), 0);
    // What decides a state's shifts: its kernel items before a token, and the nonterminals that it predicts.
    let (mut causes, mut long_lists) = ((Vec::new(), Vec::new()), FxHashMap::default());
    let mut id = StateId::new(0);
    while let Some(state) = states.all.get(id) {
        let mut reductions = Vec::new();
        pending.clone_from(&state.kernel);
        causes.0.clear();
        causes.1.clear();
        while let Some(item) = pending.pop() {
            size += 1;
            match items.next(item) {
                None => reductions.push(items.production_of(item)),
                Some(Symbol::Terminal(terminal)) => causes.0.push((terminal, item)),
                Some(Symbol::Nonterminal(nonterminal)) => {
                    if gotos.add(nonterminal, item) {
                        let (on_tokens, others) = &predictions[nonterminal];
                        causes.1.extend((!on_tokens.is_empty()).then_some(nonterminal));
                        pending.extend(others);
                        size += on_tokens.len();
                    }
                }
            }
        }
        sort::distinct(&mut reductions);
        causes.1.sort_unstable();
        let predicted = causes.1.iter().map(|&nonterminal| &predictions[nonterminal].0);
        let mut list = || {
            causes.0.iter().for_each(|&(terminal, item)| _ = shifts.add(terminal, item));
            predicted.clone().for_each(|items| {
                items.iter().for_each(|&(terminal, item)| _ = shifts.add(terminal, item))
            });
            Rc::new(shifts.finish(&mut states))
        };
        let shifts = match causes.0.len() + predicted.clone().map(Vec::len).sum::<usize>() {
            0 => states.no_shifts.clone(),
            1..LONG_LIST => list(),
            _ => long_lists
                .get(&causes)
                .cloned()
                .unwrap_or_else(|| Rc::clone(long_lists.entry(causes.clone()).or_insert(list()))),
        };
        let gotos = gotos.finish(&mut states);
        let kernel = std::mem::take(&mut states.all[id].kernel);
        states.all[id] = State { kernel, shifts, gotos, reductions };
        TooLarge::check(size + states.all.len() * OVERHEAD)?;
        id = StateId::new(id.index() + 1);
    }
    Ok(states.all)
}

/// Finds a state by its kernel, and hashes only as a last resort.
struct States {
    all: Automaton,
    of_one: IndexVec<Item, Option<StateId>>,
    /// The last kernel of several items that began with each item.
    recent: IndexVec<Item, Option<StateId>>,
    of_several: FxHashMap<Vec<Item>, StateId>,
    no_shifts: Rc<Shifts>,
}

impl States {
    fn add(&mut self, kernel: Vec<Item>) -> StateId {
        self.all.push(State {
            kernel,
            shifts: self.no_shifts.clone(),
            gotos: Vec::new(),
            reductions: Vec::new(),
        })
    }

    #[inline]
    fn with_item(&mut self, item: Item) -> StateId {
        match self.of_one[item] {
            Some(known) => known,
            None => {
                let state = self.add(vec![item]);
                *self.of_one[item].insert(state)
            }
        }
    }

    fn with_items(&mut self, kernel: &mut Vec<Item>) -> StateId {
        kernel.sort_unstable();
        let recent = self.recent[kernel[0]].filter(|&state| self.all[state].kernel == *kernel);
        let state = recent.or_else(|| self.of_several.get(kernel).copied()).unwrap_or_else(|| {
            let state = self.add(kernel.clone());
            *self.of_several.entry(kernel.clone()).or_insert(state)
        });
        *self.recent[kernel[0]].insert(state)
    }
}

/// The kernels that one state leads to, in buffers that serve every state.
struct Moves<S> {
    /// A bit for each symbol that has a move. A `BitSet` would check its length at each step.
    present: Vec<u64>,
    count: usize,
    first: IndexVec<S, Item>,
    /// Bits for the symbols that have `more` items.
    several: Vec<u64>,
    more: IndexVec<S, Vec<Item>>,
}

impl<S: Idx> Moves<S> {
    fn new(symbols: usize) -> Self {
        let none = vec![0; symbols.div_ceil(64)];
        let (first, more) =
            (IndexVec::filled(symbols, Item::new(0)), IndexVec::filled(symbols, Vec::new()));
        Moves { present: none.clone(), count: 0, first, several: none, more }
    }

    /// Says whether the symbol is new.
    #[inline]
    fn add(&mut self, symbol: S, item: Item) -> bool {
        let (word, bit) = (symbol.index() / 64, 1 << (symbol.index() % 64));
        let is_new = self.present[word] & bit == 0;
        if is_new {
            self.present[word] |= bit;
            self.first[symbol] = item.advanced();
            self.count += 1;
        } else {
            self.several[word] |= bit;
            self.more[symbol].push(item.advanced());
        }
        is_new
    }

    fn finish(&mut self, states: &mut States) -> Vec<(S, StateId)> {
        let count = std::mem::take(&mut self.count);
        let (mut moves, mut word) = (Vec::with_capacity(count), 0);
        while moves.len() < count {
            let (mut present, several) =
                (std::mem::take(&mut self.present[word]), std::mem::take(&mut self.several[word]));
            while present != 0 {
                let bit = present.trailing_zeros();
                let symbol = S::new(word * 64 + bit as usize);
                let target = if several >> bit & 1 == 0 {
                    states.with_item(self.first[symbol])
                } else {
                    let kernel = &mut self.more[symbol];
                    kernel.push(self.first[symbol]);
                    let target = states.with_items(kernel);
                    kernel.clear();
                    target
                };
                moves.push((symbol, target));
                present &= present - 1;
            }
            word += 1;
        }
        moves
    }
}
