//! Scanner and parser together, from text to a tree like `serde_json::Value`: owned strings, and sorted maps.

use std::collections::BTreeMap;
use std::fmt::Write;

use timing::{Contender, race};

use crate::json::Kind;
use crate::{ROUNDS, inputs, memory};

mod tokens {
    include!(concat!(env!("OUT_DIR"), "/tokens.rs"));
}
mod tree {
    include!(concat!(env!("OUT_DIR"), "/tree.rs"));
}

pub enum Value {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Value>),
    Object(BTreeMap<String, Value>),
}

/// Whole numbers are read as such, as `serde_json` reads them.
fn number(text: &str) -> f64 {
    text.parse::<i64>().map_or_else(|_| text.parse().unwrap(), |whole| whole as f64)
}

fn unescape(quoted: &str) -> String {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (c, length) = match escape.as_bytes()[0] {
            b'u' => (
                u32::from_str_radix(&escape[1..5], 16)
                    .ok()
                    .and_then(char::from_u32)
                    .unwrap_or('\u{fffd}'),
                5,
            ),
            letter => {
                ("bfnrt".find(letter as char).map_or(letter, |at| b"\x08\x0c\n\r\t"[at]) as char, 1)
            }
        };
        text.push_str(plain);
        text.push(c);
        rest = &escape[length..];
    }
    text + rest
}

fn ours(text: &str) -> u64 {
    fn sum(value: &Value) -> u64 {
        match value {
            Value::Null => 1,
            Value::Bool(truth) => u64::from(*truth),
            Value::Number(number) => *number as u64,
            Value::String(text) => text.len() as u64,
            Value::Array(items) => items.iter().map(sum).sum(),
            Value::Object(members) => members.values().map(sum).sum(),
        }
    }
    sum(&tree::parse(tokens::Lexer::new(text)).unwrap())
}

#[cfg(feature = "peers")]
fn serde(text: &str) -> u64 {
    fn sum(value: &serde_json::Value) -> u64 {
        match value {
            serde_json::Value::Array(items) => items.iter().map(sum).sum(),
            serde_json::Value::Object(members) => members.values().map(sum).sum(),
            serde_json::Value::String(text) => text.len() as u64,
            serde_json::Value::Number(number) => number.as_f64().unwrap() as u64,
            other => other.as_bool().map_or(1, u64::from),
        }
    }
    sum(&serde_json::from_str(text).unwrap())
}

fn spell(tokens: &[(Kind, u64)]) -> String {
    const WORDS: [&str; 7] = [
        "id",
        "name",
        "created_at",
        "naïve café",
        "line\\nbreak",
        "a longer phrase of several words",
        "x",
    ];
    let mut text = String::new();
    for &(kind, value) in tokens {
        _ = match kind {
            Kind::String => write!(text, "\"{}{value}\"", WORDS[value as usize % WORDS.len()]),
            Kind::Number => {
                write!(text, "{}", value as f64 * [1.0, 37.0, 0.25][value as usize % 3])
            }
            _ => text.write_str(
                ["true", "false", "null", "{", "}", "[", "]", ": ", ", "]
                    [kind as usize - Kind::True as usize],
            ),
        };
    }
    text
}

pub fn report(bytes: usize) {
    println!("Text to tree: MB/s, and the peak of the heap in MB");
    type Parse = fn(&str) -> u64;
    let parsers: &[(&str, Parse)] = &[
        ("lexgen+pargen", ours),
        #[cfg(feature = "peers")]
        ("serde_json", serde),
    ];
    for (name, tokens) in inputs::json(bytes / 8) {
        let text = &spell(&tokens);
        let times = race(
            ROUNDS,
            parsers
                .iter()
                .map(|&(name, parse)| Contender::new(name, move || parse(text)))
                .collect(),
        );
        let peaks: Vec<_> = parsers
            .iter()
            .map(|(_, parse)| format!("{:.1}", memory::peak(|| parse(text)) as f64 / 1e6))
            .collect();
        let ratio = times
            .ratio(parsers[0].0, &["serde_json"])
            .map(|ratio| format!("{ratio:.2}x"))
            .unwrap_or_default();
        println!(
            "{name:9}{:5.1} MB   {}   {ratio}   heap {}",
            text.len() as f64 / 1e6,
            times.rates(text.len()),
            peaks.join(" and ")
        );
    }
}
