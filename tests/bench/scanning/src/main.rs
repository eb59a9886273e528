//! lexgen beside `flex -Cf`, `re2c -b` and logos. The argument is the size of each input in MB.

mod contenders;
mod inputs;
#[allow(dead_code, reason = "the build script uses the rest")]
mod words;

use timing::{Contender, geometric_mean, race};

/// Tokens without fields, as the peers have; tokens with their text; and `%option nounsafe`.
const OURS: [&str; 3] = ["lexgen", "slices", "nounsafe"];
const PEERS: [&str; 3] = ["flex", "re2c", "logos"];

type Contenders = for<'a> fn(&'a str) -> Vec<Contender<'a>>;

fn main() {
    let megabytes: usize =
        std::env::args().nth(1).map_or(4, |size| size.parse().expect("a size in MB"));
    let rounds = (60 / megabytes.max(1)).clamp(3, 15);
    let languages: [(_, Contenders, _); 3] = [
        ("JSON", contenders::json, inputs::json(megabytes << 20)),
        ("C", contenders::c, inputs::c(megabytes << 20)),
        ("SQL", contenders::sql, inputs::sql(megabytes << 20)),
    ];
    println!(
        "MB/s of processor time, best of {rounds}; then lexgen against the fastest peer on that input"
    );
    let mut means = OURS.map(|_| Vec::new());
    for (language, contenders, inputs) in languages {
        let mut ratios = OURS.map(|_| Vec::new());
        for (name, text) in inputs.iter().filter(|(_, text)| !text.is_empty()) {
            let times = race(rounds, contenders(text));
            let shown = times
                .ratio(OURS[0], &PEERS)
                .map_or(String::new(), |ratio| format!("   {ratio:.2}x"));
            println!(
                "{language:5}{name:12}{:5.1} MB   {}{shown}",
                text.len() as f64 / 1e6,
                times.rates(text.len())
            );
            ratios
                .iter_mut()
                .zip(OURS)
                .for_each(|(ratios, ours)| ratios.extend(times.ratio(ours, &PEERS)));
        }
        summarise(language, &ratios);
        means
            .iter_mut()
            .zip(ratios)
            .for_each(|(means, ratios)| means.push(geometric_mean(&ratios)));
    }
    summarise("all three", &means);
}

fn summarise(title: &str, ratios: &[Vec<f64>]) {
    if cfg!(feature = "peers") {
        let means = OURS
            .iter()
            .zip(ratios)
            .map(|(name, ratios)| format!("{name} {:.2}x", geometric_mean(ratios)));
        println!("{title}, geometric mean: {}\n", means.collect::<Vec<_>>().join("   "));
    }
}
