//! `--parse`: runs a method's tables on some input, and builds the tree of the grammar as written.

pub mod lexer;
pub mod print;
pub mod words;

use support::{BitSet, Diagnostic, Diagnostics, Idx, IndexVec, Span, index_type};

use crate::grammar::{Grammar, RuleId, Symbol, TerminalId};
use crate::method::Tables;
use crate::runtime::{self, Infallible, Lexeme, Log, ParseError, Unhandled};

index_type!(pub struct NodeId);

/// A token of the input.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub terminal: TerminalId,
    pub span: Span,
}

impl Lexeme for Word {
    fn kind(&self) -> u16 {
        self.terminal.index() as u16
    }
}

pub type Words = std::vec::IntoIter<Result<(usize, Word, usize), Box<Diagnostic>>>;
pub type Input = runtime::Input<Words, Word, Box<Diagnostic>, Infallible, ()>;

#[derive(Debug)]
pub enum Node {
    Token(Word),
    Rule(RuleId, Vec<NodeId>),
}

/// What a method records as it parses.
pub struct Run<'a> {
    pub grammar: &'a Grammar,
    pub nodes: IndexVec<NodeId, Node>,
    /// With `--trace`: the stack, the input and the action at each step.
    pub steps: Option<Vec<[String; 3]>>,
}

/// How much of the stack and of the input a step of the trace shows.
pub const TRACE_WIDTH: usize = 8;

impl Run<'_> {
    /// A leaf for what `Input::shift` gave; for `None`, the token `error`.
    pub fn token(&mut self, word: Option<Word>) -> NodeId {
        self.nodes.push(Node::Token(
            word.unwrap_or(Word { terminal: TerminalId::ERROR, span: Span::default() }),
        ))
    }

    pub fn reduce(&mut self, rule: RuleId, children: Vec<NodeId>) -> NodeId {
        self.nodes.push(Node::Rule(rule, children))
    }

    pub fn symbol(&self, node: NodeId) -> Symbol {
        match &self.nodes[node] {
            Node::Token(word) => Symbol::Terminal(word.terminal),
            Node::Rule(rule, _) => Symbol::Nonterminal(self.grammar.rules[*rule].lhs),
        }
    }

    /// Records a step that is about to be taken, if a trace is wanted. `stack` goes from the top down.
    pub fn trace(
        &mut self,
        input: &Input,
        stack: impl Iterator<Item = NodeId>,
        action: impl FnOnce(&Grammar) -> String,
    ) {
        if self.steps.is_none() {
            return;
        }
        let grammar = self.grammar;
        let clipped = |symbols: &mut dyn Iterator<Item = Symbol>| {
            let mut shown: Vec<_> =
                symbols.take(TRACE_WIDTH).map(|symbol| grammar.show(symbol)).collect();
            shown.extend(symbols.next().map(|_| "…".to_owned()));
            shown
        };
        let mut below = clipped(&mut stack.map(|node| self.symbol(node)));
        below.reverse();
        let unread = input
            .tokens
            .as_slice()
            .iter()
            .map(|word| word.as_ref().map_or(TerminalId::INVALID, |word| word.1.terminal));
        let ahead = input
            .token
            .map(|word| word.terminal)
            .into_iter()
            .chain(unread)
            .chain([TerminalId::END]);
        let step =
            [below.join(" "), clipped(&mut ahead.map(Symbol::Terminal)).join(" "), action(grammar)];
        self.steps.get_or_insert_default().push(step);
    }

    pub fn rules_used(&self) -> BitSet<RuleId> {
        self.nodes
            .iter()
            .filter_map(|node| if let Node::Rule(rule, _) = node { Some(*rule) } else { None })
            .collect()
    }
}

/// What errors call the tokens. They do so by `&'static str`, as generated parsers can; a command asks once.
pub fn names(grammar: &Grammar) -> &'static [&'static str] {
    grammar.display_names().into_iter().map(|name| &*name.leak()).collect::<Vec<_>>().leak()
}

/// Parses, and gives the root of the tree if there is one.
pub fn parse(
    tables: &dyn Tables,
    start: usize,
    words: Vec<Result<Word, Diagnostic>>,
    names: &'static [&'static str],
    run: &mut Run,
    diagnostics: &mut Diagnostics,
) -> Option<NodeId> {
    let spanned = |word: Word| (word.span.start as usize, word, word.span.end as usize);
    let words: Vec<_> = words.into_iter().map(|word| word.map(spanned).map_err(Box::new)).collect();
    let log = Log::new(names, run.grammar.settings.limits.errors as usize, Unhandled::FindMore);
    let mut input = Input::new(words.into_iter(), log);
    let root = tables.interpret(start, &mut input, run);
    let parsed = input.finish(root);
    diagnostics.extend(parsed.errors.into_iter().map(|error| {
        let span = error.span().unwrap_or_default().into();
        match error {
            ParseError::Lexer(diagnostic) => *diagnostic,
            ParseError::Syntax(error) => Diagnostic::error(span, format!("{error:#}")),
            ParseError::TooDeep(at, limit) => Diagnostic::error(
                span,
                format!("{:#}", ParseError::<Infallible>::TooDeep(at, limit)),
            ),
            ParseError::Rejected(_) => Diagnostic::error(span, "the input was rejected"),
        }
    }));
    parsed.value
}
