//! A generated selector beside handwritten maximal munch, at two sizes ten times apart.

mod machine;
mod munch;
mod rules {
    include!(concat!(env!("OUT_DIR"), "/rules.rs"));
}

use fastrand::Rng;
use timing::{Contender, race};

use machine::{Code, Tree};
use rules::{Operator, Selector};

const ROUNDS: usize = 25;

fn main() {
    println!("millions of nodes a second, best of {ROUNDS}; then pargen's time over that of munch");
    for (name, largest) in [("statements of 3 to 30 nodes", 30), ("one tree", usize::MAX)] {
        for nodes in [100_000, 1_000_000] {
            let (rng, mut trees, mut total) = (&mut Rng::with_seed(1), Vec::new(), 0);
            while total < nodes {
                let size = if largest < nodes { rng.usize(3..=largest) } else { nodes };
                trees.push(statement(rng, size));
                total += size;
            }

            let (mut selector, mut ours, mut theirs) =
                (Selector::new(), Code::default(), Code::default());
            let generated = Contender::new("pargen", || {
                trees.iter().for_each(|tree| selector.select(tree, &mut ours).expect("proved"));
                ours.checksum()
            });
            let handwritten = Contender::new("munch", || {
                trees.iter().for_each(|tree| munch::statement(tree, &mut theirs));
                theirs.checksum()
            });
            let times = race(ROUNDS, vec![generated, handwritten]);
            let ratio = times.of("pargen").div_duration_f64(times.of("munch"));
            println!("{name:28}{nodes:8} nodes   {}   {ratio:.2}x", times.rates(total));
        }
    }
}

fn node<const N: usize>(operator: Operator, children: [Tree; N]) -> Tree {
    Tree { operator, value: 0, children: children.into() }
}

fn leaf(rng: &mut Rng, operator: Operator) -> Tree {
    Tree { value: rng.u32(1..5), ..node(operator, []) }
}

/// A tree of exactly `size` nodes, which is at least 3.
fn statement(rng: &mut Rng, size: usize) -> Tree {
    if size < 5 || rng.bool() {
        return node(Operator::Assign, [leaf(rng, Operator::Memory), value(rng, size - 2)]);
    }
    let address = rng.usize(1..size - 2);
    node(
        Operator::Assign,
        [node(Operator::Ind, [value(rng, address)]), value(rng, size - 2 - address)],
    )
}

fn value(rng: &mut Rng, size: usize) -> Tree {
    match (size, rng.usize(..12)) {
        (1, pick) => leaf(rng, [Operator::Const, Operator::Memory, Operator::Temporary][pick % 3]),
        (2, _) | (_, 0) => node(Operator::Ind, [value(rng, size - 1)]),
        (4.., 1..4) => node(
            Operator::Ind,
            [node(Operator::Add, [leaf(rng, Operator::Const), value(rng, size - 3)])],
        ),
        (_, pick) => {
            let left = rng.usize(1..size - 1);
            let operator = [Operator::Add, Operator::Add, Operator::Sub, Operator::Mul][pick % 4];
            node(operator, [value(rng, left), value(rng, size - 1 - left)])
        }
    }
}
