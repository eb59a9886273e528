//! Chained scopes. A name's scope is its whole region, even before its definition (6.2.2), so each
//! scope also remembers the outer names that were used in it: defining one of them later is an error.

use super::required::Required;
use super::tree::{AliasId, ProcId, VarId};
use super::types::{FieldId, TypeId};
use super::{Checker, extensions};
use crate::syntax::ast::Name;
use rustc_hash::FxHashMap;
use std::hash::{Hash, Hasher};
use support::{Diagnostic, Span};

/// An identifier, in which letter case does not count.
#[derive(Clone, Copy, Eq)]
pub struct Key<'a>(pub &'a str);

impl PartialEq for Key<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(other.0)
    }
}

impl Hash for Key<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.bytes().for_each(|byte| state.write_u8(byte.to_ascii_lowercase()));
    }
}

#[derive(Clone, Copy)]
pub enum Constant {
    Ordinal(i64),
    Real(f64),
    /// Where the literal stands.
    String(Span),
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Constant(Constant, TypeId),
    Type(TypeId),
    Variable(VarId),
    Procedure(ProcId),
    Required(Required),
    /// A field within its own record type, where nothing may use it.
    Field,
    /// A field within a `with` statement.
    WithField(AliasId, FieldId),
    /// Already reported.
    Error,
}

#[derive(Clone, Copy)]
enum Origin {
    Required,
    Defined(Span),
    FirstUsed(Span),
}

#[derive(Default)]
pub struct Scope<'a>(FxHashMap<Key<'a>, (Meaning, Origin)>);

impl<'a> Scope<'a> {
    pub fn required(names: impl IntoIterator<Item = (&'a str, Meaning)>) -> Self {
        Scope(
            names
                .into_iter()
                .map(|(name, meaning)| (Key(name), (meaning, Origin::Required)))
                .collect(),
        )
    }

    /// What the scope itself defines the name as.
    pub fn own(&self, key: Key<'a>) -> Option<Meaning> {
        self.0
            .get(&key)
            .filter(|(_, origin)| matches!(origin, Origin::Defined(_)))
            .map(|&(meaning, _)| meaning)
    }
}

impl<'a> Checker<'a> {
    pub fn key(&self, name: Name) -> Key<'a> {
        Key(self.text(name))
    }

    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(Scope::default());
        let result = inside(self);
        self.scopes.pop();
        result
    }

    /// How many record types or parameter lists are open in the innermost block.
    pub fn inner_scopes(&self) -> usize {
        self.blocks.last().map_or(0, |block| self.scopes.len() - 1 - block.scope)
    }

    pub fn define(&mut self, name: Name, meaning: Meaning) {
        self.define_in(self.scopes.len() - 1, name, meaning);
    }

    pub fn define_in(&mut self, level: usize, name: Name, meaning: Meaning) {
        let key = self.key(name);
        match self.scopes[level].0.insert(key, (meaning, Origin::Defined(name))) {
            Some((_, Origin::Defined(first))) => {
                // Which of the two a later use means is anyone's guess, so it is not held to either.
                self.scopes[level].0.insert(key, (Meaning::Error, Origin::Defined(first)));
                self.report(
                    Diagnostic::error(name, format!("`{}` is defined twice", key.0))
                        .also(first, "first defined here"),
                );
            }
            Some((Meaning::Error, _) | (_, Origin::Required)) | None => {}
            Some((_, Origin::FirstUsed(used))) => self.report(
                Diagnostic::error(used, format!("`{}` is used before its definition", key.0))
                    .also(name, "this definition hides the outer one in the whole of its scope"),
            ),
        }
    }

    pub fn lookup(&mut self, name: Name) -> Meaning {
        let key = self.key(name);
        for &alias in self.withs.iter().rev() {
            if let Some(&field) = self.fields.get(&(self.aliases[alias].ty, key)) {
                return Meaning::WithField(alias, field);
            }
        }
        let found = self
            .scopes
            .iter()
            .enumerate()
            .rev()
            .find_map(|(level, scope)| Some((level, scope.0.get(&key)?.0)));
        let (level, meaning) = match found {
            Some(found) => found,
            // It may well be a field of the record that could not be found.
            None if self
                .withs
                .iter()
                .any(|&alias| self.aliases[alias].ty == super::types::ERROR) =>
            {
                return Meaning::Error;
            }
            None => (0, self.undeclared(name)),
        };
        for scope in &mut self.scopes[level + 1..] {
            scope.0.insert(key, (meaning, Origin::FirstUsed(name)));
        }
        meaning
    }

    fn undeclared(&mut self, name: Name) -> Meaning {
        let text = self.text(name);
        // A program parameter is reported where the heading names it.
        if self.program_parameters.contains(&Key(text)) {
            return Meaning::Error;
        }
        let mut error = Diagnostic::error(name, format!("`{text}` is not declared"));
        if let Some(note) = extensions::identifier(text) {
            error = error.note(note);
        } else if !self.diagnostics.is_full() {
            let entries = self.scopes.iter().flat_map(|scope| &scope.0);
            let mut known: Vec<_> = entries
                .filter(|(_, entry)| !matches!(entry.0, Meaning::Error))
                .map(|(key, _)| key.0)
                .collect();
            known.sort_unstable();
            error = error.suggest(text, known);
        }
        self.report(error);
        Meaning::Error
    }

    /// Reports that a name is not what its place asks for, unless it has been reported already.
    pub fn misused(&mut self, name: Name, meaning: Meaning, wanted: &str) {
        let found = match meaning {
            Meaning::Error => return,
            Meaning::Constant(..) => "a constant",
            Meaning::Type(_) => "a type",
            Meaning::Variable(variable) => match self.program.variables[variable].role {
                super::tree::Role::Bound => "a bound of a conformant array",
                super::tree::Role::RoutineParameter => "a procedure or function parameter",
                _ => "a variable",
            },
            Meaning::Procedure(id) if self.program.procedures[id].signature.result.is_some() => {
                "a function"
            }
            Meaning::Procedure(_) => "a procedure",
            Meaning::Required(Required::Function(_) | Required::FileFunction(_)) => {
                "a required function"
            }
            Meaning::Required(_) => "a required procedure",
            Meaning::Field | Meaning::WithField(..) => "a field",
        };
        self.error(name, format!("`{}` is {found}, where {wanted} is needed", self.text(name)));
    }
}
