//! The comparison with Bison 3.8, which must be installed, as must `cc`:
//! `cargo test -p dragonkit-pargen --test lr -- --ignored --nocapture`. `SEED=n` gives other grammars.

use harness::{Rng, Scratch};

use crate::counts;
use crate::model::{Features, Model, Trial, compiled};

const METHODS: [(&str, &str); 3] =
    [("lalr", "-Dlr.type=lalr"), ("ielr", "-Dlr.type=ielr"), ("lr1", "-Dlr.type=canonical-lr")];

fn rng() -> Rng {
    Rng::with_seed(std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap()))
}

/// Bison 3.8.2 splits states wrongly, or fails an assertion, if a useless rule comes before a useful one.
fn fit_for(method: &str, model: &Model) -> Model {
    if method == "lalr" { model.clone() } else { model.without_useless_rules() }
}

#[test]
#[ignore = "needs Bison"]
fn the_states_and_conflicts_are_bisons() {
    const GRAMMARS: usize = 600;
    let (mut rng, scratch, mut split) = (rng(), Scratch::new(), 0);
    for number in 0..GRAMMARS {
        let model = Model::random(
            &mut rng,
            Features { precedence: number % 2 == 0, errors: number % 3 == 0 },
        );
        let [lalr, ielr, _] = METHODS.map(|(method, option)| {
            let grammar = fit_for(method, &model).plain();
            // An empty skeleton saves writing the parser.
            scratch
                .write("g.y", &grammar)
                .run("bison", &["-Wnone", "-v", "-S/dev/null", option, "g.y"])
                .success();
            let report = scratch.read("g.output");
            let states = report
                .lines()
                .filter(|line| line.starts_with("State ") && !line.contains("conflicts"));
            let conflicts = |kind: &str| {
                let before = report
                    .lines()
                    .filter_map(|line| line.split_once(kind)?.0.split(' ').next_back());
                before.map(|count| count.parse::<u64>().unwrap()).sum()
            };
            let theirs =
                [states.count() as u64, conflicts(" shift/reduce"), conflicts(" reduce/reduce")];
            assert_eq!(counts(&grammar, method), theirs, "{method} of\n{grammar}");
            theirs[0]
        });
        split += usize::from(ielr != lalr);
    }
    println!("{GRAMMARS} grammars agree under each method; IELR changed the states of {split}");
}

const PROLOGUE: &str = r#"
%define api.value.type {char *}
%define lr.default-reduction most
%code {
    #include <stdio.h>
    #include <string.h>
    int asprintf(char **, const char *, ...);
    static const char *input;
    static int next, place, dropped;
    static char errors[4096], *result;
    /* Where %nonassoc leaves a state no action at all, Bison fails without reading the token. */
    #define yyerror(message) sprintf(errors + strlen(errors), " %d", yychar == YYEMPTY ? next : place)
    static int yylex(void) {
        place = next;
        if (!input[next]) return 0;
        yylval = strndup(input + next, 1);
        return a + input[next++] - 'a';
    }
}
%destructor { result = $$; } A
%destructor { dropped |= !strcmp(yymsg, "Error: discarding"); } a b c d e f
"#;

const EPILOGUE: &str = r#"%%
int main(int count, char **inputs) {
    for (int at = 1; at < count; at++) {
        input = inputs[at], next = dropped = 0, errors[0] = 0;
        int failed = yyparse();
        printf("%s%s\n", dropped ? "dropped" : failed ? "-" : result, errors);
    }
}
"#;

#[test]
#[ignore = "needs Bison"]
fn the_trees_and_the_recovery_are_bisons() {
    let (mut rng, scratch) = (rng(), Scratch::new());
    let (mut trials, mut theirs) = (Vec::new(), Vec::new());
    for number in 0..120 {
        let model = Model::random(
            &mut rng,
            Features { precedence: number % 2 == 0, errors: number % 4 < 2 },
        );
        let (method, option) = METHODS[number % 3];
        let model = fit_for(method, &model);
        let Some(grammar) = model.rust(method, ("", "")) else { continue };
        let text = model.text(PROLOGUE, |lhs, rhs| {
            let value = |(at, symbol)| {
                if symbol == '!' { ", \"!\"".into() } else { format!(", ${}", at + 1) }
            };
            format!(
                "{{ asprintf(&$$, \"({lhs}{})\"{}); }}",
                "%s".repeat(rhs.len()),
                rhs.char_indices().map(value).collect::<String>()
            )
        });
        scratch.write("g.y", text + EPILOGUE).run("bison", &["-Wnone", option, "g.y"]).success();
        scratch.run("cc", &["-w", "g.tab.c", "-o", "g"]).success();
        let inputs = model.inputs(&mut rng, 100);
        let arguments: Vec<&str> =
            ["2", "./g"].into_iter().chain(inputs.iter().map(String::as_str)).collect();
        // Bison's parser can reduce by default for ever on a faulty token.
        let ran = scratch.run("timeout", &arguments);
        if ran.status == Some(0) {
            theirs.push(ran.stdout);
            trials.push(Trial { method, grammar, inputs });
        }
    }

    let (mut accepted, mut recovered) = (0, 0);
    for ((trial, ours), theirs) in trials.iter().zip(compiled(&trials).0).zip(theirs) {
        for ((input, ours), theirs) in trial.inputs.iter().zip(ours).zip(theirs.lines()) {
            let ours: Vec<_> =
                ours.pushed.split(' ').map(|field| field.split(':').next().unwrap()).collect();
            let theirs: Vec<_> = theirs.split(' ').collect();
            // For each token that it drops, Bison's parser pops and shifts `error` anew; ours stays, as POSIX says.
            if theirs[0] == "dropped" {
                assert_eq!(
                    ours[1], theirs[1],
                    "{input} under {} in\n{}",
                    trial.method, trial.grammar
                );
                continue;
            }
            assert_eq!(ours, theirs, "{input} under {} in\n{}", trial.method, trial.grammar);
            accepted += usize::from(ours.len() == 1);
            recovered += usize::from(ours.len() > 1 && ours[0] != "-");
        }
    }
    println!(
        "{} grammars agree on 100 inputs each: {accepted} accepted, {recovered} recovered from",
        trials.len()
    );
}
