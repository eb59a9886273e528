//! JSON values, which borrow from the input wherever they can.

use std::borrow::Cow;
use std::io::{self, Write};

pub enum Value<'input> {
    Null,
    Bool(bool),
    /// As written, so that no digit is lost.
    Number(&'input str),
    Text(Cow<'input, str>),
    Array(Box<[Value<'input>]>),
    Object(Box<[(Cow<'input, str>, Value<'input>)]>),
}

/// The text between quotes, whose escapes the scanner has checked. Half a surrogate pair gives U+FFFD.
pub fn unescape(written: &str) -> Cow<'_, str> {
    if !written.contains('\\') {
        return Cow::Borrowed(written);
    }
    let (mut text, mut rest) = (String::with_capacity(written.len()), written);
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        if escape.starts_with('u') {
            rest = &rest[plain.len()..];
            let units = std::iter::from_fn(|| {
                let (digits, after) = rest.strip_prefix("\\u")?.split_at(4);
                rest = after;
                u16::from_str_radix(digits, 16).ok()
            });
            text.extend(char::decode_utf16(units).map(|c| c.unwrap_or('\u{fffd}')));
        } else {
            text.push(match escape.as_bytes()[0] {
                b'b' => '\x08',
                b'f' => '\x0c',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => itself.into(),
            });
            rest = &escape[1..];
        }
    }
    Cow::Owned(text + rest)
}

impl Value<'_> {
    /// Writes the value without white space.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Value::Null => out.write_all(b"null"),
            Value::Bool(value) => write!(out, "{value}"),
            Value::Number(digits) => out.write_all(digits.as_bytes()),
            Value::Text(text) => write_text(text, out),
            Value::Array(items) => {
                out.write_all(b"[")?;
                for (index, item) in items.iter().enumerate() {
                    out.write_all(if index == 0 { b"" } else { b"," })?;
                    item.write(out)?;
                }
                out.write_all(b"]")
            }
            Value::Object(members) => {
                out.write_all(b"{")?;
                for (index, (key, value)) in members.iter().enumerate() {
                    out.write_all(if index == 0 { b"" } else { b"," })?;
                    write_text(key, out)?;
                    out.write_all(b":")?;
                    value.write(out)?;
                }
                out.write_all(b"}")
            }
        }
    }
}

fn write_text(text: &str, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"\"")?;
    let mut rest = text.as_bytes();
    while let Some(at) = rest.iter().position(|byte| matches!(byte, b'"' | b'\\' | ..b' ')) {
        out.write_all(&rest[..at])?;
        match rest[at] {
            b'\n' => out.write_all(b"\\n")?,
            b'\t' => out.write_all(b"\\t")?,
            control @ ..b' ' => write!(out, "\\u{control:04x}")?,
            byte => out.write_all(&[b'\\', byte])?,
        }
        rest = &rest[at + 1..];
    }
    out.write_all(rest)?;
    out.write_all(b"\"")
}
