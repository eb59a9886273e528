/* Yacc's `error` token, and the words that steer the parser. */
%token <u32> Number
%type <Vec<u32>> lines
%type <u32> line
%%
lines: line { vec![$1] } | lines ';' line { $1.push($3); } ;
line: Number '+' Number  { if $3 == 0 { YYERROR; } $1 + $3 }
    | '(' error ')'      { yyerrok; 1000 }
    | '(' Number ')'
    | '!'                { YYABORT }
    | '.'                { YYACCEPT(vec![7]) }
    | error              { u32::from(!YYRECOVERING()) }
    ;
%%
pub fn check() {
    let tokens = |text: &'static str| crate::lex(text, |word| word.parse().ok().map(Token::Number).or(word.parse().ok().map(Token::Char)));
    let run = |text| {
        let parsed = parse_with_recovery(tokens(text));
        (parsed.value, parsed.errors.iter().map(|error| error.span().map(|span| span.start)).collect::<Vec<_>>())
    };
    assert_eq!(run("1 + 2 ; 3 3 + ; 4 + 5"), (Some(vec![3, 0, 9]), vec![Some(10)]));
    assert!(parse(tokens("1 + 2 ; 3 3 ; 4 + 5")).is_err());
    // The second mistake comes within three tokens, unless `yyerrok` says otherwise.
    assert_eq!(run("+ ; + ; 1 + 1"), (Some(vec![0, 0, 2]), vec![Some(0)]));
    assert_eq!(run("( + + ) ; +"), (Some(vec![1000, 0]), vec![Some(2), Some(10)]));
    assert_eq!(run("1 + 1 ; bad 2 ; 2 + 2"), (Some(vec![2, 0, 4]), vec![None]));
    assert_eq!(run("1 + 0 ; 2 + 2"), (Some(vec![0, 4]), vec![Some(5)]));
    assert_eq!(run("( 1 1"), (None, vec![Some(4)]));
    assert_eq!(run("! ; 1 + 1"), (None, vec![Some(1)]));
    assert_eq!(parse(tokens("1 + 1 ; . ; + +")), Ok(vec![7]));
}
