//! Each parser over an array of its own tokens, made before the clock starts.

use timing::Contender;

fn spanned<T: Copy>(tokens: &[T]) -> impl Iterator<Item = Result<(usize, T, usize), ()>> {
    tokens.iter().enumerate().map(|(at, &token)| Ok((at, token, at + 1)))
}

macro_rules! contenders {
    ($language:ident) => {
        pub fn $language(input: &[(crate::$language::Kind, u64)]) -> Vec<Contender<'static>> {
            use crate::$language::*;
            macro_rules! over {
                ($name:literal, $method:ident, $parse:expr) => {{
                    let tokens: Vec<_> =
                        input.iter().map(|&(kind, value)| $method::token(kind, value)).collect();
                    Contender::new($name, move || $parse(spanned(&tokens)).unwrap())
                }};
            }
            let all = [
                over!("ll1", ll1, ll1::parse),
                over!("op", op, op::parse),
                over!("lalr", lalr, lalr::parse),
                over!("handwritten", ll1, crate::handwritten::$language),
                #[cfg(feature = "peers")]
                over!("lalrpop", lalr, |tokens| tables::AllParser::new().parse(tokens)),
                #[cfg(feature = "peers")]
                over!("ascent", lalr, |tokens| ascent::AllParser::new().parse(tokens)),
                #[cfg(feature = "peers")]
                {
                    // Bison numbers the declared tokens from 3, and 0 ends the input.
                    let tokens: Vec<_> = input
                        .iter()
                        .map(|&(kind, value)| [kind as u64 + 3, value])
                        .chain([[0, 0]])
                        .collect();
                    Contender::new("bison", move || {
                        let mut result = 0;
                        // SAFETY: the parser reads no further than the token that ends the array.
                        assert_eq!(unsafe { bison(&mut tokens.as_ptr(), &mut result) }, 0);
                        result
                    })
                },
                #[cfg(feature = "peers")]
                {
                    let lexeme = |&(kind, value): &(Kind, u64)| {
                        Ok(lrpar::Lexeme::new(LRPAR_NUMBERS[kind as usize], 0, value as usize))
                    };
                    let lexer = lrlex::LRNonStreamingLexer::new(
                        "",
                        input.iter().map(lexeme).collect(),
                        cfgrammar::NewlineCache::new(),
                    );
                    Contender::new("lrpar", move || grm::parse(&lexer).0.unwrap())
                },
            ];
            all.into()
        }
    };
}

contenders!(json);
contenders!(statements);
