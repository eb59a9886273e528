//! Users' text stays text in whatever is written.

use std::fmt::Write;

/// For a `//` comment or a terminal: no line end, control character or change of direction.
pub fn one_line(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

/// A JSON string with its quotes, safe inside a `<script>` element too.
pub fn json(text: &str) -> String {
    let mut out = String::from('"');
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '<' if chars.peek().is_some_and(|&next| next == '/' || next == '!') => {
                out.push_str("\\u003c")
            }
            '\0'..='\x1f' | '\u{2028}' | '\u{2029}' => _ = write!(out, "\\u{:04x}", c as u32),
            _ => out.push(c),
        }
    }
    out + "\""
}

/// A Graphviz label with its quotes. A line end breaks the line.
pub fn dot(text: &str) -> String {
    let line = |line: &str| {
        one_line(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", text.split('\n').map(line).collect::<Vec<_>>().join("\\n"))
}

/// The content of an HTML or SVG element, or of a quoted attribute.
pub fn html(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            '\n' | '\t' => out.push(c),
            _ if c.is_control() => out.extend(c.escape_default()),
            _ => out.push(c),
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        let text = "</script>\"\\\n&";
        assert_eq!(json(text), r#""\u003c/script>\"\\\n&""#);
        assert_eq!(dot(text), r#""</script>\"\\\n&amp;""#);
        assert_eq!(html(text), "&lt;/script&gt;&quot;\\\n&amp;");
        assert_eq!(one_line("a\nb\u{202e}é"), r"a\nb\u{202e}é");
    }
}
