use super::*;

/// The bytes of a word, the bits that another case may lack, its length, and the outcomes of a miss
/// and a hit. Those are indexed, since the compiler turns any kind of `if` into branches here.
#[derive(Clone, Copy)]
pub struct Keyword([u64; 2], [u64; 2], usize, [u32; 2]);

pub const fn free(name: u32) -> Keyword {
    word(b"", b"", [name; 2])
}

/// `upper` differs from `lower` in the letters that may have either case.
pub const fn word(lower: &[u8], upper: &[u8], outcomes: [u32; 2]) -> Keyword {
    let (mut keyword, mut at) = (Keyword([0; 2], [0; 2], lower.len(), outcomes), 0);
    while at < lower.len() {
        keyword.0[at / 8] |= (lower[at] as u64) << (at % 8 * 8);
        keyword.1[at / 8] |= ((lower[at] ^ upper[at]) as u64) << (at % 8 * 8);
        at += 1;
    }
    keyword
}

/// Words that the automaton takes for names, in a perfect hash table. A look-up has no branch.
pub struct Keywords<const BUCKETS: usize, const SLOTS: usize> {
    /// Whether any word has more than eight bytes, and whether any ignores case.
    pub wide: bool,
    pub caseless: bool,
    pub multiplier: u64,
    pub displacements: [u32; BUCKETS],
    pub slots: [Keyword; SLOTS],
}

impl<const BUCKETS: usize, const SLOTS: usize> Keywords<BUCKETS, SLOTS> {
    #[inline(always)]
    pub fn find(&self, input: &[u8], start: usize, end: usize) -> u32 {
        static MASKS: [u128; 17] = {
            let (mut masks, mut length) = ([0; 17], 1);
            while length <= 16 {
                masks[length] = u128::MAX >> (128 - 8 * length);
                length += 1;
            }
            masks
        };
        let bytes = match window(input, start) {
            Some(bytes) => u128::from_le_bytes(*bytes),
            None => u128::from_le_bytes(padded(input, start)),
        };
        let used = if self.wide { u128::MAX } else { u64::MAX.into() };
        let text = bytes & MASKS[(end - start).min(16)] & used;
        let hashed = if self.caseless { text | (CASE_BITS & used) } else { text };
        let (bucket, slot) = place(hashed, self.multiplier, BUCKETS, SLOTS);
        let Keyword(lower, cases, length, outcomes) =
            &self.slots[(slot ^ self.displacements[bucket] as usize) % SLOTS];
        let differs = |half: usize| {
            ((text >> (64 * half)) as u64 | if self.caseless { cases[half] } else { 0 })
                ^ lower[half]
        };
        let differences =
            differs(0) | if self.wide { differs(1) } else { 0 } | ((end - start) ^ length) as u64;
        outcomes[usize::from(differences == 0)]
    }
}

/// The last bytes of the input, fewer than 16, so that nothing reads past it.
#[cold]
#[inline(never)]
fn padded(input: &[u8], at: usize) -> [u8; 16] {
    let mut bytes = [0; 16];
    bytes[..input.len() - at].copy_from_slice(&input[at..]);
    bytes
}

/// Looks among the words of more than 16 bytes, given as for [`word`].
#[cold]
#[inline(never)]
pub fn find_long(words: &[(&[u8], &[u8], u32)], text: &[u8], otherwise: u32) -> u32 {
    let fits = |lower: &[u8], upper: &[u8]| {
        lower.len() == text.len()
            && (0..text.len()).all(|at| text[at] == lower[at] || text[at] == upper[at])
    };
    words.iter().find(|word| fits(word.0, word.1)).map_or(otherwise, |word| word.2)
}
