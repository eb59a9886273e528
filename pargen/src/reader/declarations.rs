//! The `%` lines.

use support::{Diagnostic, Span};

use super::cursor::{Cursor, Reported};
use super::syntax::{Declaration, Declared, File, Role};
use super::tokens::{Kind, unquote};
use super::{at_name, name};
use crate::grammar::{Associativity, Expectation, Settings, Valued};
use crate::{Method, warnings};

const MEANINGFUL: &str = "token nterm type left right nonassoc precedence start method expect expect-rr define code \
    union param parse-param initial-action glr-parser default-prec no-default-prec";

/// What concerns only C output, or is always on here.
const WITHOUT_EFFECT: &str = "debug defines destructor error-verbose file-prefix fixed-output-files header ident \
    language lex-param locations name-prefix no-lines nondeterministic-parser output printer pure-parser require \
    skeleton token-table verbose yacc";

/// Bison's variables, and their families, that concern only its own output.
const BISON_VARIABLES: &str = "api.filename. api.header. api.location. api.namespace api.package api.parser. \
    api.position. api.prefix api.pure api.push-pull api.push_pull api.symbol. api.token.constructor api.token.prefix \
    api.token.raw api.tokens.prefix api.value. lr. parse.assert parse.error parse.lac parse.trace cex. tool. lex_symbol \
    location_type namespace variant parser_class_name stype access abstract annotations extends final implements \
    init_throws lex_throws package position_type public strictfp throws filename_type global_tokens_and_yystype \
    locations verbose";

const VARIABLES: [&str; 6] = [
    "api.error",
    "api.token.derive",
    "api.value.type",
    "parse.depth-limit",
    "parse.stack-limit",
    "parse.error-limit",
];

pub(super) fn declaration(cursor: &mut Cursor, file: &mut File) -> Result<(), Reported> {
    let token = cursor.peek();
    if !matches!(token.kind, Kind::Directive | Kind::Prologue | Kind::Punctuation(';')) {
        return Err(cursor.unexpected("a declaration such as `%token`, or `%%`"));
    }
    cursor.bump();
    match token.kind {
        Kind::Directive => return directive(cursor, token.span, file),
        Kind::Prologue => file.settings.prologues.push(cursor.inside(token)),
        _ => {}
    }
    Ok(())
}

fn directive(cursor: &mut Cursor, span: Span, file: &mut File) -> Result<(), Reported> {
    let word = cursor.source[span][1..].replace('_', "-");
    let settings = &mut file.settings;
    match word.as_str() {
        "token" | "term" | "0" => symbols(cursor, Role::Token, file)?,
        "nterm" => symbols(cursor, Role::Nonterminal, file)?,
        "type" => symbols(cursor, Role::Type, file)?,
        "left" | "<" => symbols(cursor, Role::Precedence(Associativity::Left), file)?,
        "right" | ">" => symbols(cursor, Role::Precedence(Associativity::Right), file)?,
        "nonassoc" | "binary" | "2" => {
            symbols(cursor, Role::Precedence(Associativity::Neither), file)?
        }
        "precedence" => symbols(cursor, Role::Precedence(Associativity::Unstated), file)?,
        "start" => {
            file.starts.push(name(cursor)?);
            while at_name(cursor) {
                file.starts.push(name(cursor)?);
            }
        }
        "method" => {
            let span = cursor.expect(Kind::Name, "a method, such as `ll1` or `lalr`")?;
            let text = &cursor.source[span];
            let names = Method::ALL.map(Method::name);
            let unknown = Diagnostic::error(span, format!("there is no method `{text}`"))
                .suggest(text, names);
            let unknown = unknown.note(format!("the methods are {}", names.join(", ")));
            settings.method = Some(Method::named(text).ok_or_else(|| cursor.error(unknown))?);
        }
        "expect" => settings.expect = Some(expectation(cursor, span)?),
        "expect-rr" => settings.expect_rr = Some(expectation(cursor, span)?),
        "define" => define(cursor, settings)?,
        "code" => {
            cursor.eat(Kind::Name);
            settings.prologues.push(code(cursor)?);
        }
        "union" => {
            cursor.eat(Kind::Name);
            settings.unions.push(code(cursor)?);
        }
        "param" | "parse-param" => {
            settings.parameters.push(code(cursor)?);
            while cursor.at(Kind::Code) {
                settings.parameters.push(code(cursor)?);
            }
        }
        "initial-action" => {
            settings.initial_action = Some(cursor.expect(Kind::Code, "code in braces")?)
        }
        "glr-parser" => settings.glr = Some(span),
        "default-prec" => file.explicit_precedence = false,
        "no-default-prec" => file.explicit_precedence = true,
        _ if WITHOUT_EFFECT.split(' ').any(|known| known == word) => {
            let argument = |kind| {
                matches!(kind, Kind::Code | Kind::Tag | Kind::Number | Kind::Punctuation('=' | ','))
            };
            while argument(cursor.peek().kind) || at_name(cursor) {
                cursor.bump();
            }
        }
        _ => {
            let known: Vec<_> = MEANINGFUL
                .split(' ')
                .chain(WITHOUT_EFFECT.split(' '))
                .map(|word| format!("%{word}"))
                .collect();
            let error = Diagnostic::error(span, format!("there is no declaration `%{word}`"));
            return Err(
                cursor.error(error.suggest(&format!("%{word}"), known.iter().map(String::as_str)))
            );
        }
    }
    Ok(())
}

fn code(cursor: &mut Cursor) -> Result<Span, Reported> {
    cursor.expect(Kind::Code, "code in braces")?;
    Ok(cursor.inside(cursor.previous()))
}

fn expectation(cursor: &mut Cursor, directive: Span) -> Result<Expectation, Reported> {
    Ok(Expectation { count: cursor.number()? as usize, span: directive.to(cursor.previous().span) })
}

fn symbols(cursor: &mut Cursor, role: Role, file: &mut File) -> Result<(), Reported> {
    let (mut tag, mut symbols) = (None, Vec::new());
    loop {
        if cursor.at(Kind::Tag) {
            let token = cursor.bump();
            tag = Some(cursor.inside(token));
        } else if at_name(cursor) {
            let Ok(name) = name(cursor) else { continue };
            if cursor.touches('(') {
                // The parameters of a rule may be repeated in its `%type`.
                cursor.skip_until(|cursor| cursor.at(Kind::Punctuation(')')));
                cursor.expect(Kind::Punctuation(')'), "`)`")?;
            }
            let number = cursor.at(Kind::Number).then(|| cursor.number().ok()).flatten();
            let alias = (role == Role::Token && cursor.at(Kind::String))
                .then(|| super::name(cursor).ok())
                .flatten();
            symbols.push(Declared { name, tag, number, alias });
        } else if !cursor.eat_punctuation(',') {
            break;
        }
    }
    if symbols.is_empty() && tag.is_none() {
        return Err(cursor.unexpected("a symbol"));
    }
    file.declarations.push(Declaration { role, symbols });
    Ok(())
}

fn define(cursor: &mut Cursor, settings: &mut Settings) -> Result<(), Reported> {
    let source = cursor.source;
    let name_span = cursor
        .eat(Kind::String)
        .map_or_else(|| cursor.expect(Kind::Name, "the name of a variable"), Ok)?;
    let name = source[name_span].trim_matches('"');
    let token = cursor.peek();
    let text = match token.kind {
        Kind::Code => Some(source[cursor.inside(token)].trim().to_owned()),
        Kind::String => unquote(&source[token.span]),
        Kind::Name | Kind::Number if !super::rules::at_definition(cursor) => {
            Some(source[token.span].to_owned())
        }
        _ => None,
    };
    let span = if text.is_some() { cursor.bump().span } else { name_span };
    let value = Valued { text: text.unwrap_or_default(), span };

    let mut limit = || {
        let number = value.text.replace('_', "").parse().ok().filter(|&number| number > 0);
        let error =
            Diagnostic::error(span, format!("`{name}` takes a number from 1 to {}", u32::MAX));
        number.ok_or_else(|| cursor.error(error))
    };
    match name {
        "parse.depth-limit" => settings.limits.depth = limit()?,
        "parse.stack-limit" => settings.limits.stack = limit()?,
        "parse.error-limit" => settings.limits.errors = limit()?,
        "api.error" => settings.error_type = Some(value),
        "api.token.derive" => settings.token_derives = Some(value),
        // With these two, tags are types already.
        "api.value.type" if token.kind != Kind::Code => {}
        "api.value.type" => settings.value_type = Some(value),
        "lr.type" => {
            let method =
                [("lalr", Method::Lalr), ("ielr", Method::Ielr), ("canonical-lr", Method::Lr1)];
            let method = method
                .into_iter()
                .find(|(name, _)| *name == value.text.to_lowercase().replace('_', "-"));
            let error = Diagnostic::error(span, "`lr.type` is `lalr`, `ielr` or `canonical-lr`");
            settings.method.get_or_insert(method.ok_or_else(|| cursor.error(error))?.1);
        }
        _ => {
            let warning = Diagnostic::warning(
                warnings::UNKNOWN_VARIABLE,
                name_span,
                format!("there is no variable `{name}`"),
            );
            let bisons = BISON_VARIABLES
                .split(' ')
                .any(|known| name == known || known.ends_with('.') && name.starts_with(known));
            if !bisons {
                cursor.diagnostics.push(warning.suggest(name, VARIABLES));
            }
            settings.other_variables.push((name.replace('_', "-"), value));
        }
    }
    Ok(())
}
