//! The order in which rules are tried at a node, which `--cover` and the generated code both follow.

use support::{IndexVec, graph};

use super::grammar::{NonterminalId, OperatorId, TreeGrammar, VariantId};

/// A cycle of more rules is swept in both directions.
const LONG_CYCLE: usize = 16;

pub struct Plan {
    /// The variants that have each operator at their root.
    pub rooted: IndexVec<OperatorId, Vec<VariantId>>,
    /// Each comes after those that can make its sources cheaper.
    pub chains: Vec<Chains>,
}

pub enum Chains {
    Once(Chain),
    /// Rules that lead round in a circle, and are tried until nothing improves.
    Cycle(Vec<Chain>),
}

/// The rule `to: from`.
#[derive(Clone, Copy)]
pub struct Chain {
    pub variant: VariantId,
    pub from: NonterminalId,
    pub to: NonterminalId,
}

impl Chains {
    pub fn members(&self) -> &[Chain] {
        match self {
            Chains::Once(chain) => std::slice::from_ref(chain),
            Chains::Cycle(chains) => chains,
        }
    }
}

pub fn plan(grammar: &TreeGrammar) -> Plan {
    let mut rooted = grammar.operators.map(|_| Vec::new());
    let mut into = grammar.nonterminals.map(|_| Vec::new());
    for (id, variant) in grammar.variants.entries() {
        variant.pattern.operators().iter().for_each(|&operator| rooted[operator].push(id));
        let to = grammar.rule_of(id).left;
        if let Some(from) = variant.pattern.nonterminal().filter(|&from| from != to) {
            into[to].push(Chain { variant: id, from, to });
        }
    }

    let sources = into.map(|chains| chains.iter().map(|chain| chain.from).collect());
    let mut settled = grammar.nonterminals.map(|_| false);
    let mut chains = Vec::new();
    for members in graph::components(&sources) {
        // Members are found from targets to sources, and costs flow the other way.
        let rules = members.iter().rev().flat_map(|&member| &into[member]);
        let (entering, mut inner): (Vec<Chain>, _) = rules.partition(|chain| settled[chain.from]);
        chains.extend(entering.into_iter().map(Chains::Once));
        // Costs that flow against the order would take a round for each rule.
        if inner.len() > LONG_CYCLE {
            inner.extend(inner.clone().into_iter().rev());
        }
        if !inner.is_empty() {
            chains.push(Chains::Cycle(inner));
        }
        members.iter().for_each(|&member| settled[member] = true);
    }
    Plan { rooted, chains }
}
