//! Which symbol each spelling means, from the declarations and the left sides of the rules.

use rustc_hash::{FxHashMap, FxHashSet};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span, sort};

use super::types::Tags;
use super::{
    Grammar, Nonterminal, Origin, Precedence, Spelling, Symbol, Terminal, TerminalId, Type,
};
use crate::reader::syntax::{Declared, Definition, File, Key, Name, Role};
use crate::warnings;

/// A token's number must fit in 16 bits.
const MAX_TERMINALS: usize = 65_000;

/// A rule with parameters.
#[derive(Default)]
pub struct Template<'a> {
    pub definitions: Vec<&'a Definition>,
    pub value: Option<Type>,
}

pub struct Symbols<'a> {
    pub grammar: Grammar,
    pub templates: FxHashMap<Key<'a>, Template<'a>>,
    pub tags: Tags<'a>,
    pub source: &'a Source,
    pub diagnostics: &'a mut Diagnostics,
    known: FxHashMap<Key<'a>, Symbol>,
    /// Undefined names that have been reported.
    undefined: FxHashSet<Key<'a>>,
}

impl<'a> Symbols<'a> {
    pub fn declare(
        file: &'a File,
        source: &'a Source,
        diagnostics: &'a mut Diagnostics,
    ) -> Symbols<'a> {
        let (terminals, nonterminals, rules) = (IndexVec::new(), IndexVec::new(), IndexVec::new());
        let grammar = Grammar {
            terminals,
            nonterminals,
            rules,
            starts: Vec::new(),
            settings: file.settings.clone(),
        };
        let (templates, known) = Default::default();
        let undefined = file.unread.iter().map(|&span| Key::Identifier(&source[span])).collect();
        let mut symbols = Symbols {
            grammar,
            templates,
            tags: Tags::new(file, source),
            source,
            diagnostics,
            known,
            undefined,
        };
        for (name, spellings) in [
            ("$end", &["YYEOF"][..]),
            ("error", &["error", "YYerror"]),
            ("$undefined", &["YYUNDEF"]),
        ] {
            let id = symbols.add_terminal(name.into(), Spelling::BuiltIn, Span::default());
            symbols.known.extend(
                spellings.iter().map(|&name| (Key::Identifier(name), Symbol::Terminal(id))),
            );
        }

        // An alias may be used before the line that gives it.
        let lines =
            |role: fn(Role) -> bool| file.declarations.iter().filter(move |line| role(line.role));
        lines(|role| role == Role::Token)
            .flat_map(|line| &line.symbols)
            .for_each(|token| symbols.token(token));
        for (level, line) in (1..).zip(&file.declarations) {
            if let Role::Precedence(associativity) = line.role {
                line.symbols.iter().for_each(|token| {
                    symbols.rank(&token.name, Precedence { level, associativity })
                });
            }
        }
        file.definitions.iter().for_each(|definition| symbols.define(definition));
        for line in &file.declarations {
            line.symbols.iter().for_each(|declared| symbols.give_type(declared, line.role));
        }
        symbols
    }

    /// The symbol that a rule names. An undefined one is reported, once.
    pub fn resolve(&mut self, name: &Name) -> Option<Symbol> {
        if let Some(&symbol) = self.known.get(&name.key(self.source)) {
            return Some(symbol);
        }
        let text = &self.source[name.span];
        if !name.is_identifier() {
            return Some(Symbol::Terminal(self.terminal(name)));
        }
        if self.undefined.insert(name.key(self.source)) && !self.diagnostics.is_full() {
            let error = if self.templates.contains_key(&name.key(self.source)) {
                Diagnostic::error(
                    name.span,
                    format!("`{text}` has parameters, and needs arguments"),
                )
                .help(format!("write `{text}(…)`, with no space before the `(`"))
            } else {
                self.suggest(
                    Diagnostic::error(
                        name.span,
                        format!("`{text}` is neither a token nor defined by a rule"),
                    ),
                    text,
                )
            };
            self.diagnostics.push(error);
        }
        None
    }

    pub fn is_known(&self, name: &Name) -> bool {
        self.known.contains_key(&name.key(self.source))
    }

    pub fn suggest(&self, diagnostic: Diagnostic, misspelt: &str) -> Diagnostic {
        let nonterminals =
            self.grammar.nonterminals.iter().map(|nonterminal| nonterminal.name.as_str());
        let terminals = self.grammar.terminals.iter().map(|terminal| terminal.name.as_str());
        let mut templates: Vec<_> =
            self.templates.values().map(|template| template.definitions[0].name.span).collect();
        sort::by_key(&mut templates, |span| span.start as usize);
        let templates = templates.into_iter().map(|span| &self.source[span]);
        diagnostic.suggest(misspelt, nonterminals.chain(terminals).chain(templates))
    }

    /// The token after `%prec`. As in Bison, naming it there is enough to declare it.
    pub fn precedence_token(&mut self, name: &Name) -> Option<TerminalId> {
        let text = &self.source[name.span];
        if !self.is_known(name) && name.is_identifier() {
            let message = format!("`{text}` is not in any precedence line");
            self.diagnostics.push(self.suggest(
                Diagnostic::warning(warnings::UNDEFINED_SYMBOL, name.span, message),
                text,
            ));
            self.terminal(name);
        }
        let terminal = self.resolve(name)?.terminal();
        if terminal.is_none() {
            self.diagnostics.push(Diagnostic::error(
                name.span,
                format!("`%prec` takes a token, but `{text}` is defined by a rule"),
            ));
        }
        terminal
    }

    fn add_terminal(&mut self, name: String, spelling: Spelling, span: Span) -> TerminalId {
        if self.grammar.terminals.len() == MAX_TERMINALS {
            self.diagnostics.push(Diagnostic::error(
                span,
                format!("there are more tokens than the limit of {MAX_TERMINALS}"),
            ));
        }
        self.grammar.terminals.push(Terminal {
            name,
            spelling,
            alias: None,
            value: None,
            precedence: None,
            span,
        })
    }

    /// The terminal of this name, which is added if new. No rule has this name.
    fn terminal(&mut self, name: &Name) -> TerminalId {
        if let Some(&Symbol::Terminal(id)) = self.known.get(&name.key(self.source)) {
            return id;
        }
        let spelling = match name.key(self.source) {
            Key::Identifier(word) => Spelling::Named(word.to_owned()),
            Key::Character(c) => Spelling::Character(c),
            Key::String(_) => Spelling::String,
        };
        let id = self.add_terminal(self.source[name.span].to_owned(), spelling, name.span);
        self.known.insert(name.key(self.source), Symbol::Terminal(id));
        id
    }

    fn token(&mut self, token: &Declared) {
        if let (Some(0), Key::Identifier(word)) = (token.number, token.name.key(self.source)) {
            self.known.insert(token.name.key(self.source), Symbol::Terminal(TerminalId::END));
            self.grammar.terminals[TerminalId::END].spelling = Spelling::Named(word.to_owned());
        }
        let id = self.terminal(&token.name);
        let Some(name) = token.alias else { return };
        let Key::String(alias) = name.key(self.source) else { return };
        match *self.known.entry(name.key(self.source)).or_insert(Symbol::Terminal(id)) {
            Symbol::Terminal(other) if other != id => {
                let first = &self.grammar.terminals[other];
                let message = format!(
                    "{alias:?} is already the alias of `{}`, and goes on meaning that",
                    first.name
                );
                self.diagnostics.push(
                    Diagnostic::warning(warnings::REDECLARED, name.span, message)
                        .also(first.span, ""),
                );
            }
            _ => _ = self.grammar.terminals[id].alias.get_or_insert(alias),
        }
    }

    fn rank(&mut self, name: &Name, precedence: Precedence) {
        let id = self.terminal(name);
        if self.grammar.terminals[id].precedence.replace(precedence).is_some() {
            let message = format!("`{}` is given a precedence twice", &self.source[name.span]);
            self.diagnostics.push(
                Diagnostic::error(name.span, message)
                    .help("for a prefix operator, use a new name and `%prec`"),
            );
        }
    }

    fn define(&mut self, definition: &'a Definition) {
        let (key, span) = (definition.name.key(self.source), definition.name.span);
        let name = &self.source[span];
        let first = self.templates.get(&key).map(|template| template.definitions[0]);
        let clash = match self.known.get(&key) {
            Some(&Symbol::Terminal(id)) => {
                let error = Diagnostic::error(
                    span,
                    format!("`{name}` is a token, so no rule can define it"),
                );
                let declared = self.grammar.terminals[id].span;
                return self.diagnostics.push(if id.is_declared() {
                    error.also(declared, "declared here")
                } else {
                    error
                });
            }
            Some(&Symbol::Nonterminal(id)) => {
                (!definition.parameters.is_empty()).then(|| self.grammar.nonterminals[id].span)
            }
            None => first
                .filter(|first| first.parameters.len() != definition.parameters.len())
                .map(|first| first.name.span),
        };
        if let Some(first) = clash {
            let error =
                Diagnostic::error(span, format!("`{name}` is defined again with other parameters"));
            self.diagnostics.push(error.also(first, "first defined here"));
        } else if !definition.parameters.is_empty() {
            self.templates.entry(key).or_default().definitions.push(definition);
        } else if !self.known.contains_key(&key) {
            self.add_named(&definition.name);
        }
    }

    fn add_named(&mut self, name: &Name) {
        let text = self.source[name.span].to_owned();
        let nonterminal = Nonterminal {
            name: text,
            origin: Origin::Named,
            value: None,
            rules: Vec::new(),
            span: name.span,
        };
        self.known.insert(
            name.key(self.source),
            Symbol::Nonterminal(self.grammar.nonterminals.push(nonterminal)),
        );
    }

    fn give_type(&mut self, declared: &Declared, role: Role) {
        let (name, text) = (&declared.name, &self.source[declared.name.span]);
        let slot = if let Some(template) = self.templates.get_mut(&name.key(self.source)) {
            &mut template.value
        } else {
            if !self.is_known(name) && name.is_identifier() {
                if self.undefined.contains(&name.key(self.source)) {
                    return;
                }
                if role != Role::Nonterminal {
                    let message = format!(
                        "`{text}` is given a type, but is neither a token nor defined by a rule"
                    );
                    let warning =
                        Diagnostic::warning(warnings::UNDEFINED_SYMBOL, name.span, message);
                    let many = self.diagnostics.iter().nth(Diagnostics::MAX_SHOWN).is_some();
                    return self.diagnostics.push(if many {
                        warning
                    } else {
                        self.suggest(warning, text)
                    });
                }
                self.add_named(name);
            }
            match self.resolve(name) {
                Some(Symbol::Nonterminal(id)) => &mut self.grammar.nonterminals[id].value,
                Some(Symbol::Terminal(id)) if role != Role::Nonterminal => {
                    &mut self.grammar.terminals[id].value
                }
                _ => {
                    return self.diagnostics.push(Diagnostic::error(
                        name.span,
                        format!("`{text}` is a token, not a nonterminal"),
                    ));
                }
            }
        };
        let Some(value) = declared.tag.and_then(|tag| self.tags.resolve(tag)) else { return };
        let Some(first) = slot else { return *slot = Some(value) };
        if first.text != value.text {
            let error = Diagnostic::error(name.span, format!("`{text}` is given a second type"));
            self.diagnostics.push(error.also(first.span, "the first"));
        }
    }
}
