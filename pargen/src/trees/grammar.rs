//! Tree-rewriting rules with every name resolved.

use support::{IndexVec, Span, index_type};

index_type!(pub struct OperatorId);
index_type!(pub struct FamilyId);
index_type!(pub struct NonterminalId);
index_type!(pub struct RuleId);
index_type! {
    /// The variants of one nonterminal are adjacent, and the lowest wins a tie.
    pub struct VariantId
}
index_type! {
    /// A symbol of one pattern, counted in the order written: `$1` is place 0.
    pub struct Place
}

pub struct TreeGrammar {
    pub operators: IndexVec<OperatorId, Operator>,
    pub families: IndexVec<FamilyId, Family>,
    pub nonterminals: IndexVec<NonterminalId, Nonterminal>,
    pub rules: IndexVec<RuleId, Rule>,
    pub variants: IndexVec<VariantId, Variant>,
    /// Never empty.
    pub starts: Vec<NonterminalId>,
    /// The nonterminals of the second grammar, which describes well-formed trees.
    pub shapes: IndexVec<NonterminalId, Shape>,
    pub rust: Rust,
}

/// What only the generated code needs.
#[derive(Default)]
pub struct Rust {
    pub prologue: Vec<Span>,
    pub epilogue: Option<Span>,
    pub node_type: Option<Span>,
    pub tree_type: Option<Span>,
    /// Each `name: Type`, without its braces.
    pub parameters: Vec<Span>,
}

pub struct Operator {
    pub name: String,
    pub span: Span,
    pub number: Option<u32>,
    /// `None` if no pattern has the operator.
    pub arity: Option<usize>,
    pub commutative: bool,
}

pub struct Family {
    pub name: String,
    pub members: Vec<OperatorId>,
    /// A Rust expression for each member, or none at all.
    pub values: Vec<Span>,
    pub value_type: Option<Span>,
}

pub struct Nonterminal {
    pub name: String,
    /// The left side of its first rule.
    pub span: Span,
    pub value_type: Option<Span>,
}

pub struct Shape {
    pub name: String,
    pub span: Span,
    pub patterns: Vec<Pattern>,
}

pub struct Rule {
    pub number: u32,
    pub left: NonterminalId,
    pub pattern: Pattern,
    /// The place of the pattern.
    pub span: Span,
    /// The rule on one line, without its code: `reg: Add(reg, Const)`.
    pub text: String,
    pub symbols: IndexVec<Place, Symbol>,
    pub cost: Cost,
    pub guard: Option<Span>,
    pub action: Option<Span>,
}

/// How a rule's code may refer to a part of its pattern.
pub struct Symbol {
    pub name: String,
    pub alias: Option<String>,
    pub value: Value,
}

/// What `$n` gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Node,
    Member(FamilyId),
    Reduced(NonterminalId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cost {
    Fixed(u32),
    Computed(Span),
}

/// A rule's pattern as written, or with the children of some commutative operators swapped.
pub struct Variant {
    pub rule: RuleId,
    pub pattern: Pattern,
}

/// Nested no deeper than [`MAX_NESTING`], so that it may be walked by recursion.
#[derive(Clone)]
pub struct Pattern {
    pub head: Head,
    pub place: Place,
    pub children: Vec<Pattern>,
}

pub const MAX_NESTING: usize = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    /// Any one of these.
    Operators(Vec<OperatorId>),
    Nonterminal(NonterminalId),
    Anything,
}

impl Pattern {
    /// This pattern and all within it, parents first.
    pub fn parts(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.children.iter().rev());
            Some(part)
        })
    }

    pub fn nonterminal(&self) -> Option<NonterminalId> {
        match self.head {
            Head::Nonterminal(nonterminal) => Some(nonterminal),
            _ => None,
        }
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.parts().filter_map(Pattern::nonterminal)
    }

    /// The operators that may stand at the root.
    pub fn operators(&self) -> &[OperatorId] {
        match &self.head {
            Head::Operators(operators) => operators,
            _ => &[],
        }
    }
}

impl Rule {
    /// Whether the pattern alone says where the rule applies and what it costs.
    pub fn is_plain(&self) -> bool {
        self.guard.is_none() && matches!(self.cost, Cost::Fixed(_))
    }

    /// The least that the rule can cost.
    pub fn least_cost(&self) -> u32 {
        match self.cost {
            Cost::Fixed(cost) => cost,
            Cost::Computed(_) => 0,
        }
    }
}

impl TreeGrammar {
    pub fn rule_of(&self, variant: VariantId) -> &Rule {
        &self.rules[self.variants[variant].rule]
    }
}
