use super::*;

/// The first offset from `at` on whose byte gives `stop` in `test`, or the end of the input.
/// `sentinel` is such a byte.
#[inline(always)]
pub fn skip(
    input: &[u8],
    mut at: usize,
    stop: bool,
    sentinel: u8,
    test: impl Fn(Lanes) -> Lanes,
) -> usize {
    loop {
        let lanes = match window(input, at) {
            Some(bytes) => Lanes::load(bytes),
            None => Lanes::load(&padded(input, at, sentinel)),
        };
        match test(lanes).first(stop) {
            Some(lane) => return at + lane,
            None => at += Lanes::COUNT,
        }
    }
}

/// The same a byte at a time, for a set with too many ranges.
#[inline(always)]
pub fn skip_members(input: &[u8], mut at: usize, members: &[bool; 256]) -> usize {
    while at < input.len() && members[usize::from(input[at])] {
        at += 1;
    }
    at
}

/// The `N` bytes at `at`, if there are so many.
#[inline(always)]
pub fn window<const N: usize>(input: &[u8], at: usize) -> Option<&[u8; N]> {
    if at < input.len().saturating_sub(N - 1) { input[at..].first_chunk() } else { None }
}

/// The last bytes of the input, fewer than `N`, so that nothing reads past it.
#[cold]
#[inline(never)]
pub fn padded<const N: usize>(input: &[u8], at: usize, filler: u8) -> [u8; N] {
    let mut bytes = [filler; N];
    bytes[..input.len() - at].copy_from_slice(&input[at..]);
    bytes
}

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
