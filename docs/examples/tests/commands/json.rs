use harness::{Ran, Rng};
use serde_json::Value;

use crate::{assert_refused, run};

fn json(input: impl AsRef<[u8]>) -> Ran {
    run(env!("CARGO_BIN_EXE_json"), "", input)
}

const SAMPLE: &str = r#" {"a": [1, -0.5e+2, true, false, null, [], {}],
    "é\u00e9\ud83e\udd80\u0000": {"": "\"\\\/\b\f\n\r\t\\u0041"}} "#;

#[test]
fn verdicts_and_values_are_those_of_serde_json() {
    const PIECES: &[u8] = b"{}[]:,\"\\ \n\t0123.eE+-ntu\x00\x7f\xff";
    let (mut rng, mut accepted) = (Rng::with_seed(1), 0);
    for round in 0..300 {
        let mut text = SAMPLE.as_bytes().to_vec();
        let (at, piece) = (rng.usize(..text.len()), PIECES[rng.usize(..PIECES.len())]);
        match rng.u8(..3) {
            _ if round == 0 => {}
            0 => text[at] = piece,
            1 => text.insert(at, piece),
            _ => drop(text.remove(at)),
        }
        let ran = json(&text);
        match serde_json::from_slice::<Value>(&text).map_err(|error| error.to_string()) {
            Ok(expected) => {
                assert_eq!(serde_json::from_str::<Value>(&ran.success()).unwrap(), expected);
                accepted += 1;
            }
            // JSON allows half a surrogate pair and any exponent, which `Value` cannot hold.
            Err(why) if ["surrogate", "hex escape", "range"].iter().any(|s| why.contains(s)) => {}
            Err(why) => assert_eq!(ran.status, Some(1), "{why}: {}", text.escape_ascii()),
        }
    }
    assert!((30..270).contains(&accepted), "{accepted}");
}

#[test]
fn numbers_keep_their_digits_and_half_a_pair_is_replaced() {
    assert_eq!(json(r#"[ 1.10e999, "\ud800x" ]"#).success(), "[1.10e999,\"\u{fffd}x\"]\n");
}

#[test]
fn mistakes_have_a_place() {
    assert_refused(json("{\"a\"\n 1}"), "2:2", "unexpected `number`; expected `:`");
    assert_refused(json(r#"["a\x"]"#), "1:2", "this string has an unknown escape");
    assert_refused(json("[\"a\tb\"]"), "1:2", "this string has a control character");
    assert_refused(json("[\"a\n\"]"), "1:2", "this string is not closed on its line");
    assert_refused(json(b"[\"\xff\"]"), "1:3", "the text is not UTF-8");
    assert!(run(env!("CARGO_BIN_EXE_json"), "missing", "").failure(2).contains("cannot read"));
}

#[test]
fn nesting_has_a_limit_and_lists_have_none() {
    assert!(json("[".repeat(100_000)).failure(1).contains("nesting exceeds the limit"));
    let list = format!("[{}0]\n", "0,".repeat(100_000));
    assert_eq!(json(&list).success(), list);
}
