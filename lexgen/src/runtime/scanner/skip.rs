use super::*;

/// The first offset from `at` on whose byte is no member. `test` gives `stop` for just those bytes.
#[inline(always)]
pub fn skip(
    input: &[u8],
    mut at: usize,
    members: &[bool; 256],
    stop: bool,
    test: impl Fn(Lanes) -> Lanes,
) -> usize {
    // Most runs end within the first step, which stands apart so as not to pay for setting up the loop.
    if let Some(bytes) = window(input, at) {
        if let Some(lane) = test(Lanes::load(bytes)).first(stop) {
            return at + lane;
        }
        at += Lanes::COUNT;
        while let Some(bytes) = window(input, at) {
            if let Some(lane) = test(Lanes::load(bytes)).first(stop) {
                return at + lane;
            }
            at += Lanes::COUNT;
        }
    }
    core::hint::cold_path();
    skip_members(input, at, members)
}

/// The same a byte at a time, for a set with too many ranges.
#[inline(always)]
pub fn skip_members(input: &[u8], mut at: usize, members: &[bool; 256]) -> usize {
    while at < input.len() && members[usize::from(input[at])] {
        at += 1;
    }
    at
}

//? if Blanks
/// Skips white space, none of which is above `highest`. Most is one byte or none, which branches
/// settle at once where a vector's answer would keep the next token waiting.
#[inline(always)]
pub fn blanks(
    input: &[u8],
    at: usize,
    members: &[bool; 256],
    highest: u8,
    skip: impl Fn(usize) -> usize,
) -> usize {
    let is_low = |at: usize| at < input.len() && input[at] <= highest;
    if !is_low(at) || !members[usize::from(input[at])] {
        return at;
    }
    if is_low(at + 1) { skip(at + 1) } else { at + 1 }
}

//? end
/// A table that tells which bytes lie in these ranges.
pub const fn members(ranges: &[(u8, u8)]) -> [bool; 256] {
    let (mut members, mut index) = ([false; 256], 0);
    while index < ranges.len() {
        let mut byte = ranges[index].0 as usize;
        while byte <= ranges[index].1 as usize {
            members[byte] = true;
            byte += 1;
        }
        index += 1;
    }
    members
}
