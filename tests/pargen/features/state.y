/* User state, mid-rule actions, spans, the order of actions, and actions that fail. */
%parse-param { log: &mut Vec<String> } { most: u32 }
%define api.error {std::num::TryFromIntError}
%initial-action { log.push("start".into()); }
%token <u32> Number
%type <u8> item sum
%type <Vec<u8>> items
%%
items: item { vec![$1] } | items ',' item { $$.push($3); } ;
item: Number { $1 = $1.min(most); log.push(format!("open {:?}", @1)); }
      '{' <usize>{ log.len() }[depth] sum '}' '!'?
      { log.push(format!("close {:?} {}", @$, $depth)); std::convert::TryFrom::try_from($1 + u32::from($sum))? } ;
sum: item { log.push("first".into()); } | sum '+' item { log.push("plus".into()); $$ = $1 + $3; } | '.' { 0 } ;
%%
pub fn check() {
    let tokens = |text: &'static str| crate::lex(text, |word| word.parse().ok().map(Token::Number).or(word.parse().ok().map(Token::Char)));
    let mut log = Vec::new();
    assert_eq!(parse(tokens("1 { 2 { . } + 50 { . } ! }  , 4 { . }"), &mut log, 9), Ok(vec![12, 4]));
    let expected = "start, open 0..1, open 4..5, close 4..11 3, first, open 14..16, close 14..24 6, plus, close 0..26 2, \
        open 30..31, close 30..37 10";
    assert_eq!(log.join(", "), expected);
    assert!(matches!(parse(tokens("300 { . }"), &mut log, 999), Err(ParseError::Action(_))));
}
