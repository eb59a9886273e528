use logos::Logos;

lalrpop_util::lalrpop_mod!(grammar);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("^")]
    Caret,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    let tokens = Token::lexer(&text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    println!("{}", grammar::SumParser::new().parse(tokens).expect("an expression"));
}
