//! Rules that can never win.
//!
//! A rule's pattern is itself labelled as a tree, with the rules that always apply. If they cover it
//! more cheaply, they also beat the rule on every tree that it matches. Each leaf stands for any tree of
//! its nonterminal, and is labelled with how much more, at most, such a tree costs as each other one.

use support::{Diagnostic, Diagnostics, IndexVec};

use super::grammar::{Head, NonterminalId, Pattern, RuleId, TreeGrammar};
use super::label::{Best, Label, Labelled, NodeId, Origin};
use super::plan::{Chains, Plan};
use crate::warnings;

/// Each round of bounds looks through one more level of nonterminals.
const ROUNDS: usize = 3;
/// The most trees that one pattern's families may stand for.
const MAX_INSTANCES: usize = 512;
/// The steps after which the search gives up: it only finds warnings.
const MAX_WORK: usize = 20_000_000;

pub fn warn(grammar: &TreeGrammar, plan: &Plan, diagnostics: &mut Diagnostics) {
    if grammar.nonterminals.len().pow(2) > MAX_WORK / 10 {
        return;
    }
    let costs = grammar.rules.map(|rule| rule.is_plain().then(|| rule.least_cost()));
    let itself =
        |own| grammar.nonterminals.ids().map(|other| (other == own).then_some(bound(0))).collect();
    let leaves = grammar.nonterminals.ids().map(itself).collect();
    let mut search = Search { tree: Labelled::new(grammar, plan, &costs), plan, leaves, work: 0 };
    (0..ROUNDS).for_each(|_| search.tighten_bounds());

    // A tie is certain only where the earlier rule cannot be one that leads back.
    let cycles = plan.chains.iter().filter(|chains| matches!(chains, Chains::Cycle(_)));
    let mut circular = grammar.variants.map(|_| false);
    cycles.flat_map(Chains::members).for_each(|chain| circular[chain.variant] = true);

    let mut beaten_by: IndexVec<RuleId, Option<Best>> = grammar.rules.map(|_| None);
    let mut may_win = grammar.rules.map(|_| false);
    for (id, variant) in grammar.variants.entries() {
        let rule = grammar.rule_of(id);
        let own = Best { cost: rule.least_cost().into(), origin: Origin::Rule(id) };
        let winner = |label: &Label| {
            let best = label[rule.left]?;
            let is_earlier = best < own && best.variant().is_some_and(|other| !circular[other]);
            (best.cost < own.cost || is_earlier).then_some(best)
        };
        let labels = search.labels(&variant.pattern);
        match labels.and_then(|labels| labels.iter().map(winner).collect::<Option<Vec<Best>>>()) {
            Some(winners) => _ = beaten_by[variant.rule].get_or_insert(winners[0]),
            None => may_win[variant.rule] = true,
        }
    }

    for (id, rule) in grammar.rules.entries() {
        let warning =
            Diagnostic::warning(warnings::LOSING_RULE, rule.span, "this rule can never win");
        let left = &grammar.nonterminals[rule.left].name;
        if rule.pattern.nonterminal() == Some(rule.left) {
            diagnostics.push(warning.label(format!("it needs a `{left}` to make one")));
        } else if let Some(winner) = beaten_by[id].filter(|_| !may_win[id]) {
            let how = if winner.cost < rule.least_cost().into() {
                "cheaper"
            } else {
                "as cheap, and earlier"
            };
            diagnostics.push(match winner.variant().map(|other| grammar.rule_of(other).span) {
                Some(other) => warning.also(other, format!("a cover by this rule is {how}")),
                None => {
                    warning.label(format!("whatever it matches has a cheaper cover as `{left}`"))
                }
            });
        }
    }
}

fn bound(cost: i64) -> Best {
    Best { cost, origin: Origin::Given }
}

struct Search<'a> {
    tree: Labelled<'a>,
    plan: &'a Plan,
    /// The label of a leaf, counted from its cost as the nonterminal that it stands for.
    leaves: IndexVec<NonterminalId, Label>,
    work: usize,
}

impl Search<'_> {
    /// A tree of a nonterminal matches one of its rules, so the worst of their bounds holds for it.
    fn tighten_bounds(&mut self) {
        let grammar = self.tree.grammar;
        let mut worst = self.leaves.map(|label| label.map(|_| Some(i64::MIN)));
        for (id, variant) in grammar.variants.entries() {
            let rule = grammar.rule_of(id);
            let labels = self.labels(&variant.pattern);
            for other in grammar.nonterminals.ids() {
                let more = |label: &Label| Some(label[other]?.cost - i64::from(rule.least_cost()));
                let held = &mut worst[rule.left][other];
                *held = labels.as_ref().and_then(|labels| {
                    labels.iter().try_fold((*held)?, |most, label| Some(most.max(more(label)?)))
                });
            }
        }
        for (label, worst) in self.leaves.iter_mut().zip(worst) {
            for (held, found) in label.iter_mut().zip(worst) {
                *held = found.map(bound).into_iter().chain(*held).min();
            }
        }
    }

    /// The label at the root, for each choice of members of the pattern's families.
    fn labels(&mut self, pattern: &Pattern) -> Option<Vec<Label>> {
        let mut sizes = pattern.parts().map(|part| part.operators().len().max(1));
        let count =
            sizes.try_fold(1, usize::checked_mul).filter(|&count| count <= MAX_INSTANCES)?;
        let instance = |mut choice| {
            (self.work < MAX_WORK).then(|| {
                self.tree.nodes.as_vec_mut().clear();
                let root = self.add(pattern, &mut choice);
                std::mem::take(&mut self.tree.nodes[root].label)
            })
        };
        (0..count).map(instance).collect()
    }

    /// `choice` has a digit for each family.
    fn add(&mut self, pattern: &Pattern, choice: &mut usize) -> NodeId {
        self.work += self.leaves.len() + self.plan.chains.len();
        match &pattern.head {
            Head::Anything => self.tree.add_opaque(self.leaves.map(|_| None)),
            Head::Nonterminal(nonterminal) => {
                self.tree.add_opaque(self.leaves[*nonterminal].clone())
            }
            Head::Operators(operators) => {
                let operator = operators[*choice % operators.len()];
                *choice /= operators.len();
                self.work += self.plan.rooted[operator].len();
                let children =
                    pattern.children.iter().map(|child| self.add(child, choice)).collect();
                self.tree.add(operator, children)
            }
        }
    }
}
