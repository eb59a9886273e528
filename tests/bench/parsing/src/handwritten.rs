//! Recursive descent by hand, as the limit. It has no spans, no expected tokens and no check on depth.

use crate::mix;

struct Parser<I, T> {
    tokens: I,
    next: Option<T>,
}

impl<T: Copy + PartialEq, I: Iterator<Item = Result<(usize, T, usize), ()>>> Parser<I, T> {
    fn whole(tokens: I, start: impl FnOnce(&mut Self) -> Option<u64>) -> Option<u64> {
        let mut parser = Parser { tokens, next: None };
        parser.take();
        start(&mut parser).filter(|_| parser.next.is_none())
    }

    fn take(&mut self) -> Option<T> {
        std::mem::replace(
            &mut self.next,
            self.tokens.next().and_then(Result::ok).map(|token| token.1),
        )
    }

    fn eat(&mut self, token: T) -> bool {
        self.next == Some(token) && self.take().is_some()
    }

    /// The value, if this token comes next.
    fn closed(&mut self, value: u64, token: T) -> Option<u64> {
        self.eat(token).then_some(value)
    }

    fn list(&mut self, item: impl Fn(&mut Self) -> Option<u64>, separator: T) -> Option<u64> {
        let mut sum = item(self)?;
        while self.eat(separator) {
            sum = mix(sum, item(self)?);
        }
        Some(sum)
    }
}

pub use json::parse as json;
pub use statements::parse as statements;

mod json {
    use super::{Parser, mix};
    use crate::json::ll1::Token::{self, *};

    pub fn parse(tokens: impl Iterator<Item = Result<(usize, Token, usize), ()>>) -> Option<u64> {
        Parser::whole(tokens, Parser::value)
    }

    impl<I: Iterator<Item = Result<(usize, Token, usize), ()>>> Parser<I, Token> {
        fn value(&mut self) -> Option<u64> {
            let (sum, closer) = match self.take()? {
                String(value) | Number(value) => return Some(value),
                True => return Some(1),
                False => return Some(2),
                Null => return Some(3),
                OpenBrace if self.eat(CloseBrace) => return Some(4),
                OpenBrace => (mix(self.list(Self::member, Comma)?, 5), CloseBrace),
                OpenBracket if self.eat(CloseBracket) => return Some(6),
                OpenBracket => (mix(self.list(Self::value, Comma)?, 7), CloseBracket),
                _ => return None,
            };
            self.closed(sum, closer)
        }

        fn member(&mut self) -> Option<u64> {
            let String(key) = self.take()? else { return None };
            Some(mix(self.closed(key, Colon)?, self.value()?))
        }
    }
}

mod statements {
    use super::{Parser, mix};
    use crate::statements::ll1::Token::{self, *};

    pub fn parse(tokens: impl Iterator<Item = Result<(usize, Token, usize), ()>>) -> Option<u64> {
        Parser::whole(tokens, Parser::block)
    }

    impl<I: Iterator<Item = Result<(usize, Token, usize), ()>>> Parser<I, Token> {
        fn block(&mut self) -> Option<u64> {
            self.list(Self::statement, Semicolon)
        }

        fn statement(&mut self) -> Option<u64> {
            let sum = match self.take()? {
                Name(name) if self.eat(Assign) => return Some(mix(name, self.expr(0)?)),
                Name(name) if self.eat(Open) => return self.call(name),
                Return => return Some(mix(self.expr(0)?, 1)),
                If => {
                    let (test, then) = (self.expr_before(Then)?, self.block()?);
                    mix(test, if self.eat(Else) { mix(then, self.block()?) } else { then })
                }
                While => {
                    let test = self.expr_before(Do)?;
                    mix(self.block()?, test)
                }
                _ => return None,
            };
            self.closed(sum, End)
        }

        fn call(&mut self, name: u64) -> Option<u64> {
            let arguments = self.list(|parser| parser.expr(0), Comma)?;
            self.closed(mix(arguments, name), Close)
        }

        fn expr_before(&mut self, token: Token) -> Option<u64> {
            let value = self.expr(0)?;
            self.closed(value, token)
        }

        fn expr(&mut self, least: u8) -> Option<u64> {
            let mut sum = self.operand()?;
            loop {
                let level = match self.next {
                    Some(Or) => 1,
                    Some(And) => 2,
                    Some(Equal | Unequal) => 3,
                    Some(Less | Greater) => 4,
                    Some(Bar) => 5,
                    Some(Left | Right) => 6,
                    Some(Plus | Minus) => 7,
                    Some(Star | Slash) => 8,
                    _ => 0,
                };
                if level <= least {
                    return Some(sum);
                }
                self.take();
                sum = mix(sum, self.expr(level)?);
            }
        }

        fn operand(&mut self) -> Option<u64> {
            match self.take()? {
                Name(name) if self.eat(Open) => self.call(name),
                Name(name) if self.eat(OpenBracket) => {
                    Some(mix(name, self.expr_before(CloseBracket)?))
                }
                Name(value) | Number(value) => Some(value),
                Open => self.expr_before(Close),
                Not => Some(mix(self.operand()?, 2)),
                _ => None,
            }
        }
    }
}
