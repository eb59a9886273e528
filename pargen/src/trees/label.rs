//! Bottom-up dynamic programming (Aho, Ganapathi and Tjiang), as iburg does it: at each node,
//! the cheapest rule for each nonterminal.

use support::{IndexVec, index_type};

use super::grammar::{Head, NonterminalId, OperatorId, Pattern, RuleId, TreeGrammar, VariantId};
use super::plan::{Chain, Chains, Plan};

index_type!(pub struct NodeId);

pub struct Node {
    /// `None` for a subtree of which nothing is known but its label.
    pub operator: Option<OperatorId>,
    pub children: Vec<NodeId>,
    pub label: Label,
}

pub type Label = IndexVec<NonterminalId, Option<Best>>;

/// Of two, the lesser wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Best {
    /// Signed, since the search for needless rules counts from a base of its own.
    pub cost: i64,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Rule(VariantId),
    /// Stated of an opaque subtree.
    Given,
}

impl Best {
    pub fn variant(self) -> Option<VariantId> {
        match self.origin {
            Origin::Rule(variant) => Some(variant),
            Origin::Given => None,
        }
    }
}

/// A tree that is labelled as it is built, children first.
pub struct Labelled<'a> {
    pub grammar: &'a TreeGrammar,
    plan: &'a Plan,
    /// What each rule is taken to cost; `None` if it is taken not to apply.
    costs: &'a IndexVec<RuleId, Option<u32>>,
    pub nodes: IndexVec<NodeId, Node>,
}

impl<'a> Labelled<'a> {
    pub fn new(
        grammar: &'a TreeGrammar,
        plan: &'a Plan,
        costs: &'a IndexVec<RuleId, Option<u32>>,
    ) -> Self {
        Labelled { grammar, plan, costs, nodes: IndexVec::new() }
    }

    pub fn add(&mut self, operator: OperatorId, children: Vec<NodeId>) -> NodeId {
        let mut label = self.grammar.nonterminals.map(|_| None);
        let node =
            self.nodes.push(Node { operator: Some(operator), children, label: Label::new() });
        for &variant in &self.plan.rooted[operator] {
            let operands = self.cost_of(&self.grammar.variants[variant].pattern, node);
            let offer = operands.and_then(|cost| self.offer(variant, cost));
            let held = &mut label[self.grammar.rule_of(variant).left];
            *held = offer.into_iter().chain(*held).min();
        }
        self.nodes[node].label = self.closed(label);
        node
    }

    /// Adds a subtree that is known only by some of its costs.
    pub fn add_opaque(&mut self, label: Label) -> NodeId {
        self.nodes.push(Node { operator: None, children: Vec::new(), label: self.closed(label) })
    }

    /// The total of a pattern's nonterminals, if it matches and each of them has a cover.
    fn cost_of(&self, pattern: &Pattern, node: NodeId) -> Option<i64> {
        let node = &self.nodes[node];
        match &pattern.head {
            Head::Anything => Some(0),
            Head::Nonterminal(nonterminal) => Some(node.label[*nonterminal]?.cost),
            Head::Operators(operators) if operators.contains(&node.operator?) => {
                let mut children = pattern.children.iter().zip(&node.children);
                children.try_fold(0i64, |sum, (part, &child)| {
                    Some(sum.saturating_add(self.cost_of(part, child)?))
                })
            }
            Head::Operators(_) => None,
        }
    }

    fn offer(&self, variant: VariantId, operands: i64) -> Option<Best> {
        let cost = self.costs[self.grammar.variants[variant].rule]?;
        Some(Best { cost: operands.saturating_add(cost.into()), origin: Origin::Rule(variant) })
    }

    fn closed(&self, mut label: Label) -> Label {
        for chains in &self.plan.chains {
            match chains {
                Chains::Once(chain) => {
                    label[chain.to] = self.improvement(&label, chain).or(label[chain.to]);
                }
                Chains::Cycle(chains) => while self.go_round(&mut label, chains) {},
            }
        }
        label
    }

    /// Says whether anything improved.
    fn go_round(&self, label: &mut Label, chains: &[Chain]) -> bool {
        let mut improved = false;
        for chain in chains {
            let Some(better) = self.improvement(label, chain) else { continue };
            let source = |&to: &NonterminalId| {
                self.grammar.variants[label[to]?.variant()?].pattern.nonterminal()
            };
            let is_tie = label[chain.to].is_some_and(|held| held.cost == better.cost);
            if !(is_tie && std::iter::successors(Some(chain.from), source).any(|to| to == chain.to))
            {
                label[chain.to] = Some(better);
                improved = true;
            }
        }
        improved
    }

    fn improvement(&self, label: &Label, chain: &Chain) -> Option<Best> {
        let offer = self.offer(chain.variant, label[chain.from]?.cost)?;
        label[chain.to].is_none_or(|held| offer < held).then_some(offer)
    }
}
