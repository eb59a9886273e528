//! Formal parameter lists, and when two of them are congruent (6.6.3).

use super::Checker;
use super::scope::Meaning;
use super::tree::{ProcId, Role, VarId};
use super::types::{Bounds, ERROR, Kind, Layout, Signature, TypeId, Types};
use crate::syntax::ast::{Formal, FormalType, Heading, Name, Packing, RoutineKind};

impl Checker<'_> {
    pub fn signature(&mut self, heading: &Heading, owner: ProcId) -> Signature {
        let sections = self.scoped(|checker| {
            heading.parameters.iter().map(|formal| checker.section(formal, owner)).collect()
        });
        let result = match (heading.kind, heading.result) {
            (RoutineKind::Procedure, _) => None,
            (RoutineKind::Function, Some(name)) => {
                let ty = self.named_type(name);
                let wanted = "a simple type or a pointer type as the result";
                Some(if self.require(ty, name, wanted, Types::is_scalar) { ty } else { ERROR })
            }
            (RoutineKind::Function, None) => {
                self.error(
                    heading.name,
                    format!("the function `{}` needs a result type", self.text(heading.name)),
                );
                Some(ERROR)
            }
        };
        Signature { sections, result }
    }

    fn section(&mut self, formal: &Formal, owner: ProcId) -> Vec<VarId> {
        let (names, role, mut ty) = match formal {
            Formal::Value(names, ty) => {
                (&names[..], Role::ValueParameter, self.formal_type(ty, owner, 0))
            }
            Formal::Variable(names, ty) => {
                (&names[..], Role::VarParameter, self.formal_type(ty, owner, 0))
            }
            Formal::Routine(heading) => {
                let names = std::slice::from_ref(&heading.name);
                (names, Role::RoutineParameter, self.routine_type(heading, owner))
            }
        };
        if role == Role::ValueParameter && self.types()[ty].layout.has_file {
            self.error(
                names[0],
                "a file, or what holds one, can be passed only as a `var` parameter",
            );
            ty = ERROR;
        }
        names.iter().map(|&name| self.parameter(name, ty, role, owner)).collect()
    }

    fn routine_type(&mut self, heading: &Heading, owner: ProcId) -> TypeId {
        if !self.may_nest(self.inner_scopes(), heading.name, "parameter lists") {
            return ERROR;
        }
        let kind = Kind::Routine(self.signature(heading, owner));
        self.program.types.add(kind, Layout::plain(16, 8))
    }

    fn parameter(&mut self, name: Name, ty: TypeId, role: Role, owner: ProcId) -> VarId {
        let variable = self.new_variable(name, ty, role, owner);
        self.define(name, Meaning::Variable(variable));
        variable
    }

    fn formal_type(&mut self, ty: &FormalType, owner: ProcId, outer_dimensions: usize) -> TypeId {
        let (packing, indices, element) = match ty {
            &FormalType::Named(name) => return self.named_type(name),
            FormalType::Conformant { packing, indices, element } => (*packing, indices, element),
        };
        if packing == Packing::Packed
            && (indices.len() > 1 || !matches!(**element, FormalType::Named(_)))
        {
            self.error(
                indices[0].low,
                "only the last dimension of a conformant array can be packed",
            );
        }
        let mut dimensions = Vec::new();
        for bounds in indices {
            if !self.may_nest(outer_dimensions + dimensions.len(), bounds.low, "conformant arrays")
            {
                return ERROR;
            }
            let index = self.named_type(bounds.ty);
            let index = self.ordinal_or_error(index, bounds.ty);
            let [low, high] = [bounds.low, bounds.high]
                .map(|name| self.parameter(name, index, Role::Bound, owner));
            dimensions.push((index, Bounds::Conformant { low, high }));
        }
        let element = self.formal_type(element, owner, outer_dimensions + indices.len());
        dimensions.into_iter().rfold(element, |element, (index, bounds)| {
            // The size is known only when the program runs.
            let layout = Layout { size: 0, ..self.types()[element].layout };
            self.program.types.add(Kind::Array { packing, index, element, bounds }, layout)
        })
    }

    /// 6.6.3.6, and the same result type.
    pub fn congruent(&self, a: &Signature, b: &Signature) -> bool {
        let sections_match = |(x, y): (&Vec<VarId>, &Vec<VarId>)| {
            let (p, q) = (&self.program.variables[x[0]], &self.program.variables[y[0]]);
            x.len() == y.len() && p.role == q.role && self.equivalent(p.ty, q.ty)
        };
        let results_match = match (a.result, b.result) {
            (Some(x), Some(y)) => self.equivalent(x, y),
            (x, y) => x == y,
        };
        results_match
            && a.sections.len() == b.sections.len()
            && a.sections.iter().zip(&b.sections).all(sections_match)
    }

    fn equivalent(&self, mut a: TypeId, mut b: TypeId) -> bool {
        loop {
            match (&self.types()[a].kind, &self.types()[b].kind) {
                (Kind::Routine(x), Kind::Routine(y)) => return self.congruent(x, y),
                (
                    &Kind::Array {
                        packing: p,
                        index: i,
                        element: x,
                        bounds: Bounds::Conformant { .. },
                    },
                    &Kind::Array {
                        packing: q,
                        index: j,
                        element: y,
                        bounds: Bounds::Conformant { .. },
                    },
                ) if p == q && i == j => (a, b) = (x, y),
                _ => return a == b || a == ERROR || b == ERROR,
            }
        }
    }
}
