use super::*;

pub type Text = [u8];
pub type Symbol = u8;

#[inline(always)]
pub fn bytes(text: &Text) -> &[u8] {
    text
}

#[inline(always)]
pub fn width(_first: u8) -> usize {
    1
}

#[inline(always)]
pub fn starts_symbol(_byte: u8) -> bool {
    true
}

pub fn symbol_at(text: &Text, at: usize) -> Option<Symbol> {
    text.get(at).copied()
}

pub fn show(symbol: Symbol, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
    write!(f, "byte '{}'", symbol.escape_ascii())
}
//? if Context

#[inline(always)]
pub fn forward(_input: &[u8], from: usize, count: usize) -> usize {
    from + count
}

#[inline(always)]
pub fn backward(_input: &[u8], from: usize, count: usize) -> usize {
    from - count
}
//? end
//? if Classes

#[inline]
pub fn class_at(input: &[u8], at: usize) -> (u32, usize) {
    (CLASSES[usize::from(input[at])], at + 1)
}
//? end
//? if Stream

pub fn append(text: &mut self::alloc::vec::Vec<u8>, bytes: &mut self::alloc::vec::Vec<u8>) -> bool {
    text.append(bytes);
    true
}
//? end
//? if Pushback

/// Writes `symbols` over the text before `end`, and gives where they start.
pub fn overwrite(
    text: &mut self::alloc::vec::Vec<u8>,
    end: usize,
    symbols: impl ExactSizeIterator<Item = Symbol>,
) -> usize {
    let start = end.saturating_sub(symbols.len());
    text.splice(start..end, symbols);
    start
}
//? end
