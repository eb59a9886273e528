//! Reading from a text (ISO 7185, 6.9.1 and 6.9.2).

use super::super::Fault;
use super::file::{File, Handle};
use super::process::fail;
use alloc::vec::Vec;

impl File {
    /// The next byte, with a line's end as `\n`.
    #[inline]
    fn peek(&mut self, line: i64) -> u8 {
        if let Some(&byte) = self.data.get(self.position) {
            return byte;
        }
        if !self.has_component(line) {
            fail(Fault::EndOfFile, line);
        }
        self.data[self.position]
    }

    #[inline]
    fn next_if(&mut self, line: i64, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = Some(self.peek(line)).filter(|&byte| wanted(byte))?;
        self.position += 1;
        Some(byte)
    }

    /// Skips blanks and a sign, and says whether that was a minus.
    #[inline]
    fn start_number(&mut self, line: i64) -> bool {
        self.buffer_defined = false;
        while self.next_if(line, |byte| byte.is_ascii_whitespace()).is_some() {}
        self.next_if(line, is_sign) == Some(b'-')
    }

    /// Passes on one or more digits.
    #[inline]
    fn digits(&mut self, line: i64, mut each: impl FnMut(u8)) {
        if !self.peek(line).is_ascii_digit() {
            fail(Fault::BadNumber, line);
        }
        while let Some(digit) = self.next_if(line, |byte| byte.is_ascii_digit()) {
            each(digit);
        }
    }
}

fn is_sign(byte: u8) -> bool {
    byte == b'+' || byte == b'-'
}

#[inline]
pub fn eoln(handle: &mut Handle, line: i64) -> i64 {
    i64::from(handle.reading(line).peek(line) == b'\n')
}

#[inline]
pub fn read_char(handle: &mut Handle, line: i64) -> i64 {
    let file = handle.reading(line);
    file.peek(line);
    let value = file.current_char();
    file.position += 1;
    file.buffer_defined = false;
    i64::from(value)
}

pub fn read_line(handle: &mut Handle, line: i64) {
    let file = handle.reading(line);
    while file.next_if(line, |byte| byte != b'\n').is_some() {}
    file.position += 1;
    file.buffer_defined = false;
}

pub fn read_integer(handle: &mut Handle, line: i64) -> i64 {
    let file = handle.reading(line);
    let sign = if file.start_number(line) { -1 } else { 1 };
    // The sign goes into each digit, since the least integer has no positive twin.
    let mut value: i64 = 0;
    file.digits(line, |digit| {
        let units = sign * i64::from(digit - b'0');
        let next = value.checked_mul(10).and_then(|tens| tens.checked_add(units));
        value = next.unwrap_or_else(|| fail(Fault::NumberTooLarge, line));
    });
    value
}

pub fn read_real(handle: &mut Handle, line: i64) -> f64 {
    let file = handle.reading(line);
    let negative = file.start_number(line);
    let mut text = Vec::with_capacity(32);
    file.digits(line, |digit| text.push(digit));
    if let Some(point) = file.next_if(line, |byte| byte == b'.') {
        text.push(point);
        file.digits(line, |digit| text.push(digit));
    }
    if let Some(e) = file.next_if(line, |byte| byte.eq_ignore_ascii_case(&b'e')) {
        text.push(e);
        text.extend(file.next_if(line, is_sign));
        file.digits(line, |digit| text.push(digit));
    }
    match core::str::from_utf8(&text).map(str::parse::<f64>) {
        Ok(Ok(value)) if value.is_finite() && negative => -value,
        Ok(Ok(value)) if value.is_finite() => value,
        _ => fail(Fault::NumberTooLarge, line),
    }
}
