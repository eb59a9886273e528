//! From syntax to a [`TreeGrammar`]: every name is looked up, and every operator has one arity.

use indexmap::IndexMap;
use support::{Diagnostic, Diagnostics, Idx, IndexVec, Source, Span};

use super::grammar::{
    Cost, Family, FamilyId, Head, Nonterminal, NonterminalId, Operator, OperatorId, Pattern, Place,
    Rule, Shape, Symbol, TreeGrammar, Value,
};
use super::read::{self, File};

pub fn resolve(file: File, source: &Source, diagnostics: &mut Diagnostics) -> TreeGrammar {
    let mut resolver = Resolver {
        source,
        diagnostics,
        operators: IndexVec::new(),
        families: IndexVec::new(),
        terms: IndexMap::new(),
        first_uses: IndexMap::new(),
    };
    resolver.declare_operators(&file.operators);
    file.families.iter().for_each(|family| resolver.declare_family(family));

    let names = resolver.left_sides(file.shapes.iter().map(|shape| shape.0));
    let mut shapes: IndexVec<NonterminalId, _> = names
        .iter()
        .map(|(&name, &span)| Shape { name: name.to_owned(), span, patterns: Vec::new() })
        .collect();
    for (left, pattern) in &file.shapes {
        let pattern = resolver.pattern(pattern, &names, Section::Shapes, &mut IndexVec::new());
        shapes[NonterminalId::new(names.get_index_of(&source[*left]).expect("defined"))]
            .patterns
            .push(pattern);
    }

    let names = resolver.left_sides(file.defined.iter().copied());
    let mut nonterminals: IndexVec<NonterminalId, _> = names
        .iter()
        .map(|(&name, &span)| Nonterminal { name: name.to_owned(), span, value_type: None })
        .collect();
    let rules = file
        .rules
        .iter()
        .zip(1..)
        .map(|(rule, place)| resolver.rule(rule, place, &names))
        .collect();
    for &(name, value_type) in &file.types {
        let Some(id) = resolver.nonterminal(name, &names) else { continue };
        if let Some(old) = nonterminals[id].value_type.replace(value_type) {
            resolver.twice(name, "given a type", old);
        }
    }
    let mut starts: Vec<_> =
        file.starts.iter().filter_map(|&name| resolver.nonterminal(name, &names)).collect();
    starts = starts.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect();
    starts.extend(starts.is_empty().then_some(NonterminalId::new(0)));
    file.commutative.iter().for_each(|&name| resolver.make_commutative(name));
    if file.defined.is_empty() {
        resolver.diagnostics.push(Diagnostic::error(source.end(), "the file has no rules"));
    }

    let Resolver { operators, families, .. } = resolver;
    TreeGrammar {
        operators,
        families,
        nonterminals,
        rules,
        variants: IndexVec::new(),
        starts,
        shapes,
        rust: file.rust,
    }
}

/// The nonterminals of one of the two grammars, each with its first definition.
type Names<'a> = IndexMap<&'a str, Span>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Rules,
    Shapes,
}

#[derive(Clone, Copy)]
enum Term {
    Operator(OperatorId),
    Family(FamilyId),
}

struct Resolver<'a> {
    source: &'a Source,
    diagnostics: &'a mut Diagnostics,
    operators: IndexVec<OperatorId, Operator>,
    families: IndexVec<FamilyId, Family>,
    terms: IndexMap<&'a str, (Term, Span)>,
    /// Where each operator got its arity.
    first_uses: IndexMap<OperatorId, Span>,
}

impl<'a> Resolver<'a> {
    fn twice(&mut self, name: Span, what: &str, first: Span) {
        let error = Diagnostic::error(name, format!("`{}` is {what} twice", &self.source[name]));
        self.diagnostics.push(error.also(first, "first here"));
    }

    fn declare(&mut self, name: Span, term: Term) {
        let (_, first) = *self.terms.entry(&self.source[name]).or_insert((term, name));
        if first != name {
            self.twice(name, "declared", first);
        }
    }

    fn declare_operators(&mut self, declared: &[(Span, Option<u32>)]) {
        let mut numbers = IndexMap::new();
        for &(span, number) in declared {
            let name = self.source[span].to_owned();
            let id = self.operators.push(Operator {
                name,
                span,
                number,
                arity: None,
                commutative: false,
            });
            self.declare(span, Term::Operator(id));
            if let Some(other) = number.and_then(|number| numbers.insert(number, span)) {
                self.diagnostics
                    .push(Diagnostic::error(span, "two operators have one number").also(other, ""));
            }
        }
    }

    fn declare_family(&mut self, family: &read::Family) {
        let has_values =
            family.value_type.is_some() || family.members.iter().any(|member| member.1.is_some());
        let mut members = IndexMap::new();
        for &(name, value) in &family.members {
            let error = |message: &str| {
                Diagnostic::error(name, format!("`{}` {message}", &self.source[name]))
            };
            match value {
                None if has_values => {
                    self.diagnostics.push(error("lacks the value that its family has"))
                }
                Some(value)
                    if family.value_type.is_none() && self.source[value].starts_with('{') =>
                {
                    self.diagnostics.push(
                        error("has a value of no stated type").help("write `%family <Type> …`"),
                    );
                }
                _ => {}
            }
            for operator in self.operators_named(name) {
                if let Some((first, _)) = members.insert(operator, (name, value)) {
                    self.twice(name, "in this family", first);
                }
            }
        }
        let id = self.families.push(Family {
            name: self.source[family.name].to_owned(),
            members: members.keys().copied().collect(),
            values: members.values().filter_map(|member| member.1).collect(),
            value_type: family.value_type,
        });
        self.declare(family.name, Term::Family(id));
    }

    fn members(&self, term: Term) -> Vec<OperatorId> {
        match term {
            Term::Operator(operator) => vec![operator],
            Term::Family(family) => self.families[family].members.clone(),
        }
    }

    fn operators_named(&mut self, name: Span) -> Vec<OperatorId> {
        let text = &self.source[name];
        if let Some(&(term, _)) = self.terms.get(text) {
            return self.members(term);
        }
        self.unknown(name, "is not an operator of `%term`", self.terms.keys().copied().collect());
        Vec::new()
    }

    fn unknown(&mut self, name: Span, problem: &str, known: Vec<&str>) {
        let text = &self.source[name];
        let error = Diagnostic::error(name, format!("`{text}` {problem}")).suggest(text, known);
        let like_a_cost = self.source.text()[..name.start as usize].ends_with(" (");
        let help = like_a_cost.then_some("a computed cost stands in braces: `({ … })`");
        self.diagnostics.push(help.into_iter().fold(error, Diagnostic::help));
    }

    fn make_commutative(&mut self, name: Span) {
        for id in self.operators_named(name) {
            let operator = &mut self.operators[id];
            operator.commutative = true;
            if operator.arity.is_some_and(|arity| arity != 2) {
                let message =
                    format!("`{}` cannot be commutative: it has not two children", operator.name);
                self.diagnostics
                    .push(Diagnostic::error(name, message).also(self.first_uses[&id], ""));
            }
        }
    }

    fn left_sides(&mut self, names: impl Iterator<Item = Span>) -> Names<'a> {
        let mut found = Names::new();
        for span in names {
            let name = &self.source[span];
            found.entry(name).or_insert(span);
            if name == "_" || self.terms.contains_key(name) {
                let message =
                    format!("`{name}` cannot be the left side of a rule: it is no nonterminal");
                self.diagnostics.push(Diagnostic::error(span, message));
            }
        }
        found
    }

    fn nonterminal(&mut self, name: Span, names: &Names) -> Option<NonterminalId> {
        let found = names.get_index_of(&self.source[name]).map(NonterminalId::new);
        if found.is_none() && !self.diagnostics.is_full() {
            self.unknown(name, "is not defined by a rule", names.keys().copied().collect());
        }
        found
    }

    fn rule(&mut self, rule: &read::Rule, place: u32, names: &Names) -> Rule {
        let (left, mut symbols) = (&self.source[rule.left], IndexVec::new());
        if &self.source[rule.pattern.name] == "_" {
            self.diagnostics.push(Diagnostic::error(
                rule.pattern.name,
                "`_` can only stand for an operator's child",
            ));
        }
        Rule {
            number: rule.number.unwrap_or(place),
            left: NonterminalId::new(names.get_index_of(left).expect("defined")),
            pattern: self.pattern(&rule.pattern, names, Section::Rules, &mut symbols),
            span: rule.pattern.span,
            text: format!("{left}: {}", rule.pattern.text(self.source)),
            symbols,
            cost: rule.cost.unwrap_or(Cost::Fixed(0)),
            guard: rule.guard,
            action: rule.action,
        }
    }

    fn pattern(
        &mut self,
        written: &read::Pattern,
        names: &Names,
        section: Section,
        symbols: &mut IndexVec<Place, Symbol>,
    ) -> Pattern {
        let (head, value) = self.head(written, names, section);
        let alias = written.alias.map(|alias| self.source[alias].to_owned());
        let place =
            symbols.push(Symbol { name: self.source[written.name].to_owned(), alias, value });
        let children = written
            .children
            .iter()
            .map(|child| self.pattern(child, names, section, symbols))
            .collect();
        Pattern { head, place, children }
    }

    fn head(&mut self, written: &read::Pattern, names: &Names, section: Section) -> (Head, Value) {
        let name = &self.source[written.name];
        if let Some(&(term, _)) = self.terms.get(name) {
            let operators = self.members(term);
            self.check_arity(&operators, written);
            return match term {
                Term::Family(id) if !self.families[id].values.is_empty() => {
                    (Head::Operators(operators), Value::Member(id))
                }
                _ => (Head::Operators(operators), Value::Node),
            };
        }
        let found = match names.get_index_of(name).map(NonterminalId::new) {
            Some(id) => (Head::Nonterminal(id), Value::Reduced(id)),
            None if name == "_" && section == Section::Rules => (Head::Anything, Value::Node),
            None => {
                if !self.diagnostics.is_full() {
                    let problem = match section {
                        Section::Rules => "is neither an operator nor defined by a rule",
                        Section::Shapes => "is neither an operator nor defined by a `%shape`",
                    };
                    self.unknown(
                        written.name,
                        problem,
                        self.terms.keys().chain(names.keys()).copied().collect(),
                    );
                }
                return (Head::Anything, Value::Node);
            }
        };
        if !written.children.is_empty() {
            self.diagnostics.push(Diagnostic::error(
                written.name,
                format!("`{name}` is no operator, so it has no children"),
            ));
        }
        found
    }

    fn check_arity(&mut self, operators: &[OperatorId], written: &read::Pattern) {
        let count = written.children.len();
        let children =
            |count| if count == 1 { "1 child".to_owned() } else { format!("{count} children") };
        for &id in operators {
            let first = *self.first_uses.entry(id).or_insert(written.span);
            let Operator { name, arity, .. } = &mut self.operators[id];
            let arity = *arity.get_or_insert(count);
            if arity != count {
                let error = Diagnostic::error(
                    written.span,
                    format!("`{name}` has the wrong number of children"),
                );
                return self.diagnostics.push(
                    error.label(children(count)).also(first, format!("{} here", children(arity))),
                );
            }
        }
    }
}
