//! The grammar in plain BNF, which every method starts from.
//!
//! EBNF, mid-rule actions and rules with parameters have become nonterminals of their own, each of
//! which remembers its [`Origin`]. No rule is added for the start symbols.

mod expand;
mod locate;
mod settings;
mod symbols;
pub mod types;
mod useless;

use support::{Diagnostic, Diagnostics, Idx, IndexVec, Source, Span, index_type};

use crate::reader;
pub use settings::{Expectation, Settings, Valued};

index_type!(pub struct TerminalId);
index_type!(pub struct NonterminalId);
index_type!(
    /// In the order of the file, so the lower wins a reduce/reduce conflict.
    pub struct RuleId
);

impl TerminalId {
    pub const END: TerminalId = TerminalId(0);
    pub const ERROR: TerminalId = TerminalId(1);
    /// What the parser sees of a lexical error, or of a character that the grammar never names.
    pub const INVALID: TerminalId = TerminalId(2);

    /// Whether the file declares it, rather than its being one of the three above.
    pub fn is_declared(self) -> bool {
        self > TerminalId::INVALID
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    pub fn terminal(self) -> Option<TerminalId> {
        if let Symbol::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    pub fn nonterminal(self) -> Option<NonterminalId> {
        if let Symbol::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub terminals: IndexVec<TerminalId, Terminal>,
    pub nonterminals: IndexVec<NonterminalId, Nonterminal>,
    /// All the rules, the useless ones too. Methods use [`Grammar::useful_rules`] and [`Nonterminal::rules`].
    pub rules: IndexVec<RuleId, Rule>,
    /// Never empty.
    pub starts: Vec<NonterminalId>,
    pub settings: Settings,
}

#[derive(Clone, Debug)]
pub struct Terminal {
    /// As declared: `NUM`, `'+'`, `$end`.
    pub name: String,
    pub spelling: Spelling,
    /// Without its quotes.
    pub alias: Option<String>,
    pub value: Option<Type>,
    pub precedence: Option<Precedence>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// A variant of `Token`. The end of input has one if a token is numbered 0.
    Named(String),
    Character(char),
    /// A string that is no token's alias.
    String,
    BuiltIn,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// For all but [`Origin::Named`], what the rule says: `item*`, `list(NUM)`.
    pub name: String,
    pub origin: Origin,
    pub value: Option<Type>,
    /// Its useful rules.
    pub rules: Vec<RuleId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Named,
    /// A rule with parameters, given its arguments.
    Instance,
    /// `x?`, and `x*` as an optional `x+`.
    Optional,
    Group,
    /// `x+` and `x ++ s`
    List,
    MidRule,
}

/// A type as text, which is Rust if the file is ever to be generated from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// How each symbol of `rhs` is written.
    pub uses: Vec<Use>,
    pub lhs_use: Use,
    pub names: locate::Names,
    pub action: Action,
    pub precedence: Option<Precedence>,
    /// The token after `%prec`.
    pub prec: Option<TerminalId>,
    /// The right side, without its action.
    pub span: Span,
    /// Reachable from a start symbol, and deriving some string of tokens.
    pub is_useful: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub span: Span,
    /// What `$name` finds it by: its label, or else its own name.
    pub name: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// None is written.
    Default,
    /// With its braces.
    Code(Span),
    /// Code that sees the first `position` symbols of `parent`. Its own rule is empty.
    MidRule {
        code: Span,
        parent: RuleId,
        position: usize,
    },
    /// The values of EBNF: `None`, `Some($1)`, `vec![]`, `vec![$1]`, `$1` with the last symbol pushed,
    /// and the tuple of all typed symbols.
    Absent,
    Present,
    EmptyList,
    FirstItem,
    NextItem,
    Tuple,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Precedence {
    /// Later lines bind more tightly.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Associativity {
    Left,
    Right,
    /// `%nonassoc`
    Neither,
    /// `%precedence`
    Unstated,
}

/// What precedence makes of a choice between a token and a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Verdict {
    Shift,
    Reduce,
    Error,
}

impl Grammar {
    /// Reads a `.y` file. `None` comes with an error.
    pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<Grammar> {
        let file = reader::read(source, diagnostics)?;
        let mut grammar = expand::expand(&file, source, diagnostics);
        if diagnostics.has_errors() {
            return None;
        }
        useless::mark(&mut grammar, diagnostics);
        types::complete(&mut grammar, &file, source);
        (!diagnostics.has_errors()).then_some(grammar)
    }

    pub fn useful_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> + Clone {
        self.rules.entries().filter(|(_, rule)| rule.is_useful)
    }

    /// Yacc's way to settle a shift/reduce conflict, or `None` where it stays one.
    pub fn settle(&self, rule: Option<Precedence>, token: TerminalId) -> Option<Verdict> {
        let (rule, token) = (rule?, self.terminals[token].precedence?);
        match (token.level.cmp(&rule.level), token.associativity) {
            (std::cmp::Ordering::Greater, _) => Some(Verdict::Shift),
            (std::cmp::Ordering::Less, _) => Some(Verdict::Reduce),
            (_, Associativity::Left) => Some(Verdict::Reduce),
            (_, Associativity::Right) => Some(Verdict::Shift),
            (_, Associativity::Neither) => Some(Verdict::Error),
            (_, Associativity::Unstated) => None,
        }
    }

    pub fn has_error_rules(&self) -> bool {
        self.useful_rules().any(|(_, rule)| rule.rhs.contains(&Symbol::Terminal(TerminalId::ERROR)))
    }

    /// For the methods in which the end of input can only end the input.
    pub fn refuse_end_in_rules(&self, method: &str, diagnostics: &mut Diagnostics) -> Option<()> {
        let mut uses = self.useful_rules().flat_map(|(_, rule)| rule.rhs.iter().zip(&rule.uses));
        let Some((_, place)) = uses.find(|(symbol, _)| {
            matches!(symbol.terminal(), Some(TerminalId::END | TerminalId::INVALID))
        }) else {
            return Some(());
        };
        let message = format!(
            "under `%method {method}`, a rule can name neither the end of input nor `YYUNDEF`"
        );
        diagnostics.push(
            Diagnostic::error(place.span, message)
                .note("the parser checks for the end after the start symbol"),
        );
        None
    }

    pub fn value_of(&self, symbol: Symbol) -> Option<&Type> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal].value.as_ref(),
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].value.as_ref(),
        }
    }

    /// The symbols whose values a rule's action sees: for a mid-rule action, those before it.
    pub fn seen_by(&self, rule: RuleId) -> &[Symbol] {
        match self.rules[rule].action {
            Action::MidRule { parent, position, .. } => &self.rules[parent].rhs[..position],
            _ => &self.rules[rule].rhs,
        }
    }

    /// As declared, which is how JSON spells it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// As messages and reports spell it: by its alias, if it has one.
    pub fn show(&self, symbol: Symbol) -> String {
        match symbol.terminal().and_then(|terminal| self.terminals[terminal].alias.as_ref()) {
            Some(alias) => format!("{alias:?}"),
            None => self.name(symbol).to_owned(),
        }
    }

    pub fn show_token(&self, terminal: TerminalId) -> String {
        self.show(Symbol::Terminal(terminal))
    }

    pub fn show_all(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        symbols.into_iter().map(|symbol| self.show(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// A few of the tokens, and how many more there are.
    pub fn show_some(&self, mut tokens: impl Iterator<Item = TerminalId>) -> String {
        let shown: Vec<_> = tokens.by_ref().take(6).map(|token| self.show_token(token)).collect();
        match tokens.count() {
            0 => shown.join(", "),
            more => format!("{} and {more} more", shown.join(", ")),
        }
    }

    /// `sum: sum "+" term`
    pub fn show_rule(&self, rule: RuleId) -> String {
        let rule = &self.rules[rule];
        let rhs = if rule.rhs.is_empty() {
            "%empty".into()
        } else {
            self.show_all(rule.rhs.iter().copied())
        };
        format!("{}: {rhs}", self.nonterminals[rule.lhs].name)
    }

    /// What a syntax error calls each terminal, in the order of their numbers.
    pub fn display_names(&self) -> Vec<String> {
        let name =
            |(id, terminal): (TerminalId, &Terminal)| match (&terminal.alias, &terminal.spelling) {
                _ if id.index() == 0 => "end of input".to_owned(),
                (Some(alias), _) => alias.clone(),
                (None, Spelling::Character(c)) => c.to_string(),
                (None, _) => terminal.name.trim_matches('"').to_owned(),
            };
        self.terminals.entries().map(name).collect()
    }
}
