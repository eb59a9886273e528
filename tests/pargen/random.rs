//! Seeded random grammars, held against the definitions and a general recogniser. `SEED=n` gives others.

use std::collections::BTreeSet;

use harness::{Rng, Scratch};
use serde_json::Value;

use crate::model::{Model, Sets, is_token, pick};
use crate::{PARGEN, pargen};

fn rng() -> Rng {
    Rng::with_seed(std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap()))
}

fn passes(model: &Model, method: &str) -> bool {
    let ran = pargen(&model.text(), &["--check", "--deny", "conflict", "--method", method], "");
    assert!(matches!(ran.status, Some(0 | 1)), "{}\n{}", model.text(), ran.stderr);
    ran.status == Some(0)
}

fn report(model: &Model, method: &str) -> Value {
    serde_json::from_str(
        &pargen(&model.text(), &["--report", "--json", "--method", method], "").success(),
    )
    .unwrap()
}

fn letter(name: &str) -> char {
    if name == "error" { '!' } else { name.chars().next().unwrap() }
}

fn letters(list: &Value) -> BTreeSet<char> {
    list.as_array().unwrap().iter().map(|name| letter(name.as_str().unwrap())).collect()
}

/// What a parser made of an input.
#[derive(Debug, PartialEq)]
struct Outcome {
    tree: Option<String>,
    /// Each with its place in tokens, and the expected tokens in order.
    errors: Vec<(usize, String)>,
}

fn interpreted(model: &Model, method: &str, input: &str) -> Outcome {
    fn tree(node: &Value) -> String {
        let symbol = letter(node["symbol"].as_str().unwrap());
        node["children"].as_array().map_or(symbol.into(), |children| {
            format!("({symbol}{})", children.iter().map(tree).collect::<String>())
        })
    }
    let words: String = input.chars().flat_map(|token| [' ', token]).collect();
    let arguments =
        ["--parse", "-", "--json", "--message-format=json", "-A", "warnings", "--method", method];
    let ran = pargen(&model.text(), &arguments, &words);
    let errors = ran.stderr.lines().map(|line| {
        let error: Value = serde_json::from_str(line)
            .unwrap_or_else(|_| panic!("{}\n{input}\n{}", model.text(), ran.stderr));
        let expected = error["message"]
            .as_str()
            .unwrap()
            .split_once("; expected")
            .unwrap_or_default()
            .1
            .replace("end of input", "`$`");
        let expected: BTreeSet<char> = expected.split('`').skip(1).step_by(2).map(letter).collect();
        ((error["column"].as_u64().unwrap() as usize - 1) / 2, expected.into_iter().collect())
    });
    Outcome {
        errors: errors.collect(),
        tree: serde_json::from_str(&ran.stdout).ok().map(|root| tree(&root)),
    }
}

/// Compiles all the grammars into one program, and gives each one's outcomes and logs.
fn compiled(method: &str, trials: &[(Model, Vec<String>)]) -> Vec<Vec<(Outcome, String)>> {
    let (scratch, mut modules, mut calls) = (Scratch::new(), String::new(), String::new());
    for (number, (model, inputs)) in trials.iter().enumerate() {
        let file = format!("g{number}.y");
        scratch.write(&file, model.text()).run(PARGEN, &["--method", method, &file]).success();
        modules += &format!("mod g{number};\n");
        let arms: String = model
            .tokens()
            .chars()
            .map(|token| format!("'{token}' => g{number}::Token::{token}(c), "))
            .collect();
        calls +=
            &format!("trial!(g{number}, |c| match c {{ {arms}_ => panic!() }}, {inputs:?});\n");
    }
    let main = r#"
        macro_rules! trial { ($g:ident, $token:expr, $inputs:expr) => { for input in $inputs {
            let token: fn(char) -> $g::Token = $token;
            let tokens = input.char_indices().map(|(at, c)| Ok::<_, ()>((2 * at + 1, token(c), 2 * at + 2)));
            let mut log = String::new();
            let parsed = $g::parse_with_recovery(tokens, &mut log);
            print!("{} {log}", parsed.value.unwrap_or_default());
            for error in parsed.errors {
                let mut expected: Vec<_> = error.expected().iter().map(|name| if name.len() == 1 { name } else { "$" }).collect();
                expected.sort();
                print!(" {}:{}", error.span().unwrap().start / 2, expected.concat());
            }
            println!();
        }}}"#;
    scratch
        .write("main.rs", format!("#![deny(warnings)]\n{modules}{main}\nfn main() {{\n{calls}}}"))
        .rustc(&[])
        .success();
    let printed = scratch.run("./main", &[]).success();
    let mut outcomes = printed.lines().map(|line| {
        let mut fields = line.split(' ').map(str::to_owned);
        let (tree, log) = (fields.next().filter(|tree| !tree.is_empty()), fields.next().unwrap());
        let errors = fields.map(|field| {
            field
                .split_once(':')
                .map(|(at, expected)| (at.parse().unwrap(), expected.into()))
                .unwrap()
        });
        (Outcome { tree, errors: errors.collect() }, log)
    });
    trials.iter().map(|(_, inputs)| outcomes.by_ref().take(inputs.len()).collect()).collect()
}

/// Grammars of some substance that a method passes, with inputs for each.
fn trials(
    method: &str,
    count: usize,
    make: impl Fn(&mut Rng) -> Model,
) -> Vec<(Model, Vec<String>)> {
    let (mut rng, mut trials) = (rng(), Vec::new());
    while trials.len() < count {
        let model = make(&mut rng);
        if model.rules.len() >= 4
            && model.is_recursive()
            && (method != "op" || !model.surely_clashes())
            && passes(&model, method)
        {
            let inputs = model.inputs(&mut rng, 40);
            trials.extend((inputs.len() > 25).then_some((model, inputs)));
        }
    }
    trials
}

fn check_language(model: &Model, input: &str, outcome: &Outcome) -> Option<String> {
    assert_eq!(
        outcome.errors.first(),
        model.recognise(input).err().as_ref(),
        "{input} in\n{}",
        model.text()
    );
    outcome.errors.is_empty().then(|| model.log_of(outcome.tree.as_ref().unwrap(), input))
}

fn accepts_exactly_its_language(method: &str) {
    let trials = trials(method, 40, |rng| Model::random(rng, method == "op"));
    for (model, inputs) in &trials {
        inputs[..10]
            .iter()
            .for_each(|input| _ = check_language(model, input, &interpreted(model, method, input)));
    }
    for ((model, inputs), outcomes) in trials.iter().zip(compiled(method, &trials[..16])) {
        // Only `op` takes grammars in which a chain rule is known later than an LR parser would need it.
        let in_order = method != "op" || passes(model, "lalr");
        for (input, (outcome, log)) in inputs.iter().zip(outcomes) {
            let expected = check_language(model, input, &outcome).filter(|_| in_order);
            assert!(
                expected.as_ref().is_none_or(|expected| *expected == log),
                "{input}: {log} for {expected:?} in\n{}",
                model.text()
            );
        }
    }
}

/// With `error` rules the first error is still exact, and the two implementations recover alike.
fn recovers_alike_compiled_and_interpreted(method: &str) {
    let trials = trials(method, 12, |rng| {
        let mut model = Model::random(rng, method == "op");
        let (lhs, rhs) = model.rules[rng.usize(..model.rules.len())].clone();
        let (from, to) = (rng.usize(..=rhs.len()), rng.usize(..=rhs.len()));
        model.rules.push((lhs, format!("{}!{}", &rhs[..from.min(to)], &rhs[from.max(to)..])));
        model
    });
    for ((model, inputs), outcomes) in trials.iter().zip(compiled(method, &trials)) {
        for (input, (outcome, _)) in inputs.iter().zip(outcomes).take(20) {
            assert_eq!(
                outcome.errors.first(),
                model.recognise(input).err().as_ref(),
                "{input} in\n{}",
                model.text()
            );
            assert_eq!(
                outcome.errors,
                interpreted(model, method, input).errors,
                "{input} in\n{}",
                model.text()
            );
        }
    }
}

/// Infix, prefix, postfix and bracketing operators, at random levels.
fn operators(rng: &mut Rng) -> Model {
    let mut model =
        Model { rules: vec![('A', "n".into()), ('A', "lAr".into())], ..Model::default() };
    for _ in 0..rng.usize(2..6) {
        let token = pick(rng, "abcd");
        let rhs = ["A_A", "A_A", "A_A", "_A", "_A", "A_", "AqAsA", "AlAr", "iAtA", "iAtAeA"]
            [rng.usize(..10)]
        .replace('_', &token.to_string());
        if rhs.len() == 2 && rng.bool() {
            model.precs.insert(model.rules.len(), pick(rng, "abcdP"));
        }
        model.rules.push(('A', rhs));
    }
    let mut ranked: Vec<char> = "abcdPqslte".chars().collect();
    rng.shuffle(&mut ranked);
    for (at, token) in ranked.into_iter().enumerate() {
        if at == 0 || rng.u8(..3) > 0 {
            model.declarations +=
                ["\n%left", "\n%left", "\n%right", "\n%right", "\n%nonassoc"][rng.usize(..5)];
        }
        model.declarations += &format!(" {token}");
    }
    model.declarations += "\n";
    model
}

fn groups_operators_as_yacc_does(method: &str) {
    let trials = trials("lalr", 40, operators);
    for (model, inputs) in &trials {
        assert!(passes(model, method), "{}", model.text());
        for input in &inputs[..6] {
            let (ours, yaccs) =
                (interpreted(model, method, input), interpreted(model, "lalr", input));
            assert_eq!(
                (ours.tree, ours.errors.first()),
                (yaccs.tree, yaccs.errors.first()),
                "{input} in\n{}",
                model.text()
            );
        }
    }
    let trials = &trials[..8];
    for (((model, inputs), ours), yaccs) in
        trials.iter().zip(compiled(method, trials)).zip(compiled("lalr", trials))
    {
        for ((input, (ours, _)), (yaccs, _)) in inputs.iter().zip(ours).zip(yaccs) {
            assert_eq!(
                (ours.tree, ours.errors.first()),
                (yaccs.tree, yaccs.errors.first()),
                "{input} in\n{}",
                model.text()
            );
        }
    }
}

macro_rules! for_each_method {
    ($($method:ident)*) => {$(
        mod $method {
            #[test]
            fn accepts_exactly_its_language() {
                super::accepts_exactly_its_language(stringify!($method));
            }

            #[test]
            fn recovers_alike_compiled_and_interpreted() {
                super::recovers_alike_compiled_and_interpreted(stringify!($method));
            }

            #[test]
            fn groups_operators_as_yacc_does() {
                super::groups_operators_as_yacc_does(stringify!($method));
            }
        }
    )*};
}

for_each_method!(ll1 op);

/// `tests/lr` holds the other LR methods against this one.
#[test]
fn lalr_accepts_exactly_its_language() {
    accepts_exactly_its_language("lalr");
}

#[test]
fn the_sets_are_those_of_the_definitions() {
    let mut rng = rng();
    for model in (0..200).map(|_| Model::random(&mut rng, false)) {
        let report = report(&model, "ll1");
        let sets = |key: &str| {
            report[key]
                .as_object()
                .unwrap()
                .iter()
                .map(|(name, set)| (letter(name), letters(set)))
                .collect::<Sets>()
        };
        assert_eq!(
            (letters(&report["nullable"]), sets("first"), sets("follow")),
            (model.nullable(), model.first(), model.follow()),
            "{model:?}"
        );
    }
}

#[test]
fn ll1_passes_whatever_is_ll1_without_its_direct_left_recursion() {
    let mut rng = rng();
    let models = std::iter::repeat_with(|| Model::random(&mut rng, false));
    for model in models
        .filter(|model| model.rules.len() > 2 && model.is_ll1_without_direct_recursion())
        .take(200)
    {
        assert!(passes(&model, "ll1"), "{}", model.text());
    }
}

#[test]
fn op_has_the_textbook_relations_and_passes_whatever_they_determine() {
    let (mut rng, mut determined) = (rng(), 0);
    for model in (0..400).map(|_| Model::random(&mut rng, true)) {
        let (report, mut relations) = (report(&model, "op"), BTreeSet::new());
        for (left, row) in report["relations"].as_object().unwrap() {
            for (right, cell) in row.as_object().unwrap() {
                relations.extend(
                    cell.as_str()
                        .unwrap()
                        .chars()
                        .map(|relation| (letter(left), letter(right), relation)),
                );
            }
        }
        assert_eq!(relations, model.relations(), "{}", model.text());

        let clashes = model.surely_clashes();
        let handles: Vec<_> = model
            .rules
            .iter()
            .filter(|(_, rhs)| rhs.contains(is_token))
            .map(|(_, rhs)| rhs.replace(|c| !is_token(c), "_"))
            .collect();
        let named = handles.iter().collect::<BTreeSet<_>>().len() == handles.len();
        if clashes || named {
            assert_eq!(passes(&model, "op"), !clashes, "{}", model.text());
            determined += usize::from(!clashes);
        }
    }
    assert!(determined > 50);
}
