use super::*;

#[inline(always)]
#[allow(unsafe_code)]
pub fn matched(text: &Text, start: usize, end: usize) -> &Text {
    debug_assert!(text.get(start..end).is_some());
    // SAFETY: the cursor passes the ends of the match that it has just made in `text`, and the
    // automaton moves only forwards, over whole characters that are there.
    unsafe { text.get_unchecked(start..end) }
}

/// The `N` bytes at `at`, if there are so many.
#[inline(always)]
#[allow(unsafe_code)]
pub fn window<const N: usize>(input: &[u8], at: usize) -> Option<&[u8; N]> {
    debug_assert!(at <= input.len());
    if at + N > input.len() {
        core::hint::cold_path();
        return None;
    }
    // SAFETY: the bytes end within the input. The sum cannot have wrapped, as `at` is an offset in it.
    Some(unsafe { &*input.as_ptr().add(at).cast() })
}
