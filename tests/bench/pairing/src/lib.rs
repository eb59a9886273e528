//! A scanner and a parser meet in an iterator of `Result<(start, token, end), error>`, so either can be another tool's.

/// lexgen's `Lexer` is already the iterator that LALRPOP takes.
pub mod lexgen_with_lalrpop {
    pub mod tokens {
        include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
    }
    lalrpop_util::lalrpop_mod!(sum);

    pub fn sum(
        text: &str,
    ) -> Result<f64, lalrpop_util::ParseError<usize, tokens::Token, tokens::LexError>> {
        sum::SumParser::new().parse(tokens::Lexer::new(text))
    }

    #[test]
    fn values_and_errors_come_through() {
        assert_eq!(sum("1 + 20 + 300").unwrap(), 321.0);
        assert!(matches!(sum("1 + ?"), Err(lalrpop_util::ParseError::User { .. })));
    }
}

/// logos derives on an enum of its own, which one `map` turns into pargen's tokens.
pub mod logos_with_pargen {
    use logos::Logos;

    pub mod grammar {
        include!(concat!(env!("OUT_DIR"), "/grammar.rs"));
    }

    #[derive(Logos)]
    #[logos(skip " +")]
    enum Lexeme {
        #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
        Number(f64),
        #[token("+")]
        Plus,
    }

    /// A lexical error is its offset.
    pub fn sum(text: &str) -> Result<f64, grammar::ParseError<usize>> {
        grammar::parse(Lexeme::lexer(text).spanned().map(|(lexeme, span)| match lexeme {
            Ok(Lexeme::Number(value)) => Ok((span.start, grammar::Token::Number(value), span.end)),
            Ok(Lexeme::Plus) => Ok((span.start, grammar::Token::Plus, span.end)),
            Err(()) => Err(span.start),
        }))
    }

    #[test]
    fn values_and_errors_come_through() {
        assert_eq!(sum("1 + 20 + 300"), Ok(321.0));
        assert_eq!(sum("1 + ?"), Err(grammar::ParseError::Lexer(4)));
        assert_eq!(sum("1 2").unwrap_err().expected(), ["+", "end of input"]);
    }
}
