//! Programs that look like C and SQL.

use super::Text;
use crate::words::SQL_KEYWORDS;

const C_TYPES: &str = "int int char long double unsigned void float short";

fn expression(text: &mut Text, operators: &'static str, quote: &str, gap: &str, depth: usize) {
    for index in 0..text.rng.usize(1..4) {
        if index > 0 {
            let operator = text.pick(operators);
            text.put(&format!("{gap}{operator}{gap}"));
        }
        match text.rng.usize(..if depth < 3 { 12 } else { 10 }) {
            0..5 => text.name(),
            5..7 => text.number(),
            7..9 => {
                text.name();
                text.put_any(if quote == "'" { "." } else { ". ->" });
                text.name();
            }
            9 => {
                text.put(quote);
                text.prose(5);
                text.put(quote);
            }
            kind => {
                if kind == 10 {
                    text.name();
                }
                text.put("(");
                expression(text, operators, quote, gap, depth + 1);
                text.put(")");
            }
        }
    }
}

pub(super) fn c_function(text: &mut Text, spaced: bool) {
    text.put_any("static extern inline");
    c_declarator(text, " ");
    c_declarator(text, "(");
    c_declarator(text, if spaced { ", " } else { "," });
    text.put(")");
    c_block(text, 0, spaced);
}

fn c_declarator(text: &mut Text, before: &str) {
    text.put(before);
    text.put_any(C_TYPES);
    text.put(" ");
    text.put_any("*   ");
    text.name();
}

fn c_block(text: &mut Text, depth: usize, spaced: bool) {
    let gap = if spaced { " " } else { "" };
    let value = |text: &mut Text| expression(text, "+ - * % == != < >= && || & << ,", "\"", gap, 0);
    text.put(&format!("{gap}{{"));
    for _ in 0..text.rng.usize(1..7) {
        if spaced {
            text.line(depth + 1);
        }
        match text.rng.usize(..if depth < 4 { 10 } else { 8 }) {
            0 if spaced => {
                text.put("/* ");
                text.prose(14);
                text.put(" */");
                continue;
            }
            0..4 => text.name(),
            4..6 => c_declarator(text, ""),
            6..8 => {
                text.put("return ");
                value(text);
                text.put(";");
                continue;
            }
            _ => {
                text.put_any("if if while switch");
                text.put(&format!("{gap}("));
                value(text);
                text.put(")");
                c_block(text, depth + 1, spaced);
                continue;
            }
        }
        let assignment = text.pick("= = = += |=");
        text.put(&format!("{gap}{assignment}{gap}"));
        value(text);
        text.put(";");
    }
    if spaced {
        text.line(depth);
    }
    text.put("}");
}

pub(super) fn sql_query(text: &mut Text) {
    let upper = text.rng.bool();
    for clause in
        ["select", "from", "left join", "on", "where", "group by", "having", "order by", "limit"]
    {
        if !matches!(clause, "select" | "from") && text.rng.bool() {
            continue;
        }
        let other = if text.one_in(2) { text.pick(SQL_KEYWORDS) } else { "" };
        let words = format!("{clause} {other}");
        text.put(&if upper { words.trim().to_uppercase() } else { words.trim().to_owned() });
        text.put(" ");
        expression(
            text,
            if upper { ", , = <> + AND OR AS IN" } else { ", , = <= || and or as like" },
            "'",
            " ",
            0,
        );
        if text.one_in(10) {
            text.put(" -- ");
            text.prose(8);
        }
        text.line(1);
    }
    text.put(";");
}

pub(super) fn sql_rows(text: &mut Text) {
    text.put("INSERT INTO ");
    text.name();
    text.put(" VALUES (");
    for index in 0..text.rng.usize(2..12) {
        text.put(if index > 0 { ", " } else { "" });
        match text.rng.usize(..5) {
            0 => text.put_any("NULL TRUE FALSE DEFAULT current_timestamp"),
            1 | 2 => text.number(),
            _ => {
                text.put("'");
                text.prose(6);
                text.put("'");
            }
        }
    }
    text.put(");");
}
