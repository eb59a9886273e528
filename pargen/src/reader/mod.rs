//! From the text of a `.y` file to its syntax: Yacc's and Bison's whole format, and EBNF.

pub mod cursor;
mod declarations;
pub mod references;
mod rules;
pub mod syntax;
pub mod tokens;

use support::{Diagnostic, Diagnostics, Source};

use cursor::{Cursor, Reported};
use syntax::{File, Form, Name};
use tokens::Kind;

/// Reads as much as can be read; after a fault it goes on at the next declaration or alternative.
pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<File> {
    let mut cursor = Cursor::new(source, diagnostics)?;
    let mut file = File::default();
    while cursor.eat(Kind::Sections).is_none() {
        if rules::at_definition(&cursor) || cursor.at(Kind::End) {
            let error =
                Diagnostic::error(cursor.peek().span, "a line `%%` must come before the rules");
            cursor.error(error.note(
                "a grammar file has declarations, `%%`, rules, and optionally `%%` and code",
            ));
            break;
        }
        declaration(&mut cursor, &mut file);
    }
    loop {
        let first = cursor.peek();
        match first.kind {
            Kind::End => return Some(file),
            Kind::Epilogue => file.settings.epilogue = Some(cursor.bump().span),
            Kind::Sections | Kind::Punctuation(';') => _ = cursor.bump(),
            Kind::Directive | Kind::Prologue => declaration(&mut cursor, &mut file),
            _ => match rules::definition(&mut cursor) {
                Ok(definition) => file.definitions.push(definition),
                Err(Reported) => {
                    file.unread.push(first.span);
                    if cursor.peek() == first {
                        cursor.bump();
                    }
                    cursor.skip_until(rules::at_definition);
                }
            },
        }
    }
}

fn declaration(cursor: &mut Cursor, file: &mut File) {
    if declarations::declaration(cursor, file).is_ok() {
        return;
    }
    loop {
        cursor.skip_until(|cursor| {
            matches!(cursor.peek().kind, Kind::Directive | Kind::Prologue | Kind::Name)
        });
        if !cursor.at(Kind::Name) || rules::at_definition(cursor) {
            return;
        }
        file.unread.push(cursor.bump().span);
    }
}

fn at_name(cursor: &Cursor) -> bool {
    matches!(cursor.peek().kind, Kind::Name | Kind::Character | Kind::String)
        && !rules::at_definition(cursor)
}

fn name(cursor: &mut Cursor) -> Result<Name, Reported> {
    let (token, source) = (cursor.peek(), cursor.source);
    let text = &source[token.span];
    let form = match token.kind {
        Kind::Name => Ok(Form::Identifier),
        Kind::String | Kind::Character => match tokens::unquote(text) {
            None => Err(Diagnostic::error(token.span, "this literal has an unknown escape")),
            Some(_) if token.kind == Kind::String => Ok(Form::String),
            Some(text) => text.parse().map(Form::Character).map_err(|_| {
                Diagnostic::error(token.span, "a character literal holds exactly one character")
                    .help(format!("declare a token with an alias: `%token NAME {text:?}`"))
            }),
        },
        _ => return Err(cursor.unexpected("a symbol")),
    };
    cursor.bump();
    form.map(|form| Name { form, span: token.span }).map_err(|error| cursor.error(error))
}
