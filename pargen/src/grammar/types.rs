//! The types of symbols: from tags, from `%union`, from `api.value.type`, and those of EBNF.

use std::collections::HashMap;

use support::code::{self, TokenKind, one_line};
use support::{Source, Span};

use super::{Action, Grammar, Origin, Rule, Spelling, Symbol, Type};
use crate::reader::references::{self, Sigil, Target};
use crate::reader::syntax::File;

/// The longest type that rules with parameters may build.
pub(super) const MAX_LENGTH: usize = 10_000;

/// Reads a tag as the member of a `%union { name: Type, … }`, or else as a type.
pub(super) struct Tags<'a> {
    source: &'a Source,
    members: HashMap<&'a str, String>,
}

impl<'a> Tags<'a> {
    pub fn new(file: &File, source: &'a Source) -> Tags<'a> {
        let members = file.settings.unions.iter().flat_map(|&body| fields(&source[body])).flatten();
        Tags { source, members: members.collect() }
    }

    /// `<>` and `<()>` give no type.
    pub fn resolve(&self, tag: Span) -> Option<Type> {
        let text = one_line(&self.source[tag]);
        let text = self.members.get(text.as_str()).cloned().unwrap_or(text);
        let text = borrowing_input(text);
        (!matches!(text.as_str(), "" | "()")).then_some(Type { text, span: tag })
    }
}

/// As in a scanner, a reference without a lifetime is one to the input. In a function's type it may stay so.
fn borrowing_input(text: String) -> String {
    let is_function = || text.to_lowercase().contains("fn") && text.contains('(');
    if !text.contains('&') || is_function() || text.ends_with('&') {
        return text;
    }
    let later = text.split('&').skip(1).map(|part| {
        format!("&{}{part}", if part.trim_start().starts_with('\'') { "" } else { "'input " })
    });
    text.split('&').take(1).map(str::to_owned).chain(later).collect()
}

pub fn is_primitive(name: &str) -> bool {
    "bool char u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64"
        .split(' ')
        .any(|known| known == name)
}

/// Splits `name: Type, name: Type`. A part of another form, such as a C declaration, is `None`.
pub fn fields(text: &str) -> Vec<Option<(&str, String)>> {
    let (mut parts, mut depth, mut start) = (Vec::new(), 0usize, 0);
    for token in code::tokens(text, 0) {
        match token.kind {
            TokenKind::Punctuation('<' | '(' | '[' | '{') => depth += 1,
            TokenKind::Punctuation('>') if text[..token.span.start as usize].ends_with('-') => {}
            TokenKind::Punctuation('>' | ')' | ']' | '}') => depth = depth.saturating_sub(1),
            TokenKind::Punctuation(',' | ';') if depth == 0 => {
                parts.push(&text[start..token.span.start as usize]);
                start = token.span.end as usize;
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts.into_iter().filter(|part| !one_line(part).is_empty()).map(field).collect()
}

fn field(part: &str) -> Option<(&str, String)> {
    let mut tokens = code::tokens(part, 0).filter(|token| !token.is_trivia());
    let name = tokens
        .find(|token| &part[token.span.range()] != "mut")
        .filter(|token| token.kind == TokenKind::Word)?;
    let colon = tokens.next().filter(|token| token.kind == TokenKind::Punctuation(':'))?;
    let value = &part[colon.span.end as usize..];
    (!value.starts_with(':')).then(|| (&part[name.span.range()], one_line(value)))
}

pub fn text(value: Option<&Type>) -> &str {
    value.map_or("()", |value| &value.text)
}

/// By its full path, since the user's code may have an `Option` or a `Vec` of its own.
pub(super) fn wrapped(wrapper: &str, inner: Option<&Type>, span: Span) -> Type {
    Type { text: format!("::std::{wrapper}<{}>", text(inner)), span }
}

/// The tuple of the typed symbols, or the only one, if all alternatives agree on it and none has code.
pub(super) fn of_group(grammar: &Grammar, rules: &[Rule], span: Span) -> Option<Type> {
    let mut tuples = rules.iter().map(|rule| {
        let parts: Vec<_> = rule
            .rhs
            .iter()
            .filter_map(|&symbol| Some(grammar.value_of(symbol)?.text.as_str()))
            .collect();
        match parts[..] {
            _ if rule.action != Action::Tuple => None,
            [] => None,
            [only] => Some(only.to_owned()),
            _ => Some(format!("({})", parts.join(", "))),
        }
    });
    let text = tuples.next()??;
    (text.len() <= MAX_LENGTH && tuples.all(|other| other.as_ref() == Some(&text)))
        .then_some(Type { text, span })
}

/// `api.value.type` is the type of every nonterminal that has no other.
pub(super) fn give_default(grammar: &mut Grammar) {
    let default = default_type(grammar);
    for nonterminal in
        grammar.nonterminals.iter_mut().filter(|nonterminal| nonterminal.value.is_none())
    {
        nonterminal.value = default.clone();
    }
}

fn default_type(grammar: &Grammar) -> Option<Type> {
    grammar
        .settings
        .value_type
        .as_ref()
        .map(|value| Type { text: one_line(&value.text), span: value.span })
}

/// Adds the types that only the actions show: `$<T>$` types a mid-rule action, and a token has the
/// default type if an action takes its value.
pub(super) fn complete(grammar: &mut Grammar, file: &File, source: &Source) {
    let (tags, default) = (Tags::new(file, source), default_type(grammar));
    for id in grammar.rules.ids() {
        let (rule, mut read) = (&grammar.rules[id], Vec::new());
        let lhs = rule.lhs;
        match rule.action {
            Action::Code(code) | Action::MidRule { code, .. } => {
                let mid_rule = grammar.nonterminals[lhs].origin == Origin::MidRule;
                if !mid_rule && default.is_none() {
                    continue;
                }
                for reference in references::find(source, code)
                    .filter(|reference| reference.sigil == Sigil::Value)
                {
                    if let Ok(Some(position)) = grammar.locate(id, &reference, source) {
                        read.push(grammar.seen_by(id)[position]);
                    } else if reference.target == Target::Result
                        && grammar.nonterminals[lhs].value.is_none()
                    {
                        grammar.nonterminals[lhs].value =
                            reference.tag.and_then(|tag| tags.resolve(tag)).or(default.clone());
                    }
                }
            }
            Action::Default
                if default.is_some()
                    && rule.rhs.len() == 1
                    && grammar.nonterminals[lhs].value.is_some() =>
            {
                read.push(rule.rhs[0])
            }
            _ => {}
        }
        for terminal in read.into_iter().filter_map(Symbol::terminal) {
            let terminal = &mut grammar.terminals[terminal];
            if terminal.value.is_none() && matches!(terminal.spelling, Spelling::Named(_)) {
                terminal.value = default.clone();
            }
        }
    }
}
