//! All machines agree on random expressions.

use std::collections::HashMap;

use harness::Rng;

use crate::expressions::MACHINES;
use crate::{lines, textbook};

const VARIABLES: [(&str, i64); 3] = [("a", 7), ("b", -3), ("c", 70_001)];

fn apply(operator: &str, left: i64, right: i64) -> Option<i64> {
    match operator {
        "+" | "ADD" => left.checked_add(right),
        "-" | "SUB" => left.checked_sub(right),
        "*" | "MUL" => left.checked_mul(right),
        _ => left.checked_div(right),
    }
}

/// Text with only the brackets that it needs, its level of precedence, and its value if it has one.
fn expression(rng: &mut Rng, depth: u32) -> (String, u8, Option<i64>) {
    if depth == 0 || rng.u8(..8) == 0 {
        let (name, value) = VARIABLES[rng.usize(..3)];
        let number = if rng.u8(..5) == 0 { rng.i64(30_000..140_000) } else { rng.i64(0..10) };
        let (text, value) =
            if rng.bool() { (name.into(), value) } else { (number.to_string(), number) };
        return (text, 2, Some(value));
    }
    let (sign, level) = [("+", 0), ("-", 0), ("-", 0), ("*", 1), ("/", 1)][rng.usize(..5)];
    let mut operand = |least| {
        let (text, level, value) = expression(rng, depth - 1);
        (if level < least { format!("({text})") } else { text }, value)
    };
    let (left, right) = (operand(level), operand(level + 1));
    let value = left.1.zip(right.1).and_then(|(left, right)| apply(sign, left, right));
    (format!("{}{sign}{}", left.0, right.0), level, value)
}

#[test]
fn the_simulators_agree_with_eval() {
    let (mut rng, mut values) = (Rng::with_seed(1), 0);
    for round in 0..80 {
        let (text, _, value) = expression(&mut rng, 1 + round % 5);
        let expected =
            (Some(value.map_or(1, |_| 0)), value.map(|v| format!("{v}\n")).unwrap_or_default());
        values += usize::from(value.is_some());
        for machine in MACHINES {
            let ran = textbook(&format!("{machine} a=7 b=-3 c=70001"), &text);
            assert_eq!((ran.status, ran.stdout), expected, "{machine}: {text}");
        }
        let program = format!(
            "PROGRAM P VAR a, b, c, x: INTEGER BEGIN a := 7; b := 0-3; c := 70001; x := {}; WRITE(x) END.",
            text.replace('/', " DIV ")
        );
        for flag in ["", "--rearrange"] {
            let ran = textbook(&format!("sicxe --run {flag} -"), &program);
            assert_eq!((ran.status, ran.stdout), expected, "{flag}: {program}");
        }
    }
    assert!((40..80).contains(&values), "{values}");
}

/// Runs what `registers` prints, on a machine that has only so many.
fn run_listing(listing: &[String], registers: usize) -> i64 {
    let mut cells: HashMap<&str, i64> = VARIABLES.into();
    let mut last = 0;
    for line in listing {
        let words: Vec<_> = line.split(' ').map(|word| word.trim_end_matches(',')).collect();
        let mut numbers = words.iter().filter_map(|word| word.strip_prefix('R')?.parse().ok());
        assert!(numbers.all(|number| (1..=registers).contains(&number)), "{line}");
        let read =
            |word: &str| word.strip_prefix('#').map_or_else(|| cells[word], |n| n.parse().unwrap());
        last = match words[..] {
            ["LD" | "ST", _, from] => read(from),
            [operator, _, left, right] => apply(operator, read(left), read(right)).unwrap(),
            _ => panic!("{line}"),
        };
        cells.insert(words[1], last);
    }
    last
}

#[test]
fn printed_code_keeps_to_its_registers_and_to_its_cost() {
    let mut rng = Rng::with_seed(2);
    for round in 0..60 {
        let (text, _, Some(value)) = expression(&mut rng, 5) else { continue };
        let registers = 2 + round % 2;
        let print =
            |how| lines(&textbook(&format!("registers -r {registers} {how}"), &text).success());
        let (ershov, dp) = (print("--ershov"), print("--dp"));
        assert_eq!([&ershov, &dp].map(|code| run_listing(code, registers)), [value; 2], "{text}");
        assert!(print("--dp --tree")[0].ends_with(&format!(" {})", dp.len())), "{text}");
        assert!(dp.len() <= ershov.len(), "{text}");
    }
}
