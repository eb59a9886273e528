use super::*;

#[inline(always)]
pub fn matched(text: &Text, start: usize, end: usize) -> &Text {
    &text[start..end]
}
