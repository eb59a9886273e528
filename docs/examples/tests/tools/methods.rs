//! The small Pascal's grammar serves, unchanged, from the top down and from the bottom up.

use harness::{Scratch, root};
use serde_json::Value;

fn pargen(arguments: &str) -> Value {
    let scratch = Scratch::copy_of(&root().join("docs/examples/src/bin/textbook/sicxe"));
    let arguments: Vec<_> = arguments.split(' ').chain(["--json", "grammar.y"]).collect();
    let pargen = crate::commands().join("pargen");
    serde_json::from_str(&scratch.run(pargen.to_str().unwrap(), &arguments).success()).unwrap()
}

#[test]
fn every_method_builds_the_same_tree() {
    let tree = |method| pargen(&format!("--method {method} --parse stats.pas --lexer tokens.l"));
    let descent = tree("ll1");
    assert_eq!(descent["children"][5]["children"][0]["symbol"], "stmt_list");
    assert_eq!(descent, tree("op"));
    assert_eq!(descent, tree("lalr"));
}

#[test]
fn the_precedence_matrix_has_no_clash_and_is_not_an_order() {
    let relations = &pargen("--method op --report")["relations"];
    for (left, row) in relations.as_object().unwrap() {
        for (right, relation) in row.as_object().unwrap() {
            assert_eq!(relation.as_str().unwrap().len(), 1, "{left} {relation} {right}");
        }
    }
    assert_eq!(relations["';'"]["END"], ">");
    assert_eq!(relations["END"]["';'"], ">");
}
