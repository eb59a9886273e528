/* `$$` starts out as `$1`, a bare `&` borrows from the input, and recovery keeps what it has read. */
%token <&str> Word
%type <usize> count
%%
count: Word        { $1.len() }
     | count '!'   { if $1 > 3 { $$ = 0; } }
     | count '+'   { for _ in 0..2 { $1 += 1 } }
     | error ';'   { yyerrok; 7 }
     ;
%%
pub fn check() {
    let run = |text| parse_with_recovery(crate::lex(text, |word| Some(word.parse().map_or(Token::Word(word), Token::Char)))).value;
    assert_eq!([run("ab !"), run("ab + !"), run("ab ab ; +")], [Some(2), Some(0), Some(9)]);
}
