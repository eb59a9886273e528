//! Random grammars with all that Yacc allows: conflicts, precedence, useless rules and `error`.

use std::collections::HashMap;

use harness::{Rng, Scratch};

use crate::{PARGEN, counts};

/// `a` and `b` have the type of the nonterminals, `c` has another, and the rest have none.
const TOKENS: &str = "abcdef";

/// Capitals are nonterminals, of which `A` is the start, and `!` is `error`.
#[derive(Clone)]
pub struct Model {
    pub rules: Vec<(char, String, Option<char>)>,
    precedence: String,
}

#[derive(Clone, Copy)]
pub struct Features {
    pub precedence: bool,
    pub errors: bool,
}

fn pick(rng: &mut Rng, choices: &str) -> char {
    choices.as_bytes()[rng.usize(..choices.len())] as char
}

fn spaced(symbols: &str) -> String {
    symbols.chars().map(|c| if c == '!' { " error".into() } else { format!(" {c}") }).collect()
}

/// A rule that has no action, and so no node in a tree.
pub fn is_idle(rhs: &str) -> bool {
    matches!(rhs.as_bytes(), [b'a' | b'b' | b'A'..=b'Z'])
}

impl Model {
    pub fn random(rng: &mut Rng, features: Features) -> Model {
        let (names, tokens) = (&"ABCDEF"[..rng.usize(2..=6)], &TOKENS[..rng.usize(3..=6)]);
        let mut rules = Vec::new();
        for (at, lhs) in names.char_indices() {
            // The first rule keeps the nonterminal productive, and often makes it a level of a chain.
            let first = match names[at + 1..].chars().next() {
                Some(next) if rng.usize(..3) > 0 => next,
                _ => pick(rng, tokens),
            };
            rules.push((lhs, first.to_string(), None));
            for _ in 0..rng.usize(1..=3) {
                let symbol = |rng: &mut Rng| match rng.usize(..20) {
                    0 | 1 if features.errors => '!',
                    0..12 => pick(rng, tokens),
                    _ => pick(rng, names),
                };
                let length = [0, 1, 2, 2, 3, 3, 3, 4][rng.usize(..8)];
                let rhs = (0..length).map(|_| symbol(rng)).collect();
                rules.push((
                    lhs,
                    rhs,
                    (features.precedence && rng.usize(..4) == 0).then(|| pick(rng, tokens)),
                ));
            }
        }
        let mut precedence = String::new();
        for token in tokens.chars().filter(|_| features.precedence) {
            match rng.usize(..8) {
                0 => {}
                1 | 2 if !precedence.is_empty() => precedence += &format!(" {token}"),
                _ => {
                    precedence += &format!(
                        "\n%{} {token}",
                        ["left", "left", "right", "nonassoc", "precedence"][rng.usize(..5)]
                    )
                }
            }
        }
        Model { rules, precedence }
    }

    pub fn without_useless_rules(&self) -> Model {
        let mut reached = "A".to_owned();
        while let Some(rule) = self
            .rules
            .iter()
            .find(|rule| reached.contains(rule.0) && rule.1.contains(|c| !reached.contains(c)))
        {
            reached += &rule.1;
        }
        let rules = self.rules.iter().filter(|rule| reached.contains(rule.0)).cloned().collect();
        Model { rules, precedence: self.precedence.clone() }
    }

    /// `action` gives the code of a rule.
    pub fn text(&self, declarations: &str, action: impl Fn(char, &str) -> String) -> String {
        let rules = self.rules.iter().map(|(lhs, rhs, prec)| {
            let prec = prec.map_or(String::new(), |token| format!(" %prec {token}"));
            format!(
                "{lhs}:{}{prec} {};\n",
                spaced(rhs),
                if is_idle(rhs) { String::new() } else { action(*lhs, rhs) }
            )
        });
        format!(
            "%token{}\n{declarations}{}\n%%\n{}",
            spaced(TOKENS),
            self.precedence,
            rules.collect::<String>()
        )
    }

    pub fn plain(&self) -> String {
        self.text("", |_, _| String::new())
    }

    /// With Rust actions that make `(LHS children)`, and its conflicts expected. `None` if the parser would loop.
    pub fn rust(&self, method: &str, padding: (&str, &str)) -> Option<String> {
        let [_, shift_reduce, reduce_reduce] =
            counts(&(self.text(padding.0, |_, _| String::new()) + padding.1), method);
        let names: String =
            ('A'..='F').filter(|&name| self.rules.iter().any(|rule| rule.0 == name)).collect();
        let declarations = format!(
            "%expect {shift_reduce}\n%expect-rr {reduce_reduce}\n%type <String> a b{}\n%type <char> c\n{}",
            spaced(&names),
            padding.0
        );
        let text = self.text(&declarations, |lhs, rhs| {
            let value = |(at, symbol)| {
                if "def!".contains(symbol) {
                    format!(", {symbol:?}")
                } else {
                    format!(", ${}", at + 1)
                }
            };
            format!(
                "{{ format!(\"({lhs}{})\"{}) }}",
                "{}".repeat(rhs.len()),
                rhs.char_indices().map(value).collect::<String>()
            )
        }) + padding.1;
        let ran = crate::pargen(&text, &["--check", "--method", method]);
        assert!(ran.status == Some(0) || ran.stderr.contains("for ever"), "{text}{}", ran.stderr);
        (ran.status == Some(0)).then_some(text)
    }

    /// Sentences, and sentences with slips.
    pub fn inputs(&self, rng: &mut Rng, count: usize) -> Vec<String> {
        let input = |number: usize| {
            let mut text = "A".to_owned();
            for round in 0.. {
                let Some(at) = text.find(char::is_uppercase) else { break };
                let rules: Vec<_> =
                    self.rules.iter().filter(|rule| text[at..].starts_with(rule.0)).collect();
                text.replace_range(
                    at..=at,
                    &rules[if round < 12 { rng.usize(..rules.len()) } else { 0 }].1,
                );
            }
            let mut text = text.replace('!', &pick(rng, TOKENS).to_string());
            for _ in 0..[0, 0, 1, 2][number % 4] {
                let (at, slip) = (rng.usize(..=text.len()), pick(rng, TOKENS).to_string());
                text.replace_range(
                    at..text.len().min(at + rng.usize(..2)),
                    &slip[..rng.usize(..2)],
                );
            }
            text
        };
        (0..count).map(input).collect()
    }

    /// The number of derivations of a sentence, counted up to 2, by iterating to a fixed point.
    pub fn derivations(&self, input: &str) -> u8 {
        type Counts = HashMap<(char, usize, usize), u8>;
        fn ways(rhs: &[char], from: usize, to: usize, known: &Counts) -> u8 {
            let Some((&first, rest)) = rhs.split_first() else { return u8::from(from == to) };
            let split = |middle| {
                known
                    .get(&(first, from, middle))
                    .map_or(0, |count| count * ways(rest, middle, to, known))
            };
            (from..=to).map(split).fold(0, |sum, count| (sum + count).min(2))
        }
        let tokens: Counts =
            input.char_indices().map(|(at, token)| ((token, at, at + 1), 1)).collect();
        let mut known = tokens.clone();
        loop {
            let mut next = tokens.clone();
            for (from, to) in (0..=input.len()).flat_map(|to| (0..=to).map(move |from| (from, to)))
            {
                for (lhs, rhs, _) in &self.rules {
                    let count = ways(&rhs.chars().collect::<Vec<_>>(), from, to, &known);
                    if count > 0 {
                        next.entry((*lhs, from, to))
                            .and_modify(|sum| *sum = (*sum + count).min(2))
                            .or_insert(count);
                    }
                }
            }
            if next == known {
                return known.get(&('A', 0, input.len())).copied().unwrap_or(0);
            }
            known = next;
        }
    }
}

pub struct Trial {
    pub method: &'static str,
    pub grammar: String,
    pub inputs: Vec<String>,
}

/// A tree or `-`, then each error as its place in tokens and the tokens expected there.
pub struct Outcome {
    pub with_recovery: String,
    pub pushed: String,
}

const DRIVER: &str = r#"
fn letters(names: &[&str]) -> String {
    names.iter().map(|name| name.replace("end of input", "$")).filter(|name| name.len() == 1).collect()
}

macro_rules! trial { ($g:ident, $inputs:expr) => { for input in $inputs {
    use $g::Token::*;
    let token = |letter: char| match letter { 'a' => a("a".into()), 'b' => b("b".into()), 'c' => c('c'), 'd' => d, 'e' => e, _ => f };
    let tokens = || input.char_indices().map(|(at, letter)| Ok::<_, ()>((2 * at + 1, token(letter), 2 * at + 2)));
    let show = |parsed: $g::Parsed<String, ()>| {
        let errors = parsed.errors.iter().map(|error| format!(" {}:{}", error.span().unwrap().start / 2, letters(error.expected())));
        errors.fold(parsed.value.clone().unwrap_or("-".into()), |line, error| line + &error)
    };
    println!("{}", show($g::parse_with_recovery(tokens())));

    let mut parser = $g::push_parser();
    for item in tokens() {
        let (clean, expected, accepts) = (parser.errors().is_empty(), parser.expected(), parser.accepts(&item.as_ref().unwrap().1));
        parser.push(item);
        assert!(!clean || accepts == parser.errors().is_empty(), "{input}");
        assert!(!clean || accepts || parser.errors()[0].expected() == expected, "{input}");
    }
    println!("{}", show(parser.finish()));
}}}
"#;

/// Compiles all the parsers into one program. Gives their outcomes, and their code.
pub fn compiled(trials: &[Trial]) -> (Vec<Vec<Outcome>>, String) {
    let (scratch, mut modules, mut calls, mut code) =
        (Scratch::new(), String::new(), String::new(), String::new());
    for (number, Trial { method, grammar, inputs }) in trials.iter().enumerate() {
        let file = format!("g{number}.y");
        scratch.write(&file, grammar).run(PARGEN, &["--method", method, &file]).success();
        modules += &format!("mod g{number};\n");
        calls += &format!("trial!(g{number}, {inputs:?});\n");
        code += &scratch.read(format!("g{number}.rs"));
    }
    scratch
        .write("main.rs", format!("{modules}{DRIVER}fn main() {{\n{calls}}}"))
        .rustc(&["-D", "warnings"])
        .success();
    let printed = scratch.run("./main", &[]).success();
    let mut lines = printed.lines().map(str::to_owned);
    let mut outcome =
        |_| Outcome { with_recovery: lines.next().unwrap(), pushed: lines.next().unwrap() };
    (trials.iter().map(|trial| (0..trial.inputs.len()).map(&mut outcome).collect()).collect(), code)
}
