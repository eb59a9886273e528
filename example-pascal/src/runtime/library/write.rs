//! Writing to a text (ISO 7185, 6.9.3 to 6.9.5).

use super::super::Fault;
use super::file::{File, Handle};
use super::{Address, process, real};

const FORM_FEED: u8 = 12;

impl File {
    #[inline]
    fn repeat(&mut self, byte: u8, mut count: i64, line: i64) {
        while count > 0 {
            let piece = count.min(4096);
            self.make_room(piece as usize, line);
            self.data.resize(self.data.len() + piece as usize, byte);
            count -= piece;
        }
    }

    #[inline]
    fn right_aligned(&mut self, text: &[u8], width: i64, line: i64) {
        self.repeat(b' ', positive(width, line) - text.len() as i64, line);
        self.append(text, line);
    }

    /// A string, unlike a number, is cut to fit its field.
    #[inline]
    fn string(&mut self, text: &[u8], width: i64, line: i64) {
        self.right_aligned(&text[..text.len().min(width as usize)], width, line);
    }
}

#[inline]
fn positive(width: i64, line: i64) -> i64 {
    if width < 1 { process::fail(Fault::Width, line) } else { width }
}

#[inline]
pub fn write_char(handle: &mut Handle, value: i64, width: i64, line: i64) {
    let file = handle.writing(line);
    if width == 1 && file.data.len() < file.data.capacity() {
        file.data.push(value as u8);
    } else {
        padded_char(file, value as u8, width, line);
    }
}

/// Out of line, so that the usual case above saves no registers.
#[inline(never)]
fn padded_char(file: &mut File, value: u8, width: i64, line: i64) {
    file.right_aligned(&[value], width, line);
}

pub fn write_integer(handle: &mut Handle, value: i64, width: i64, line: i64) {
    let mut text = [b'-'; 20];
    let (mut start, mut rest) = (text.len(), value.unsigned_abs());
    loop {
        start -= 1;
        text[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            break;
        }
    }
    handle.writing(line).right_aligned(&text[start - usize::from(value < 0)..], width, line);
}

pub fn write_boolean(handle: &mut Handle, value: i64, width: i64, line: i64) {
    handle.writing(line).string(if value == 0 { b"false" } else { b"true" }, width, line);
}

pub fn write_string(handle: &mut Handle, text: Address, length: i64, width: i64, line: i64) {
    handle.writing(line).string(text.bytes(length), width, line);
}

pub fn write_floating(handle: &mut Handle, value: f64, width: i64, line: i64) {
    let file = handle.writing(line);
    if let Some(name) = real::name_if_not_finite(value) {
        return file.right_aligned(name, width, line);
    }
    // The sign, one digit, the point and `e+00` leave the rest of the field to the fraction.
    let places = (positive(width, line) - 7).max(1);
    let (digits, exponent) = real::floating(value.abs(), places.min(real::MOST_PLACES) as usize);
    file.append(if value < 0.0 { b"-" } else { b" " }, line);
    file.append(&digits, line);
    file.repeat(b'0', places - real::MOST_PLACES, line);
    file.append(alloc::format!("e{exponent:+03}").as_bytes(), line);
}

pub fn write_fixed(handle: &mut Handle, value: f64, width: i64, places: i64, line: i64) {
    let file = handle.writing(line);
    if let Some(name) = real::name_if_not_finite(value) {
        return file.right_aligned(name, width, line);
    }
    let zeros = (positive(places, line) - real::MOST_PLACES).max(0);
    let mut digits = real::fixed(value.abs(), (places - zeros) as usize);
    if value < 0.0 && digits.iter().any(|&digit| digit > b'0') {
        digits.insert(0, b'-');
    }
    file.right_aligned(&digits, (positive(width, line) - zeros).max(1), line);
    file.repeat(b'0', zeros, line);
}

pub fn write_line(handle: &mut Handle, line: i64) {
    let file = handle.writing(line);
    file.append(b"\n", line);
    if file.is_terminal {
        file.flush(Some(line));
    }
}

pub fn page(handle: &mut Handle, line: i64) {
    let file = handle.writing(line);
    if !matches!(file.last_byte(), b'\n' | FORM_FEED) {
        file.append(b"\n", line);
    }
    file.append(&[FORM_FEED], line);
}
