//! Seeded random lexers, held against the definition of matching, `regex-automata` and flex.
//! `LEXGEN_SEEDS=1000..1200` tries others.

mod lexer;
mod pattern;

use std::ops::Range;

use harness::{Rng, Scratch};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, MatchKind};

use crate::{LEXGEN, matches};
use lexer::{CONDITIONS, Lexer};
use pattern::Dice;

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(range) = std::env::var("LEXGEN_SEEDS") else { return usual };
    range.split_once("..").map(|(start, end)| start.parse().unwrap()..end.parse().unwrap()).unwrap()
}

fn scan(scratch: &Scratch, input: &[u8], condition: &str) -> Vec<[usize; 3]> {
    matches(
        &scratch
            .run_with_input(LEXGEN, &["--scan", "-", "--json", "--start", condition, "t.l"], input)
            .success(),
    )
}

#[test]
fn the_dfa_matches_what_regex_automata_matches() {
    let scratch = Scratch::new();
    for seed in seeds(0..150) {
        let mut dice = Dice { rng: Rng::with_seed(seed), bytes: false };
        let (pattern, mut text) = (dice.pattern(4), Vec::new());
        for _ in 0..10 {
            dice.sample(&pattern, &mut text);
            text.push(dice.symbol());
        }
        let (spelt, text) =
            (pattern.spell(|c| format!("\\u{{{:x}}}", c as u32)), String::from_iter(text));
        let config =
            dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored);
        let theirs = dense::Builder::new().configure(config).build(&spelt).unwrap();
        scratch.write("t.l", format!("%%\n{spelt}\n"));
        for [rule, start, end] in scan(&scratch, text.as_bytes(), "INITIAL") {
            let found =
                theirs.try_search_fwd(&Input::new(&text[start..]).anchored(Anchored::Yes)).unwrap();
            let expected = found.map(|found| start + found.offset()).filter(|&end| end > start);
            assert_eq!(
                (rule == 1).then_some(end),
                expected,
                "seed {seed}: {spelt} on {:?}",
                &text[start..]
            );
        }
    }
}

#[test]
fn scan_gives_the_matches_of_the_definition_and_verify_agrees() {
    let scratch = Scratch::new();
    for seed in seeds(0..100) {
        let mut lexer = Lexer::new(seed);
        scratch.write("t.l", lexer.file("")).run(LEXGEN, &["--verify", "t.l"]).success();
        for condition in CONDITIONS {
            let text = [lexer.input(), lexer.input()].concat();
            let found = scan(&scratch, &lexer.encode(&text), condition);
            assert_eq!(
                found,
                lexer.matches(&text, condition),
                "seed {seed} in {condition} on {text:?}"
            );
        }
    }
}

/// What shows in the output that a scanner takes each of the fast and the slow paths.
const PATHS: [&str; 13] = [
    "at = skip(",
    "= skip_members(",
    "fn skip_blanks",
    "FIRST_0",
    "wide: false",
    "wide: true",
    "caseless: true",
    "find_long(&",
    "if window(input, at) ==",
    "match target",
    "match class",
    "longest_head(&",
    "fn has_long_context",
];

#[test]
fn compiled_scanners_give_the_same_with_vectors() {
    check_compiled(seeds(0..28), "");
}

#[test]
fn compiled_scanners_give_the_same_without_unsafe() {
    check_compiled(seeds(100..128), "nounsafe");
}

fn check_compiled(seeds: Range<u64>, safety: &str) {
    let (scratch, mut runs, mut all_code) = (Scratch::new(), Vec::new(), String::new());
    let (mut modules, mut arms, mut requests) = (String::new(), String::new(), String::new());
    for seed in seeds {
        let mut lexer = Lexer::new(seed);
        let (streams, merges) = (seed % 3 == 0, seed % 5 == 0);
        if seed % 7 == 6 && !merges {
            lexer.add_rejecting_rules();
        }
        let options = [(safety, true), ("stream", streams), ("merge-errors", merges)];
        let options = options.map(|(option, on)| if on { option } else { "" }).join(" ");
        scratch
            .write(format!("s{seed}.l"), lexer.file(&options))
            .run(LEXGEN, &[&format!("s{seed}.l")])
            .success();
        all_code += &scratch.read(format!("s{seed}.rs"));
        modules += &format!("mod s{seed};\n");
        let input = if lexer.dice.bytes { "input" } else { "str::from_utf8(input).unwrap()" };
        arms += &format!(
            "{seed} => {}!(s{seed}, condition, {input}),\n",
            if streams { "in_pieces" } else { "whole" }
        );

        for run in 0..90 {
            let (text, condition) = (lexer.input(), run % CONDITIONS.len());
            let hexadecimal: String =
                lexer.encode(&text).iter().map(|byte| format!("{byte:02x}")).collect();
            requests += &format!("{seed} {condition} {hexadecimal}\n");
            let tokens = lexer.tokens(&lexer.matches(&text, CONDITIONS[condition]), merges);
            runs.push((
                format!(
                    "seed {seed} in {} on {:?}",
                    CONDITIONS[condition],
                    String::from_iter(text)
                ),
                tokens,
            ));
        }
    }
    let scan = format!(
        "fn scan(seed: u64, condition: usize, input: &[u8]) -> Vec<[usize; 3]> {{ match seed {{ {arms} _ => panic!() }} }}"
    );
    scratch
        .write("main.rs", modules + include_str!("driver.rs") + &scan)
        .rustc(&["-Dwarnings"])
        .success();
    let printed = scratch.run_with_input("./main", &[], requests).success();
    assert_eq!(printed.lines().count(), runs.len());
    for (line, (run, tokens)) in printed.lines().zip(runs) {
        assert_eq!(line, format!("{tokens:?}"), "{run}");
    }
    let missed: Vec<_> = PATHS.iter().filter(|path| !all_code.contains(**path)).collect();
    assert!(missed.is_empty(), "no scanner has {missed:?}");
}

/// flex is no guide where it warns of dangerous trailing context, and loops on an empty match.
#[test]
#[ignore = "needs flex and cc"]
fn flex_gives_the_same_matches() {
    const PRELUDE: &str = r#"%option 8bit noyywrap
        static int at;
        #define SHOW(rule) printf("[%d,%d,%d],", rule, at, at + (int) yyleng); at += yyleng; if (!yyleng) exit(0);
        #define ECHO SHOW(0)
"#;
    const MAIN: &str = "%%\nint main(int count, char **arguments) { BEGIN(atoi(arguments[1])); return yylex(); }\n";
    let (scratch, mut compared) = (Scratch::new(), 0);
    for seed in seeds(0..400) {
        let mut lexer = Lexer::new(seed);
        if !lexer.dice.bytes {
            continue;
        }
        let file = [PRELUDE, &lexer.rules(|index| format!("SHOW({})", index + 1)), MAIN].concat();
        if scratch.write("t.l", file).run("flex", &["t.l"]).stderr.contains("dangerous") {
            continue;
        }
        scratch.run("cc", &["lex.yy.c", "-o", "main"]).success();
        for (index, condition) in CONDITIONS.iter().enumerate().cycle().take(12) {
            let text = lexer.input();
            let input = lexer.encode(&text);
            let mut ours = scan(&scratch, &input, condition);
            ours.truncate(
                ours.iter().position(|it| it[1] == it[2]).map_or(usize::MAX, |at| at + 1),
            );
            let ours: String =
                ours.iter().map(|[rule, start, end]| format!("[{rule},{start},{end}],")).collect();
            let theirs = scratch.run_with_input("./main", &[&index.to_string()], &input).success();
            assert_eq!(ours, theirs, "seed {seed} in {condition} on {:?}", String::from_iter(text));
        }
        compared += 1;
    }
    println!("{compared} lexers agree with flex");
    assert!(compared > 0);
}
