//! pargen beside Bison, LALRPOP and lrpar. The argument is the length of each input, in thousands of tokens.

mod contenders;
mod document;
mod handwritten;
mod inputs;
mod memory;

use timing::{Contender, geometric_mean, race};

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}
mod statements {
    include!(concat!(env!("OUT_DIR"), "/statements.rs"));
}

const OURS: [&str; 4] = ["ll1", "op", "lalr", "handwritten"];
const PEERS: [&str; 4] = ["bison", "lalrpop", "ascent", "lrpar"];
const ROUNDS: usize = 11;

/// What every action does, so that the checksum depends on the whole tree.
#[inline(always)]
fn mix(a: u64, b: u64) -> u64 {
    a.wrapping_mul(31).wrapping_add(b)
}

fn main() {
    let length = 1000 * std::env::args().nth(1).map_or(500, |size| size.parse().expect("a number"));
    println!(
        "Millions of tokens a second of processor time, best of {ROUNDS}; then ratios to the fastest peer"
    );
    language("JSON", &inputs::json(length), contenders::json);
    language("statements", &inputs::statements(length), contenders::statements);
    document::report(length * 8);
}

fn language<K>(
    title: &str,
    inputs: &[(&str, Vec<(K, u64)>)],
    contenders: fn(&[(K, u64)]) -> Vec<Contender<'static>>,
) {
    let mut ratios = OURS.map(|_| Vec::new());
    for (name, tokens) in inputs {
        let times = race(ROUNDS, contenders(tokens));
        println!("{title:11}{name:9}{}", times.rates(tokens.len()));
        ratios
            .iter_mut()
            .zip(OURS)
            .for_each(|(ratios, ours)| ratios.extend(times.ratio(ours, &PEERS)));
    }
    if cfg!(feature = "peers") {
        let least = |ratios: &[f64]| ratios.iter().copied().fold(f64::MAX, f64::min);
        let means = OURS.iter().zip(&ratios).map(|(name, ratios)| {
            format!("{name} {:.2}x ({:.2}x)", geometric_mean(ratios), least(ratios))
        });
        println!("{title}, geometric mean (least): {}\n", means.collect::<Vec<_>>().join("   "));
    }
}
