//! Random rules, held against exhaustive search.

use harness::{Rng, Scratch};
use serde_json::Value;

use crate::model::{Rules, Tree, all_trees, read_tree};
use crate::{PARGEN, pargen};

#[test]
fn cover_finds_the_cheapest_cover_and_the_earliest_rules() {
    let (mut covered, mut uncovered, mut unique) = (0, 0, 0);
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let rules = Rules::random(rng, false, true);
        let (text, scratch) = (rules.text("", false), Scratch::new());
        scratch.write("rules.brg", &text);
        for spine in 1..6 {
            let tree = Tree::random(rng, spine, &mut 0);
            let ran = scratch.run(PARGEN, &["--cover", &tree.text(), "--json", "rules.brg"]);
            let Some((cost, steps)) = rules.cover(&tree, |_| false) else {
                assert!(ran.failure(1).contains("has no cover"));
                uncovered += 1;
                continue;
            };
            let found: Value = serde_json::from_str(&ran.success()).unwrap();
            assert_eq!(found["cost"], cost, "{text}{}", tree.text());
            covered += 1;
            if rules.has_one_answer() {
                assert_eq!(
                    found["rules"],
                    Value::from_iter(steps.iter().map(|step| step.0)),
                    "{text}{}",
                    tree.text()
                );
                unique += 1;
            }
        }
    }
    assert!(covered > 100 && uncovered > 20 && unique > 10, "{covered} {uncovered} {unique}");
}

const DRIVER: &str = r#"
pub struct Tree { operator: usize, id: u32, children: Vec<Tree> }

fn read(numbers: &mut dyn Iterator<Item = usize>) -> Tree {
    let (operator, id) = (numbers.next().unwrap(), numbers.next().unwrap() as u32);
    Tree { operator, id, children: (0..[0, 0, 1, 1, 2, 2, 3][operator]).map(|_| read(numbers)).collect() }
}

macro_rules! selector {
    ($name:ident, $file:literal) => {
        fn $name(tree: &Tree) -> String {
            mod rules {
                use crate::Tree;
                include!($file);
                impl TreeNode for &Tree {
                    fn operator(self) -> Operator {
                        use Operator::*;
                        [O0, O1, O2, O3, O4, O5, O6][self.operator]
                    }
                    fn child(self, index: usize) -> Self { &self.children[index] }
                    fn right_to_left(self) -> bool { self.id % 2 == 0 }
                }
            }
            let (mut selector, mut log) = (rules::Selector::new(), Vec::new());
            let Ok(value) = selector.select(tree, &mut log) else {
                assert!(log.is_empty());
                return "none".into();
            };
            let cover = selector.cover(tree, &log).unwrap();
            assert_eq!(cover.cost, value);
            assert_eq!(cover.steps.iter().map(|step| (step.rule, step.node.id)).collect::<Vec<_>>(), log);
            format!("[{value}, {:?}]", log.iter().map(|&(rule, id)| [rule, id]).collect::<Vec<_>>())
        }
    };
}

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let mut numbers = line.split_whitespace().map(|word| word.parse::<usize>().unwrap());
        let select = SELECTORS[numbers.next().unwrap()];
        println!("{}", select(&read(&mut numbers)));
    }
}
"#;

fn numbers(tree: &Tree) -> String {
    format!(
        " {} {}{}",
        tree.operator,
        tree.id,
        tree.children.iter().map(numbers).collect::<String>()
    )
}

/// The longer spines pass the depth at which a selector stops recursing.
#[test]
fn compiled_selectors_find_the_cheapest_cover_and_never_choose_a_rule_called_losing() {
    let (scratch, mut main, mut input) = (Scratch::new(), DRIVER.to_owned(), String::new());
    let (mut grammars, mut trees, mut names) = (Vec::new(), Vec::new(), String::new());
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(1000 + seed as u64);
        let rules = Rules::random(rng, true, true);
        let goals: String = (0..rules.goals).map(|goal| format!(" n{goal}")).collect();
        let text = rules.text(
            &format!(
                "%node <&'tree Tree> %param {{ log: &mut Vec<(u32, u32)> }} %type <u64>{goals}"
            ),
            true,
        );
        let ran =
            scratch.write(format!("g{seed}.brg"), &text).run(PARGEN, &[&format!("g{seed}.brg")]);
        let places = ran
            .stderr
            .split("this rule can never win")
            .skip(1)
            .map(|rest| rest.split(':').nth(1).unwrap());
        let losers: Vec<usize> = places.map(|line| line.parse::<usize>().unwrap() - 2).collect();
        ran.success();
        main += &format!("selector!(g{seed}, \"g{seed}.rs\");\n");
        names += &format!("g{seed}, ");
        for round in 0..120 {
            let tree = Tree::random(rng, round % 24, &mut 0);
            input += &format!("{seed}{}\n", numbers(&tree));
            trees.push((seed, tree));
        }
        grammars.push((rules, text, losers));
    }
    main += &format!("const SELECTORS: &[fn(&Tree) -> String] = &[{names}];");
    scratch.write("main.rs", main).rustc(&["-D", "warnings"]).success();

    let output = scratch.run_with_input("./main", &[], input).success();
    assert_eq!(output.lines().count(), trees.len());
    let (mut covered, mut large) = (0, 0);
    for (line, (seed, tree)) in output.lines().zip(&trees) {
        let (rules, text, losers) = &grammars[*seed];
        let found: Option<(u64, Vec<(usize, u32)>)> = serde_json::from_str(line).ok();
        let expected = rules.cover(tree, |id| id % 2 == 0);
        assert_eq!(
            found.as_ref().map(|cover| cover.0),
            expected.as_ref().map(|cover| cover.0),
            "{text}{tree:?}"
        );
        if rules.has_one_answer() {
            assert_eq!(found, expected, "{text}{tree:?}");
        }
        let steps = found.map_or(Vec::new(), |cover| cover.1);
        assert!(steps.iter().all(|step| !losers.contains(&step.0)), "{text}{losers:?} {steps:?}");
        covered += usize::from(!steps.is_empty());
        large += usize::from(steps.len() > 40);
    }
    let losers: usize = grammars.iter().map(|grammar| grammar.2.len()).sum();
    assert!(covered > 800 && large > 50 && losers > 20, "{covered} {large} {losers}");
}

#[test]
fn the_proof_of_coverage_agrees_with_enumerating_small_trees() {
    let trees: Vec<Tree> = (1..=5).flat_map(all_trees).collect();
    let (mut proved, mut refuted, mut large) = (0, 0, 0);
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(2000 + seed);
        let (mut rules, mut shapes) =
            (Rules::random(rng, true, true), Rules::random(rng, false, false));
        let keep = rng.usize(1..6);
        shapes.rules.retain(|rule| rule.pattern.text().len() == 2 || rng.usize(..8) < keep);
        shapes.commutative = false;
        let lines = shapes
            .rules
            .iter()
            .map(|rule| format!("%shape n{}: {};\n", rule.left, rule.pattern.text()));
        let text = rules.text(&lines.collect::<String>(), false);
        let ran = pargen(&text, &["--check", "-A", "warnings"]);

        rules.rules.retain(|rule| !rule.guarded);
        let is_missed = |tree: &&Tree| {
            shapes.cover(tree, |_| false).is_some() && rules.cover(tree, |_| false).is_none()
        };
        let smallest = trees.iter().find(is_missed).map(Tree::size);
        if let Some((_, witness)) = ran.stderr.split_once("a smallest one is ") {
            let witness = read_tree(witness.lines().next().unwrap());
            assert!(is_missed(&&witness), "{text}{}", ran.failure(1));
            assert_eq!(smallest, Some(witness.size()).filter(|&size| size <= 5), "{text}");
            refuted += 1;
            large += usize::from(witness.size() > 2);
        } else {
            assert_eq!((ran.success(), smallest), (String::new(), None), "{text}");
            proved += 1;
        }
    }
    assert!(proved > 15 && refuted > 40 && large > 15, "{proved} {refuted} {large}");
}
