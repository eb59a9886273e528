//! Finds `return` and flex's names among the tokens of an action.

use support::code::{Token, TokenKind, tokens};
use support::{Source, Span};

use super::Shape;
use super::helpers::{Form, Helper};

#[derive(Clone, Copy)]
pub(super) enum Use {
    /// One that leaves the action, and not a closure or a function within it.
    Return,
    /// A `?` that surely leaves the action: it is not among the arguments of a macro either.
    Try,
    /// And whether it is written as a macro already.
    Helper(&'static Helper, bool),
    /// `yytext[0]`
    FirstSymbol,
}

/// A piece of code without its white space and comments.
pub(super) struct Code<'a> {
    text: &'a str,
    offset: u32,
    tokens: Vec<Token>,
}

impl<'a> Code<'a> {
    pub fn new(source: &'a Source, span: Span) -> Code<'a> {
        let text = &source[span];
        Code {
            text,
            offset: span.start,
            tokens: tokens(text, 0).filter(|token| !token.is_trivia()).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    pub fn at(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    pub fn kind(&self, index: usize) -> Option<TokenKind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    pub fn span(&self, index: usize) -> Span {
        let Span { start, end } = self.tokens[index].span;
        Span { start: self.offset + start, end: self.offset + end }
    }

    /// The text, with the tokens replaced for which `replacement` gives something.
    pub fn replace(&self, replacement: &mut dyn FnMut(usize, &str) -> Option<String>) -> String {
        let (mut out, mut copied) = (String::new(), 0);
        for (index, token) in self.tokens.iter().enumerate() {
            if let Some(new) = replacement(index, self.at(index)) {
                out += &self.text[copied..token.span.start as usize];
                out += &new;
                copied = token.span.end as usize;
            }
        }
        out + &self.text[copied..]
    }

    pub fn shape(&self) -> Shape {
        let mut range = 0..self.tokens.len();
        while !range.is_empty() {
            match (self.at(range.start), self.at(range.end - 1)) {
                (_, ";") => range.end -= 1,
                ("{", "}") => range = range.start + 1..range.end - 1,
                ("return", _) if range.len() > 1 => {
                    let is_constant = |index: usize| match self.tokens[index].kind {
                        TokenKind::Punctuation(c) => "(),:-".contains(c),
                        TokenKind::Word if self.at(index + 1) == "(" => {
                            self.at(index).starts_with(char::is_uppercase)
                        }
                        _ => !self.at(index).starts_with("yy"),
                    };
                    let mut value = range.start + 1..range.end;
                    let span = self.span(value.start).to(self.span(value.end - 1));
                    let is_plain = value.all(is_constant) && self.uses().len() == 1;
                    return if is_plain { Shape::Plain(span) } else { Shape::General };
                }
                _ => return Shape::General,
            }
        }
        Shape::Empty
    }

    /// Whether the token is what `BEGIN` can take without brackets.
    pub fn is_operand(&self, index: usize) -> bool {
        matches!(self.kind(index), Some(TokenKind::Word | TokenKind::Number))
            && self.at(index) != "as"
    }

    /// Each with the index of its first token.
    pub fn uses(&self) -> Vec<(usize, Use)> {
        let (mut uses, mut depth) = (Vec::new(), 0isize);
        // The depth at which the outermost closure or function that is still open began.
        let mut inner: Option<(isize, Inner)> = None;
        // The depth within the outermost open macro, and the `<` that are open since a `::<`.
        let (mut macro_depth, mut angles) = (isize::MAX, 0usize);
        for index in 0..self.tokens.len() {
            let (before, text, after) =
                (self.at(index.wrapping_sub(1)), self.at(index), self.at(index + 1));
            depth += isize::from(matches!(text, "(" | "[" | "{"))
                - isize::from(matches!(text, ")" | "]" | "}"));
            match text {
                "<" if angles > 0 || before == ":" => angles += 1,
                ">" if angles > 0 && before != "-" => angles -= 1,
                "(" | "[" | "{"
                    if before == "!" || self.at(index.wrapping_sub(3)) == "macro_rules" =>
                {
                    macro_depth = macro_depth.min(depth)
                }
                _ if depth < macro_depth => macro_depth = isize::MAX,
                _ => {}
            }
            inner = match (inner, text) {
                (Some((start, _)), _) if depth < start => None,
                (Some((start, kind)), _) if depth > start => Some((start, kind)),
                (Some((start, Inner::Parameters)), "|")
                    if after == "-" && self.at(index + 2) == ">" =>
                {
                    Some((start, Inner::Block))
                }
                (Some((start, Inner::Parameters)), "|") => Some((start, Inner::Expression)),
                (Some((_, Inner::Expression)), ",") if angles == 0 => None,
                (Some((_, Inner::Block)), "}") | (Some(_), ";") => None,
                // It was no closure, but a pattern that starts with `|`.
                (Some(_), "=") if after == ">" => None,
                (None, "fn") if after != "(" => Some((depth, Inner::Block)),
                (None, "async") => Some((depth, Inner::Block)),
                (None, "|") if self.starts_expression(index) => Some((depth, Inner::Parameters)),
                (inner, _) => inner,
            };
            let twice = |c: &str| before == c && self.at(index.wrapping_sub(2)) == c;
            let is_member = twice(":") || (before == "." && !twice("."));
            if text == "return" && inner.is_none() {
                uses.push((index, Use::Return));
            } else if text == "?" && inner.is_none() && depth < macro_depth && after != "Sized" {
                uses.push((index, Use::Try));
            } else if [text, after, self.at(index + 2), self.at(index + 3)]
                == ["yytext", "[", "0", "]"]
                && !is_member
            {
                uses.push((index, Use::FirstSymbol));
            } else if let Some(helper) =
                Helper::named(text).filter(|_| !is_member && before != "fn")
            {
                let is_macro = after == "!" && self.at(index + 2) != "=";
                let is_call = after == "(" && (text != "input" || self.at(index + 2) == ")");
                let is_bare = match helper.form {
                    Form::Call(_) => false,
                    Form::Prefix(_) => self.is_operand(index + 1),
                    Form::Statement(_) | Form::Value(_) => true,
                };
                if is_macro || is_call || is_bare {
                    uses.push((index, Use::Helper(helper, is_macro)));
                }
            }
        }
        uses
    }

    /// Whether no operand stands before this token.
    fn starts_expression(&self, index: usize) -> bool {
        let before = self.at(index.wrapping_sub(1));
        match self.kind(index.wrapping_sub(1)) {
            None => true,
            Some(TokenKind::Word) => {
                matches!(before, "move" | "return" | "break" | "else" | "in" | "mut")
            }
            Some(TokenKind::Punctuation('>')) => self.at(index.wrapping_sub(2)) == "=",
            Some(TokenKind::Punctuation(c)) => "([{,;=:&".contains(c),
            Some(_) => false,
        }
    }
}

#[derive(Clone, Copy)]
enum Inner {
    Parameters,
    /// The body of a closure, which a comma or a semicolon ends.
    Expression,
    /// A signature and its block.
    Block,
}
