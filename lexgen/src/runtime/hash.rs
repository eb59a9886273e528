/// Where a word of at most 16 bytes falls in a table of keywords: its bucket, and its slot before
/// the bucket's displacement (hash and displace; Pagh, 1999). Both sizes are powers of two.
#[inline(always)]
pub fn place(word: u128, multiplier: u64, buckets: usize, slots: usize) -> (usize, usize) {
    let low = (word as u64).wrapping_mul(multiplier);
    let hash = low.wrapping_add(((word >> 64) as u64).wrapping_mul(multiplier.swap_bytes() | 1));
    let bits = (hash >> (64 - buckets.trailing_zeros() - slots.trailing_zeros())) as usize;
    (bits / slots, bits % slots)
}

/// Makes the two cases of each letter hash alike.
pub const CASE_BITS: u128 = u128::from_le_bytes([0x20; 16]);
