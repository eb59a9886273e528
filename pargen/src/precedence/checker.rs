//! Which handles the stack can be the start of: sets of items as in LR(0), with LALR(1) lookaheads.
//!
//! Chain rules have no items. An operand stays what its handle made it until the rule around it is
//! known, so a chain rule never has to be guessed.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};
use support::graph::close_sets;
use support::{Diagnostic, Diagnostics, Idx, IndexVec, index_type, sort};

use super::handles::{HandleId, Handles, Step};
use crate::grammar::{Action, Grammar, NonterminalId, Symbol, TerminalId};
use crate::sets::Tokens;

const MAX_ITEMS: usize = 3_000_000;

index_type!(pub struct StateId);
index_type!(
    /// Something that has a set of tokens that can follow it.
    struct FollowId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    pub handle: HandleId,
    pub dot: usize,
}

pub struct State {
    /// The topmost token on the stack.
    pub top: TerminalId,
    pub has_operand: bool,
    pub items: Vec<Item>,
    /// In the order of the symbols.
    pub moves: Vec<(Symbol, StateId)>,
    pub complete: Vec<(HandleId, Tokens)>,
    /// After a token, how many of their steps all the items agree on. Those are taken at once.
    pub agreed: usize,
}

/// The first states are those of the start symbols.
pub type Checker = IndexVec<StateId, State>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Followed {
    Item(StateId, Item),
    /// An operand that some item wants.
    Wanted(StateId, NonterminalId),
    /// A phrase that begins here, before any chain rule.
    Phrase(StateId, NonterminalId),
}

/// What flows into which lookahead set.
#[derive(Default)]
struct Flow {
    ids: HashMap<Followed, FollowId>,
    tokens: IndexVec<FollowId, Tokens>,
    sources: IndexVec<FollowId, Vec<FollowId>>,
}

impl Flow {
    fn id(&mut self, followed: Followed) -> FollowId {
        *self.ids.entry(followed).or_insert_with(|| {
            self.sources.push(Vec::new());
            self.tokens.push(Tokens::new())
        })
    }

    fn link(&mut self, to: Followed, from: Followed) {
        let (to, from) = (self.id(to), self.id(from));
        self.sources[to].push(from);
    }
}

pub fn build(
    grammar: &Grammar,
    handles: &Handles,
    diagnostics: &mut Diagnostics,
) -> Option<Checker> {
    let opening = |starts: &Vec<HandleId>| {
        (
            TerminalId::END,
            false,
            starts.iter().map(|&handle| Item { handle, dot: 0 }).collect::<Vec<_>>(),
        )
    };
    let mut keys: IndexSet<_> = handles.starts.iter().map(opening).collect();
    let (mut states, mut flow, mut work) = (Checker::new(), Flow::default(), 0);
    while let Some((top, has_operand, items)) = keys.get_index(states.len()).cloned() {
        let mut moves = Vec::new();
        for (symbol, mut advanced) in successors(handles, states.next_id(), &items, &mut flow) {
            sort::by_key(&mut advanced, |(item, _)| item.dot);
            sort::by_key(&mut advanced, |(item, _)| item.handle.index());
            let key = (
                symbol.terminal().unwrap_or(top),
                symbol.terminal().is_none(),
                advanced.iter().map(|&(item, _)| item).collect(),
            );
            let target = StateId::new(keys.insert_full(key).0);
            work += advanced.len();
            advanced
                .into_iter()
                .for_each(|(item, from)| flow.link(Followed::Item(target, item), from));
            moves.push((symbol, target));
        }
        if work > MAX_ITEMS {
            let message =
                format!("checking handles takes more items than the limit of {MAX_ITEMS}");
            diagnostics.push(Diagnostic::error(handles.all[items[0].handle].span, message));
            return None;
        }
        let agreed = if has_operand { 0 } else { agreed(handles, &items) };
        states.push(State { top, has_operand, items, moves, complete: Vec::new(), agreed });
    }

    close_sets(&flow.sources, &mut flow.tokens);
    for id in states.ids() {
        let complete = states[id]
            .items
            .iter()
            .filter(|item| item.dot == handles.all[item.handle].symbols.len());
        states[id].complete = complete
            .map(|&item| (item.handle, flow.tokens[flow.ids[&Followed::Item(id, item)]].clone()))
            .collect();
    }
    diagnostics.extend(late_actions(grammar, handles, &states));
    Some(states)
}

/// For each symbol that can come, the items after it, each with where its lookaheads come from.
fn successors(
    handles: &Handles,
    state: StateId,
    kernel: &[Item],
    flow: &mut Flow,
) -> Vec<(Symbol, Vec<(Item, Followed)>)> {
    let mut todo: Vec<_> = kernel.iter().map(|&item| (item, Followed::Item(state, item))).collect();
    let (mut moves, mut wanted, mut begun) =
        (IndexMap::<_, Vec<_>>::new(), IndexSet::new(), IndexSet::new());
    while let Some((item, from)) = todo.pop() {
        let symbols = &handles.all[item.handle].symbols;
        let advanced = (Item { dot: item.dot + 1, ..item }, from);
        let operand = match symbols.get(item.dot) {
            Some(&Symbol::Nonterminal(operand)) => operand,
            Some(&token) => {
                moves.entry(token).or_default().push(advanced);
                continue;
            }
            None => continue,
        };
        let after = flow.id(Followed::Wanted(state, operand));
        match symbols.get(item.dot + 1).and_then(|next| next.terminal()) {
            Some(token) => _ = flow.tokens[after].insert(token),
            None => flow.link(Followed::Wanted(state, operand), from),
        }
        let is_new = wanted.insert(operand);
        for &phrase in
            handles.chains[&operand].keys().filter(|&&phrase| !handles.of[phrase].is_empty())
        {
            moves.entry(Symbol::Nonterminal(phrase)).or_default().push(advanced);
            if is_new {
                flow.link(Followed::Phrase(state, phrase), Followed::Wanted(state, operand));
            }
            if begun.insert(phrase) {
                todo.extend(
                    handles.of[phrase]
                        .iter()
                        .map(|&handle| (Item { handle, dot: 0 }, Followed::Phrase(state, phrase))),
                );
            }
        }
    }
    let mut moves: Vec<_> = moves.into_iter().collect();
    sort::by_key(&mut moves, |(symbol, _)| match symbol {
        Symbol::Terminal(token) => token.index(),
        Symbol::Nonterminal(phrase) => usize::MAX / 2 + phrase.index(),
    });
    moves
}

/// The steps before an item's next symbol. Completing the handle itself waits for the matrix.
fn due(handles: &Handles, item: Item) -> &[Step] {
    let handle = &handles.all[item.handle];
    let last = handle.steps.len() - usize::from(handle.rule.is_some());
    let end = handle.takes.get(item.dot).copied().unwrap_or(last);
    &handle.steps[..end]
}

fn agreed(handles: &Handles, items: &[Item]) -> usize {
    // Before the first token there is no frame to hold the steps.
    if items[0].dot == 0 {
        return 0;
    }
    let first = due(handles, items[0]);
    let shared = |&item: &Item| {
        first.iter().zip(due(handles, item)).take_while(|(ours, theirs)| ours == theirs).count()
    };
    items[1..].iter().map(shared).min().unwrap_or(first.len())
}

/// A mid-rule action must have run by the time that the operand after it is parsed.
fn late_actions(grammar: &Grammar, handles: &Handles, states: &Checker) -> Vec<Diagnostic> {
    let begun = states
        .iter()
        .filter(|state| !state.has_operand)
        .flat_map(|state| state.items.iter().map(|&item| (item, state.agreed)));
    let unbegun = handles.all.ids().map(|handle| (Item { handle, dot: 0 }, 0));
    let mut late = IndexMap::new();
    for (item, agreed) in begun.chain(unbegun) {
        if let Some(&operand @ Symbol::Nonterminal(_)) =
            handles.all[item.handle].symbols.get(item.dot)
        {
            let rules = due(handles, item)[agreed..]
                .iter()
                .filter_map(|&step| if let Step::Reduce(rule) = step { Some(rule) } else { None });
            late.extend(
                rules
                    .filter(|&rule| matches!(grammar.rules[rule].action, Action::MidRule { .. }))
                    .map(|rule| (rule, operand)),
            );
        }
    }
    let error = |(rule, operand): (crate::grammar::RuleId, _)| {
        Diagnostic::error(
            grammar.rules[rule].span,
            format!(
                "this action must run before `{}`, when its rule is not yet known",
                grammar.show(operand)
            ),
        )
        .help("put it after a token that tells this rule from the others")
    };
    late.into_iter().map(error).collect()
}
