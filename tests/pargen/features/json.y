/* JSON, with values that are neither `Clone` nor `Default`, and `%union` as names for types. */
%{
pub struct Count(usize);
%}
%union { count: Count, unused: u8 }
%token String Scalar
%type <count> value member
%%
value: (String | Scalar)        { Count(1) }
     | '[' value ** ',' ']'     { Count($2.iter().map(|item| item.0).sum()) }
     | '{' member ** ',' '}'    { Count($2.iter().map(|item| item.0).sum()) }
     ;
member: String ':' value ;
%%
pub fn check() {
    let count = |text: &str| parse(crate::lex(text, |word| match word {
        "s" => Some(Token::String),
        "1" => Some(Token::Scalar),
        _ => word.parse().ok().map(Token::Char),
    })).map(|count| count.0).map_err(|error| error.expected().join(" "));
    assert_eq!(count("{ s : [ 1 , s , { } , [ ] ] , s : 1 }"), Ok(3));
    assert_eq!(count(&format!("[ {} 1 ]", "1 , ".repeat(100_000))), Ok(100_001));
    assert_eq!(count("[ s : 1 ]"), Err(", ]".into()));
    assert_eq!(count("{ s }"), Err(":".into()));
    assert_eq!(count("[ 1 , ]"), Err("String Scalar [ {".into()));
}
