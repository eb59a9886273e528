//! `--cover`: the cheapest cover of a tree that is written as text. No code of the user's can run, so
//! guards and computed costs are assumed.

pub mod print;

use support::{Diagnostic, Diagnostics, IndexVec, Source, Span};

use super::Analysis;
use super::grammar::{
    Cost, Head, NonterminalId, OperatorId, Pattern, RuleId, TreeGrammar, VariantId,
};
use super::label::{Labelled, NodeId};
use crate::reader::cursor::{Cursor, Reported};
use crate::reader::tokens::Kind;

/// The most nodes times nonterminals.
const MAX_COSTS: usize = 50_000_000;

/// What each rule is taken to cost; `None` if its guard is taken to be false.
pub type Costs = IndexVec<RuleId, Option<u32>>;

pub struct Cover<'a> {
    tree: Labelled<'a>,
    costs: &'a Costs,
    root: NodeId,
    goal: NonterminalId,
    /// In the order of their actions.
    steps: Vec<(NodeId, VariantId)>,
}

impl Analysis {
    /// Guards hold and computed costs are 0, except as `assumptions` such as `7=false` or `7=3` say.
    pub fn costs(&self, assumptions: &[String]) -> Result<Costs, String> {
        let rules = &self.grammar.rules;
        let mut costs = rules.map(|rule| Some(rule.least_cost()));
        for assumption in assumptions {
            let wrong = |why: &str| format!("cannot assume `{assumption}`: {why}");
            let (number, value) =
                assumption.split_once('=').ok_or_else(|| wrong("write RULE=false or RULE=COST"))?;
            let id = rules.ids().find(|&id| number.parse() == Ok(rules[id].number));
            let id = id.ok_or_else(|| wrong("no rule has that number"))?;
            costs[id] = match (value.parse(), rules[id].cost) {
                (Ok(cost), Cost::Computed(_)) => Some(cost),
                (Ok(_), Cost::Fixed(_)) => return Err(wrong("the rule's cost is not computed")),
                _ if value != "false" => return Err(wrong("write RULE=false or RULE=COST")),
                _ if rules[id].guard.is_none() => return Err(wrong("the rule has no guard")),
                _ => None,
            };
        }
        Ok(costs)
    }

    /// The start symbol of this name, or the first.
    pub fn goal(&self, name: Option<&str>) -> Result<NonterminalId, String> {
        let TreeGrammar { starts, nonterminals, .. } = &self.grammar;
        let Some(name) = name else { return Ok(starts[0]) };
        nonterminals
            .ids()
            .find(|&id| nonterminals[id].name == name)
            .ok_or_else(|| format!("no rule defines `{name}`"))
    }

    pub fn cover<'a>(
        &'a self,
        text: &Source,
        costs: &'a Costs,
        goal: NonterminalId,
        diagnostics: &mut Diagnostics,
    ) -> Option<Cover<'a>> {
        let (mut tree, mut places) =
            (Labelled::new(&self.grammar, &self.plan, costs), IndexVec::new());
        let root = read(&mut Cursor::new(text, diagnostics)?, &mut tree, &mut places).ok()?;
        if tree.nodes[root].label[goal].is_none() {
            let node = self.blame(&tree, root);
            let message =
                format!("the tree has no cover as `{}`", self.grammar.nonterminals[goal].name);
            let covered = tree.nodes[node].label.entries().filter(|(_, best)| best.is_some());
            let names: Vec<_> = covered
                .take(8)
                .map(|(id, _)| format!("`{}`", self.grammar.nonterminals[id].name))
                .collect();
            diagnostics.push(Diagnostic::error(places[node], message).label(match &names[..] {
                [] => format!("no rule covers this `{}`", &text[places[node]]),
                _ => format!("this `{}` can only be {}", &text[places[node]], names.join(" or ")),
            }));
            return None;
        }

        // Parents first and children from the right, which is the order of the actions backwards.
        let (mut steps, mut pending) = (Vec::new(), vec![(root, goal)]);
        while let Some((node, goal)) = pending.pop() {
            let variant = tree.nodes[node].label[goal]?.variant()?;
            steps.push((node, variant));
            operands(&tree, &self.grammar.variants[variant].pattern, node, &mut pending);
        }
        steps.reverse();
        Some(Cover { tree, costs, root, goal, steps })
    }

    /// Follows the pattern that lacks the fewest operands, for as long as one of them has no cover at all.
    fn blame(&self, tree: &Labelled, mut node: NodeId) -> NodeId {
        loop {
            let variants =
                tree.nodes[node].operator.iter().flat_map(|&operator| &self.plan.rooted[operator]);
            let lacking = variants.filter_map(|&variant| {
                let mut found = Vec::new();
                let matches =
                    operands(tree, &self.grammar.variants[variant].pattern, node, &mut found);
                found.retain(|&(operand, goal)| tree.nodes[operand].label[goal].is_none());
                matches.then_some(found)
            });
            let mut fewest = lacking.min_by_key(Vec::len).into_iter().flatten();
            match fewest.find(|&(operand, _)| tree.nodes[operand].label.iter().all(Option::is_none))
            {
                Some((operand, _)) => node = operand,
                None => return node,
            }
        }
    }
}

/// Says whether a pattern's operators match, and lists the subtrees at its nonterminals.
fn operands(
    tree: &Labelled,
    pattern: &Pattern,
    node: NodeId,
    found: &mut Vec<(NodeId, NonterminalId)>,
) -> bool {
    found.extend(pattern.nonterminal().map(|goal| (node, goal)));
    let (Head::Operators(operators), node) = (&pattern.head, &tree.nodes[node]) else {
        return true;
    };
    node.operator.is_some_and(|operator| operators.contains(&operator))
        && pattern
            .children
            .iter()
            .zip(&node.children)
            .all(|(part, &child)| operands(tree, part, child, found))
}

/// Reads `Add(Const, Ind(Mem))`, without recursion.
fn read(
    cursor: &mut Cursor,
    tree: &mut Labelled,
    places: &mut IndexVec<NodeId, Span>,
) -> Result<NodeId, Reported> {
    let (grammar, source) = (tree.grammar, cursor.source);
    let names: indexmap::IndexMap<&str, OperatorId> =
        grammar.operators.entries().map(|(id, operator)| (&*operator.name, id)).collect();
    let mut open: Vec<(OperatorId, Span, Vec<NodeId>)> = Vec::new();
    loop {
        let span = cursor.expect(Kind::Name, "an operator")?;
        let name = &source[span];
        let unknown = || {
            Diagnostic::error(span, format!("`{name}` is not an operator"))
                .suggest(name, names.keys().copied())
        };
        open.push((*names.get(name).ok_or_else(|| cursor.error(unknown()))?, span, Vec::new()));
        if (places.len() + open.len()) * grammar.nonterminals.len() > MAX_COSTS {
            let message = format!(
                "the tree is too large: nodes times nonterminals may not exceed {MAX_COSTS}"
            );
            return Err(cursor.error(Diagnostic::error(span, message)));
        }
        if cursor.eat_punctuation('(') && !cursor.eat_punctuation(')') {
            continue;
        }
        while let Some((operator, span, children)) = open.pop() {
            if let Some(arity) =
                grammar.operators[operator].arity.filter(|&arity| arity != children.len())
            {
                let error = Diagnostic::error(
                    span,
                    format!("`{}` has the wrong number of children", &source[span]),
                );
                return Err(cursor.error(
                    error.label(format!("{} here, but {arity} in the rules", children.len())),
                ));
            }
            places.push(span);
            let node = tree.add(operator, children);
            let Some(parent) = open.last_mut() else {
                return cursor.expect(Kind::End, "the end of the tree").map(|_| node);
            };
            parent.2.push(node);
            if cursor.eat_punctuation(',') {
                break;
            }
            cursor.expect(Kind::Punctuation(')'), "`,` or `)`")?;
        }
    }
}
