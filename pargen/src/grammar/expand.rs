//! From the rules as written to BNF. Each piece of EBNF, each mid-rule action and each use of a rule
//! with parameters gets a nonterminal; equal pieces share one, so that they do not conflict.

use std::collections::{HashMap, HashSet, VecDeque};

use support::{BitSet, Diagnostic, Diagnostics, Idx, Source, Span};

use super::symbols::Symbols;
use super::types;
use super::{
    Action, Grammar, Nonterminal, NonterminalId, Origin, Precedence, Rule, RuleId, Symbol, Type,
    Use,
};
use crate::reader::syntax::{Alternative, Definition, File, Item, ItemKind, Key, Least, Name};

/// A rule that passes itself ever larger arguments would be instantiated for ever.
const MAX_INSTANCE_DEPTH: usize = 12;
const MAX_INSTANCES: usize = 10_000;

/// The arguments of the rule being expanded, and how many instances led to it.
#[derive(Default)]
struct Scope<'a> {
    arguments: Vec<(Key<'a>, Symbol)>,
    depth: usize,
}

#[derive(PartialEq, Eq, Hash)]
enum Piece<'a> {
    Optional(Symbol, Option<Precedence>),
    Star(Symbol, Option<Precedence>),
    List(Symbol, Option<Symbol>),
    /// A group without code: its alternatives, and its type if it states one.
    Group(Vec<(Vec<Symbol>, Option<Precedence>)>, Option<String>),
    Instance(Key<'a>, Vec<Symbol>),
}

struct Expander<'a> {
    file: &'a File,
    symbols: Symbols<'a>,
    pieces: HashMap<Piece<'a>, NonterminalId>,
    instances: VecDeque<(NonterminalId, Key<'a>, Vec<Symbol>, usize)>,
    instance_count: usize,
    /// Found when a list first asks.
    recovering: Option<HashSet<&'a str>>,
}

/// With errors, the grammar is incomplete and only good for dropping.
pub(super) fn expand(file: &File, source: &Source, diagnostics: &mut Diagnostics) -> Grammar {
    let symbols = Symbols::declare(file, source, diagnostics);
    let mut expander = Expander {
        file,
        symbols,
        pieces: HashMap::new(),
        instances: VecDeque::new(),
        instance_count: 0,
        recovering: None,
    };
    types::give_default(&mut expander.symbols.grammar);
    for definition in file.definitions.iter().filter(|definition| definition.parameters.is_empty())
    {
        if expander.symbols.is_known(&definition.name)
            && let Some(Symbol::Nonterminal(lhs)) = expander.symbols.resolve(&definition.name)
        {
            expander.definition(lhs, definition, &Scope::default());
        }
    }
    while let Some((lhs, key, arguments, depth)) = expander.instances.pop_front() {
        for definition in expander.symbols.templates[&key].definitions.clone() {
            let scope = Scope::new(definition, &arguments, depth, source);
            expander.definition(lhs, definition, &scope);
        }
    }
    expander.starts();
    expander.symbols.grammar
}

/// The nonterminals that can begin with `error`.
fn recovering<'a>(file: &File, source: &'a Source) -> HashSet<&'a str> {
    let mut begun_by: HashMap<_, Vec<_>> = HashMap::new();
    for definition in &file.definitions {
        for first in definition
            .alternatives
            .iter()
            .filter_map(|alternative| own_name(alternative.items.first()?))
        {
            begun_by.entry(&source[first]).or_default().push(&source[definition.name.span]);
        }
    }
    let (mut found, mut todo) = (HashSet::new(), vec!["error"]);
    while let Some(name) = todo.pop() {
        todo.extend(begun_by.remove(name).into_iter().flatten().filter(|&user| found.insert(user)));
    }
    found
}

impl<'a> Expander<'a> {
    fn starts(&mut self) {
        let first =
            self.file.definitions.iter().find(|definition| definition.parameters.is_empty());
        let default = first.map(|first| &first.name).filter(|_| self.file.starts.is_empty());
        let mut seen = BitSet::new();
        for name in self.file.starts.iter().chain(default) {
            match self.symbols.resolve(name) {
                Some(Symbol::Nonterminal(start)) if seen.insert(start) => {
                    self.symbols.grammar.starts.push(start)
                }
                Some(Symbol::Terminal(_)) if default.is_none() => {
                    self.error(name.span, "the start symbol cannot be a token")
                }
                _ => {}
            }
        }
        if first.is_none() && !self.symbols.diagnostics.has_errors() {
            self.error(self.symbols.source.end(), "the grammar has no rules");
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.symbols.diagnostics.push(Diagnostic::error(span, message));
    }

    fn definition(&mut self, lhs: NonterminalId, definition: &'a Definition, scope: &Scope<'a>) {
        let lhs_use = Use {
            span: definition.name.span,
            name: definition.label.or(Some(definition.name.span)),
        };
        for alternative in &definition.alternatives {
            if let Some(rule) = self.alternative(alternative, Action::Default, scope) {
                self.add_rule(Rule { lhs, lhs_use, ..rule });
            }
        }
    }

    /// A rule whose left side the caller fills in.
    fn alternative(
        &mut self,
        alternative: &'a Alternative,
        default: Action,
        scope: &Scope<'a>,
    ) -> Option<Rule> {
        let prec = alternative.precedence.as_ref().and_then(|name| {
            match scope.argument(&name.key(self.symbols.source)) {
                Some(symbol) => symbol.terminal(),
                None => self.symbols.precedence_token(name),
            }
        });
        let (mut rhs, mut ranking) = (Vec::with_capacity(alternative.items.len()), prec);
        for (at, item) in alternative.items.iter().enumerate() {
            // Leaving out an optional last part is ending the rule, so it takes the rule's precedence.
            let precedence =
                ranking.and_then(|token| self.symbols.grammar.terminals[token].precedence);
            let symbol =
                self.item(item, precedence.filter(|_| at + 1 == alternative.items.len()), scope);
            if prec.is_none() && !self.file.explicit_precedence {
                ranking = symbol.and_then(Symbol::terminal).or(ranking);
            }
            rhs.extend(symbol);
        }
        let uses = alternative
            .items
            .iter()
            .map(|item| Use { span: item.span, name: item.label.or(own_name(item)) });
        let span = alternative.span;
        (rhs.len() == alternative.items.len()).then(|| Rule {
            lhs: NonterminalId::new(0),
            rhs,
            uses: uses.collect(),
            lhs_use: Use { span, name: None },
            names: Default::default(),
            action: alternative.action.map_or(default, Action::Code),
            precedence: ranking.and_then(|token| self.symbols.grammar.terminals[token].precedence),
            prec,
            span,
            is_useful: true,
        })
    }

    fn add_rule(&mut self, rule: Rule) {
        let grammar = &mut self.symbols.grammar;
        let id = grammar.rules.next_id();
        for (at, symbol) in rule.rhs.iter().enumerate() {
            let inner = symbol.nonterminal().map(|inner| &grammar.nonterminals[inner]);
            if let Some(inner) = inner.filter(|inner| inner.origin == Origin::MidRule)
                && let Action::MidRule { parent, position, .. } =
                    &mut grammar.rules[inner.rules[0]].action
            {
                (*parent, *position) = (id, at);
            }
        }
        grammar.nonterminals[rule.lhs].rules.push(id);
        grammar.rules.push(rule);
    }

    fn item(
        &mut self,
        item: &'a Item,
        precedence: Option<Precedence>,
        scope: &Scope<'a>,
    ) -> Option<Symbol> {
        let span = item.span;
        let nonterminal = match &item.kind {
            ItemKind::Symbol(name) => {
                return scope
                    .argument(&name.key(self.symbols.source))
                    .or_else(|| self.symbols.resolve(name));
            }
            ItemKind::Call(name, arguments) => self.instance(name, arguments, span, scope)?,
            ItemKind::Group { tag, alternatives } => self.group(*tag, alternatives, span, scope)?,
            ItemKind::Optional(inner) => {
                let inner = self.item(inner, None, scope)?;
                let name = format!("{}?", self.symbols.grammar.show(inner));
                let value =
                    types::wrapped("option::Option", self.symbols.grammar.value_of(inner), span);
                let nonterminal = helper(name, Origin::Optional, Some(value), span);
                self.piece(Piece::Optional(inner, precedence), nonterminal, precedence, |_| {
                    [(vec![], Action::Absent), (vec![inner], Action::Present)]
                })
            }
            ItemKind::List { item, separator, least } => {
                let (item, separator) = (
                    self.item(item, None, scope),
                    separator.as_ref().map(|s| self.item(s, None, scope)),
                );
                let separator =
                    if let Some(separator) = separator { Some(separator?) } else { None };
                self.list(item?, separator, *least, precedence, span)
            }
            ItemKind::MidRule { tag, code } => {
                let value = tag.and_then(|tag| self.symbols.tags.resolve(tag));
                let (line, column) = (
                    self.symbols.source.line(code.start),
                    code.start - self.symbols.source.line_span(code.start).start,
                );
                let name = format!("{{{line}:{}}}", column + 1);
                let lhs = self.symbols.grammar.nonterminals.push(helper(
                    name,
                    Origin::MidRule,
                    value,
                    span,
                ));
                let action = Action::MidRule { code: *code, parent: RuleId::new(0), position: 0 };
                self.add_rule(bare_rule(lhs, Vec::new(), action, span));
                lhs
            }
        };
        Some(Symbol::Nonterminal(nonterminal))
    }

    fn list(
        &mut self,
        item: Symbol,
        separator: Option<Symbol>,
        least: Least,
        precedence: Option<Precedence>,
        span: Span,
    ) -> NonterminalId {
        let grammar = &self.symbols.grammar;
        let [plus, mut star] = ['+', '*'].map(|sign| {
            let name = match separator {
                Some(separator) => {
                    format!("{} {sign}{sign} {}", grammar.show(item), grammar.show(separator))
                }
                None => format!("{}{sign}", grammar.show(item)),
            };
            let origin = if sign == '+' { Origin::List } else { Origin::Optional };
            helper(
                name,
                origin,
                Some(types::wrapped("vec::Vec", grammar.value_of(item), span)),
                span,
            )
        });
        // An LR parser may complete an optional `x+` before it sees an error, and recovery would then drop the list.
        if (least, separator) == (Least::Zero, None)
            && self
                .recovering
                .get_or_insert_with(|| recovering(self.file, self.symbols.source))
                .contains(grammar.name(item))
        {
            star.origin = Origin::List;
            return self.piece(Piece::Star(item, precedence), star, None, |list| {
                [
                    (vec![], Action::EmptyList),
                    (vec![Symbol::Nonterminal(list), item], Action::NextItem),
                ]
            });
        }
        let plus = self.piece(Piece::List(item, separator), plus, None, |list| {
            let longer = [Symbol::Nonterminal(list)].into_iter().chain(separator).chain([item]);
            [(vec![item], Action::FirstItem), (longer.collect(), Action::NextItem)]
        });
        if least == Least::One {
            return plus;
        }
        // `x*` as an optional `x+` asks for no decision before the first `x`, so it conflicts least.
        let plus = Symbol::Nonterminal(plus);
        self.piece(Piece::Star(plus, precedence), star, precedence, |_| {
            [(vec![], Action::EmptyList), (vec![plus], Action::Default)]
        })
    }

    /// The nonterminal of a piece, which is made with its two rules if the piece is new.
    fn piece(
        &mut self,
        piece: Piece<'a>,
        nonterminal: Nonterminal,
        precedence: Option<Precedence>,
        rules: impl FnOnce(NonterminalId) -> [(Vec<Symbol>, Action); 2],
    ) -> NonterminalId {
        if let Some(&known) = self.pieces.get(&piece) {
            return known;
        }
        let span = nonterminal.span;
        let lhs = self.symbols.grammar.nonterminals.push(nonterminal);
        self.pieces.insert(piece, lhs);
        for (rhs, action) in rules(lhs) {
            self.add_rule(Rule { precedence, ..bare_rule(lhs, rhs, action, span) });
        }
        lhs
    }

    fn group(
        &mut self,
        tag: Option<Span>,
        alternatives: &'a [Alternative],
        span: Span,
        scope: &Scope<'a>,
    ) -> Option<NonterminalId> {
        let rules: Vec<_> = alternatives
            .iter()
            .map(|alternative| self.alternative(alternative, Action::Tuple, scope))
            .collect();
        let rules: Vec<_> = rules.into_iter().collect::<Option<_>>()?;
        let grammar = &self.symbols.grammar;
        let stated = tag
            .and_then(|tag| self.symbols.tags.resolve(tag))
            .map(|value| scope.substitute(&value, grammar));
        let shape = rules.iter().map(|rule| (rule.rhs.clone(), rule.precedence)).collect();
        let plain = rules.iter().all(|rule| rule.action == Action::Tuple);
        let piece =
            plain.then(|| Piece::Group(shape, stated.as_ref().map(|value| value.text.clone())));
        if let Some(&known) = piece.as_ref().and_then(|piece| self.pieces.get(piece)) {
            return Some(known);
        }
        let name = rules
            .iter()
            .map(|rule| grammar.show_all(rule.rhs.iter().copied()))
            .collect::<Vec<_>>()
            .join(" | ");
        let value = stated.or_else(|| types::of_group(grammar, &rules, span));
        let lhs = self.symbols.grammar.nonterminals.push(helper(
            format!("({name})"),
            Origin::Group,
            value,
            span,
        ));
        self.pieces.extend(piece.map(|piece| (piece, lhs)));
        rules.into_iter().for_each(|rule| self.add_rule(Rule { lhs, ..rule }));
        Some(lhs)
    }

    fn instance(
        &mut self,
        name: &'a Name,
        arguments: &'a [Item],
        span: Span,
        scope: &Scope<'a>,
    ) -> Option<NonterminalId> {
        let text = &self.symbols.source[name.span];
        let arguments: Vec<_> =
            arguments.iter().map(|argument| self.item(argument, None, scope)).collect();
        let Some(template) = self.symbols.templates.get(&name.key(self.symbols.source)) else {
            let error =
                Diagnostic::error(name.span, format!("no rule with parameters is called `{text}`"));
            let error = match self.symbols.is_known(name)
                || scope.argument(&name.key(self.symbols.source)).is_some()
            {
                true => error.help("for a group after this symbol, put a space before the `(`"),
                false => self.symbols.suggest(error, text),
            };
            self.symbols.diagnostics.push(error);
            return None;
        };
        let definition = template.definitions[0];
        if definition.parameters.len() != arguments.len() {
            let message = format!(
                "`{text}` takes {} arguments, but is given {}",
                definition.parameters.len(),
                arguments.len()
            );
            self.symbols
                .diagnostics
                .push(Diagnostic::error(span, message).also(definition.name.span, "defined here"));
            return None;
        }
        let arguments: Vec<_> = arguments.into_iter().collect::<Option<_>>()?;
        let piece = Piece::Instance(name.key(self.symbols.source), arguments.clone());
        if let Some(&known) = self.pieces.get(&piece) {
            return Some(known);
        }
        let grammar = &self.symbols.grammar;
        let inner = Scope::new(definition, &arguments, 0, self.symbols.source);
        let value = template.value.as_ref().map(|value| inner.substitute(value, grammar));
        self.instance_count += 1;
        let huge = value.as_ref().is_some_and(|value| value.text.len() > types::MAX_LENGTH);
        if scope.depth == MAX_INSTANCE_DEPTH || self.instance_count > MAX_INSTANCES || huge {
            self.instances.clear();
            let limits = format!(
                "the limits are {MAX_INSTANCES} instances, {MAX_INSTANCE_DEPTH} within each other"
            );
            let error =
                Diagnostic::error(span, format!("`{text}` is used with ever more arguments"));
            self.symbols.diagnostics.push(error.note(limits));
            return None;
        }
        let shown: Vec<_> = arguments.iter().map(|&argument| grammar.show(argument)).collect();
        let instance =
            helper(format!("{text}({})", shown.join(", ")), Origin::Instance, value, span);
        let lhs = self.symbols.grammar.nonterminals.push(instance);
        self.pieces.insert(piece, lhs);
        self.instances.push_back((lhs, name.key(self.symbols.source), arguments, scope.depth + 1));
        Some(lhs)
    }
}

impl<'a> Scope<'a> {
    fn new(
        definition: &Definition,
        arguments: &[Symbol],
        depth: usize,
        source: &'a Source,
    ) -> Self {
        let parameters = definition.parameters.iter().map(|parameter| parameter.key(source));
        Scope { arguments: parameters.zip(arguments.iter().copied()).collect(), depth }
    }

    fn argument(&self, key: &Key) -> Option<Symbol> {
        self.arguments.iter().find(|(parameter, _)| parameter == key).map(|&(_, symbol)| symbol)
    }

    /// In a type, a parameter stands for the type of its argument.
    fn substitute(&self, value: &Type, grammar: &Grammar) -> Type {
        let words = support::code::tokens(&value.text, 0).map(|token| {
            let word = &value.text[token.span.range()];
            match self.argument(&Key::Identifier(word)) {
                Some(symbol) => types::text(grammar.value_of(symbol)),
                None => word,
            }
        });
        Type { text: words.collect(), span: value.span }
    }
}

/// `$item` also finds `item?` and `item*`.
fn own_name(item: &Item) -> Option<Span> {
    match &item.kind {
        ItemKind::Symbol(name) | ItemKind::Call(name, _) => {
            name.is_identifier().then_some(name.span)
        }
        ItemKind::Optional(item) | ItemKind::List { item, .. } => own_name(item),
        ItemKind::Group { .. } | ItemKind::MidRule { .. } => None,
    }
}

fn helper(mut name: String, origin: Origin, value: Option<Type>, span: Span) -> Nonterminal {
    // Names hold the names of their parts, and so could double at each level.
    if name.len() > 200 {
        name = format!("{}…@{}", &name[..name.floor_char_boundary(100)], span.start);
    }
    Nonterminal { name, origin, value, rules: Vec::new(), span }
}

fn bare_rule(lhs: NonterminalId, rhs: Vec<Symbol>, action: Action, span: Span) -> Rule {
    let place = Use { span, name: None };
    Rule {
        lhs,
        uses: vec![place; rhs.len()],
        rhs,
        lhs_use: place,
        names: Default::default(),
        action,
        precedence: None,
        prec: None,
        span,
        is_useful: true,
    }
}
