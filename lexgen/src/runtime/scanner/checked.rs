use super::*;

#[inline(always)]
pub fn matched(text: &Text, start: usize, end: usize) -> &Text {
    &text[start..end]
}

/// The `N` bytes at `at`, if there are so many.
#[inline(always)]
pub fn window<const N: usize>(input: &[u8], at: usize) -> Option<&[u8; N]> {
    input.get(at..at + N)?.first_chunk()
}
