//! Finds `return` and flex's names among the tokens of an action, and replaces them.

use support::code::{Token, TokenKind, tokens};
use support::{Source, Span};

use super::Shape;
use super::helpers::{Form, Helper};

#[derive(Clone, Copy)]
pub(super) enum Use {
    /// One that leaves the action, and not a closure or a function within it.
    Return,
    /// And whether it is written as a macro already.
    Helper(&'static Helper, bool),
}

/// A piece of code without its white space and comments.
pub(super) struct Code<'a> {
    text: &'a str,
    offset: u32,
    tokens: Vec<Token>,
}

/// An action as it stands in the scanner, where `return` leaves the block `label`.
pub fn rewrite(source: &Source, span: Span, label: &str) -> String {
    let code = Code::new(source, span);
    let mut replacements = vec![None; code.tokens.len()];
    for (index, found) in code.indexed_uses() {
        replacements[index] = Some(match found {
            Use::Return => format!("break {label}"),
            Use::Helper(&Helper { form: Form::Value(value), .. }, _) => value.to_owned(),
            Use::Helper(helper, true) => helper.names[0].to_owned(),
            Use::Helper(helper, _) if code.at(index + 1) == "(" => format!("{}!", helper.names[0]),
            // `BEGIN NAME`
            Use::Helper(helper, _)
                if matches!(code.kind(index + 1), Some(TokenKind::Word | TokenKind::Number)) =>
            {
                replacements[index + 1] = Some(format!("({})", code.at(index + 1)));
                format!("{}!", helper.names[0])
            }
            Use::Helper(helper, _) => format!("{}!()", helper.names[0]),
        });
    }
    code.replace(|index, _| replacements[index].take())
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

    fn at(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    pub fn kind(&self, index: usize) -> Option<TokenKind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    fn span(&self, index: usize) -> Span {
        let Span { start, end } = self.tokens[index].span;
        Span { start: self.offset + start, end: self.offset + end }
    }

    /// The text, with the tokens replaced for which `replacement` gives something.
    pub fn replace(&self, mut replacement: impl FnMut(usize, &str) -> Option<String>) -> String {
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
                    let is_plain = value.all(is_constant) && self.indexed_uses().len() == 1;
                    return if is_plain { Shape::Plain(span) } else { Shape::General };
                }
                _ => return Shape::General,
            }
        }
        Shape::Empty
    }

    pub fn uses(&self) -> Vec<(Span, Use)> {
        self.indexed_uses().into_iter().map(|(index, found)| (self.span(index), found)).collect()
    }

    fn indexed_uses(&self) -> Vec<(usize, Use)> {
        let (mut uses, mut depth) = (Vec::new(), 0isize);
        // The depth at which the outermost closure or function that is still open began.
        let mut inner: Option<(isize, Inner)> = None;
        for index in 0..self.tokens.len() {
            let (before, text, after) =
                (self.at(index.wrapping_sub(1)), self.at(index), self.at(index + 1));
            depth += isize::from(matches!(text, "(" | "[" | "{"))
                - isize::from(matches!(text, ")" | "]" | "}"));
            inner = match (inner, text) {
                (Some((start, _)), _) if depth < start => None,
                (Some((start, kind)), _) if depth > start => Some((start, kind)),
                (Some((start, Inner::Parameters)), "|")
                    if after == "-" && self.at(index + 2) == ">" =>
                {
                    Some((start, Inner::Block))
                }
                (Some((start, Inner::Parameters)), "|") => Some((start, Inner::Expression)),
                (Some((_, Inner::Expression)), ",")
                | (Some((_, Inner::Block)), "}")
                | (Some(_), ";") => None,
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
            } else if let Some(helper) =
                Helper::named(text).filter(|_| !is_member && before != "fn")
            {
                let is_macro = after == "!" && self.at(index + 2) != "=";
                let is_call = after == "(" && (text != "input" || self.at(index + 2) == ")");
                let counts = is_macro || is_call || !matches!(helper.form, Form::Call(_));
                uses.extend(counts.then_some((index, Use::Helper(helper, is_macro))));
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

#[cfg(test)]
mod tests {
    use super::*;

    fn check(code: &str) -> String {
        rewrite(&Source::new("t.l", code), Span::new(0, code.len()), "'t")
    }

    #[test]
    fn only_a_return_of_the_action_yields_a_token() {
        let inner = [
            "f(|x| { return 1; });",
            "let g = |a, b| -> Result<A, B> { return a };",
            "let g = move || if a { return 1 } else { return 2 };",
            "fn f<A, B>(x: [u8; 2]) -> u8 { return 1; }",
            "let s = \"return\"; // return\n",
            "if a || b | c { f() }",
            "let f: fn(u8) -> u8 = g;",
        ];
        for code in inner {
            assert_eq!(check(&format!("{code} return 3;")), format!("{code} break 't 3;"));
        }
        assert_eq!(
            check("match x { | A | B => return 1, _ => {} }"),
            "match x { | A | B => break 't 1, _ => {} }"
        );
    }

    #[test]
    fn members_and_variables_keep_their_names() {
        let code = "let input = a.input() + T::ECHO + input(1);";
        assert_eq!(check(code), code);
        assert_eq!(
            check("BEGIN A; ECHO; f(0..yyleng, input())"),
            "BEGIN! (A); ECHO!(); f(0..yytext.len(), input!())"
        );
    }
}
