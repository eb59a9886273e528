//! The input of `--parse` without a lexer: the names of tokens, between white space.

use std::collections::HashMap;

use support::{Diagnostic, Diagnostics, Source, Span};

use super::Word;
use crate::grammar::{Grammar, Spelling, TerminalId};
use crate::reader::tokens::unquote;

/// Every way to write each token: its name, its alias or its character, with or without quotes.
pub struct Vocabulary<'a> {
    grammar: &'a Grammar,
    names: HashMap<&'a str, TerminalId>,
    characters: HashMap<char, TerminalId>,
    aliases: HashMap<&'a str, TerminalId>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(grammar: &'a Grammar) -> Vocabulary<'a> {
        let (mut names, mut characters, mut aliases) =
            (HashMap::new(), HashMap::new(), HashMap::new());
        for (id, terminal) in grammar.terminals.entries() {
            match &terminal.spelling {
                Spelling::Named(name) => names.insert(name.as_str(), id),
                Spelling::Character(c) => characters.insert(*c, id),
                Spelling::String => aliases.insert(terminal.name.trim_matches('"'), id),
                Spelling::BuiltIn => continue,
            };
            aliases.extend(terminal.alias.as_deref().map(|alias| (alias, id)));
        }
        Vocabulary { grammar, names, characters, aliases }
    }

    pub fn named(&self, name: &str) -> Option<TerminalId> {
        self.names.get(name).copied()
    }

    pub fn character(&self, c: char) -> Option<TerminalId> {
        self.characters.get(&c).copied()
    }

    fn find(&self, word: &str) -> Option<TerminalId> {
        let character = |text: &str| self.character(text.parse().ok()?);
        let alias = |text: &str| self.aliases.get(text).copied();
        let quoted = |quote: char| {
            (word.len() > 2 && word.starts_with(quote) && word.ends_with(quote))
                .then(|| unquote(word))?
        };
        self.named(word)
            .or_else(|| character(&quoted('\'')?))
            .or_else(|| alias(&quoted('"')?))
            .or_else(|| character(word))
            .or_else(|| alias(word))
    }

    pub fn read(&self, input: &Source) -> Vec<Result<Word, Diagnostic>> {
        let (text, mut at, mut unknown) = (input.text(), 0, 0);
        let mut words = Vec::new();
        while let Some(blank) = text[at..].find(|c: char| !c.is_whitespace()) {
            let rest = &text[at + blank..];
            let plain = rest.find(char::is_whitespace).unwrap_or(rest.len());
            // A quoted token may hold white space.
            let closer = rest.chars().next().filter(|c| matches!(c, '"' | '\''));
            let quoted = closer.and_then(|quote| {
                rest.bytes().take(100).skip(1).position(|byte| byte == quote as u8)
            });
            let quoted = quoted
                .map(|inside| inside + 2)
                .filter(|&length| length > plain && self.find(&rest[..length]).is_some());
            let span = Span::new(at + blank, at + blank + quoted.unwrap_or(plain));
            at = span.end as usize;
            words.push(self.find(&input[span]).map(|terminal| Word { terminal, span }).ok_or_else(|| {
                unknown += 1;
                let error = Diagnostic::error(span, format!("`{}` is not a token of the grammar", &input[span]));
                let names = self.grammar.terminals.iter().map(|terminal| terminal.name.as_str());
                match unknown {
                    1 => error.suggest(&input[span], names).help("the input is token names between white space; `--lexer` reads real text"),
                    2..=Diagnostics::MAX_SHOWN => error.suggest(&input[span], names),
                    _ => error,
                }
            }));
        }
        words
    }
}
