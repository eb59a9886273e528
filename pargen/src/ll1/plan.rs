//! The LL(1) table, as a graph for each nonterminal: what to do next, and where to go on each token.

use indexmap::{IndexMap, IndexSet};
use support::{BitSet, IndexVec, index_type};

use crate::grammar::{NonterminalId, RuleId, Symbol, TerminalId};
use crate::sets::Tokens;

index_type!(pub struct NodeId);
index_type!(
    /// A stack of symbols whose values wait for their rule.
    pub struct StackId
);
index_type!(pub struct ContextId);

pub struct Plan {
    pub nodes: IndexVec<NodeId, Node>,
    /// The entry of each nonterminal that is called.
    pub functions: IndexMap<NonterminalId, NodeId>,
    /// For each start symbol, a call of it that leads to [`Kind::Accept`].
    pub starts: Vec<NodeId>,
    pub contexts: IndexVec<ContextId, Context>,
    /// Each stack is its top symbol and the stack below.
    pub stacks: IndexSet<(Symbol, Option<StackId>)>,
}

#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub function: NonterminalId,
    pub stack: Option<StackId>,
    pub height: usize,
    /// Where an error goes on with the token `error`, if within this function: a choice at or below this height.
    pub catch: Option<NodeId>,
}

#[derive(Debug)]
pub enum Kind {
    Shift(TerminalId, NodeId),
    Call(Call),
    Reduce(RuleId, NodeId),
    Choose(Box<Choice>),
    Return,
    /// The input must end here.
    Accept,
    /// Not worked out, because of a conflict.
    Missing,
}

#[derive(Debug)]
pub struct Call {
    pub callee: NonterminalId,
    pub context: ContextId,
    pub next: NodeId,
    /// The tokens that this function can take next, and whether it can end without any.
    pub then: Tokens,
    pub then_ends: bool,
}

#[derive(Debug, Default)]
pub struct Choice {
    pub arms: Vec<Arm>,
    /// The arm that can reach the end of the function without a token. It is taken on any other token.
    pub default: Option<Arm>,
    /// Errors by `%nonassoc`.
    pub forbidden: Tokens,
    /// Operators that an arm takes unless the caller's context says otherwise.
    pub contested: Tokens,
    /// Whether `error` can come here.
    pub catches: bool,
}

#[derive(Debug)]
pub struct Arm {
    pub tokens: Tokens,
    pub target: NodeId,
    /// The rule being parsed; none at the end of an operator loop.
    pub rule: Option<RuleId>,
}

/// What a caller's precedence says of the operators that could go on with its operand. This is
/// precedence climbing, with Yacc's verdict for each operator in the place of a least level.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    /// The operand ends before these.
    pub ends: Tokens,
    pub forbidden: Tokens,
}

impl Choice {
    pub fn all_arms(&self) -> impl Iterator<Item = &Arm> {
        self.arms.iter().chain(&self.default)
    }

    pub fn arm(&self, token: TerminalId, context: &Context) -> Option<&Arm> {
        let contested = self.contested.contains(token);
        if self.forbidden.contains(token) || contested && context.forbidden.contains(token) {
            return None;
        }
        let ends = contested && context.ends.contains(token);
        self.arms.iter().find(|arm| !ends && arm.tokens.contains(token)).or(self.default.as_ref())
    }

    /// Whether it only marks a place to go on after an error.
    pub fn is_trivial(&self) -> bool {
        self.arms.is_empty() && self.forbidden.is_empty() && self.default.is_some()
    }
}

impl Plan {
    pub fn successors(&self, node: NodeId) -> Vec<NodeId> {
        match &self.nodes[node].kind {
            Kind::Shift(_, next) | Kind::Reduce(_, next) | Kind::Call(Call { next, .. }) => {
                vec![*next]
            }
            Kind::Choose(choice) => choice.all_arms().map(|arm| arm.target).collect(),
            Kind::Return | Kind::Accept | Kind::Missing => Vec::new(),
        }
    }

    /// Where an error at this node goes on, if within its function.
    pub fn catch_at(&self, node: NodeId) -> Option<NodeId> {
        match &self.nodes[node].kind {
            Kind::Choose(choice) if choice.catches => Some(node),
            // `YYERROR` drops the rule's symbols first.
            Kind::Reduce(_, next) => self.nodes[*next].catch,
            _ => self.nodes[node].catch,
        }
    }

    /// The first node from here on that is no reduction.
    pub fn past_reductions(&self, mut node: NodeId) -> NodeId {
        while let Kind::Reduce(_, next) = self.nodes[node].kind {
            node = next;
        }
        node
    }

    /// Whether nothing but reductions is left to do in this function.
    pub fn is_ending(&self, node: NodeId) -> bool {
        matches!(self.nodes[self.past_reductions(node)].kind, Kind::Return)
    }

    /// The nodes that several paths lead to, the endings aside.
    pub fn joins(&self) -> BitSet<NodeId> {
        let mut reached: BitSet<_> = self.functions.values().copied().collect();
        let again = self
            .nodes
            .ids()
            .flat_map(|node| self.successors(node))
            .filter(|&target| !reached.insert(target));
        again.filter(|&target| !self.is_ending(target)).collect()
    }

    /// From the bottom up.
    pub fn stack(&self, node: NodeId) -> Vec<Symbol> {
        let cell =
            |stack: Option<StackId>| stack.map(|stack| self.stacks[support::Idx::index(stack)]);
        let mut symbols: Vec<_> =
            std::iter::successors(cell(self.nodes[node].stack), |&(_, below)| cell(below))
                .map(|(top, _)| top)
                .collect();
        symbols.reverse();
        symbols
    }
}
