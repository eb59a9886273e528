//! Slips that rustc would pass over, or word badly.

use harness::Scratch;

use crate::{LEXGEN, lexgen};

/// The text that each warning of this name underlines.
fn marked(name: &str, head: &str, action: &str) -> Vec<String> {
    let messages = lexgen(format!("{head}\n%%\na {action}\n"), &["-t"]).failure(0);
    let underlined = |message: &str| {
        let lines: Vec<_> = message.lines().collect();
        lines[3][lines[4].find('^').unwrap()..=lines[4].rfind('^').unwrap()].to_owned()
    };
    messages.split(&format!("warning[{name}]")).skip(1).map(underlined).collect()
}

const TOKEN: &str = "%option token=\"crate::Token<'input>\" error=\"E\"";

#[test]
fn a_token_that_is_built_and_dropped_is_warned_of() {
    let values = [
        "Token::Number(yytext.parse()?)",
        "Token::Le",
        "crate::Token::Name { text: yytext }",
        "Token::new(1)",
        "Token(1)",
    ];
    let places = [
        "@",
        "{ f(); @; }",
        "if a { return Token::A; } else if let B { b } = c { @ }",
        "{ for x in y { f(x) } @; }",
        "match x { A => { f() } B if b => @, _ => return Token::A }",
        "'outer: loop { { @; } }",
    ];
    for value in values {
        for place in places {
            assert_eq!(marked("forgotten-return", TOKEN, &place.replace('@', value)), [value]);
        }
    }
    for (head, value) in [
        ("%option token=u8", "1"),
        ("%option token=&str", "yytext"),
        ("%option token=Option<Token>", "Some(Token::A(1))"),
        ("%option token=(Token,u8)", "(Token::A(1), 2)"),
        ("%option token=Token\n use Token::*;", "Number(1)"),
        ("%option token=Token\n use Token as T;", "T::Number(1)"),
        ("%option token=Token\n type T = Token;", "T::Number(1)"),
    ] {
        assert_eq!(marked("forgotten-return", head, &format!("{value};")), [value]);
    }
    let checked = lexgen(format!("{TOKEN}\n%%\na Token::A;"), &["--check"]).failure(0);
    assert!(checked.contains("help: write `return`"), "{checked}");
}

#[test]
fn a_token_that_is_used_is_not() {
    for action in [
        "return if a { Token::A } else { Token::B };",
        "{ let t = match x { 1 => Token::A, _ => { f(); Token::B } }; return t; }",
        "match t { Token::A | Token::B { .. } => f(), Token::C(_) => {} }",
        "if let Token::A { a } = t { f(Token::B); }",
        "match if a { Token::A } else { Token::B } { _ => {} }",
        "match x { _ => Token::A }.log();",
        "{ Token::A(1).log(); Token::register(yytext); Other::A(1); }",
        "{ fn f() -> Token { Token::A } let g = || { Token::B }; }",
        "{ v = vec![Token::A; 2]; m! { Token::A; } }",
        "{ BEGIN(INITIAL); BEGIN 0; ECHO; REJECT; }",
        "();",
    ] {
        let head = format!("{TOKEN}\n use Token::*;");
        assert_eq!(marked("forgotten-return", &head, action), [""; 0], "{action}");
    }
}

#[test]
fn a_question_mark_that_leaves_the_action_needs_an_error_type() {
    let count = |head, action| marked("no-error-type", head, action).len();
    for action in ["return yytext.parse()?;", "{ m!(a); f(|x| x, g::<A, B>()?); h()?; }"] {
        assert_eq!([count("%option token=u8", action), count(TOKEN, action)], [1, 0], "{action}");
    }
    for action in [
        "f(|x| Some(x.next()? + 1));",
        "f(|| g::<A, B>()?.h());",
        "{ fn f<T: ?Sized>(x: &T) -> Option<u8> { x.g()?; None } }",
        "{ macro_rules! m { ($($a:expr)?) => {} } debug!(?x); }",
        "f('?', \"?\", async { g()? });",
    ] {
        assert_eq!(count("%option token=u8", action), 0, "{action}");
    }
}

#[test]
fn a_file_of_pargens_is_referred_to_it() {
    let run = |name, text| Scratch::new().write(name, text).run(LEXGEN, &["-t", name]);
    for (name, text) in [
        ("g.y", "%token A\n%left B\n%%\ns : A ;\n"),
        ("g.y", "%%\ns : 'a' ;\n"),
        ("g.brg", "%term A\n%%\nreg: A = 1;\n"),
    ] {
        let errors = run(name, text).failure(1);
        assert!(errors.contains("`pargen`") && errors.matches("error:").count() == 1, "{errors}");
        assert!(!run("g.l", text).failure(1).contains("pargen"));
    }
    run("g.y", "%%\na ;\n").success();
}
