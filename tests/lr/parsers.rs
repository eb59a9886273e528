//! What generated LR parsers do, beyond building trees.

use harness::Scratch;

use crate::PARGEN;

/// Each character is a token, and `?` a lexical error. Reading one is logged.
const LEXER: &str = r#"
%%
type Log = ::std::cell::RefCell<String>;

fn lex<'a>(text: &'a str, log: &'a Log) -> impl Iterator<Item = Result<(usize, Token, usize), &'static str>> + 'a {
    text.char_indices().map(move |(at, c)| {
        log.borrow_mut().push(c);
        if c == '?' { Err("bad") } else { Ok((at, Token::Char(c), at + 1)) }
    })
}

fn say(log: &Log, what: impl ::std::fmt::Debug) {
    *log.borrow_mut() += &format!("<{:?}>", what).replace('"', "");
}

fn main() {
    for text in ::std::env::args().skip(1) {
        let (log, pushed_log) = (&Log::default(), &Log::default());
        let parsed = parse_with_recovery(lex(&text, log), log);
        let errors: Vec<_> = parsed.errors.iter().map(|error| error.to_string()).collect();
        println!("{} {:?} {:?}", log.borrow(), parsed.value, errors);

        let mut parser = push_parser();
        parser.expected();
        if lex(&text, pushed_log).all(|token| parser.push(token, pushed_log)) {
            assert_eq!(parser.finish(pushed_log), parsed);
            assert_eq!(pushed_log.borrow().replace(&text[..1], ""), log.borrow().replace(&text[..1], ""));
        }
    }
}
"#;

/// For each input: the tokens as they are read and what actions `say`, the value, and the errors.
fn run(grammar: &str, inputs: &[&str]) -> String {
    let scratch = Scratch::new();
    scratch
        .write("main.y", format!("%parse-param {{ log: &Log }}\n{grammar}{LEXER}"))
        .run(PARGEN, &["main.y"])
        .success();
    scratch.rustc(&["-D", "warnings"]).success();
    scratch.run("./main", inputs).success()
}

#[test]
fn no_token_is_read_before_it_is_needed() {
    let grammar = r#"%initial-action { say(log, "start") }
        %%
        lines: %empty { say(log, "none") } | lines line ;
        line: 'a' ';' { say(log, "line") } | 'b' { say(log, "mid") } name { say(log, "named") } | 'c' { say(log, "c") } | 'c' 'd' ;
        name: word ;
        word: 'x' ;"#;
    insta::assert_snapshot!(run(grammar, &["a;bxca;"]), @"<start><none>a;<line>b<mid>x<named>ca<c>;<line> Some(()) []");
}

#[test]
fn actions_steer_recovery_and_it_always_makes_progress() {
    let grammar = r#"%type <u32> program
        %%
        program: list { 0 } ;
        list: %empty | list item ;
        item: 'n' ';'
            | 'o' error ';'  { say(log, (@2, YYRECOVERING())); yyerrok; }
            | 'q' error ';'  { say(log, @$) }
            | 'c' error      { yyclearin; yyerrok; }
            | 'k' error      { yyerrok; }
            | 'l' looping
            | 'e' 'e'        { YYERROR; }
            | 'x'            { YYABORT; }
            | 'y'            { YYACCEPT(7); }
            | error '.'      { say(log, @1) }
            ;
        looping: error { YYERROR; } ;"#;
    let inputs = [
        "onn;;.n;", "qnn;;.n;", "c;n;", "k;;", "k", "lnnn", "n;ee.n;", "n;xn;", "n;yn;", "n?;.n;",
        "o",
    ];
    insta::assert_snapshot!(run(grammar, &inputs), @r#"
    onn;<(1..3, true)>;.<4..5>n; Some(0) ["unexpected `n` at offset 1", "unexpected `;` at offset 4; expected `n`, `o`, `q`, `c`, `k`, `l`, `e`, `x`, `y` or end of input"]
    qnn;<0..4>;.<4..5>n; Some(0) ["unexpected `n` at offset 1"]
    c;n; Some(0) ["unexpected `;` at offset 1"]
    k;; Some(0) ["unexpected `;` at offset 1"]
    k Some(0) ["unexpected end of input at offset 1"]
    lnnn None ["unexpected `n` at offset 1"]
    n;ee.<2..4>n; Some(0) ["the input was rejected at offset 4"]
    n;x None ["the input was rejected at offset 3"]
    n;y Some(7) []
    n?;.<0..3>n; Some(0) ["bad"]
    o None ["unexpected end of input at offset 1"]
    "#);
}

const STATEFUL: &str = r#"
%{
use std::cell::RefCell;
use std::rc::Rc;

/// Says when it is dropped.
pub struct Guard(pub u32, pub Rc<RefCell<Vec<u32>>>);

impl Drop for Guard {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}
%}
%define api.error {::std::num::ParseIntError}
%parse-param { total: &mut u32 }
%token END 0
%token <&'input str> Digits
%token <Guard> Guarded
%type <u32> sum number
%type <Vec<Option<&'input str>>> words
%start sum words guards
%%
sum: number | sum <u32>{ $1 += 100; 5 } '+' number { $1 + $2 + $4 } ;
number: Digits { *total += 1; $1.parse()? } ;
words: (Digits? ',')* ;
guards: Guarded Guarded ';' | error '!' END ;
"#;

const STATEFUL_MAIN: &str = r#"
#[path = "grammar.rs"]
mod grammar;
use grammar::Token::{self, *};

fn ok(token: Token<'_>) -> Result<(usize, Token<'_>, usize), ::std::fmt::Error> {
    Ok((0, token, 0))
}

fn main() {
    let (mut total, mut parser) = (0, grammar::push_parser());
    for token in [Digits("1"), Char('+'), Digits("20")] {
        print!("{:?} {} ", parser.expected(), parser.is_complete());
        assert!(parser.push(ok(token), &mut total));
    }
    println!("{:?} {} {:?}", parser.expected(), parser.is_complete(), parser.finish(&mut total).into_result());

    let mut parser = grammar::push_parser_sum();
    println!("{} {:?} {}", parser.push(ok(Digits("x")), &mut total), parser.expected(), parser.errors()[0]);
    println!("{:?}", grammar::parse_words(vec![ok(Char(',')), ok(Digits("3")), ok(Char(','))], &mut total));

    let dropped = ::std::rc::Rc::default();
    let guard = |number| ok(Guarded(grammar::Guard(number, ::std::rc::Rc::clone(&dropped))));
    let parsed = grammar::parse_guards_with_recovery(vec![guard(1), guard(2), guard(3), ok(Char('!'))], &mut total);
    println!("{:?} {:?} {}", parsed.value, dropped.borrow(), total);
}
"#;

#[test]
fn a_push_parser_says_what_may_come_under_every_edition() {
    let scratch = Scratch::new();
    scratch
        .write("grammar.y", STATEFUL)
        .write("main.rs", STATEFUL_MAIN)
        .run(PARGEN, &["grammar.y"])
        .success();
    assert!(!scratch.read("grammar.rs").contains("unsafe"));
    for edition in ["--edition=2018", "--edition=2021", "--edition=2024"] {
        scratch.clippy(&[edition, "--emit=metadata"]).success();
    }
    scratch.clippy(&["--edition=2015"]).success();
    insta::assert_snapshot!(scratch.run("./main", &[]).success(), @r#"
    ["Digits"] false ["+", "end of input"] true ["Digits"] false ["+", "end of input"] true Ok(126)
    false [] invalid digit found in string
    Ok([None, Some("3")])
    Some(()) [2, 1, 3] 3
    "#);
}
