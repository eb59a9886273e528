use super::*;

#[inline(always)]
#[allow(unsafe_code)]
pub fn matched(text: &Text, start: usize, end: usize) -> &Text {
    debug_assert!(text.get(start..end).is_some());
    // SAFETY: the cursor passes the ends of the match that it has just made in `text`, and the
    // automaton moves only forwards, over whole characters that are there.
    unsafe { text.get_unchecked(start..end) }
}
