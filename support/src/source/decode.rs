//! From the bytes of a file to text with `\n` line ends.

use super::Span;

/// The text, and the characters that were read as Windows-1252 for want of anything better.
pub(super) fn decode(bytes: &[u8]) -> (String, Vec<Span>) {
    let from_utf16 = utf16(bytes);
    let bytes = from_utf16.as_ref().map_or(bytes, |text| text.as_bytes());
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    // DOS editors end a file with control-Z.
    let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    // In a file that has line feeds, a carriage return on its own is the author's character.
    let lone_return = if bytes.contains(&b'\n') { '\r' } else { '\n' };

    let mut text = String::with_capacity(bytes.len());
    let mut guessed = Vec::new();
    for chunk in bytes.utf8_chunks() {
        let mut rest = chunk.valid();
        while let Some((line, after)) = rest.split_once('\r') {
            text.push_str(line);
            if !after.starts_with('\n') && !after.starts_with("\r\n") {
                text.push(lone_return);
            }
            rest = after;
        }
        text.push_str(rest);
        for &byte in chunk.invalid() {
            let start = text.len();
            text.push(windows_1252(byte));
            guessed.push(Span::new(start, text.len()));
        }
    }
    (text, guessed)
}

/// Whether [`decode`] would leave the text as it is.
pub(super) fn is_plain(text: &str) -> bool {
    // Zero if there is a NUL or a carriage return. In this form the loop is vectorised.
    let least =
        text.as_bytes().iter().fold(u8::MAX, |least, &byte| least.min(byte).min(byte ^ b'\r'));
    !(least == 0 || text.starts_with('\u{feff}') || text.ends_with('\x1a'))
}

/// Decodes UTF-16, known by its mark or by the zero halves of ASCII characters.
fn utf16(bytes: &[u8]) -> Option<String> {
    let head = bytes[..bytes.len().min(256)].as_chunks::<2>().0;
    let mostly = |zero: usize| {
        let ascii = head.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count();
        head.len() >= 2 && ascii * 2 > head.len()
    };
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ if mostly(1) => u16::from_le_bytes,
        _ if mostly(0) => u16::from_be_bytes,
        _ => return None,
    };
    let units = bytes.as_chunks::<2>().0.iter().copied().map(unit);
    Some(char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let special = byte.checked_sub(0x80).and_then(|at| FROM_0X80.chars().nth(at.into()));
    special.unwrap_or(byte.into())
}
