//! A `.y` file as it is written, before names are resolved and EBNF is expanded.

use support::{Source, Span};

use super::tokens::unquote;
use crate::grammar::{Associativity, Settings};

#[derive(Debug, Default)]
pub struct File {
    pub declarations: Vec<Declaration>,
    pub starts: Vec<Name>,
    pub definitions: Vec<Definition>,
    pub settings: Settings,
    /// `%no-default-prec`: only `%prec` gives a rule a precedence.
    pub explicit_precedence: bool,
    /// Names in the parts that could not be read. Calling them undefined would be an echo.
    pub unread: Vec<Span>,
}

/// A symbol as it is spelled.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Identifier,
    Character(char),
    String,
}

/// What is equal for all spellings of one symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Identifier(&'a str),
    Character(char),
    String(String),
}

impl Name {
    pub fn key(self, source: &Source) -> Key<'_> {
        match self.form {
            Form::Identifier => Key::Identifier(&source[self.span]),
            Form::Character(c) => Key::Character(c),
            Form::String => Key::String(unquote(&source[self.span]).expect("it has been read")),
        }
    }

    pub fn is_identifier(self) -> bool {
        self.form == Form::Identifier
    }
}

/// A line such as `%token <T> A "a" B`.
#[derive(Debug)]
pub struct Declaration {
    pub role: Role,
    pub symbols: Vec<Declared>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Token,
    Nonterminal,
    Type,
    Precedence(Associativity),
}

#[derive(Debug)]
pub struct Declared {
    pub name: Name,
    pub tag: Option<Span>,
    pub number: Option<u32>,
    pub alias: Option<Name>,
}

/// `name(parameters)[label]: alternative | … ;`
#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub label: Option<Span>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub struct Alternative {
    pub span: Span,
    pub items: Box<[Item]>,
    pub action: Option<Span>,
    pub precedence: Option<Name>,
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
    pub label: Option<Span>,
}

#[derive(Debug)]
pub enum ItemKind {
    Symbol(Name),
    /// A rule with parameters, and its arguments.
    Call(Name, Box<[Item]>),
    Group {
        tag: Option<Span>,
        alternatives: Box<[Alternative]>,
    },
    Optional(Box<Item>),
    List {
        item: Box<Item>,
        separator: Option<Box<Item>>,
        least: Least,
    },
    MidRule {
        tag: Option<Span>,
        code: Span,
    },
}

/// The fewest items that a list has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Least {
    Zero,
    One,
}
