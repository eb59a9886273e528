//! lexgen beside `flex -Cf`, `re2c -b` and logos. The argument is the size of each input in MB.

mod contenders;
mod inputs;
#[allow(dead_code, reason = "the build script uses the rest")]
mod words;

use timing::{Contender, geometric_mean, race};

const PEERS: [&str; 3] = ["flex", "re2c", "logos"];
const ROUNDS: usize = 15;

type Contenders = for<'a> fn(&'a str) -> Vec<Contender<'a>>;

fn main() {
    let megabytes: usize =
        std::env::args().nth(1).map_or(4, |size| size.parse().expect("a size in MB"));
    let languages: [(_, Contenders, _); 3] = [
        ("JSON", contenders::json, inputs::json(megabytes << 20)),
        ("C", contenders::c, inputs::c(megabytes << 20)),
        ("SQL", contenders::sql, inputs::sql(megabytes << 20)),
    ];
    println!(
        "MB/s of processor time, best of {ROUNDS}; then lexgen against the fastest peer on that input"
    );
    let mut means = Vec::new();
    for (language, contenders, inputs) in languages {
        let (mut ratios, mut safe_ratios) = (Vec::new(), Vec::new());
        for (name, text) in inputs.iter().filter(|(_, text)| !text.is_empty()) {
            let times = race(ROUNDS, contenders(text));
            let ratio = times.ratio("lexgen", &PEERS);
            let shown = ratio.map_or(String::new(), |ratio| format!("   {ratio:.2}x"));
            println!(
                "{language:5}{name:12}{:5.1} MB   {}{shown}",
                text.len() as f64 / 1e6,
                times.rates(text.len())
            );
            ratios.extend(ratio);
            safe_ratios.extend(times.ratio("nounsafe", &PEERS));
        }
        if !ratios.is_empty() {
            means.push(geometric_mean(&ratios));
            println!(
                "{language}: {:.2}x, and with nounsafe {:.2}x\n",
                geometric_mean(&ratios),
                geometric_mean(&safe_ratios)
            );
        }
    }
    if !means.is_empty() {
        println!("geometric mean: {:.2}x", geometric_mean(&means));
    }
}
