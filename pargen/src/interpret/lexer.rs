//! The input of `--parse --lexer`: real text, scanned by a Lex file whose actions are read, not run.

use lexgen::tryout::{ConditionId, RuleId, Scanner};
use support::code::{self, TokenKind};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span};

use super::Word;
use super::words::Vocabulary;
use crate::grammar::TerminalId;
use crate::reader::tokens::unquote;
use crate::warnings;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Yield {
    Nothing,
    Token(TerminalId),
    /// The matched text, as a character literal.
    Character,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Switch {
    Stay,
    Begin(ConditionId),
    Push(ConditionId),
    Pop,
}

pub struct Lexer<'a> {
    scanner: Scanner,
    source: &'a Source,
    vocabulary: &'a Vocabulary<'a>,
    /// What each rule's action does, or why that cannot be told.
    effects: IndexVec<RuleId, Result<(Yield, Switch), &'static str>>,
}

impl<'a> Lexer<'a> {
    pub fn new(
        source: &'a Source,
        vocabulary: &'a Vocabulary,
        diagnostics: &mut Diagnostics,
    ) -> Option<Lexer<'a>> {
        // The file's own warnings are lexgen's to give.
        let mut found = Diagnostics::new();
        let scanner = Scanner::new(source, false, &mut found).filter(|_| !found.has_errors());
        diagnostics.extend(found.into_iter().filter(|_| scanner.is_none()));
        let scanner = scanner?;
        let effect = |rule| {
            let action = &source[scanner.action(rule)];
            let words: Vec<_> = code::tokens(action, 0)
                .filter(|token| !token.is_trivia())
                .map(|token| (token.kind, &action[token.span.range()]))
                .collect();
            yielded(&words, vocabulary)
                .and_then(|token| Ok((token, switch(&words, &scanner)?)))
                .inspect_err(|why| {
                    let warning = Diagnostic::warning(
                        warnings::UNCLEAR_TOKEN,
                        scanner.pattern(rule),
                        "cannot tell which token this rule gives",
                    );
                    diagnostics.push(warning.also(scanner.action(rule), *why));
                })
        };
        let effects = scanner.rules().map(effect).collect();
        Some(Lexer { scanner, source, vocabulary, effects })
    }

    pub fn read(&self, input: &[u8]) -> Vec<Result<Word, Diagnostic>> {
        let (mut scan, mut condition, mut stack) =
            (self.scanner.scan(input), self.scanner.initial(), Vec::new());
        let mut at = if input.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
        let (mut words, mut unmatched_until, mut empty_matches) = (Vec::new(), None, 0);
        while at < input.len() {
            let found = scan.match_at(at, condition);
            let span = Span::new(at, found.end);
            empty_matches = if found.end == at { empty_matches + 1 } else { 0 };
            if empty_matches > 100 {
                words.push(Err(Diagnostic::error(
                    span,
                    "the lexer matches the empty string here again and again",
                )));
                break;
            }
            match found.rule.map(|rule| (rule, self.effects[rule])) {
                // A run of unmatched text is one error.
                None if unmatched_until.replace(found.end) == Some(at) => {}
                None if std::str::from_utf8(&input[span.range()]).is_err() => {
                    words.push(Err(Diagnostic::error(span, "this byte is not UTF-8")))
                }
                None => {
                    words.push(Err(Diagnostic::error(span, "no rule of the lexer matches this")))
                }
                Some((rule, Err(why))) => {
                    let (file, line) =
                        (self.source.name(), self.source.line(self.scanner.pattern(rule).start));
                    words.push(Err(Diagnostic::error(
                        span,
                        format!("cannot tell which token the rule at {file}:{line} makes of this"),
                    )
                    .note(why)));
                }
                Some((_, Ok((token, switch)))) => {
                    words.extend(self.word(token, &input[span.range()], span));
                    match switch {
                        Switch::Stay => {}
                        Switch::Begin(next) => condition = next,
                        Switch::Push(next) => stack.push(std::mem::replace(&mut condition, next)),
                        Switch::Pop => condition = stack.pop().unwrap_or(self.scanner.initial()),
                    }
                }
            }
            at = found.end;
        }
        words
    }

    fn word(&self, token: Yield, text: &[u8], span: Span) -> Option<Result<Word, Diagnostic>> {
        let terminal = match token {
            Yield::Nothing => return None,
            Yield::Token(terminal) => Some(terminal),
            Yield::Character => String::from_utf8_lossy(text)
                .chars()
                .next()
                .and_then(|c| self.vocabulary.character(c)),
        };
        Some(
            terminal.map(|terminal| Word { terminal, span }).ok_or_else(|| {
                Diagnostic::error(span, "the grammar has no token for this character")
            }),
        )
    }
}

/// What an action returns, if that is always the same.
fn yielded(words: &[(TokenKind, &str)], vocabulary: &Vocabulary) -> Result<Yield, &'static str> {
    if words.iter().any(|(_, word)| matches!(*word, "yymore" | "yyless" | "unput" | "REJECT")) {
        return Err("it changes what has been matched");
    }
    if words.iter().any(|(_, word)| *word == "yyerror") {
        return Err("it can report an error");
    }
    let returns: Vec<_> = (0..words.len()).filter(|&at| words[at].1 == "return").collect();
    let Some(&last) = returns.last() else {
        let names_token =
            words.windows(2).any(|pair| pair[0].1 == "(" && vocabulary.named(pair[1].1).is_some());
        let switches = words.iter().any(|(_, word)| matches!(*word, "BEGIN" | "yy_push_state"));
        return if names_token && !switches {
            Err("it names a token, but has no `return`")
        } else {
            Ok(Yield::Nothing)
        };
    };
    let count = |brace: &str| words[..last].iter().filter(|(_, word)| *word == brace).count();
    let nested = count("{") > count("}") + usize::from(words[0].1 == "{")
        || last > 0 && words[last - 1].1 == ")";
    let token = |&at: &usize| {
        returned(&words[at + 1..], vocabulary)
            .ok_or("what it returns is not plainly a token of the grammar")
    };
    let tokens = returns.iter().map(token).collect::<Result<Vec<_>, _>>()?;
    if tokens.iter().any(|&other| other != tokens[0]) || nested && returns.len() == 1 {
        return Err("what it returns depends on a condition");
    }
    Ok(tokens[0])
}

/// `Token::Plus`, `PLUS`, `Parser::make_PLUS(…)`, `'+'`, `Token::Char('+')` or a character of `yytext`.
fn returned(words: &[(TokenKind, &str)], vocabulary: &Vocabulary) -> Option<Yield> {
    for (at, &(kind, word)) in words.iter().enumerate() {
        let next = words.get(at + 1).map_or("", |next| next.1);
        match (kind, word) {
            (TokenKind::Character, _) => {
                return Some(
                    vocabulary
                        .character(unquote(word)?.parse().ok()?)
                        .map_or(Yield::Token(TerminalId::INVALID), Yield::Token),
                );
            }
            (_, "yytext") => return Some(Yield::Character),
            (_, "(" | "*" | ":" | "#") => {}
            (_, "r") if next == "#" => {}
            (_, "char") if next == ":" => {}
            (_, "Char" | "from") if next == "(" && vocabulary.named(word).is_none() => {}
            (TokenKind::Word, _) if next == ":" => {}
            _ => {
                return vocabulary
                    .named(word)
                    .or_else(|| vocabulary.named(word.strip_prefix("make_")?))
                    .map(Yield::Token);
            }
        }
    }
    None
}

fn switch(words: &[(TokenKind, &str)], scanner: &Scanner) -> Result<Switch, &'static str> {
    let mut found = Switch::Stay;
    for (at, &(_, word)) in words.iter().enumerate() {
        let argument =
            words[at + 1..].iter().map(|next| next.1).find(|&next| next != "(").unwrap_or_default();
        let condition = || {
            if argument == "0" {
                Ok(scanner.initial())
            } else {
                scanner.condition(argument).ok_or("it computes its start condition")
            }
        };
        let switch = match word {
            "BEGIN" if at == 0 || words[at - 1].1 != ":" => Switch::Begin(condition()?),
            "yy_push_state" => Switch::Push(condition()?),
            "yy_pop_state" => Switch::Pop,
            _ => continue,
        };
        if std::mem::replace(&mut found, switch) != Switch::Stay {
            return Err("it can switch to more than one start condition");
        }
    }
    Ok(found)
}
