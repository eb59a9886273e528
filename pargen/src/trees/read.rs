//! From the text of a `.brg` file to its syntax. After a fault, reading goes on at the next declaration or rule.

use support::{Diagnostic, Diagnostics, Source, Span};

use super::grammar::{Cost, MAX_NESTING, Rust};
use crate::reader::cursor::{Cursor, Reported};
use crate::reader::tokens::Kind;

#[derive(Default)]
pub struct File {
    pub operators: Vec<(Span, Option<u32>)>,
    pub families: Vec<Family>,
    pub commutative: Vec<Span>,
    /// A nonterminal, and its type.
    pub types: Vec<(Span, Span)>,
    pub starts: Vec<Span>,
    pub shapes: Vec<(Span, Pattern)>,
    pub rules: Vec<Rule>,
    /// The left sides, even of rules that could not be read.
    pub defined: Vec<Span>,
    pub rust: Rust,
}

pub struct Family {
    pub name: Span,
    pub value_type: Option<Span>,
    /// An operator, and its value.
    pub members: Vec<(Span, Option<Span>)>,
}

pub struct Rule {
    pub left: Span,
    pub pattern: Pattern,
    pub number: Option<u32>,
    pub cost: Option<Cost>,
    pub guard: Option<Span>,
    pub action: Option<Span>,
}

pub struct Pattern {
    pub name: Span,
    pub alias: Option<Span>,
    pub children: Vec<Pattern>,
    pub span: Span,
}

const DIRECTIVES: [&str; 9] =
    ["%term", "%start", "%type", "%node", "%tree", "%param", "%family", "%commutative", "%shape"];

pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<File> {
    let cursor = &mut Cursor::new(source, diagnostics)?;
    let mut file = File::default();
    while cursor.eat(Kind::Sections).is_none() {
        if at_rule(cursor) || cursor.at(Kind::End) {
            cursor.error(Diagnostic::error(
                cursor.peek().span,
                "a line `%%` must come before the rules",
            ));
            break;
        }
        if declaration(cursor, &mut file).is_err() {
            cursor.skip_until(|cursor| cursor.at(Kind::Directive) || cursor.at(Kind::Prologue));
        }
    }
    // After a faulty declaration, names would only seem to be undefined.
    let is_sound = !cursor.diagnostics.has_errors();
    loop {
        match cursor.peek().kind {
            Kind::End => return is_sound.then_some(file),
            Kind::Epilogue => file.rust.epilogue = Some(cursor.bump().span),
            Kind::Sections | Kind::Punctuation(';') => _ = cursor.bump(),
            _ if rules(cursor, &mut file).is_err() => cursor.skip_until(at_rule),
            _ => {}
        }
    }
}

fn at_rule(cursor: &Cursor) -> bool {
    cursor.at(Kind::Name) && cursor.ahead(1).kind == Kind::Punctuation(':')
}

fn declaration(cursor: &mut Cursor, file: &mut File) -> Result<(), Reported> {
    let token = cursor.peek();
    match token.kind {
        Kind::Directive | Kind::Prologue | Kind::Punctuation(';') => _ = cursor.bump(),
        _ => return Err(cursor.unexpected("a declaration such as `%term`, or `%%`")),
    }
    match &cursor.source[token.span] {
        ";" => {}
        _ if token.kind == Kind::Prologue => file.rust.prologue.push(cursor.inside(token)),
        "%term" | "%token" => {
            file.operators.extend(list(cursor, "an operator", |cursor, name| {
                Ok((name, cursor.eat_punctuation('=').then(|| cursor.number()).transpose()?))
            })?)
        }
        "%start" => file.starts.extend(list(cursor, "a nonterminal", |_, name| Ok(name))?),
        "%commutative" => file.commutative.extend(list(cursor, "an operator", |_, name| Ok(name))?),
        "%type" => {
            let value_type = tag(cursor)?;
            file.types.extend(list(cursor, "a nonterminal", |_, name| Ok((name, value_type)))?);
        }
        "%node" => only_tag(cursor, &mut file.rust.node_type)?,
        "%tree" => only_tag(cursor, &mut file.rust.tree_type)?,
        "%param" | "%parse-param" => loop {
            let block = cursor.peek();
            cursor.expect(Kind::Code, "`{ name: Type }`")?;
            file.rust.parameters.push(cursor.inside(block));
            if !cursor.at(Kind::Code) {
                break;
            }
        },
        "%family" => file.families.push(family(cursor)?),
        "%shape" => {
            let name = left_side(cursor)?;
            file.shapes.push((name, pattern(cursor, 0)?));
            while cursor.eat_punctuation('|') {
                file.shapes.push((name, pattern(cursor, 0)?));
            }
        }
        unknown => {
            let error = Diagnostic::error(
                token.span,
                format!("a `.brg` file has no declaration `{unknown}`"),
            );
            return Err(cursor.error(error.suggest(unknown, DIRECTIVES)));
        }
    }
    Ok(())
}

/// One name or more, each with whatever `rest` reads after it.
fn list<T>(
    cursor: &mut Cursor,
    wanted: &str,
    rest: impl Fn(&mut Cursor, Span) -> Result<T, Reported>,
) -> Result<Vec<T>, Reported> {
    let mut all = Vec::new();
    while all.is_empty() || cursor.at(Kind::Name) && !at_rule(cursor) {
        let name = cursor.expect(Kind::Name, wanted)?;
        all.push(rest(cursor, name)?);
        cursor.eat_punctuation(',');
    }
    Ok(all)
}

fn tag(cursor: &mut Cursor) -> Result<Span, Reported> {
    let token = cursor.peek();
    cursor.expect(Kind::Tag, "a type between `<` and `>`").map(|_| cursor.inside(token))
}

fn only_tag(cursor: &mut Cursor, held: &mut Option<Span>) -> Result<(), Reported> {
    let new = tag(cursor)?;
    let Some(old) = held.replace(new) else { return Ok(()) };
    Err(cursor.error(Diagnostic::error(new, "this type is given twice").also(old, "first here")))
}

fn family(cursor: &mut Cursor) -> Result<Family, Reported> {
    let value_type = cursor.at(Kind::Tag).then(|| tag(cursor)).transpose()?;
    let name = cursor.expect(Kind::Name, "the family's name")?;
    let members = list(cursor, "an operator", |cursor, name| {
        if !cursor.eat_punctuation('=') {
            return Ok((name, None));
        }
        let value = cursor.eat(Kind::String).or_else(|| cursor.eat(Kind::Code));
        Ok((
            name,
            Some(value.ok_or_else(|| cursor.unexpected("a string, or an expression in braces"))?),
        ))
    })?;
    Ok(Family { name, value_type, members })
}

fn left_side(cursor: &mut Cursor) -> Result<Span, Reported> {
    let name = cursor.expect(Kind::Name, "a nonterminal")?;
    cursor.expect(Kind::Punctuation(':'), "`:`").map(|_| name)
}

/// The alternatives of one nonterminal.
fn rules(cursor: &mut Cursor, file: &mut File) -> Result<(), Reported> {
    let left = left_side(cursor)?;
    file.defined.push(left);
    loop {
        match rule(cursor, left) {
            Ok(rule) => file.rules.push(rule),
            Err(Reported) => {
                cursor.skip_until(|cursor| cursor.at(Kind::Punctuation('|')) || at_rule(cursor))
            }
        }
        if !cursor.eat_punctuation('|') {
            return Ok(());
        }
    }
}

fn rule(cursor: &mut Cursor, left: Span) -> Result<Rule, Reported> {
    let mut rule = Rule {
        left,
        pattern: pattern(cursor, 0)?,
        number: None,
        cost: None,
        guard: None,
        action: None,
    };
    loop {
        let token = cursor.peek();
        match token.kind {
            Kind::Punctuation('=') if rule.number.is_none() => {
                cursor.bump();
                rule.number = Some(cursor.number()?);
            }
            Kind::Punctuation('(') if rule.cost.is_none() => {
                cursor.bump();
                rule.cost = Some(match cursor.eat(Kind::Code) {
                    Some(code) => Cost::Computed(code),
                    None => Cost::Fixed(cursor.number()?),
                });
                cursor.expect(Kind::Punctuation(')'), "`)` after the cost")?;
            }
            Kind::Directive if rule.guard.is_none() && &cursor.source[token.span] == "%if" => {
                cursor.bump();
                rule.guard = Some(cursor.expect(Kind::Code, "a condition in braces")?);
            }
            Kind::Code if rule.action.is_none() => rule.action = Some(cursor.bump().span),
            Kind::Punctuation(';' | '|') | Kind::Epilogue | Kind::End => return Ok(rule),
            _ if at_rule(cursor) => return Ok(rule),
            _ => return Err(cursor.unexpected("`;` at the end of the rule")),
        }
    }
}

fn pattern(cursor: &mut Cursor, depth: usize) -> Result<Pattern, Reported> {
    if at_rule(cursor) {
        return Err(
            cursor.error(Diagnostic::error(cursor.previous().span, "a pattern must follow this"))
        );
    }
    let name = cursor.expect(Kind::Name, "an operator or a nonterminal")?;
    if depth == MAX_NESTING {
        return Err(cursor.error(Diagnostic::error(
            name,
            format!("a pattern may nest only {MAX_NESTING} deep"),
        )));
    }
    let mut alias = None;
    if cursor.eat_punctuation('[') {
        alias = Some(cursor.expect(Kind::Name, "a name")?);
        cursor.expect(Kind::Punctuation(']'), "`]`")?;
    }
    let mut children = Vec::new();
    // A bracket that holds no name holds the cost.
    if matches!(cursor.ahead(1).kind, Kind::Name | Kind::Punctuation(')'))
        && cursor.eat_punctuation('(')
    {
        while !cursor.eat_punctuation(')') {
            if !children.is_empty() {
                cursor.expect(Kind::Punctuation(','), "`,` or `)`")?;
            }
            children.push(pattern(cursor, depth + 1)?);
        }
    }
    Ok(Pattern { name, alias, children, span: name.to(cursor.previous().span) })
}

impl Pattern {
    pub fn text(&self, source: &Source) -> String {
        let children: Vec<String> = self.children.iter().map(|child| child.text(source)).collect();
        let name = &source[self.name];
        if children.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({})", children.join(", "))
        }
    }
}
