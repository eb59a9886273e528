//! Builds the LL(1) table, factoring on the way.
//!
//! A node stands for the alternatives that agree so far, each as its remaining steps. Where they
//! begin alike, that step is taken once. Where they differ and one token tells them apart, the node
//! is a choice. Otherwise a leading nonterminal is replaced by its alternatives, which factors through
//! it. A node that is met again is shared, so a tail becomes a loop. What still overlaps is a conflict,
//! which precedence may settle just as in Yacc.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};
use support::graph::components;
use support::{BitSet, Idx, IndexVec, index_type};

use super::conflicts::{Cause, Conflict};
use super::plan::{Arm, Call, Choice, Context, ContextId, Kind, Node, NodeId, Plan, StackId};
use super::rewrite::{Rewritten, Step};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId, Verdict};
use crate::sets::Tokens;

/// Factoring that has unrolled one rule this often is taken never to end.
const MAX_UNROLLING: usize = 4;
const MAX_EXPANSION_DEPTH: usize = 1000;
/// How many alternatives factoring may add to a whole grammar.
const BUDGET: usize = 1_000_000;
/// How many it may add for one overlap, and then for each rule of the grammar.
const OVERLAP_BUDGET: [usize; 2] = [2000, 50];
/// A list may be spelled by this many mutually right-recursive nonterminals and still become a loop.
const MAX_LIST_MEMBERS: usize = 4;

index_type!(struct CellId);

/// The steps that an alternative has left, as a shared list.
type Rest = Option<CellId>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    function: NonterminalId,
    rests: Vec<Rest>,
    stack: Option<StackId>,
    catch: Option<NodeId>,
}

/// Alternatives with the same next step.
struct Group {
    head: Option<Step>,
    rests: Vec<Rest>,
    first: Tokens,
    /// Whether one can reach the end of the function without a token.
    ends: bool,
    predict: Tokens,
}

/// A node still to be worked out, and the overlap that factoring is trying to resolve there.
struct Task {
    node: NodeId,
    key: Key,
    overlap: Option<Conflict>,
}

struct Builder<'a> {
    written: &'a Grammar,
    rewritten: &'a Rewritten,
    plan: Plan,
    cells: IndexSet<(Step, Rest)>,
    known: HashMap<Key, NodeId>,
    tasks: Vec<Task>,
    conflicts: Vec<Conflict>,
    /// For members of a small right-recursive group, the number of that group.
    list_of: HashMap<NonterminalId, usize>,
    /// The overlaps, by their nodes, that have led to a conflict. Factoring them further would only give echoes.
    given_up: BitSet<NodeId>,
    spent: usize,
    spent_on: HashMap<NodeId, usize>,
}

pub fn factor(written: &Grammar, rewritten: &Rewritten) -> (Plan, Vec<Conflict>) {
    let contexts = vec![Context::default()].into();
    let plan = Plan {
        nodes: IndexVec::new(),
        functions: IndexMap::new(),
        starts: Vec::new(),
        contexts,
        stacks: IndexSet::new(),
    };
    let (cells, known, tasks, conflicts, given_up, spent_on) = Default::default();
    let list_of = lists(written, rewritten);
    let mut builder = Builder {
        written,
        rewritten,
        plan,
        cells,
        known,
        tasks,
        conflicts,
        list_of,
        given_up,
        spent: 0,
        spent_on,
    };
    for &start in &written.starts {
        builder.function(start);
        let mut node = |kind| {
            builder.plan.nodes.push(Node {
                kind,
                function: start,
                stack: None,
                height: 0,
                catch: None,
            })
        };
        let (next, then) = (node(Kind::Accept), [TerminalId::END].into_iter().collect());
        let call = node(Kind::Call(Call {
            callee: start,
            context: ContextId::new(0),
            next,
            then,
            then_ends: false,
        }));
        builder.plan.starts.push(call);
        // What is left over after the start symbol may be an error that its first rule takes.
        let catch = rewritten.sets.first[start].contains(TerminalId::ERROR).then_some(call);
        [call, next].into_iter().for_each(|node| builder.plan.nodes[node].catch = catch);
    }
    while let Some(mut task) = builder.tasks.pop() {
        builder.plan.nodes[task.node].kind = builder.work_out(&mut task);
    }
    let called = std::mem::take(&mut builder.plan.functions);
    let in_order = written.nonterminals.ids().filter_map(|id| Some((id, *called.get(&id)?)));
    builder.plan.functions = in_order.collect();
    (builder.plan, builder.conflicts)
}

fn lists(written: &Grammar, rewritten: &Rewritten) -> HashMap<NonterminalId, usize> {
    let last = |&rule: &RuleId| {
        written.rules[rule]
            .rhs
            .last()?
            .nonterminal()
            .filter(|&last| !rewritten.left_recursive.contains(last))
    };
    let groups = components(
        &written
            .nonterminals
            .map(|nonterminal| nonterminal.rules.iter().filter_map(last).collect()),
    );
    let small = groups.into_iter().filter(|group| (2..=MAX_LIST_MEMBERS).contains(&group.len()));
    small
        .enumerate()
        .flat_map(|(number, group)| group.into_iter().map(move |member| (member, number)))
        .collect()
}

impl Builder<'_> {
    fn function(&mut self, function: NonterminalId) {
        if !self.plan.functions.contains_key(&function) {
            let rests = self.alternatives(function, None);
            let entry = self.node(Key { function, rests, stack: None, catch: None }, 0, None);
            self.plan.functions.insert(function, entry);
        }
    }

    fn node(&mut self, key: Key, height: usize, overlap: Option<&Conflict>) -> NodeId {
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let node = self.plan.nodes.push(Node {
            kind: Kind::Missing,
            function: key.function,
            stack: key.stack,
            height,
            catch: key.catch,
        });
        let overlap = overlap.filter(|_| key.rests.len() > 1).cloned();
        self.known.insert(key.clone(), node);
        self.tasks.push(Task { node, key, overlap });
        node
    }

    fn alternatives(&mut self, part: NonterminalId, then: Rest) -> Vec<Rest> {
        let rewritten = self.rewritten;
        let mut prepend =
            |rest, &step: &Step| Some(CellId::new(self.cells.insert_full((step, rest)).0));
        rewritten.grammar.nonterminals[part]
            .rules
            .iter()
            .map(|&rule| rewritten.steps[rule].iter().rev().fold(then, &mut prepend))
            .collect()
    }

    fn split(&self, rest: Rest) -> Option<(Step, Rest)> {
        rest.map(|cell| self.cells[cell.index()])
    }

    fn steps(&self, rest: Rest) -> impl Iterator<Item = Step> {
        std::iter::successors(self.split(rest), |&(_, rest)| self.split(rest)).map(|(step, _)| step)
    }

    /// The rule as written that an alternative is in the middle of, or is about to complete.
    fn owner(&self, rest: Rest) -> Option<RuleId> {
        match self.split(rest)? {
            (Step::Reduce(rule), _) => Some(rule),
            _ => self.steps(rest).find_map(|step| step.completed(self.written)),
        }
    }

    /// The tokens that these alternatives can take next, and whether one can end instead.
    fn first(&self, rests: &[Rest]) -> (Tokens, bool) {
        let (sets, mut first, mut ends) = (&self.rewritten.sets, Tokens::new(), false);
        for &rest in rests {
            let mut symbols = self
                .steps(rest)
                .filter_map(Step::symbol)
                .inspect(|&symbol| sets.add_first(symbol, &mut first));
            ends |= symbols.all(|symbol| sets.is_nullable(symbol));
        }
        (first, ends)
    }

    fn groups(&self, key: &Key) -> Vec<Group> {
        let mut by_head: IndexMap<_, Vec<_>> = IndexMap::new();
        key.rests.iter().for_each(|&rest| {
            by_head.entry(self.split(rest).map(|(head, _)| head)).or_default().push(rest)
        });
        let group = |(head, rests): (_, Vec<_>)| {
            let (first, ends) = self.first(&rests);
            let mut predict = first.clone();
            if ends {
                predict.union_with(&self.rewritten.follow[key.function]);
            }
            Group { head, rests, first, ends, predict }
        };
        by_head.into_iter().map(group).collect()
    }

    /// Replaces each leading part that is `chosen` by its alternatives. Says whether there was any.
    fn expand(
        &mut self,
        key: &mut Key,
        chosen: impl Fn(&Self, NonterminalId, Rest) -> bool,
    ) -> bool {
        let (mut rests, mut changed) = (IndexSet::new(), false);
        for &rest in &key.rests {
            match self.split(rest) {
                Some((Step::Part(part), then)) if chosen(self, part, then) => {
                    rests.extend(self.alternatives(part, then));
                    changed = true;
                }
                _ => _ = rests.insert(rest),
            }
        }
        key.rests = rests.into_iter().collect();
        changed
    }

    fn only_reduces(&self, rest: Rest) -> bool {
        self.steps(rest).all(|step| matches!(step, Step::Reduce(_)))
    }

    /// Whether `part` is the last of a rule and leads back to `function`, which can then loop.
    fn continues_list(&self, function: NonterminalId, part: NonterminalId, then: Rest) -> bool {
        let is_open = || {
            self.steps(then).any(
                |step| matches!(step, Step::Reduce(rule) if self.written.rules[rule].lhs == part),
            )
        };
        let same_list =
            self.list_of.get(&part).is_some_and(|list| self.list_of.get(&function) == Some(list));
        same_list && part != function && self.only_reduces(then) && !is_open()
    }

    fn work_out(&mut self, task: &mut Task) -> Kind {
        let function = task.key.function;
        loop {
            let alone = task.key.rests.len() == 1;
            let always = |this: &Self, part, then| {
                this.rewritten.tails.contains(part)
                    || alone && this.continues_list(function, part, then)
            };
            if self.expand(&mut task.key, always) {
                continue;
            }
            let groups = self.groups(&task.key);
            let Some((parts, overlap)) = self.overlapping_parts(&groups, task.node) else {
                return self.decide(task, groups);
            };
            let overlap = task.overlap.get_or_insert(overlap).clone();
            self.expand(&mut task.key, |_, part, _| parts.contains(&part));
            let unrolled = task.key.rests.iter().any(|&rest| self.is_unrolled(rest));
            if !self.spend(overlap.node, task.key.rests.len())
                || unrolled
                || self.given_up.contains(overlap.node)
            {
                self.conflicts.extend(self.given_up.insert(overlap.node).then_some(overlap));
                return Kind::Missing;
            }
        }
    }

    /// Says whether the budgets allow it.
    fn spend(&mut self, overlap: NodeId, alternatives: usize) -> bool {
        let own = self.spent_on.entry(overlap).or_default();
        *own += alternatives;
        self.spent += alternatives;
        self.spent <= BUDGET
            && *own <= OVERLAP_BUDGET[0] + OVERLAP_BUDGET[1] * self.written.rules.len()
    }

    fn is_unrolled(&self, rest: Rest) -> bool {
        let mut open = self.steps(rest).filter(|step| matches!(step, Step::Reduce(_)));
        let Some(innermost) = open.next() else { return false };
        let (depth, again) = open.fold((0, 0), |(depth, again), step| {
            (depth + 1, again + usize::from(step == innermost))
        });
        again >= MAX_UNROLLING || depth > MAX_EXPANSION_DEPTH
    }

    /// The tokens that predict more than one of the groups.
    fn shared<'g>(groups: impl Iterator<Item = &'g Group>) -> Tokens {
        let (mut once, mut twice) = (Tokens::new(), Tokens::new());
        for group in groups {
            twice.union_with(&once.intersection(&group.predict));
            once.union_with(&group.predict);
        }
        twice
    }

    /// The leading parts to look into next: the outermost, since they may begin with the others.
    fn overlapping_parts(
        &self,
        groups: &[Group],
        node: NodeId,
    ) -> Option<(Vec<NonterminalId>, Conflict)> {
        let takes_token =
            |group: &&Group| matches!(group.head, Some(Step::Token(_) | Step::Part(_)));
        let (with_any, with_takers) =
            (Self::shared(groups.iter()), Self::shared(groups.iter().filter(takes_token)));
        // Against a mere reduction, it is enough to know that a part begins by taking the token.
        let candidates = groups.iter().filter_map(|group| {
            let Some(Step::Part(part)) = group.head else { return None };
            let rivals =
                if self.rewritten.shifts_first.contains(part) { &with_takers } else { &with_any };
            Some((part, group, group.predict.intersection(rivals).iter().next()?))
        });
        let height = |part: NonterminalId| self.rewritten.height[part];
        let top = candidates.clone().map(|(part, ..)| height(part)).max()?;
        let mut outermost = candidates.filter(|&(part, ..)| height(part) == top).peekable();
        let &(_, group, token) = outermost.peek()?;
        let rival = groups
            .iter()
            .find(|other| other.head != group.head && other.predict.contains(token))?;
        Some((
            outermost.map(|(part, ..)| part).collect(),
            self.conflict(Cause::LongPrefix, node, token, [group, rival]),
        ))
    }

    fn conflict(
        &self,
        cause: Cause,
        node: NodeId,
        token: TerminalId,
        groups: [&Group; 2],
    ) -> Conflict {
        let from_follow = groups.iter().any(|group| !group.first.contains(token));
        Conflict {
            cause,
            node,
            token,
            rules: groups.map(|group| self.owner(group.rests[0])),
            from_follow,
        }
    }

    fn decide(&mut self, task: &Task, mut groups: Vec<Group>) -> Kind {
        let height = self.plan.nodes[task.node].height;
        let mut catches = groups.iter().any(|group| group.first.contains(TerminalId::ERROR));
        if let [only] = &groups[..] {
            let is_marked =
                task.key.catch.is_some_and(|catch| self.plan.nodes[catch].height == height);
            let is_last_call = |&rest| matches!(self.split(rest), Some((Step::Part(_), then)) if self.only_reduces(then));
            catches &= !is_marked && !only.rests.iter().all(is_last_call);
            if !catches {
                return self.take_step(task, only);
            }
        }

        let (mut choice, known) = (Choice { catches, ..Choice::default() }, self.conflicts.len());
        for token in Self::shared(groups.iter()).iter() {
            let winner = self.settle(task.node, token, &groups, &mut choice);
            groups
                .iter_mut()
                .enumerate()
                .filter(|&(at, _)| Some(at) != winner)
                .for_each(|(_, group)| _ = group.predict.remove(token));
        }
        if self.conflicts[known..].iter().any(|conflict| conflict.cause == Cause::TwoComplete) {
            self.given_up.extend(task.overlap.as_ref().map(|overlap| overlap.node));
        }
        let lone = groups.len() == 1 && groups[0].head != Some(Step::Token(TerminalId::ERROR));
        for group in groups.into_iter().filter(|group| group.ends || !group.predict.is_empty()) {
            let (rule, catch) = (
                self.owner(group.rests[0]),
                if catches { Some(task.node) } else { task.key.catch },
            );
            let target = self.node(
                Key { rests: group.rests, catch, ..task.key },
                height,
                task.overlap.as_ref(),
            );
            let arm = Arm { tokens: group.predict, target, rule };
            if (group.ends || lone) && choice.default.is_none() {
                choice.default = Some(arm);
            } else if !arm.tokens.is_empty() {
                choice.arms.push(arm);
            }
        }
        Kind::Choose(Box::new(choice))
    }

    /// Which group gets a token that predicts several. At most one of them takes it at once.
    fn settle(
        &mut self,
        node: NodeId,
        token: TerminalId,
        groups: &[Group],
        choice: &mut Choice,
    ) -> Option<usize> {
        let rivals = (0..groups.len()).filter(|&at| groups[at].predict.contains(token));
        let (takers, others): (Vec<_>, Vec<_>) =
            rivals.partition(|&at| matches!(groups[at].head, Some(Step::Token(_) | Step::Part(_))));
        if let [first, second, ..] = others[..] {
            self.conflicts.push(self.conflict(
                Cause::TwoComplete,
                node,
                token,
                [&groups[first], &groups[second]],
            ));
            return Some(first);
        }
        let (taker, other) = (takers[0], others[0]);
        let Some(Step::Reduce(rule)) = groups[other].head else {
            choice.contested.insert(token);
            return Some(taker);
        };
        match self.written.settle(self.written.rules[rule].precedence, token) {
            Some(Verdict::Shift) => Some(taker),
            Some(Verdict::Reduce) => Some(other),
            Some(Verdict::Error) => {
                choice.forbidden.insert(token);
                None
            }
            None => {
                self.conflicts.push(self.conflict(
                    Cause::EndOrGoOn,
                    node,
                    token,
                    [&groups[other], &groups[taker]],
                ));
                Some(taker)
            }
        }
    }

    fn take_step(&mut self, task: &Task, group: &Group) -> Kind {
        let Some(head) = group.head else { return Kind::Return };
        let rests: Vec<_> =
            group.rests.iter().filter_map(|&rest| Some(self.split(rest)?.1)).collect();
        let (popped, pushed) = match head {
            Step::Reduce(rule) => (
                self.written.rules[rule].rhs.len(),
                Symbol::Nonterminal(self.written.rules[rule].lhs),
            ),
            _ => (0, head.symbol().expect("no marker")),
        };
        let below = (0..popped).fold(task.key.stack, |stack, _| {
            stack.and_then(|stack| self.plan.stacks[stack.index()].1)
        });
        let height = self.plan.nodes[task.node].height - popped;
        let mut catches =
            std::iter::successors(task.key.catch, |&catch| self.plan.nodes[catch].catch);
        let catch = catches.find(|&catch| self.plan.nodes[catch].height <= height);
        let stack = Some(StackId::new(self.plan.stacks.insert_full((pushed, below)).0));
        let then = matches!(head, Step::Part(_)).then(|| self.first(&rests));
        let next = self.node(
            Key { function: task.key.function, rests, stack, catch },
            height + 1,
            task.overlap.as_ref(),
        );
        match head {
            Step::Token(token) => Kind::Shift(token, next),
            Step::Reduce(rule) => Kind::Reduce(rule, next),
            Step::Part(callee) => {
                self.function(callee);
                let (then, then_ends) = then.unwrap_or_default();
                Kind::Call(Call { callee, context: ContextId::new(0), next, then, then_ends })
            }
        }
    }
}
