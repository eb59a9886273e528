//! Variable accesses (6.5), and what may be done to them.

use super::Checker;
use super::scope::Meaning;
use super::tree::{AliasId, Place, Role, Root, Step, VarId};
use super::types::{ERROR, FieldId, Kind, TypeId};
use crate::syntax::ast::{self, Access, Name, Packing, Selector};
use support::{Diagnostic, Span};

/// How a variable was reached, which decides whether it can be passed by reference.
#[derive(Clone, Copy, Default)]
pub struct Path {
    /// The declared variable that it is part of, unless it is reached through a pointer or a file.
    pub within: Option<VarId>,
    pub is_tag: bool,
}

#[derive(Clone, Copy)]
pub struct Alias {
    pub ty: TypeId,
    pub path: Path,
}

impl Checker<'_> {
    pub fn whole_variable(&mut self, id: VarId) -> Place {
        let current = self.current();
        let variable = &mut self.program.variables[id];
        variable.captured |= variable.owner != current;
        let ty = variable.ty;
        // Indexing a conformant array reads its bounds.
        for bound in self.types().bound_variables(ty) {
            self.program.variables[bound].captured |= self.program.variables[id].captured;
        }
        Place::whole(Root::Variable(id), ty)
    }

    pub fn new_alias(&mut self, ty: TypeId, path: Path) -> AliasId {
        self.aliases.push(Alias { ty, path })
    }

    /// `None` only with an error, now or earlier.
    pub fn place(&mut self, access: &Access) -> Option<(Place, Path)> {
        let meaning = self.lookup(access.name);
        self.place_of(meaning, access)
    }

    pub fn place_of(&mut self, meaning: Meaning, access: &Access) -> Option<(Place, Path)> {
        let mut found = match meaning {
            Meaning::Variable(id)
                if !matches!(
                    self.program.variables[id].role,
                    Role::Bound | Role::RoutineParameter
                ) =>
            {
                Some((self.whole_variable(id), Path { within: Some(id), ..Path::default() }))
            }
            Meaning::WithField(alias, field) => {
                let Alias { ty, path } = self.aliases[alias];
                Some(self.select_field(
                    (Place::whole(Root::Alias(alias), ty), path),
                    field,
                    access.name,
                ))
            }
            other => {
                self.misused(access.name, other, "a variable");
                None
            }
        };
        for selector in &access.selectors {
            match *selector {
                Selector::Index(ref indices) => {
                    indices.iter().for_each(|index| found = self.index(found.take(), index))
                }
                Selector::Field(name) => {
                    found = found.and_then(|record| self.named_field(record, name))
                }
                Selector::Arrow(span) => {
                    found = found.and_then(|(place, _)| self.follow(place, span))
                }
            }
        }
        found.filter(|(place, _)| place.ty != ERROR)
    }

    /// An argument that must be a variable.
    pub fn variable_argument(&mut self, expr: &ast::Expr) -> Option<(Place, Path)> {
        if let ast::ExprKind::Access(access) = &expr.kind {
            return self.place(access);
        }
        if self.expression(expr).ty != ERROR {
            self.error(expr.span, "this argument must be a variable");
        }
        None
    }

    fn index(&mut self, array: Option<(Place, Path)>, index: &ast::Expr) -> Option<(Place, Path)> {
        let value = self.expression(index);
        let (mut place, path) = array?;
        let Kind::Array { packing, index: index_type, element, .. } = self.types()[place.ty].kind
        else {
            self.unexpected(place.ty, index.span, "an array before this index");
            return None;
        };
        self.agree(index_type, value.ty, index.span);
        self.warn_if_outside(&value, index_type);
        place.steps.push(Step::Index { array: place.ty, index: value });
        place.ty = element;
        place.packing = packing;
        Some((place, path))
    }

    fn named_field(&mut self, record: (Place, Path), name: Name) -> Option<(Place, Path)> {
        let (ty, key) = (record.0.ty, self.key(name));
        if let Some(&field) = self.fields.get(&(ty, key)) {
            return Some(self.select_field(record, field, name));
        }
        let is_record = self.require(ty, name, "a record before this field", |types, ty| {
            matches!(types[ty].kind, Kind::Record { .. })
        });
        if is_record && !self.diagnostics.is_full() {
            let mut known: Vec<_> = self
                .fields
                .keys()
                .filter(|(owner, _)| *owner == ty)
                .map(|(_, key)| key.0)
                .collect();
            known.sort_unstable();
            let message = format!("`{}` has no field `{}`", self.types().describe(ty), key.0);
            self.report(Diagnostic::error(name, message).suggest(key.0, known));
        }
        None
    }

    fn select_field(
        &self,
        (mut place, mut path): (Place, Path),
        id: FieldId,
        span: Span,
    ) -> (Place, Path) {
        let field = &self.types().fields[id];
        place.packing = field.packing;
        path.is_tag = field.is_tag;
        place.steps.push(Step::Field(id, span));
        place.ty = field.ty;
        (place, path)
    }

    pub fn follow(&mut self, mut place: Place, span: Span) -> Option<(Place, Path)> {
        let (step, ty) = match (&self.types()[place.ty].kind, self.types().component(place.ty)) {
            (&Kind::Pointer { domain }, _) => (Step::Dereference(span), domain),
            (_, Some(component)) => (Step::Buffer { file: place.ty, span }, component),
            _ => {
                self.unexpected(place.ty, span, "a pointer or a file before `^`");
                return None;
            }
        };
        // A buffer variable is no component of its file (6.5.3.1), so it is never packed.
        place.packing = Packing::Unpacked;
        place.steps.push(step);
        place.ty = ty;
        Some((place, Path::default()))
    }

    /// 6.8.3.9: notes that a statement may change a variable, which must then control no `for`.
    pub fn threaten(&mut self, place: &Place, span: Span) {
        let (Root::Variable(id), []) = (place.root, &place.steps[..]) else { return };
        if let Some(&control) = self.controlling.get(&id) {
            let message = format!(
                "`{}` cannot be changed while it controls a `for` statement",
                self.text(span)
            );
            self.report(Diagnostic::error(span, message).also(control, "the loop"));
        } else if self.program.variables[id].owner != self.current() {
            self.threats_from_inside.entry(id).or_insert(span);
        }
    }

    /// Notes that a procedure is given the address of a variable.
    pub fn expose(&mut self, place: &Place) {
        let within = match place.root {
            Root::Variable(id) => Some(id),
            Root::Alias(alias) => self.aliases[alias].path.within,
        };
        let leaves_it = place
            .steps
            .iter()
            .any(|step| matches!(step, Step::Dereference(_) | Step::Buffer { .. }));
        if let (Some(id), false) = (within, leaves_it) {
            self.program.variables[id].exposed = true;
        }
    }
}
