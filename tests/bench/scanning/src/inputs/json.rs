use super::Text;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Dense,
    Indented,
    Wordy,
}

pub(super) fn value(text: &mut Text, depth: usize, style: Style) {
    match text.rng.usize(if depth == 0 {
        8..10
    } else if depth < 5 {
        0..10
    } else {
        0..8
    }) {
        0..4 => {
            text.put("\"");
            text.prose(if style == Style::Wordy { 40 } else { 2 });
            if text.one_in(10) {
                text.put_any(r#"\n \" \u00e9"#);
            }
            text.put("\"");
        }
        4..7 => text.number(),
        7 => text.put_any("true false null"),
        kind => {
            let is_object = kind == 8;
            text.put(if is_object { "{" } else { "[" });
            for index in 0..text.rng.usize(1..8) {
                text.put(if index > 0 { "," } else { "" });
                if style != Style::Dense {
                    text.line(depth + 1);
                }
                if is_object {
                    text.put("\"");
                    text.name();
                    text.put(if style == Style::Dense { "\":" } else { "\": " });
                }
                value(text, depth + 1, style);
            }
            if style != Style::Dense {
                text.line(depth);
            }
            text.put(if is_object { "}" } else { "]" });
        }
    }
}

pub(super) fn numbers(text: &mut Text) {
    text.put("[");
    for index in 0..text.rng.usize(1..20) {
        text.put(if index > 0 { "," } else { "" });
        text.put_any("-   ");
        text.number();
    }
    text.put("]");
}
