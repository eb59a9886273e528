use super::*;

pub type Text = str;
pub type Symbol = char;

#[inline(always)]
pub fn bytes(text: &Text) -> &[u8] {
    text.as_bytes()
}

/// The length of the character that starts with this byte.
#[inline(always)]
pub fn width(first: u8) -> usize {
    first.leading_ones().max(1) as usize
}

#[inline(always)]
pub fn starts_symbol(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

pub fn symbol_at(text: &Text, at: usize) -> Option<Symbol> {
    text[at..].chars().next()
}

pub fn show(symbol: Symbol, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
    write!(f, "character {symbol:?}")
}
//? if Context

#[inline]
pub fn forward(input: &[u8], from: usize, count: usize) -> usize {
    (0..count).fold(from, |at, _| at + width(input[at]))
}

#[inline]
pub fn backward(input: &[u8], from: usize, count: usize) -> usize {
    (0..from).rev().filter(|&at| starts_symbol(input[at])).take(count).last().unwrap_or(from)
}
//? end
//? if Classes

#[inline]
pub fn class_at(input: &[u8], at: usize) -> (u32, usize) {
    let first = input[at];
    if first < 0x80 {
        return (CLASSES[usize::from(first)], at + 1);
    }
    let (next, high) = (at + width(first), u32::from(first & (0x7f >> width(first))));
    let code =
        input[at + 1..next].iter().fold(high, |code, &byte| code << 6 | u32::from(byte & 0x3f));
    (WIDE_CLASSES[WIDE_CLASSES.partition_point(|run| run.0 <= code) - 1].1, next)
}
//? end
//? if Stream

/// Moves the whole characters of `bytes` to `text`, and tells whether the rest can become one.
pub fn append(
    text: &mut self::alloc::string::String,
    bytes: &mut self::alloc::vec::Vec<u8>,
) -> bool {
    let (valid, can_go_on) = match core::str::from_utf8(bytes) {
        Ok(all) => (all, true),
        Err(error) => (
            core::str::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or(""),
            error.error_len().is_none(),
        ),
    };
    text.push_str(valid);
    bytes.drain(..valid.len());
    can_go_on
}
//? end
//? if Pushback

/// Writes `symbols` over the text before `end`, and gives where they start.
pub fn overwrite(
    text: &mut self::alloc::string::String,
    end: usize,
    symbols: impl Iterator<Item = Symbol>,
) -> usize {
    let new: self::alloc::string::String = symbols.collect();
    let start = end.saturating_sub(new.len());
    let whole = (0..=start).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
    text.replace_range(whole..end, &(" ".repeat(start - whole) + &new));
    start
}
//? end
