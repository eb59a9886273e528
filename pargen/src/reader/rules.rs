//! The rules section.

use support::{Diagnostic, Span};

use super::cursor::{Cursor, Reported};
use super::syntax::{Alternative, Definition, Item, ItemKind, Least, Name};
use super::tokens::Kind;
use super::{at_name, name};
use crate::warnings;

/// How deeply groups, arguments and repetitions may nest.
const MAX_NESTING: usize = 100;

/// Whether `name:`, `name[label]:` or `name(X, Y):` comes next. Semicolons are optional, so this ends a rule.
pub(super) fn at_definition(cursor: &Cursor) -> bool {
    let kind = |distance| cursor.ahead(distance).kind;
    if kind(0) != Kind::Name {
        return false;
    }
    let mut next = 1;
    for (open, close) in [('(', ')'), ('[', ']')] {
        if kind(next) == Kind::Punctuation(open) {
            next += 1;
            while matches!(kind(next), Kind::Name | Kind::Punctuation(',')) {
                next += 1;
            }
            if kind(next) != Kind::Punctuation(close) {
                return false;
            }
            next += 1;
        }
    }
    kind(next) == Kind::Punctuation(':')
}

pub(super) fn definition(cursor: &mut Cursor) -> Result<Definition, Reported> {
    if !at_definition(cursor) {
        return Err(match cursor.eat(Kind::Name) {
            Some(_) => cursor.unexpected("`:` after the name of a rule"),
            None => cursor.unexpected("a rule, such as `name: symbols ;`"),
        });
    }
    let name = name(cursor)?;
    let parameters =
        if cursor.eat_punctuation('(') { arguments(cursor, super::name)? } else { Vec::new() };
    let label = label(cursor)?;
    cursor.expect(Kind::Punctuation(':'), "`:`")?;

    let mut alternatives = Vec::new();
    loop {
        match alternative(cursor, 0)
            .and_then(|alternative| end_of_alternative(cursor).map(|()| alternative))
        {
            Ok(alternative) => alternatives.push(alternative),
            Err(Reported) => cursor
                .skip_until(|cursor| cursor.at(Kind::Punctuation(';')) || at_definition(cursor)),
        }
        while cursor.eat_punctuation(';') {}
        if !cursor.eat_punctuation('|') {
            return Ok(Definition { name, parameters, label, alternatives });
        }
    }
}

fn end_of_alternative(cursor: &mut Cursor) -> Result<(), Reported> {
    let token = cursor.peek();
    match token.kind {
        Kind::Punctuation('|' | ';')
        | Kind::Name
        | Kind::Directive
        | Kind::Sections
        | Kind::Epilogue
        | Kind::End => Ok(()),
        Kind::Punctuation('[') => {
            let error = Diagnostic::error(token.span, "`[` cannot stand here");
            Err(cursor.error(error.help(
                "an optional part is written `(a b)?`, and this character is matched by `'['`",
            )))
        }
        Kind::Punctuation(c) if c.is_ascii_graphic() && c != '}' => {
            let error = Diagnostic::error(token.span, format!("`{c}` cannot stand here"));
            Err(cursor.error(error.help(match c {
                ':' => "a rule is written `name: symbols ;`, and this character is matched by `':'`".to_owned(),
                _ => format!("to match this character, quote it: `{c:?}`"),
            })))
        }
        _ => Err(cursor.unexpected("a symbol, an action, `|` or `;`")),
    }
}

/// What follows a `(`, up to and with the `)`.
fn arguments<T>(
    cursor: &mut Cursor,
    argument: impl Fn(&mut Cursor) -> Result<T, Reported>,
) -> Result<Vec<T>, Reported> {
    let mut all = vec![argument(cursor)?];
    while cursor.eat_punctuation(',') {
        all.push(argument(cursor)?);
    }
    cursor.expect(Kind::Punctuation(')'), "`,` or `)`")?;
    Ok(all)
}

fn label(cursor: &mut Cursor) -> Result<Option<Span>, Reported> {
    if !cursor.eat_punctuation('[') {
        return Ok(None);
    }
    let label = cursor.expect(Kind::Name, "a name for the symbol")?;
    cursor.expect(Kind::Punctuation(']'), "`]`")?;
    Ok(Some(label))
}

fn alternative(cursor: &mut Cursor, depth: usize) -> Result<Alternative, Reported> {
    let opener = cursor.previous().span;
    let (mut items, mut precedence, mut empty) = (Vec::<Item>::new(), None::<Name>, None);
    loop {
        let token = cursor.peek();
        match token.kind {
            Kind::Directive => match &cursor.source[token.span] {
                "%empty" => empty = Some(cursor.bump().span),
                "%prec" | "%=" => {
                    cursor.bump();
                    if let Some(first) = precedence.replace(name(cursor)?) {
                        cursor.error(
                            Diagnostic::error(token.span, "a rule has only one `%prec`")
                                .also(first.span, "the first"),
                        );
                    }
                }
                // These guide a GLR parser, which can be analysed but not generated.
                "%dprec" | "%merge" | "%?" | "%expect" | "%expect-rr" => {
                    _ = (cursor.bump(), cursor.bump())
                }
                _ => break,
            },
            // The first Yacc wrote `= {` for an action.
            Kind::Punctuation('=') if cursor.ahead(1).kind == Kind::Code => _ = cursor.bump(),
            Kind::Code | Kind::Tag | Kind::Punctuation('(') => items.push(item(cursor, depth)?),
            _ if at_name(cursor) => items.push(item(cursor, depth)?),
            _ => break,
        }
    }
    let last = items.pop_if(|item| matches!(item.kind, ItemKind::MidRule { .. }));
    let action = last.and_then(|item| {
        if let ItemKind::MidRule { code, .. } = item.kind { Some(code) } else { None }
    });
    if let (Some(empty), Some(item)) = (empty, items.first()) {
        cursor.error(
            Diagnostic::error(empty, "`%empty` stands in a rule that is not empty")
                .also(item.span, ""),
        );
    }
    let span = match (items.first(), items.last()) {
        (Some(first), Some(last)) => first.span.to(last.span),
        _ => empty.or(action).unwrap_or(opener),
    };
    Ok(Alternative { span, items: items.into(), action, precedence })
}

/// A symbol, group or action with its repetitions and its label.
fn item(cursor: &mut Cursor, mut depth: usize) -> Result<Item, Reported> {
    let mut item = atom(cursor, depth)?;
    let start = item.span;
    while let Kind::Punctuation(sign @ ('?' | '*' | '+')) = cursor.peek().kind
        && !matches!(item.kind, ItemKind::MidRule { .. })
    {
        depth = deeper(cursor, depth)?;
        let (is_apart, place) = (!cursor.touches(sign), cursor.bump().span);
        if is_apart && (at_name(cursor) || cursor.at(Kind::Punctuation('('))) {
            let effect = if sign == '?' { "makes optional" } else { "repeats" };
            let warning = unquoted(place, format!("this `{sign}` {effect} what stands before it"));
            cursor.diagnostics.push(warning.help(format!(
                "to match this character, quote it: `'{sign}'`; otherwise take away the space before it"
            )));
        }
        let kind = if sign == '?' {
            ItemKind::Optional(Box::new(item))
        } else {
            let separated = cursor.touches(sign) && cursor.eat_punctuation(sign);
            let separator =
                if separated { Some(Box::new(symbolic(cursor, depth, atom)?)) } else { None };
            ItemKind::List {
                item: Box::new(item),
                separator,
                least: if sign == '*' { Least::Zero } else { Least::One },
            }
        };
        item = Item { kind, span: start.to(cursor.previous().span), label: None };
    }
    let label = label(cursor)?;
    if let ItemKind::Group { tag: None, alternatives } = &item.kind
        && let [Alternative { items, action: None, precedence: None, .. }] = &alternatives[..]
        && matches!(items[..], [Item { kind: ItemKind::Symbol(_), .. }])
    {
        let warning = unquoted(item.span, "these brackets only group one symbol".into());
        cursor.diagnostics.push(warning.help("to match them, quote them: `'('` and `')'`"));
    }
    Ok(Item { label, ..item })
}

/// For EBNF that looks like the characters of an expression.
fn unquoted(span: Span, message: String) -> Diagnostic {
    Diagnostic::warning(warnings::UNQUOTED_CHARACTER, span, message)
}

/// An item where an action makes no sense.
fn symbolic(
    cursor: &mut Cursor,
    depth: usize,
    read: fn(&mut Cursor, usize) -> Result<Item, Reported>,
) -> Result<Item, Reported> {
    let item = read(cursor, depth)?;
    match item.kind {
        ItemKind::MidRule { .. } => Err(cursor
            .error(Diagnostic::error(item.span, "expected a symbol or a group, found an action"))),
        _ => Ok(item),
    }
}

fn atom(cursor: &mut Cursor, depth: usize) -> Result<Item, Reported> {
    let first = cursor.peek();
    let tag = cursor.eat(Kind::Tag).map(|_| cursor.inside(first));
    let kind = if let Some(code) = cursor.eat(Kind::Code) {
        ItemKind::MidRule { tag, code }
    } else if let Some(open) = cursor.eat(Kind::Punctuation('(')) {
        let depth = deeper(cursor, depth)?;
        let mut alternatives = vec![alternative(cursor, depth)?];
        while cursor.eat_punctuation('|') {
            alternatives.push(alternative(cursor, depth)?);
        }
        if !cursor.eat_punctuation(')') {
            let error = Diagnostic::error(open, "this group is never closed")
                .also(cursor.peek().span, "expected `)`");
            return Err(cursor.error(error.help("to match this character, quote it: `'('`")));
        }
        ItemKind::Group { tag, alternatives: alternatives.into() }
    } else if tag.is_some() {
        return Err(cursor.unexpected("an action or a group after a type"));
    } else {
        let name = name(cursor)?;
        if first.kind == Kind::Name && cursor.touches('(') {
            let depth = deeper(cursor, depth)?;
            cursor.bump();
            ItemKind::Call(name, arguments(cursor, |cursor| symbolic(cursor, depth, item))?.into())
        } else {
            ItemKind::Symbol(name)
        }
    };
    Ok(Item { kind, span: first.span.to(cursor.previous().span), label: None })
}

fn deeper(cursor: &mut Cursor, depth: usize) -> Result<usize, Reported> {
    if depth < MAX_NESTING {
        return Ok(depth + 1);
    }
    let message =
        format!("groups and repetitions nest more deeply than the limit of {MAX_NESTING}");
    Err(cursor.error(Diagnostic::error(cursor.peek().span, message)))
}
