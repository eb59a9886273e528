//! Recursive descent over a pattern.

mod class;
mod definitions;
mod errors;

use std::collections::HashMap;

use support::{Diagnostic, Diagnostics, Source, Span};

#[cfg(feature = "cli")]
use super::written::Written;
use super::{CharSet, Node, NodeId, Pattern, Patterns, Symbol};
use crate::limits;
use crate::spec::{Definition, Mode, Spec};
pub use class::{numeric_escape, posix_class_length};
use definitions::Suspended;

const LINE_FEED: Symbol = 0x0a;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Flags {
    caseless: bool,
    dot_all: bool,
    spaced: bool,
}

pub(super) struct Parser<'a> {
    source: &'a Source,
    mode: Mode,
    flags: Flags,
    at: usize,
    end: usize,
    spec: &'a Spec,
    /// Each definition, and whether it has been used.
    definitions: HashMap<&'a str, (&'a Definition, bool)>,
    parsed: HashMap<(Span, Flags), NodeId>,
    suspended: Vec<Suspended>,
    /// Of `suspended`, so many belong to enclosing definitions in brackets, and cannot resume yet.
    floor: usize,
    rule: Span,
    in_trail: bool,
    depth: usize,
    /// The size of the rules so far, and the work done on them.
    size: usize,
    steps: usize,
    patterns: Patterns,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, spec: &'a Spec, diagnostics: &mut Diagnostics) -> Parser<'a> {
        let mut definitions: HashMap<_, (&Definition, _)> = HashMap::new();
        for definition in &spec.definitions {
            let name = &source[definition.name];
            match definitions.get(name) {
                None => _ = definitions.insert(name, (definition, false)),
                Some((first, _)) => diagnostics.push(
                    Diagnostic::error(definition.name, format!("`{name}` is defined twice"))
                        .also(first.name, "first here"),
                ),
            }
        }
        Parser {
            source,
            mode: spec.mode,
            flags: Flags::default(),
            at: 0,
            end: 0,
            spec,
            definitions,
            parsed: HashMap::new(),
            suspended: Vec::new(),
            floor: 0,
            rule: Span::default(),
            in_trail: false,
            depth: 0,
            size: 0,
            steps: 0,
            patterns: Patterns::default(),
        }
    }

    pub fn finish(mut self) -> Patterns {
        for definition in &self.spec.definitions {
            if !self.definitions[&self.source[definition.name]].1 {
                self.patterns.unused.push(definition.name);
            }
        }
        self.patterns
    }

    pub fn rule(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.flags = Flags { caseless: self.spec.options.caseless, ..Flags::default() };
        (self.rule, self.at, self.end) = (span, span.start as usize, span.end as usize);
        (self.floor, self.depth, self.in_trail) = (0, 0, false);
        self.suspended.clear();

        self.peek()?;
        let at_line_start = self.eat("^");
        let head = self.choice()?;
        self.in_trail = self.eat("/");
        let mut trail = if self.in_trail { Some(self.choice()?) } else { None };
        if trail.is_none() && self.eat("$") {
            trail = Some(self.patterns.set(CharSet::range(LINE_FEED, LINE_FEED)));
        }
        if self.peek()?.is_some() {
            return Err(self.unexpected());
        }

        let size_of = |node| self.patterns.measures[node].size;
        let size = self.size.saturating_add(size_of(head)).saturating_add(trail.map_or(0, size_of));
        if size > limits::NFA_STATES {
            return Err(self.too_large());
        }
        self.size = size;
        self.patterns.rules.push(Pattern { at_line_start, head, trail });
        Ok(())
    }

    fn choice(&mut self) -> Result<NodeId, Diagnostic> {
        let mut choices = vec![self.sequence()?];
        while self.eat("|") {
            choices.push(self.sequence()?);
        }
        self.add(Node::Choice(choices))
    }

    fn sequence(&mut self) -> Result<NodeId, Diagnostic> {
        let mut parts = Vec::new();
        while let Some(next) = self.peek()? {
            let (min, max) = match next {
                b'|' | b')' | b'/' | b' ' | b'\t' => break,
                b'$' if self.at_last_character() => break,
                b'*' => (0, None),
                b'+' => (1, None),
                b'?' => (0, Some(1)),
                b'{' if self.rest().get(1).is_some_and(u8::is_ascii_digit) && !parts.is_empty() => {
                    let counts = self.counts()?;
                    if self.spec.options.lex_compatible || self.spec.options.posix_compatible {
                        parts = vec![self.add(Node::Sequence(parts))?];
                    }
                    counts
                }
                _ => {
                    parts.push(self.class_expression()?);
                    continue;
                }
            };
            let Some(body) = parts.pop() else { return Err(self.unexpected()) };
            self.take(1);
            parts.push(self.add(Node::Repeat { body, min, max })?);
        }
        if parts.is_empty() {
            return Err(self.unexpected());
        }
        self.add(Node::Sequence(parts))
    }

    /// Reads `{n}`, `{n,}` or `{n,m}` up to its `}`.
    fn counts(&mut self) -> Result<(u32, Option<u32>), Diagnostic> {
        let open = self.take(1);
        let min = self.count()?.unwrap_or(0);
        let max = if self.eat(",") { self.count()? } else { Some(min) };
        if !self.rest().starts_with(b"}") {
            return Err(Diagnostic::error(
                self.span_from(open.start as usize),
                "expected `{n}`, `{n,}` or `{n,m}`",
            ));
        }
        if max.is_some_and(|max| max < min) {
            let span = Span::new(open.start as usize, self.at + 1);
            return Err(Diagnostic::error(span, "the first count is larger than the second"));
        }
        Ok((min, max))
    }

    fn count(&mut self) -> Result<Option<u32>, Diagnostic> {
        let digits = self.take(self.rest().iter().take_while(|b| b.is_ascii_digit()).count());
        match self.source[digits].parse() {
            Ok(count @ ..=limits::REPEAT_COUNT) => Ok(Some(count)),
            _ if digits.is_empty() => Ok(None),
            _ => Err(Diagnostic::error(
                digits,
                format!("this count is above the limit of {}", limits::REPEAT_COUNT),
            )),
        }
    }

    /// An atom, or classes joined by `{-}` and `{+}`.
    fn class_expression(&mut self) -> Result<NodeId, Diagnostic> {
        #[cfg(feature = "cli")]
        let (start, text_end, mut is_class) =
            (self.at, self.end, matches!(self.rest(), [b'[', ..] | [b'\\', b'p' | b'P', b'{', ..]));
        let mut left = self.atom()?;
        loop {
            // One that runs into or out of a spliced definition has no single text.
            #[cfg(feature = "cli")]
            if std::mem::replace(&mut is_class, true) && self.end == text_end && start < self.at {
                let written =
                    Written { span: self.span_from(start), caseless: self.flags.caseless };
                left = self.patterns.spelt(left, written);
            }
            self.peek()?;
            let operation = match self.rest() {
                [b'{', b'-', b'}', ..] => CharSet::minus,
                [b'{', b'+', b'}', ..] => CharSet::union,
                _ => return Ok(left),
            };
            let operator = self.take(3);
            let right = self.atom()?;
            let (&Node::Set(a), &Node::Set(b)) =
                (&self.patterns.nodes[left], &self.patterns.nodes[right])
            else {
                let message = format!("`{}` needs a class on each side", &self.source[operator]);
                return Err(Diagnostic::error(operator, message));
            };
            let set = operation(&self.patterns.sets[a], &self.patterns.sets[b]);
            left = self.set(set)?;
        }
    }

    fn atom(&mut self) -> Result<NodeId, Diagnostic> {
        let set = match self.peek()? {
            Some(b'(') => return self.group(),
            Some(b'"') => return self.string(),
            Some(b'{') => return self.definition(),
            Some(b'[') => self.class()?,
            Some(b'.') => {
                self.take(1);
                let left_out = if self.flags.dot_all {
                    CharSet::default()
                } else {
                    CharSet::range(LINE_FEED, LINE_FEED)
                };
                self.negate_if(true, left_out)
            }
            None | Some(b'}') => return Err(self.unexpected()),
            Some(_) => self.character()?,
        };
        self.set(set)
    }

    fn string(&mut self) -> Result<NodeId, Diagnostic> {
        let (open, mut parts) = (self.take(1), Vec::new());
        while !self.eat("\"") {
            if matches!(self.rest(), [] | [b'\n', ..]) {
                return Err(Diagnostic::error(open, "this `\"` is never closed")
                    .help("to match a quotation mark, write `\\\"`"));
            }
            let set = self.character()?;
            parts.push(self.set(set)?);
        }
        self.add(Node::Sequence(parts))
    }

    fn group(&mut self) -> Result<NodeId, Diagnostic> {
        let (open, outer) = (self.take(1), self.flags);
        if self.eat("?") {
            let mut on = true;
            while !self.eat(":") {
                match self.rest().first() {
                    Some(b'i') => self.flags.caseless = on,
                    Some(b's') => self.flags.dot_all = on,
                    Some(b'x') => self.flags.spaced = on,
                    Some(b'-') => on = false,
                    _ => {
                        return Err(Diagnostic::error(
                            self.here(),
                            "expected the flags `i`, `s` or `x`, and then `:`",
                        )
                        .help("flags hold within their group: `(?i:...)`"));
                    }
                }
                self.take(1);
            }
        }
        if self.peek()?.is_none() {
            return Err(Diagnostic::error(open, "this `(` is never closed"));
        }
        let node = self.nested()?;
        if !self.eat(")") {
            return Err(Diagnostic::error(open, "this `(` is never closed"));
        }
        self.flags = outer;
        Ok(node)
    }

    fn nested(&mut self) -> Result<NodeId, Diagnostic> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(self.too_deep());
        }
        let node = self.choice()?;
        if self.peek()?.is_some_and(|next| next != b')') {
            return Err(self.unexpected());
        }
        self.depth -= 1;
        Ok(node)
    }

    fn rest(&self) -> &'a [u8] {
        &self.source.text().as_bytes()[self.at..self.end]
    }

    fn take(&mut self, length: usize) -> Span {
        self.at += length;
        Span::new(self.at - length, self.at)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix.as_bytes());
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    /// Whole characters, though byte mode may stand within one.
    fn span_from(&self, start: usize) -> Span {
        let text = self.source.text();
        Span::new(text.floor_char_boundary(start), text.ceil_char_boundary(self.at))
    }

    fn here(&self) -> Span {
        Span::new(self.at, self.source.text().ceil_char_boundary(self.end.min(self.at + 1)))
    }

    fn set(&mut self, set: CharSet) -> Result<NodeId, Diagnostic> {
        self.spend(set.ranges().len() + 1)?;
        Ok(self.patterns.set(set))
    }

    fn add(&mut self, node: Node) -> Result<NodeId, Diagnostic> {
        self.spend(1)?;
        let node = self.patterns.add(node);
        if self.patterns.measures[node].depth > 3 * limits::NESTING {
            return Err(self.too_deep());
        }
        Ok(node)
    }

    /// Counts work, which spliced definitions and large classes can multiply.
    fn spend(&mut self, steps: usize) -> Result<(), Diagnostic> {
        self.steps += steps;
        if self.is_exhausted() { Err(self.too_large()) } else { Ok(()) }
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps > 3 * limits::NFA_STATES
    }
}
