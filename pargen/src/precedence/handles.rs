//! The grammar as an operator grammar: each rule is written out with and without its optional parts,
//! and with each alternative of its groups. A handle remembers which rules to complete, and where.

use std::collections::HashMap;

use indexmap::IndexMap;
use support::{Diagnostic, Diagnostics, IndexVec, Span, index_type};

use crate::grammar::{Grammar, NonterminalId, Origin, Precedence, RuleId, Symbol, TerminalId};
use crate::sets::Sets;
use crate::shortest::Shortest;
use crate::warnings;

/// How many steps the forms of one rule may have beyond its own.
const MAX_STEPS: usize = 100_000;
const MAX_CHAINS: usize = 2_000_000;

index_type!(pub struct HandleId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Take(Symbol),
    Reduce(RuleId),
}

pub struct Handle {
    /// `None` for a start symbol and the end of input.
    pub rule: Option<RuleId>,
    pub lhs: NonterminalId,
    pub symbols: Vec<Symbol>,
    pub steps: Vec<Step>,
    /// The step that takes each symbol.
    pub takes: Vec<usize>,
    pub precedence: Option<Precedence>,
    pub span: Span,
}

pub struct Handles {
    pub all: IndexVec<HandleId, Handle>,
    /// The handles of each nonterminal that have a token.
    pub of: IndexVec<NonterminalId, Vec<HandleId>>,
    pub starts: Vec<Vec<HandleId>>,
    /// For each nonterminal that is an operand, those that can stand for it, each with the chain rule
    /// that brings it one step nearer.
    pub chains: IndexMap<NonterminalId, IndexMap<NonterminalId, Option<HandleId>>>,
}

impl Handle {
    /// With a dot before the symbol at `dot`, if one is given.
    pub fn show(&self, grammar: &Grammar, dot: Option<usize>) -> String {
        let mut words: Vec<_> = self.symbols.iter().map(|&symbol| grammar.show(symbol)).collect();
        dot.into_iter().for_each(|dot| words.insert(dot, "•".into()));
        let lhs = if self.rule.is_some() { &grammar.nonterminals[self.lhs].name } else { "$start" };
        format!("{lhs}: {}", words.join(" "))
    }

    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = TerminalId> {
        self.symbols.iter().filter_map(|symbol| symbol.terminal())
    }
}

fn is_written_out(origin: Origin) -> bool {
    matches!(origin, Origin::Optional | Origin::Group | Origin::MidRule)
}

struct Forms<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    shortest: Shortest<'a>,
    known: HashMap<Symbol, Option<Vec<Vec<Step>>>>,
}

impl Forms<'_> {
    /// `None` if there are too many.
    fn of_rule(&mut self, rule: RuleId) -> Option<Vec<Vec<Step>>> {
        let rhs = &self.grammar.rules[rule].rhs;
        let mut forms = vec![Vec::new()];
        for &symbol in rhs {
            match &self.of_symbol(symbol)?[..] {
                [only] => forms.iter_mut().for_each(|form| form.extend(only)),
                several if forms.len() * several.len() > MAX_STEPS => return None,
                several => {
                    forms = forms
                        .iter()
                        .flat_map(|form| several.iter().map(|part| [&form[..], part].concat()))
                        .collect()
                }
            }
            (forms.iter().map(Vec::len).sum::<usize>() <= rhs.len() + MAX_STEPS).then_some(())?;
        }
        forms.iter_mut().for_each(|form| form.push(Step::Reduce(rule)));
        Some(forms)
    }

    fn of_symbol(&mut self, symbol: Symbol) -> Option<Vec<Vec<Step>>> {
        let Symbol::Nonterminal(id) = symbol else { return Some(vec![vec![Step::Take(symbol)]]) };
        if let Some(known) = self.known.get(&symbol) {
            return known.clone();
        }
        let nonterminal = &self.grammar.nonterminals[id];
        let forms = if is_written_out(nonterminal.origin) {
            nonterminal
                .rules
                .iter()
                .map(|&rule| self.of_rule(rule))
                .collect::<Option<Vec<_>>>()
                .map(|forms| forms.concat())
        } else {
            let present = (!self.sets.first[id].is_empty()).then(|| Some(vec![Step::Take(symbol)]));
            present
                .into_iter()
                .chain(self.sets.nullable.contains(id).then(|| self.absence(id)))
                .collect()
        };
        self.known.entry(symbol).or_insert(forms).clone()
    }

    /// The rules by which a nonterminal is empty, in the order in which they are completed.
    fn absence(&self, nonterminal: NonterminalId) -> Option<Vec<Step>> {
        let (mut todo, mut steps) = (vec![nonterminal], Vec::new());
        while let Some(next) = todo.pop() {
            let rule = self.shortest.rule(next);
            steps.push(Step::Reduce(rule));
            todo.extend(
                self.grammar.rules[rule].rhs.iter().filter_map(|symbol| symbol.nonterminal()),
            );
            (steps.len() <= MAX_STEPS).then_some(())?;
        }
        steps.reverse();
        Some(steps)
    }
}

pub fn write_out(grammar: &Grammar, sets: &Sets, diagnostics: &mut Diagnostics) -> Option<Handles> {
    let errors = diagnostics.error_count();
    let mut forms =
        Forms { grammar, sets, shortest: Shortest::new(grammar), known: HashMap::new() };
    let (all, of) = (IndexVec::new(), grammar.nonterminals.map(|_| Vec::new()));
    let mut handles = Handles { all, of, starts: Vec::new(), chains: IndexMap::new() };
    let mut chain_rules = grammar.nonterminals.map(|_| Vec::new());
    let too_many = |span| {
        Diagnostic::error(
            span,
            format!(
                "written out with and without its optional parts, this has over {MAX_STEPS} symbols"
            ),
        )
    };
    let takes = |steps: &[Step]| {
        (0..steps.len()).filter(|&at| matches!(steps[at], Step::Take(_))).collect()
    };
    let symbols = |steps: &[Step]| {
        steps
            .iter()
            .filter_map(|&step| if let Step::Take(symbol) = step { Some(symbol) } else { None })
            .collect()
    };

    for (id, rule) in grammar
        .useful_rules()
        .filter(|(_, rule)| !is_written_out(grammar.nonterminals[rule.lhs].origin))
    {
        let name = &grammar.nonterminals[rule.lhs].name;
        if rule.rhs.is_empty() {
            let error = Diagnostic::error(
                rule.span,
                format!("`{name}` has an empty rule, which operator precedence cannot find"),
            );
            diagnostics.push(error.note("a handle is found by its tokens").help(
                "leave this rule out, and write `x?`, `x*` or `x ** s` where something is optional",
            ));
            continue;
        }
        let Some(all) = forms.of_rule(id) else {
            diagnostics.push(too_many(rule.span));
            continue;
        };
        for steps in all {
            let mut handle = Handle {
                rule: Some(id),
                lhs: rule.lhs,
                symbols: symbols(&steps),
                takes: takes(&steps),
                steps,
                precedence: rule.precedence,
                span: rule.span,
            };
            if let Some(pair) = handle
                .symbols
                .windows(2)
                .find(|pair| pair.iter().all(|symbol| symbol.nonterminal().is_some()))
            {
                diagnostics.push(adjacent(grammar, id, pair));
                break;
            }
            // A token from a group or an optional part ranks the rule as if it stood there itself.
            let last = handle.tokens().next_back();
            if let Some(last) = last
                .filter(|&last| rule.prec.is_none() && !rule.rhs.contains(&Symbol::Terminal(last)))
            {
                handle.precedence = grammar.terminals[last].precedence.or(rule.precedence);
            }
            match handle.symbols[..] {
                [] => {}
                [Symbol::Nonterminal(inner)] => {
                    chain_rules[rule.lhs].push((inner, handles.all.push(handle)))
                }
                _ => handles.of[rule.lhs].push(handles.all.push(handle)),
            }
        }
    }
    for &start in &grammar.starts {
        let span = grammar.nonterminals[start].span;
        let all = forms
            .of_symbol(Symbol::Nonterminal(start))
            .ok_or_else(|| diagnostics.push(too_many(span)))
            .ok()?;
        let handle = |mut steps: Vec<Step>| {
            steps.push(Step::Take(Symbol::Terminal(TerminalId::END)));
            handles.all.push(Handle {
                rule: None,
                lhs: start,
                symbols: symbols(&steps),
                takes: takes(&steps),
                steps,
                precedence: None,
                span,
            })
        };
        handles.starts.push(all.into_iter().map(handle).collect());
    }
    (diagnostics.error_count() == errors).then_some(())?;
    handles.link(grammar, &chain_rules, diagnostics).map(|()| handles)
}

fn adjacent(grammar: &Grammar, rule: RuleId, pair: &[Symbol]) -> Diagnostic {
    let rule = &grammar.rules[rule];
    let place = rule
        .rhs
        .windows(2)
        .position(|written| written == pair)
        .map_or(rule.span, |at| rule.uses[at].span.to(rule.uses[at + 1].span));
    let (first, second) = (grammar.show(pair[0]), grammar.show(pair[1]));
    let error =
        Diagnostic::error(place, format!("the nonterminals `{first}` and `{second}` are adjacent"));
    let error = error
        .note("operator precedence relates tokens, so one must stand between any two nonterminals");
    let is_list = |symbol: &Symbol| {
        symbol.nonterminal().is_some_and(|inner| grammar.nonterminals[inner].origin == Origin::List)
    };
    if pair.iter().any(is_list) {
        error.help("write the list with a separator: `item ++ ','`")
    } else {
        error
    }
}

impl Handles {
    /// Follows the chain rules down from each operand, breadth first, so the shortest way wins.
    fn link(
        &mut self,
        grammar: &Grammar,
        chain_rules: &IndexVec<NonterminalId, Vec<(NonterminalId, HandleId)>>,
        diagnostics: &mut Diagnostics,
    ) -> Option<()> {
        let operands = self
            .all
            .iter()
            .filter(|handle| handle.symbols.len() > 1)
            .flat_map(|handle| &handle.symbols);
        let (mut total, mut ambiguous) = (0, IndexMap::new());
        for operand in operands.filter_map(|symbol| symbol.nonterminal()) {
            let indexmap::map::Entry::Vacant(entry) = self.chains.entry(operand) else { continue };
            let ways = entry.insert(IndexMap::from([(operand, None)]));
            let mut next = 0;
            while let Some((&outer, _)) = ways.get_index(next) {
                for &(inner, handle) in &chain_rules[outer] {
                    if *ways.entry(inner).or_insert(Some(handle)) != Some(handle) {
                        ambiguous.entry(handle).or_insert((operand, inner));
                    }
                }
                next += 1;
            }
            total += ways.len();
            if total > MAX_CHAINS {
                let message = format!(
                    "chain rules link more pairs of nonterminals than the limit of {MAX_CHAINS}"
                );
                diagnostics.push(Diagnostic::error(grammar.nonterminals[operand].span, message));
                return None;
            }
        }
        for (handle, (outer, inner)) in ambiguous {
            let (outer, inner) =
                (&grammar.nonterminals[outer].name, &grammar.nonterminals[inner].name);
            let message = format!("`{outer}` derives just `{inner}` in more than one way");
            diagnostics.push(
                Diagnostic::warning(warnings::AMBIGUOUS_CHAIN, self.all[handle].span, message)
                    .label("this way is not taken"),
            );
        }
        Some(())
    }
}
