//! What every method offers. Each grammar in `features/` ends in a `fn check` that makes its claims;
//! all are compiled into one program under each method.

use harness::Scratch;

use crate::PARGEN;

const LEXER: &str = include_str!("features/lexer.rs");

fn all_hold(method: &str, flags: &[&str]) {
    let scratch = Scratch::copy_of(&harness::root().join("tests/pargen/features"));
    let (mut modules, mut calls) = (String::new(), String::new());
    for entry in std::fs::read_dir(scratch.path("")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        if let Some(name) = file.strip_suffix(".y") {
            scratch.run(PARGEN, &["--method", method, "--deny", "warnings", &file]).success();
            modules += &format!("mod {name};\n");
            calls += &format!("{name}::check();\n");
        }
    }
    let main = format!(
        "{LEXER}\n{modules}\nfn main() {{\nstd::thread::spawn(|| {{\n{calls}}}).join().unwrap();\n}}\n"
    );
    scratch.write("main.rs", main).clippy(flags).success();
    scratch.run("./main", &[]).success();
}

#[test]
fn under_ll1() {
    all_hold("ll1", &["--edition=2015"]);
}

#[test]
fn under_op() {
    all_hold("op", &["--edition=2015"]);
}

#[test]
fn under_lalr() {
    all_hold("lalr", &["--edition=2015"]);
}

#[test]
fn under_lr1() {
    all_hold("lr1", &[]);
}

#[test]
fn every_edition_takes_the_output_beside_names_of_the_users_own() {
    let scratch = Scratch::new();
    let prologue = "pub struct Option; pub struct Vec; pub struct Span; pub struct ParseError; pub type Result = u8;";
    scratch.write("g.y", format!("%{{{prologue}%}}\n%token <Result> async\n%token self gen\n%type <Result> fn\n%%\nfn: async self? gen* {{ $1 }};"));
    for method in ["ll1", "op", "lalr"] {
        scratch.run(PARGEN, &["--method", method, "-o", &format!("{method}.rs"), "g.y"]).success();
    }
    let uses = "let _ = (m::Option, m::Vec, m::Span, m::ParseError); assert_eq!(m::parse(vec![Ok::<_, ()>((0, m::Token::r#async(7), 1))]), Ok(7));";
    let blocks = ["ll1", "op", "lalr"]
        .map(|method| format!("{{ mod m {{ include!(\"{method}.rs\"); }} {uses} }}\n"));
    scratch.write("main.rs", format!("fn main() {{\n{}}}\n", blocks.concat()));
    for edition in ["2015", "2018", "2021", "2024"] {
        scratch.clippy(&[&format!("--edition={edition}"), "--emit=metadata"]).success();
    }
}

/// Runs `main` with a grammar under `ll1`, whose stack is the thread's.
fn descent(grammar: &str, main: &str) {
    let scratch = Scratch::new();
    scratch.write("g.y", grammar).run(PARGEN, &["--method", "ll1", "g.y"]).success();
    let body = "let parse = |text: &str| g::parse(lex(text, |word| word.parse().ok().map(g::Token::Char)));";
    let main = format!(
        "{LEXER}\nmod g;\nfn main() {{ std::thread::spawn(|| {{ {body} {main} }}).join().unwrap() }}"
    );
    scratch.write("main.rs", main).rustc(&[]).success();
    scratch.run("./main", &[]).success();
}

#[test]
fn an_empty_option_or_list_that_no_action_takes_still_has_a_type() {
    descent(
        "%type <u8> s\n%%\ns: 'a' 'b' { 1 } | 'a'? { 2 } | ';' 'x' 'y' { 3 } | ';' 'x'* { 4 };",
        r#"assert_eq!(["a b", "a", "", "; x y", "; x x", ";"].map(|text| parse(text).unwrap()), [1, 2, 2, 3, 4, 4]);"#,
    );
}

#[test]
fn recovery_keeps_the_items_of_a_starred_list() {
    let scratch = Scratch::new();
    scratch.write("g.y", "%type <Vec<u8>> all\n%type <u8> item\n%%\nall: item*;\nitem: 'a' { 1 } | '{' item* '}' { 2 } | error ';' { 0 };");
    scratch.run(PARGEN, &["g.y"]).success();
    let parsed =
        "g::parse_with_recovery(lex(\"a a } ; a\", |word| word.parse().ok().map(g::Token::Char)))";
    scratch
        .write(
            "main.rs",
            format!("{LEXER}\nmod g;\nfn main() {{ print!(\"{{:?}}\", {parsed}.value) }}"),
        )
        .rustc(&[])
        .success();
    assert_eq!(scratch.run("./main", &[]).success(), "Some([1, 1, 0, 1])");
}

#[test]
fn nesting_ends_at_the_stated_depth_and_a_list_is_not_nesting() {
    descent(
        "%define parse.depth-limit 50\n%type <usize> list rest item\n%%\nlist: item rest { $1 + $2 };\n\
         rest: %empty { 0 } | ',' list;\nitem: 'x' { 1 } | '(' list ')';",
        r#"let nested = |depth: usize| format!("{}x{}", "( ".repeat(depth), " )".repeat(depth));
        assert_eq!(parse(&nested(49)), Ok(1));
        assert_eq!(parse(&nested(50)), Err(g::ParseError::TooDeep(100..101, g::NestingLimit::Depth(50))));
        assert_eq!(parse(&vec!["x"; 300_000].join(" , ")), Ok(300_000));"#,
    );
}

#[test]
fn huge_values_meet_the_stack_limit_and_no_overflow() {
    descent(
        "%type <[u64; 1000]> nest\n%%\nnest: 'x' { [0; 1000] } | '(' nest ')' { $2[0] += 1; $2 };",
        r#"assert!(matches!(parse(&"( ".repeat(999)), Err(g::ParseError::TooDeep(_, g::NestingLimit::Stack(_)))));"#,
    );
}
