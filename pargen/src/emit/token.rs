//! `enum Token`, and the numbers and names of its kinds.

use std::collections::HashSet;

use support::code::{self, TokenKind, Writer};
use support::{Diagnostic, Diagnostics, IndexVec, emit};

use super::context::unique;
use super::{ALLOW, Context};
use crate::grammar::{Grammar, Spelling, Terminal, TerminalId, types};

/// Each terminal's name in `yykind`, which for a named token is also its variant.
pub(super) fn variants(
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> IndexVec<TerminalId, String> {
    let has_characters = grammar
        .terminals
        .iter()
        .any(|terminal| matches!(terminal.spelling, Spelling::Character(_)));
    let mut taken = HashSet::new();
    let variant = |(id, terminal): (TerminalId, &Terminal)| {
        let mut refuse = |problem: &str, cure: String| {
            diagnostics.push(
                Diagnostic::error(terminal.span, format!("the token {} {problem}", terminal.name))
                    .help(cure),
            );
        };
        let name = match &terminal.spelling {
            Spelling::Named(name) => {
                let variant = code::identifier(name);
                if taken.contains(&variant) || has_characters && variant == "Char" {
                    refuse(&format!("would be a second `Token::{variant}`"), "rename it".into());
                }
                variant
            }
            Spelling::Character(c) => {
                if terminal.value.is_some() {
                    refuse(
                        "is a `Token::Char`, which has no value",
                        "declare a named token, or take away its type".into(),
                    );
                }
                if c.is_ascii_alphanumeric() {
                    format!("YYCHAR_{c}")
                } else {
                    format!("YYCHAR_{:02X}", *c as u32)
                }
            }
            Spelling::String => {
                refuse(
                    "has no name for its variant of `Token`",
                    format!("declare it: `%token NAME {}`", terminal.name),
                );
                String::new()
            }
            Spelling::BuiltIn if id == TerminalId::END => "YYEOF".into(),
            Spelling::BuiltIn if id == TerminalId::ERROR => "YYerror".into(),
            Spelling::BuiltIn => "YYUNDEF".into(),
        };
        unique(name, &mut taken)
    };
    grammar.terminals.entries().map(variant).collect()
}

pub(super) fn emit(context: &Context, out: &mut Writer) {
    let terminals = || context.grammar.terminals.entries();
    let named =
        || terminals().filter(|(_, terminal)| matches!(terminal.spelling, Spelling::Named(_)));
    let character = |(id, terminal): (_, &Terminal)| {
        if let Spelling::Character(c) = terminal.spelling { Some((id, c)) } else { None }
    };
    let characters: Vec<_> = terminals().filter_map(character).collect();
    let (token, generics) = (&context.token_type, &context.token_type["Token".len()..]);

    out.blank();
    emit!(out, "/// What the parser takes from a lexer.\n{ALLOW}");
    let derives = derives(context.grammar);
    if !derives.is_empty() {
        emit!(out, "#[derive({derives})]");
    }
    emit!(out, "pub enum {token} {{");
    for (id, terminal) in named() {
        match &terminal.value {
            Some(value) => out.user_code(
                &format!("{}({}),", context.variants[id], value.text),
                context.source,
                value.span,
            ),
            None => emit!(out, "{},", context.variants[id]),
        }
    }
    if !characters.is_empty() {
        out.line("/// A token that the grammar writes as a character literal.\nChar(char),");
    }
    out.line("}\n");

    emit!(
        out,
        "{ALLOW}\nimpl{generics} yyparser::Lexeme for {token} {{\n#[inline(always)]\nfn kind(&self) -> u16 {{\nmatch *self {{"
    );
    for (id, terminal) in named() {
        emit!(
            out,
            "Token::{}{} => {},",
            context.variants[id],
            if terminal.value.is_some() { "(_)" } else { "" },
            context.kind(id)
        );
    }
    for &(id, c) in &characters {
        emit!(out, "Token::Char({c:?}) => {},", context.kind(id));
    }
    if characters.is_empty() {
        out.line("}\n}\n}\n");
    } else {
        out.line(
            "Token::Char(_) => yyparser::INVALID,
            }
            }

            fn describe(&self) -> yyparser::Option<::std::string::String> {
            if let Token::Char(c) = *self { Some(c.to_string()) } else { None }
            }
            }\n",
        );
    }

    emit!(out, "{ALLOW}\nmod yykind {{");
    context.variants.entries().for_each(|(id, name)| emit!(out, "pub const {name}: u16 = {id};"));
    out.line("pub const YYNAMES: &[&str] = &[");
    out.items(context.grammar.display_names().iter().map(|name| format!("{name:?}")));
    out.line("];\n}");
}

/// What the file asks for, or else what payloads from the standard library are known to allow.
fn derives(grammar: &Grammar) -> String {
    const CLONE: &str = "String Vec Box";
    if let Some(stated) = &grammar.settings.token_derives {
        return code::one_line(&stated.text);
    }
    let payloads = grammar.terminals.iter().filter_map(|terminal| terminal.value.as_ref());
    let words = payloads.flat_map(|value| {
        code::tokens(&value.text, 0)
            .filter(|token| token.kind == TokenKind::Word)
            .map(|token| &value.text[token.span.range()])
    });
    let others: Vec<_> = words
        .filter(|word| !types::is_primitive(word) && !matches!(*word, "str" | "Option"))
        .collect();
    if others.is_empty() {
        "Clone, Copy, Debug, PartialEq".into()
    } else if others.iter().all(|word| CLONE.split(' ').any(|known| known == *word)) {
        "Clone, Debug, PartialEq".into()
    } else {
        String::new()
    }
}
