//! Definitions, which are read where they are used, since the flags there apply to them.

use support::{Diagnostic, Span};

use super::Parser;
use crate::limits;
use crate::pattern::NodeId;
use crate::spec::{Definition, name_length};

/// Text whose reading a definition has interrupted.
pub(super) struct Suspended {
    at: usize,
    end: usize,
    /// The name where it is defined.
    definition: Span,
}

impl<'a> Parser<'a> {
    /// At `{name}`, which stands for its definition in brackets.
    pub(super) fn definition(&mut self) -> Result<NodeId, Diagnostic> {
        let (span, definition) = self.reference()?.ok_or_else(|| self.unexpected())?;
        let key = (definition.name, self.flags);
        if let Some(&node) = self.parsed.get(&key) {
            self.at = span.end as usize;
            return Ok(node);
        }
        self.enter(span, definition)?;
        let floor = std::mem::replace(&mut self.floor, self.suspended.len());
        let node = self.nested()?;
        if self.peek()?.is_some() {
            return Err(self.unexpected());
        }
        self.floor = floor;
        self.resume();
        // Equal sets share a node, and a definition can be just another: the name needs one of its own.
        let node = self.patterns.copy(node);
        self.patterns.definitions.push((node, definition.name));
        self.parsed.insert(key, node);
        Ok(node)
    }

    /// The `{name}` that starts here, if one does, and its definition.
    fn reference(&mut self) -> Result<Option<(Span, &'a Definition)>, Diagnostic> {
        if !self.rest().starts_with(b"{") {
            return Ok(None);
        }
        let after = &self.source.text()[self.at + 1..self.end];
        let (name, after) = after.split_at(name_length(after));
        if name.is_empty() || !after.starts_with('}') {
            return Ok(None);
        }
        let span = Span::new(self.at, self.at + name.len() + 2);
        if let Some((definition, used)) = self.definitions.get_mut(name) {
            *used = true;
            return Ok(Some((span, definition)));
        }
        let known = self.spec.definitions.iter().map(|definition| &self.source[definition.name]);
        let error =
            Diagnostic::error(span, format!("`{name}` is not defined")).suggest(name, known);
        let before = &self.source.text()[..self.at];
        let escape = ["\\p", "\\P", "\\u"].iter().find(|&&escape| before.ends_with(escape));
        Err(match escape {
            Some(escape) => {
                error.note(format!("`{escape}{{...}}` has its Unicode meaning only in text mode"))
            }
            None => error,
        })
    }

    fn enter(&mut self, reference: Span, definition: &Definition) -> Result<(), Diagnostic> {
        if self.suspended.iter().any(|outer| outer.definition == definition.name) {
            let message =
                format!("`{}` is defined in terms of itself", &self.source[definition.name]);
            return Err(Diagnostic::error(reference, message)
                .note("a regular expression cannot be recursive"));
        }
        if self.suspended.len() >= limits::NESTING {
            return Err(self.too_deep());
        }
        self.spend(self.suspended.len() / 16 + 1)?;
        self.suspended.push(Suspended {
            at: reference.end as usize,
            end: self.end,
            definition: definition.name,
        });
        (self.at, self.end) = (definition.pattern.start as usize, definition.pattern.end as usize);
        Ok(())
    }

    fn resume(&mut self) {
        if let Some(outer) = self.suspended.pop() {
            (self.at, self.end) = (outer.at, outer.end);
        }
    }

    /// Whether flex would put a definition in without brackets, which keeps `^` and `$` anchors.
    fn is_spliced(&self, reference: Span, definition: &Definition) -> bool {
        let text = &self.source[definition.pattern];
        self.spec.options.lex_compatible
            || text.starts_with('^')
            || text.ends_with('$')
            || (self.in_trail && reference.end == self.rule.end)
    }

    /// The next byte that counts: past comments and ignored blanks, into and out of spliced definitions.
    pub(super) fn peek(&mut self) -> Result<Option<u8>, Diagnostic> {
        loop {
            match self.rest() {
                [] if self.suspended.len() > self.floor => self.resume(),
                [b' ' | b'\t' | b'\n', ..] if self.flags.spaced => self.at += 1,
                [b'/', b'*', ..] if self.flags.spaced => self.skip_comment(2, "*/")?,
                [b'(', b'?', b'#', ..] => self.skip_comment(3, ")")?,
                // Only a definition can hold a blank here; a comment may end it.
                rest @ [b' ' | b'\t', ..] => match rest.trim_ascii_start() {
                    [b'/', b'/', ..] | [b'/', b'*', .., b'*', b'/'] => self.at = self.end,
                    _ => return Ok(Some(b' ')),
                },
                rest => match self.reference()? {
                    Some((span, definition)) if self.is_spliced(span, definition) => {
                        self.enter(span, definition)?
                    }
                    _ => return Ok(rest.first().copied()),
                },
            }
        }
    }

    fn skip_comment(&mut self, opener: usize, closer: &str) -> Result<(), Diagnostic> {
        let open = self.take(opener);
        let length = self.source.text()[self.at..self.end].find(closer);
        let length =
            length.ok_or_else(|| Diagnostic::error(open, "this comment is never closed"))?;
        self.take(length + closer.len());
        self.spend(length / 16)
    }

    pub(super) fn at_last_character(&self) -> bool {
        let nothing_follows = self.suspended.iter().all(|outer| outer.at == outer.end);
        self.rest().len() == 1 && self.floor == 0 && nothing_follows
    }
}
