//! Removes left recursion, direct and indirect, by the left-corner transformation (Rosenkrantz and
//! Lewis, 1970) within each group of mutually left-recursive nonterminals.
//!
//! A goal `A` begins with any rule `B: β` of its group that is not left-recursive, and goes on with
//! the tail `A after B`. That tail takes the rest of any rule `C: B γ` and goes on with `A after C`;
//! `A after A` may also end. For direct recursion this is the textbook's `A → β A'`, `A' → γ A' | ε`.

use std::collections::HashMap;

use support::graph::components;
use support::{BitSet, Diagnostic, Diagnostics, IndexVec, sort};

use crate::grammar::{
    Grammar, Nonterminal, NonterminalId, Origin, Rule, RuleId, Symbol, TerminalId,
};
use crate::sets::{Follow, Sets};

/// Each goal gets a copy of its group's rules.
const MAX_EXTRA_RULES: usize = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Token(TerminalId),
    /// A nonterminal of the rewritten grammar.
    Part(NonterminalId),
    /// This rule of the grammar as written is complete.
    Reduce(RuleId),
}

pub struct Rewritten {
    /// The nonterminals as written, then the tails. Its rules have no markers.
    pub grammar: Grammar,
    /// Its rules with their markers.
    pub steps: IndexVec<RuleId, Vec<Step>>,
    pub sets: Sets,
    pub follow: Follow,
    pub tails: BitSet<NonterminalId>,
    pub left_recursive: BitSet<NonterminalId>,
    /// Greater than that of every part that this one can begin with.
    pub height: IndexVec<NonterminalId, usize>,
    /// The parts that always take a token before any rule is complete.
    pub shifts_first: BitSet<NonterminalId>,
}

struct Rewriter<'a> {
    written: &'a Grammar,
    grammar: Grammar,
    steps: IndexVec<RuleId, Vec<Step>>,
}

pub fn rewrite(written: &Grammar, diagnostics: &mut Diagnostics) -> Option<Rewritten> {
    let corner =
        |rule: RuleId| written.rules[rule].rhs.first().and_then(|first| first.nonterminal());
    let corners = written.nonterminals.map(|nonterminal| {
        nonterminal.rules.iter().filter_map(|&rule| corner(rule)).collect::<Vec<_>>()
    });
    let mut groups = components(&corners);
    groups.retain(|group| group.len() > 1 || corners[group[0]].contains(&group[0]));
    groups.iter_mut().for_each(sort::distinct);
    let group_of: HashMap<_, _> =
        groups.iter().flat_map(|group| group.iter().map(move |&member| (member, group))).collect();

    let nonterminals = written
        .nonterminals
        .map(|nonterminal| Nonterminal { rules: Vec::new(), ..nonterminal.clone() });
    let (terminals, starts) = (written.terminals.clone(), written.starts.clone());
    let grammar = Grammar {
        terminals,
        nonterminals,
        rules: IndexVec::new(),
        starts,
        settings: Default::default(),
    };
    let mut rewriter = Rewriter { written, grammar, steps: IndexVec::new() };
    let (mut goals, mut seen) =
        (written.starts.clone(), written.starts.iter().copied().collect::<BitSet<_>>());
    while let Some(goal) = goals.pop() {
        let before = rewriter.steps.len();
        match group_of.get(&goal) {
            Some(group) => rewriter.left_corners(goal, group),
            None => written.nonterminals[goal]
                .rules
                .iter()
                .for_each(|&rule| rewriter.add(goal, rule, 0, None)),
        }
        if rewriter.steps.len() > written.rules.len() + MAX_EXTRA_RULES {
            let message = format!(
                "removing this left recursion takes more rules than the limit of {MAX_EXTRA_RULES}"
            );
            diagnostics.push(Diagnostic::error(written.nonterminals[goal].span, message));
            return None;
        }
        let used = rewriter.grammar.rules.as_slice()[before..]
            .iter()
            .flat_map(|rule| &rule.rhs)
            .filter_map(|symbol| symbol.nonterminal());
        goals.extend(
            used.filter(|&used| written.nonterminals.get(used).is_some() && seen.insert(used)),
        );
    }

    let Rewriter { grammar, steps, .. } = rewriter;
    let sets = Sets::new(&grammar);
    let mut rewritten = Rewritten {
        follow: sets.follow(&grammar, grammar.useful_rules()),
        sets,
        tails: grammar.nonterminals.ids().skip(written.nonterminals.len()).collect(),
        left_recursive: group_of.into_keys().collect(),
        height: grammar.nonterminals.map(|_| 0),
        shifts_first: BitSet::new(),
        grammar,
        steps,
    };
    rewritten.order(written, diagnostics).map(|()| rewritten)
}

impl Rewriter<'_> {
    fn left_corners(&mut self, goal: NonterminalId, group: &[NonterminalId]) {
        let written = self.written;
        let tail = |&member: &NonterminalId| {
            (
                member,
                self.grammar.nonterminals.push(Nonterminal {
                    rules: Vec::new(),
                    ..written.nonterminals[member].clone()
                }),
            )
        };
        let tails: HashMap<_, _> = group.iter().map(tail).collect();
        let mut rules: Vec<_> = group
            .iter()
            .flat_map(|&member| written.nonterminals[member].rules.iter().copied())
            .collect();
        sort::distinct(&mut rules);
        for &id in &rules {
            let rule = &written.rules[id];
            match rule.rhs.first().and_then(|first| tails.get(&first.nonterminal()?)) {
                Some(&after_corner) => self.add(after_corner, id, 1, Some(tails[&rule.lhs])),
                None => self.add(goal, id, 0, Some(tails[&rule.lhs])),
            }
        }
        self.push(tails[&goal], Vec::new(), &written.rules[rules[0]]);
    }

    /// Gives `lhs` the rule without its first `skip` symbols, then its marker, then a tail.
    fn add(&mut self, lhs: NonterminalId, id: RuleId, skip: usize, tail: Option<NonterminalId>) {
        let written = self.written;
        let steps = written.rules[id].rhs[skip..].iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => Step::Token(terminal),
            Symbol::Nonterminal(inner) => match &written.nonterminals[inner] {
                Nonterminal { origin: Origin::MidRule, rules, .. } => Step::Reduce(rules[0]),
                _ => Step::Part(inner),
            },
        });
        self.push(
            lhs,
            steps.chain([Step::Reduce(id)]).chain(tail.map(Step::Part)).collect(),
            &written.rules[id],
        );
    }

    fn push(&mut self, lhs: NonterminalId, steps: Vec<Step>, like: &Rule) {
        let rhs = steps.iter().filter_map(|step| step.symbol()).collect();
        let id = self.grammar.rules.push(Rule {
            lhs,
            rhs,
            uses: Vec::new(),
            names: Default::default(),
            ..*like
        });
        self.grammar.nonterminals[lhs].rules.push(id);
        self.steps.push(steps);
    }
}

impl Step {
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Step::Token(terminal) => Some(Symbol::Terminal(terminal)),
            Step::Part(part) => Some(Symbol::Nonterminal(part)),
            Step::Reduce(_) => None,
        }
    }

    /// The rule that this completes, unless that is a mid-rule action.
    pub fn completed(self, written: &Grammar) -> Option<RuleId> {
        let Step::Reduce(rule) = self else { return None };
        (written.nonterminals[written.rules[rule].lhs].origin != Origin::MidRule).then_some(rule)
    }
}

impl Rewritten {
    /// Orders the parts by what they can begin with. A cycle is left recursion that is still there.
    fn order(&mut self, written: &Grammar, diagnostics: &mut Diagnostics) -> Option<()> {
        let leading = |rule: RuleId| {
            self.sets
                .leading(&self.grammar.rules[rule].rhs)
                .iter()
                .filter_map(|symbol| symbol.nonterminal())
        };
        let begins_with = self
            .grammar
            .nonterminals
            .map(|part| part.rules.iter().flat_map(|&rule| leading(rule)).collect::<Vec<_>>());
        let mut cyclic = false;
        for group in components(&begins_with) {
            let (part, members) =
                (group[0], group.iter().copied().collect::<std::collections::HashSet<_>>());
            let mut rules =
                group.iter().flat_map(|&member| &self.grammar.nonterminals[member].rules);
            if let Some(&rule) =
                rules.find(|&&rule| leading(rule).any(|inner| members.contains(&inner)))
            {
                let rule = self.steps[rule]
                    .iter()
                    .find_map(|step| step.completed(written))
                    .expect("only an exit has no marker");
                diagnostics.push(endless(
                    written,
                    rule,
                    group.iter().all(|&member| self.tails.contains(member)),
                ));
                cyclic = true;
            }
            self.height[part] =
                begins_with[part].iter().map(|&inner| self.height[inner] + 1).max().unwrap_or(0);
            let shifts = |&rule: &RuleId| match self.steps[rule].first() {
                Some(Step::Token(_)) => true,
                Some(&Step::Part(inner)) => self.shifts_first.contains(inner),
                _ => false,
            };
            if self.grammar.nonterminals[part].rules.iter().all(shifts) {
                self.shifts_first.insert(part);
            }
        }
        (!cyclic).then_some(())
    }
}

fn endless(written: &Grammar, rule: RuleId, derives_itself: bool) -> Diagnostic {
    let rule = &written.rules[rule];
    let name = &written.nonterminals[rule.lhs].name;
    if derives_itself {
        Diagnostic::error(
            rule.span,
            format!("`{name}` can derive just `{name}`, so some input has endless readings"),
        )
        .label("this can take no token besides the first symbol's")
        .note("a list whose items can be empty is the usual cause")
    } else {
        Diagnostic::error(rule.span, format!("`{name}` is left-recursive behind something that can be empty"))
            .label(format!("this can reach `{name}` again before it takes a token"))
            .note("one token of lookahead cannot tell how many empty phrases come first; write the rule with and without that part")
    }
}
