//! What generated selectors do, and that they compile anywhere.

use harness::Scratch;

use crate::PARGEN;

const ARENA: &str = r#"
%{
/// Its names are those that a selector might have wanted for itself.
pub struct Node { pub op: Operator, pub kids: Vec<Label>, pub name: String }
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Label(pub usize);
pub struct Text(String);

impl TreeNode for Label {
    fn operator(self, tree: &Vec<Node>) -> Operator { tree[self.0].op }
    fn child(self, tree: &Vec<Node>, index: usize) -> Label { tree[self.0].kids[index] }
}
%}
%node <Label>
%tree <Vec<Node>>
%param { node: &mut Vec<String> } { depth: usize }
%term Name=3 Add=10 Sub Neg type Bad
%family <(char, u8)> Alu Add={ ('+', 1) } Sub={ ('-', 2) }
%commutative Add
%type <Text> value
%type <&'tree str> name
%start line value
%%
line:  value { node.push(format!("{}{}", " ".repeat(depth), $1.0)) };
value: name { Text($name.to_owned()) }
     | Neg(value) (4000000000)
     | type(value) ({ node.len() as u32 }) { $$ = $value; $$.0.push('$'); }
     | Alu(value[a], value[b]) (2) { Text(format!("({}{}{})", $a.0, $Alu.0, $b.0)) }
     | Add(value, Name) (1) %if { tree[$Name.0].name == "one" } { Text(format!("inc {}", $2.0)) };
name:  Name { &tree[@$.0].name };
"#;

const ARENA_MAIN: &str = r#"
#[path = "rules.rs"]
mod rules;
use rules::{Label, Node, Operator, Selector};

fn add(tree: &mut Vec<Node>, op: Operator, name: &str, kids: &[Label]) -> Label {
    tree.push(Node { op, kids: kids.to_vec(), name: name.to_owned() });
    Label(tree.len() - 1)
}

fn run() {
    let (tree, mut selector, mut lines) = (&mut Vec::new(), Selector::new(), Vec::new());
    let (x, one) = (add(tree, Operator::Name, "x", &[]), add(tree, Operator::Name, "one", &[]));
    let difference = add(tree, Operator::Sub, "", &[one, x]);
    let typed = add(tree, Operator::r#type, "", &[difference]);
    let sum = add(tree, Operator::Add, "", &[one, typed]);
    selector.select(tree, sum, &mut lines, 2).unwrap();

    let deep = (0..1_000_000).fold(x, |inner, _| add(tree, Operator::Neg, "", &[inner]));
    selector.select_line(tree, deep, &mut lines, 0).unwrap();
    println!("{:?} {}", lines, selector.cover(tree, deep, &lines, 0).unwrap().cost);

    let bad = add(tree, Operator::Bad, "", &[]);
    let negated = add(tree, Operator::Neg, "", &[bad]);
    let broken = add(tree, Operator::Add, "", &[deep, negated]);
    let error = selector.select_value(tree, broken, &mut lines, 0).err().unwrap();
    println!("{} {} {:?}", error, error.node == bad, Operator::from_number(10));
}

fn main() {
    ::std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}
"#;

#[test]
fn an_arena_of_any_depth_is_selected_under_every_edition_without_a_warning() {
    let scratch = Scratch::new();
    scratch
        .write("rules.brg", ARENA)
        .write("main.rs", ARENA_MAIN)
        .run(PARGEN, &["rules.brg"])
        .success();
    for edition in ["--edition=2018", "--edition=2021", "--edition=2024"] {
        scratch.clippy(&[edition, "--emit=metadata"]).success();
    }
    scratch.clippy(&["--edition=2015"]).success();
    let expected = "[\"  inc (one-x)$\", \"x\"] 4000000000000000\nno rule covers the `Bad` node true Some(Add)\n";
    assert_eq!(scratch.run("./main", &[]).success(), expected);
}

#[test]
fn rules_without_any_rust_give_a_selector_for_any_node_type() {
    let rules = "%term Leaf=1 Pair=2\n%%\na: b = 10;\nb: a = 20;\nb: Leaf = 30 (1);\na: Pair(a, b) = 40 (1);\n%%\n
        impl TreeNode for u32 {
            fn operator(self) -> Operator { if self == 0 { Operator::Leaf } else { Operator::Pair } }
            fn child(self, _: usize) -> u32 { self - 1 }
        }
        fn main() {
            let cover = Selector::new().cover(1).unwrap();
            println!(\"{} {:?}\", cover.cost, cover.steps.iter().map(|step| step.rule).collect::<Vec<_>>());
        }";
    let scratch = Scratch::new();
    scratch.write("main.brg", rules).run(PARGEN, &["main.brg"]).success();
    scratch.clippy(&[]).success();
    assert_eq!(scratch.run("./main", &[]).success(), "3 [30, 10, 30, 40]\n");
}

#[test]
fn a_fault_in_an_action_leads_back_to_its_line() {
    let scratch = Scratch::new();
    let rules = "%term Leaf\n%type <u32> a\n%%\na: Leaf {\n\"text\"\n};\n%%\nfn main() {}";
    scratch.write("main.brg", rules).run(PARGEN, &["main.brg"]).success();
    assert!(scratch.rustc(&["--emit=metadata"]).failure(1).contains("main.brg:5"));
}
