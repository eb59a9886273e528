%option token="Token<'_>" stack
%x STRING COMMENT
%s LOUD
%{
#[derive(Debug, PartialEq)]
enum Token<'a> {
    Word(&'a str),
    Loud(&'a str),
    Text(&'a str),
    Char(char),
    Unclosed,
    End,
    #[allow(clippy::upper_case_acronyms)]
    BEGIN,
}
use self::Token::BEGIN;
%}
%%
<LOUD>[a-z]+        return Token::Loud(yytext);
[a-z]+              return Token::Word(yytext);
!                   BEGIN(if YY_START == LOUD { INITIAL } else { LOUD });
"?"                 BEGIN	0;
[+×]=?              return Token::Char(yytext[0]);
"{"                 { return Token::BEGIN }
"["                 return BEGIN;
" "
")"                 yy_pop_state();
<*>"(*"             yy_push_state(COMMENT);

    /* Scopes nest, and may hold comments. */
<COMMENT>{
    "*)"            yy_pop_state();
    "^"             return Token::Word(if yy_top_state() == COMMENT { "nested" } else { "outer" });
    .               |
    <STRING>{
        \n          ;
    }
}

\"                  { yymore(); BEGIN STRING; }
<STRING>[^"(\n]+    yymore();
<STRING>\"          { BEGIN(INITIAL); return Token::Text(&yytext[1..yyleng - 1]); }
<STRING><<EOF>>     { BEGIN(INITIAL); return Token::Unclosed; }
<<EOF>>             return Token::End;
%%
pub fn check() {
    assert_eq!(show!(Lexer::new("a!b!c!?d")), "Word(a) Loud(b) Word(c) Word(d) End");
    assert_eq!(show!(Lexer::new("!(* ^ (* ^ *) \n *)a")), "Word(outer) Word(nested) Loud(a) End");
    assert_eq!(show!(Lexer::new("+×={[")), "Char('+') Char('×') BEGIN BEGIN End");
    assert_eq!(show!(Lexer::new(")a")), "<no start condition to go back to> Word(a) End");
    assert_eq!(show!(Lexer::new("\"a")), "Unclosed End");
    assert_eq!(Lexer::new(" \"é b\"").next(), Some(Ok((1, Token::Text("é b"), 7))));

    let mut lexer = Lexer::new("a é");
    lexer.begin(StartCondition::LOUD);
    assert_eq!(show!(lexer.clone()), "Loud(a) <unexpected character 'é'> End");
    let error: Box<dyn std::error::Error> = lexer.nth(1).unwrap().unwrap_err().into();
    assert_eq!(error.to_string(), "unexpected character 'é' at offset 2");
    assert_eq!(format!("{:#}", error), "unexpected character 'é'");
    assert_eq!((lexer.condition(), lexer.by_ref().count(), lexer.next()), (StartCondition::LOUD, 1, None));
}
