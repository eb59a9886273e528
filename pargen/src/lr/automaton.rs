//! The LR(0) automaton, which every method starts from. States are numbered as Bison numbers them.

use std::collections::HashMap;

use support::{BitSet, Idx, IndexVec, index_type};

use super::TooLarge;
use super::items::{Item, Items, ProductionId};
use crate::grammar::{NonterminalId, Symbol, TerminalId};

index_type!(pub struct StateId);

/// The first states are the initial ones, in the order of the start symbols.
pub type Automaton = IndexVec<StateId, State>;

/// Each list is sorted.
#[derive(Clone, Default)]
pub struct State {
    pub kernel: Vec<Item>,
    pub shifts: Vec<(TerminalId, StateId)>,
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
            None => Some(&mut self.shifts[index].1),
            Some(index) => Some(&mut self.gotos.get_mut(index)?.1),
        }
    }

    /// What the state counts towards the limit of size.
    pub fn size(&self) -> usize {
        const OVERHEAD: usize = 30;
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
    let mut states =
        States { all: Automaton::new(), of_one: items.table(None), of_several: HashMap::new() };
    for &start in &items.starts {
        states.with_kernel(&mut vec![items.productions[start].first]);
    }

    let (mut shifts, mut gotos) = (Moves::new(items.terminal_count()), Moves::new(items.of.len()));
    let (mut pending, mut size) = (Vec::new(), 0);
    let mut id = StateId::new(0);
    while let Some(state) = states.all.get(id) {
        let mut reductions = Vec::new();
        pending.clone_from(&state.kernel);
        while let Some(item) = pending.pop() {
            size += 1;
            match items.next(item) {
                None => reductions.push(items.production_of(item)),
                Some(Symbol::Terminal(terminal)) => _ = shifts.add(terminal, item),
                Some(Symbol::Nonterminal(nonterminal)) => {
                    if gotos.add(nonterminal, item) {
                        pending.extend(
                            items.of[nonterminal]
                                .iter()
                                .rev()
                                .map(|&rule| items.productions[rule].first),
                        );
                    }
                }
            }
        }
        reductions.sort_unstable();
        let (shifts, gotos) = (shifts.finish(&mut states), gotos.finish(&mut states));
        let kernel = std::mem::take(&mut states.all[id].kernel);
        states.all[id] = State { kernel, shifts, gotos, reductions };
        TooLarge::check(size + states.all.len() * State::default().size())?;
        id = StateId::new(id.index() + 1);
    }
    Ok(states.all)
}

struct States {
    all: Automaton,
    /// Most transitions of a large grammar lead to a kernel of one item, which needs no hashing.
    of_one: IndexVec<Item, Option<StateId>>,
    of_several: HashMap<Vec<Item>, StateId>,
}

impl States {
    fn with_kernel(&mut self, kernel: &mut Vec<Item>) -> StateId {
        let mut add =
            |kernel: &[Item]| self.all.push(State { kernel: kernel.to_vec(), ..State::default() });
        if let [item] = kernel[..] {
            return *self.of_one[item].get_or_insert_with(|| add(kernel));
        }
        kernel.sort_unstable();
        match self.of_several.get(kernel) {
            Some(&known) => known,
            None => *self.of_several.entry(kernel.clone()).or_insert(add(kernel)),
        }
    }
}

/// The kernels that one state leads to, in buffers that serve every state.
struct Moves<S> {
    symbols: BitSet<S>,
    kernels: IndexVec<S, Vec<Item>>,
}

impl<S: Idx> Moves<S> {
    fn new(symbols: usize) -> Self {
        Moves { symbols: BitSet::new(), kernels: IndexVec::filled(symbols, Vec::new()) }
    }

    /// Says whether the symbol is new.
    fn add(&mut self, symbol: S, item: Item) -> bool {
        self.kernels[symbol].push(item.advanced());
        self.symbols.insert(symbol)
    }

    fn finish(&mut self, states: &mut States) -> Vec<(S, StateId)> {
        let mut moves = Vec::with_capacity(self.symbols.len());
        self.symbols.iter().for_each(|symbol| {
            moves.push((symbol, states.with_kernel(&mut self.kernels[symbol])));
            self.kernels[symbol].clear();
        });
        self.symbols.clear();
        moves
    }
}
