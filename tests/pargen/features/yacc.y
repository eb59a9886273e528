/* Bison's first example needs no types beyond the default one. */
%define api.value.type {f64}
%token NUM PLUS
%%
exp: NUM | exp PLUS NUM { $$ = $1 + $3; } ;
%%
pub fn check() {
    assert_eq!(parse(crate::lex("1 + 2.5", |word| Some(word.parse().map_or(Token::PLUS, Token::NUM)))), Ok(3.5));
}
