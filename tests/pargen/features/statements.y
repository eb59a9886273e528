/* Eight levels of operators, calls, indexing and the dangling else, with recovery that needs no help. */
%token <&'input str> Name
%token If "if" Then "then" Else "else" While "while" Do "do"
%type <String> program statement expr
%precedence "then"
%precedence "else"
%right '?' ':'
%left '|'
%left '&'
%nonassoc '<' '>'
%left '+' '-'
%left '*' '/'
%precedence '!'
%right '^'
%precedence '(' '['
%%
program: statement ++ ';'                                  { $1.join(";") } ;
statement: expr '=' expr                                   { format!("{}={}", $1, $3) }
         | expr
         | "if" expr "then" statement ("else" statement)?  { format!("if({},{},{})", $2, $4, $5.unwrap_or_default()) }
         | "while" expr "do" statement                     { format!("while({},{})", $2, $4) }
         | '{' program '}'
         ;
expr: expr '?' expr ':' expr     { format!("({}?{}:{})", $1, $3, $5) }
    | expr '|' expr              { format!("({}|{})", $1, $3) }
    | expr '&' expr              { format!("({}&{})", $1, $3) }
    | expr '<' expr              { format!("({}<{})", $1, $3) }
    | expr '>' expr              { format!("({}>{})", $1, $3) }
    | expr '+' expr              { format!("({}+{})", $1, $3) }
    | expr '-' expr              { format!("({}-{})", $1, $3) }
    | expr '*' expr              { format!("({}*{})", $1, $3) }
    | expr '/' expr              { format!("({}/{})", $1, $3) }
    | '!' expr                   { format!("(!{})", $2) }
    | '-' expr %prec '!'         { format!("(-{})", $2) }
    | expr '^' expr              { format!("({}^{})", $1, $3) }
    | expr '(' expr ** ',' ')'   { format!("{}({})", $1, $3.join(",")) }
    | expr '[' expr ']'          { format!("{}[{}]", $1, $3) }
    | '(' expr ')'
    | Name                       { $1.into() }
    ;
%%
pub fn check() {
    let tokens = |text: &'static str| crate::lex(text, |word| match word {
        "if" => Some(Token::If),
        "then" => Some(Token::Then),
        "else" => Some(Token::Else),
        "while" => Some(Token::While),
        "do" => Some(Token::Do),
        "bad" => None,
        _ if word.starts_with(char::is_alphabetic) => Some(Token::Name(word)),
        _ => word.parse().ok().map(Token::Char),
    });
    let answers = [
        ("a | b & c < d + e * - f ^ g", "(a|(b&(c<(d+(e*(-(f^g)))))))"),
        ("a - b - c ^ d ^ e / f > g", "(((a-b)-((c^(d^e))/f))>g)"),
        ("a ? b : c ? d | e : f", "(a?b:(c?(d|e):f))"),
        ("! f ( a , b + c ) [ i ] ( ) = ( x + y ) [ j ]", "(!f(a,(b+c))[i]())=(x+y)[j]"),
        ("if a then if b then c else d", "if(a,if(b,c,d),)"),
        ("if a then while b do { c ; d } else e ; f", "if(a,while(b,c;d),e);f"),
    ];
    for &(text, tree) in &answers {
        assert_eq!(parse(tokens(text)).as_deref(), Ok(tree));
    }
    let error = parse(tokens("a < b + c < d")).unwrap_err();
    assert_eq!((error.span(), error.expected().contains(&"<"), error.expected().contains(&"&")), (Some(10..11), false, true));
    assert!(!error.is_incomplete() && parse(tokens("if a then {")).unwrap_err().is_incomplete());

    // A missing token, a spare one, a wrong one, a lexical error, a run of noise, and an early end.
    let text = "a = b c = d ; x = y ; f ( a , , b ) ; x = y ; if a do b ; x = y ; c = bad + d ; x = y ; \
        { p = ) ] else ) * ) ; q = r } ; x = y ; z = (";
    let found = parse_with_recovery(tokens(text));
    let places: Vec<_> = found.errors.iter().map(|error| error.span().map(|span| span.start)).collect();
    assert_eq!((found.value, places), (None, vec![Some(6), Some(30), Some(51), None, Some(94), Some(text.len())]));
}
