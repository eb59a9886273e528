//! Random grammars with conflicts: each implementation is held against another.

use harness::{Rng, Scratch};
use serde_json::Value;

use crate::model::{Features, Model, Trial, compiled, is_idle};
use crate::{PARGEN, counts, pargen};

/// What `--parse` makes of each input, written as a compiled parser's outcome is.
fn interpreted(grammar: &str, method: &str, inputs: &[String]) -> Vec<String> {
    fn tree(node: &Value) -> String {
        let symbol = node["symbol"].as_str().unwrap();
        let Some(children) = node["children"].as_array() else { return symbol.into() };
        let rhs: String = children.iter().map(|child| child["symbol"].as_str().unwrap()).collect();
        let inside: String = children.iter().map(tree).collect();
        if is_idle(&rhs) { inside } else { format!("({symbol}{inside})") }
    }
    let error = |line: &str| {
        let error: Value = serde_json::from_str(line).unwrap();
        let expected = error["message"]
            .as_str()
            .unwrap()
            .split_once("; expected")
            .unwrap_or_default()
            .1
            .replace("end of input", "`$`");
        let expected: String =
            expected.split('`').skip(1).step_by(2).filter(|name| name.len() == 1).collect();
        format!(" {}:{expected}", (error["column"].as_u64().unwrap() - 1) / 2)
    };
    let scratch = Scratch::new();
    scratch.write("grammar.y", grammar);
    let outcome = |input: &String| {
        let arguments = [
            "--parse",
            "-",
            "--json",
            "--message-format=json",
            "-A",
            "warnings",
            "--method",
            method,
            "grammar.y",
        ];
        let ran = scratch.run_with_input(
            PARGEN,
            &arguments,
            input.chars().flat_map(|token| [' ', token]).collect::<String>(),
        );
        serde_json::from_str(&ran.stdout)
            .map_or_else(|_| ran.stderr.lines().map(error).collect(), |root| tree(&root))
    };
    inputs.iter().map(outcome).collect()
}

/// The generated tables fuse and skip steps, and come in several layouts; the interpreter has none of that.
#[test]
fn compiled_parsers_agree_with_the_plain_table_in_every_layout() {
    let (mut rng, mut trials) = (Rng::with_seed(1), Vec::new());
    let tokens =
        |count| format!("%token{}\n", (0..count).map(|at| format!(" pad{at}")).collect::<String>());
    let rules: String =
        (0..410).map(|at| format!("A: pad0 pad{at} {{ \"{at}\".into() }};\n")).collect();
    while trials.len() < 18 {
        let number = trials.len();
        let model = Model::random(
            &mut rng,
            Features { precedence: number % 2 == 0, errors: number % 3 > 0 },
        );
        let (method, padding) = match number {
            0..8 => (["lalr", "ielr", "lr1", "slr"][number % 4], (String::new(), "")),
            8..12 => ("lalr", (tokens(250), "")),
            12..15 => ("lalr", (tokens(1000), "")),
            15..17 => ("lalr", (tokens(3000), "")),
            _ => ("lalr", (tokens(1000), &rules[..])),
        };
        let grammar = model
            .rust(method, (&padding.0, padding.1))
            .filter(|_| counts(&model.plain(), "lalr")[0] > 20);
        trials.extend(grammar.map(|grammar| Trial {
            method,
            grammar,
            inputs: model.inputs(&mut rng, 24),
        }));
    }

    let (outcomes, code) = compiled(&trials);
    assert!(
        ["YYROWS", "YYCELLS[state", "match at.state", "fn yymove0"]
            .iter()
            .all(|layout| code.contains(layout))
    );
    let (mut accepted, mut recovered) = (0, 0);
    for (Trial { method, grammar, inputs }, outcomes) in trials.iter().zip(outcomes) {
        for ((input, outcome), plain) in
            inputs.iter().zip(outcomes).zip(interpreted(grammar, method, inputs))
        {
            let (full, pushed) = (&outcome.with_recovery, &outcome.pushed);
            let context =
                format!("{input} under {method}: {full} / {pushed} / {plain} in\n{grammar}");
            assert!(full.starts_with(pushed), "{context}");
            match pushed.find(' ') {
                None => assert_eq!(*pushed, plain, "{context}"),
                // Past the last `error` rule, repairs depend on the states that the table has kept.
                Some(errors) if pushed.starts_with('-') => {
                    assert!(plain.starts_with(&pushed[errors..]), "{context}")
                }
                Some(errors) => assert_eq!(pushed[errors..], plain, "{context}"),
            }
            accepted += usize::from(!pushed.contains(' '));
            recovered += usize::from(pushed.contains(' ') && !pushed.starts_with('-'));
        }
    }
    assert!(accepted > 100 && recovered > 15, "{accepted} {recovered}");
}

#[test]
fn ielr_parses_as_canonical_lr1_does_where_lalr_has_too_few_states() {
    let (mut rng, mut split, mut differences) = (Rng::with_seed(2), 0, 0);
    while split < 16 {
        let model = Model::random(&mut rng, Features { precedence: true, errors: false });
        let [lalr, ielr] = ["lalr", "ielr"].map(|method| counts(&model.plain(), method)[0]);
        if lalr >= ielr {
            continue;
        }
        let [Some(a), Some(b), Some(c)] =
            ["lalr", "ielr", "lr1"].map(|method| model.rust(method, ("", "")))
        else {
            continue;
        };
        let inputs = model.inputs(&mut rng, 16);
        let first = |grammar, method| -> Vec<_> {
            interpreted(grammar, method, &inputs)
                .iter()
                .map(|line| line.split_whitespace().next().unwrap().to_owned())
                .collect()
        };
        let canonical = first(&c, "lr1");
        assert_eq!(first(&b, "ielr"), canonical, "{b}");
        differences += usize::from(first(&a, "lalr") != canonical);
        split += 1;
    }
    assert!(differences > 2, "{differences}");
}

#[test]
fn each_example_is_a_sentence_and_each_ambiguous_one_has_two_derivations() {
    let (mut rng, mut ambiguous, mut others) = (Rng::with_seed(3), 0, 0);
    for _ in 0..80 {
        let model = Model::random(&mut rng, Features { precedence: false, errors: false });
        let messages = pargen(&model.plain(), &["--check"]).stderr;
        for (marker, least, count) in
            [("this input is ambiguous:", 2, &mut ambiguous), ("is right for", 1, &mut others)]
        {
            for example in messages.lines().filter_map(|line| Some(line.split_once(marker)?.1)) {
                let sentence = example.replace([' ', '•'], "");
                assert!(
                    model.derivations(&sentence) >= least,
                    "{example} in\n{}{messages}",
                    model.plain()
                );
                *count += 1;
            }
        }
    }
    assert!(ambiguous > 60 && others > 20, "{ambiguous} {others}");
}
