//! What to do about a conflict.

use super::Parser;
use super::groups::{Conflict, Group, Rival};
use crate::Method;
use crate::grammar::{Action, Origin, Rule, Symbol};
use crate::lr::build;
use crate::lr::lookahead::Needed;
use crate::lr::table::Table;

const MOST_TOKENS: usize = 8;

pub struct Cures<'a> {
    parser: &'a Parser<'a>,
    /// The tables of stronger methods, each built when first needed.
    stronger: Vec<(Method, Option<Option<Table>>)>,
}

impl<'a> Cures<'a> {
    pub fn new(parser: &'a Parser<'a>) -> Self {
        let stronger = match parser.method {
            Method::Slr => vec![(Method::Lalr, None), (Method::Ielr, None)],
            Method::Lalr => vec![(Method::Ielr, None)],
            _ => Vec::new(),
        };
        Cures { parser, stronger }
    }

    pub fn cure(&mut self, group: &Group, conflict: Conflict, is_ambiguous: bool) -> String {
        let items = &self.parser.items;
        let is_mid_rule = |&production| {
            items.productions[production].rule.is_some_and(|rule| {
                matches!(items.grammar.rules[rule].action, Action::MidRule { .. })
            })
        };
        if is_ambiguous {
            self.precedence(group, conflict).unwrap_or_else(|| {
                self.otherwise(conflict, "rewrite the rules so that the input has one reading")
            })
        } else if let Some(method) = self.stronger_method(group, conflict) {
            let fault = match self.parser.method {
                Method::Slr if method == Method::Lalr => "SLR's coarse lookaheads are",
                _ => "the merging of states is",
            };
            format!("only {fault} at fault: `%method {}` has no such conflict", method.name())
        } else if group.rules.iter().any(is_mid_rule) {
            "a mid-rule action makes the parser choose too early: move it to the right".into()
        } else {
            self.otherwise(conflict, "one token of lookahead cannot decide this: write the rules so that the choice comes later")
        }
    }

    fn otherwise(&self, conflict: Conflict, advice: &str) -> String {
        let counts = self.parser.table.counts();
        match conflict.rival {
            Rival::Shift(_) => {
                format!("{advice}, or accept shifting with `%expect {}`", counts.shift_reduce)
            }
            Rival::Reduce(_) => format!(
                "{advice}, or accept the first rule with `%expect-rr {}`",
                counts.reduce_reduce
            ),
        }
    }

    fn stronger_method(&mut self, group: &Group, conflict: Conflict) -> Option<Method> {
        let items = &self.parser.items;
        let is_shift = matches!(conflict.rival, Rival::Shift(_));
        let persists = |table: &Table| {
            table.conflicts().filter(|&(_, token)| group.tokens.contains(token)).any(
                |(state, token)| {
                    let involved = table
                        .reductions(state, token)
                        .filter(|rule| group.rules.contains(rule))
                        .count();
                    if is_shift {
                        involved > 0 && table.automaton[state].shift(token).is_some()
                    } else {
                        involved > 1
                    }
                },
            )
        };
        // Splitting states never removes a shift.
        let worthwhile =
            self.stronger.iter_mut().filter(|(method, _)| !is_shift || *method == Method::Lalr);
        worthwhile.into_iter().find_map(|(method, table)| {
            let table = table
                .get_or_insert_with(|| build(items, *method, Needed::ForChoices).ok())
                .as_ref()?;
            (!persists(table)).then_some(*method)
        })
    }

    fn precedence(&self, group: &Group, conflict: Conflict) -> Option<String> {
        let (items, grammar) = (&self.parser.items, self.parser.items.grammar);
        let rule = &grammar.rules[items.productions[conflict.reduction].rule?];
        // The empty rule of a trailing `x?` has the precedence of the rule that it ends.
        let is_optional = grammar.nonterminals[rule.lhs].origin == Origin::Optional;
        if !matches!(conflict.rival, Rival::Shift(_))
            || !conflict.token.is_declared()
            || rule.rhs.is_empty() && !is_optional
        {
            return None;
        }
        let ends = |outer: &&Rule| outer.rhs.last() == Some(&Symbol::Nonterminal(rule.lhs));
        let rule = if rule.rhs.is_empty() { grammar.rules.iter().find(ends)? } else { rule };
        let token = grammar.show_token(conflict.token);
        let token_is_ranked = grammar.terminals[conflict.token].precedence.is_some();
        let ranking = rule.prec.or(rule.rhs.iter().rev().find_map(|symbol| symbol.terminal()));
        let is_infix = rule.rhs.len() > 2
            && [rule.rhs[0], rule.rhs[rule.rhs.len() - 1]] == [Symbol::Nonterminal(rule.lhs); 2];

        Some(match (ranking, rule.precedence.is_some(), token_is_ranked) {
            (_, true, true) => format!(
                "`%precedence` gives {token} no associativity: declare it with `%left`, `%right` or `%nonassoc`"
            ),
            (Some(own), ..) if is_infix && group.tokens.contains(own) => {
                let unranked: Vec<_> = group
                    .tokens
                    .iter()
                    .filter(|&token| grammar.terminals[token].precedence.is_none())
                    .collect();
                let shown = grammar.show_all(
                    unranked.iter().take(MOST_TOKENS).map(|&token| Symbol::Terminal(token)),
                );
                let more = if unranked.len() > MOST_TOKENS { " …" } else { "" };
                format!(
                    "declare precedence, as in `%left {shown}{more}`: a line for each level, the loosest first"
                )
            }
            (_, true, false) => format!(
                "give {token} a precedence line: below the rule's to shift, above it to reduce"
            ),
            (Some(own), _, false) if own != conflict.token => {
                format!(
                    "to shift, declare `%precedence {}` and, below it, `%precedence {token}`",
                    grammar.show_token(own)
                )
            }
            (_, _, false) => format!(
                "to shift, end the rule with `%prec LOW`, and declare `%precedence LOW` and, below it, `%precedence {token}`"
            ),
            (_, _, true) => format!(
                "give the rule a precedence with `%prec`: a token declared above {token} shifts, one below it reduces"
            ),
        })
    }
}
