//! The digits of a real. The standard rounds a half up where Rust rounds it to even, so digits are
//! made with a few to spare and rounded here.

use alloc::{format, vec::Vec};

/// No double has a digit other than 0 after this many places.
pub const MOST_PLACES: i64 = 1100;

/// Three spare digits decide the rounding unless they read `500`; then all the digits do.
const SPARE: [usize; 2] = [3, MOST_PLACES as usize];

pub fn name_if_not_finite(value: f64) -> Option<&'static [u8]> {
    match value {
        f64::INFINITY => Some(b"inf"),
        f64::NEG_INFINITY => Some(b"-inf"),
        _ => value.is_nan().then_some(b"nan"),
    }
}

/// Drops the spare digits and rounds, unless they leave it in doubt. A carry may add a leading digit.
fn rounded(text: &str, spare: usize) -> Option<Vec<u8>> {
    let (kept, dropped) = text.as_bytes().split_at(text.len() - spare);
    if dropped == b"500" {
        return None;
    }
    let mut digits = kept.to_vec();
    let mut carry = dropped[0] >= b'5';
    for digit in digits.iter_mut().rev().filter(|digit| **digit != b'.') {
        if carry {
            carry = *digit == b'9';
            *digit = if carry { b'0' } else { *digit + 1 };
        }
    }
    if carry {
        digits.insert(0, b'1');
    }
    Some(digits)
}

pub fn fixed(value: f64, places: usize) -> Vec<u8> {
    SPARE
        .iter()
        .find_map(|&spare| rounded(&format!("{value:.*}", places + spare), spare))
        .unwrap_or_default()
}

/// Digits of the form `d.ddd`, and the power of ten.
pub fn floating(value: f64, places: usize) -> (Vec<u8>, i32) {
    let attempt = |&spare: &usize| {
        let text = format!("{value:.*e}", places + spare);
        let (mantissa, exponent) = text.split_once('e')?;
        let (mut digits, mut exponent) = (rounded(mantissa, spare)?, exponent.parse().ok()?);
        if digits[1] != b'.' {
            digits.remove(1);
            exponent += 1;
        }
        Some((digits, exponent))
    };
    SPARE.iter().find_map(attempt).unwrap_or_default()
}
