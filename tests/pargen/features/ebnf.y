/* EBNF, rules with parameters, names, borrowed values, and several start symbols. */
%{
#[derive(Debug, PartialEq)]
pub struct Call<'input> { name: &'input str, arguments: Vec<(&'input str, Option<u32>)>, marks: usize, sign: i8 }
%}
%token <u32> Number
%token <&'input str> Name
%type <Vec<Call<'input>>> calls
%type <Call<'input>> call
%type <(&'input str, Option<u32>)> argument
%type <Vec<Item>> bracketed
%type <Vec<Vec<u32>>> matrix
%start calls matrix
%%
calls: call ** ';' ;
call: <i8>('+' { 1 } | '-' { -1 })[sign] Name '!'* '(' argument ** ',' ')'
        { Call { name: $Name, arguments: $argument, marks: $3.len(), sign: $sign } } ;
argument: (Name ('=' Number)?) ;
matrix: bracketed(bracketed(Number)) ;
bracketed(Item): '[' Item ++ ',' ']' ;
%%
pub fn check() {
    let tokens = |text: &'static str| crate::lex(text, |word| {
        let name = word.starts_with(char::is_alphabetic).then_some(Token::Name(word));
        name.or(word.parse().ok().map(Token::Number)).or(word.parse().ok().map(Token::Char))
    });
    assert_eq!(parse(tokens("")), Ok(vec![]));
    let first = Call { name: "f", arguments: vec![], marks: 0, sign: 1 };
    let second = Call { name: "g", arguments: vec![("a", None), ("b", Some(2))], marks: 2, sign: -1 };
    assert_eq!(parse_calls(tokens("+ f ( ) ; - g ! ! ( a , b = 2 )")), Ok(vec![first, second]));
    assert_eq!(parse_matrix(tokens("[ [ 1 , 2 ] , [ 3 ] ]")), Ok(vec![vec![1, 2], vec![3]]));
    assert_eq!(parse_matrix(tokens("[ [ ] ]")).unwrap_err().expected(), ["Number"]);
    assert_eq!(parse(tokens("+ f ?")).unwrap_err().to_string(), "unexpected `?` at offset 4; expected `!` or `(`");
}
