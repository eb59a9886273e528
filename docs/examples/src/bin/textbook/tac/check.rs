//! Builds the tree node by node, checking types and making coercions explicit.
//! Each `usize` is the place to blame.

use std::collections::HashMap;

use examples::Fault;

use super::tree::{
    Binary, Expr, ExprId, Logical, Place, Scalar, Statement, StatementId, Tree, Unary, Variable,
    VariableId,
};
use crate::names::SymbolTables;

type Checked = Result<ExprId, Fault>;

#[derive(Default)]
pub struct Checker<'input> {
    pub tree: Tree,
    pub tables: SymbolTables<'input, VariableId>,
    declarations_of: HashMap<&'input str, usize>,
}

impl<'input> Checker<'input> {
    pub fn declare(
        &mut self,
        name: &'input str,
        scalar: Scalar,
        length: Option<i32>,
        at: usize,
    ) -> Result<(), Fault> {
        if length == Some(0) {
            return Err(Fault::new(at, format!("the array `{name}` has no elements")));
        }
        self.tables.declare(name, VariableId(self.tree.variables.len()), at)?;
        let count = *self.declarations_of.entry(name).and_modify(|count| *count += 1).or_insert(1);
        let name = if count == 1 { name.to_owned() } else { format!("{name}.{count}") };
        let offset = self.tree.variables.last().map_or(0, |last| last.offset + last.width());
        let length = length.map(i32::unsigned_abs);
        self.tree.variables.push(Variable { name, scalar, length, offset });
        Ok(())
    }

    pub fn statement(&mut self, statement: Statement) -> StatementId {
        self.tree.add_statement(statement)
    }

    pub fn constant(&mut self, text: String, scalar: Scalar) -> ExprId {
        self.tree.add(Expr::Constant(text), scalar)
    }

    pub fn variable(&mut self, name: &str, at: usize) -> Checked {
        self.place(name, None, at)
    }

    pub fn element(&mut self, name: &str, index: ExprId, at: usize, index_at: usize) -> Checked {
        let index = self.coerce(index, Scalar::Int, index_at)?;
        self.place(name, Some(index), at)
    }

    fn place(&mut self, name: &str, index: Option<ExprId>, at: usize) -> Checked {
        let variable = self.tables.find(name, at)?;
        let Variable { scalar, length, .. } = self.tree[variable];
        match (length, index) {
            (Some(_), None) => Err(Fault::new(at, format!("the array `{name}` needs an index"))),
            (None, Some(_)) => Err(Fault::new(at, format!("`{name}` is not an array"))),
            _ => Ok(self.tree.add(Expr::Place(Place { variable, index }), scalar)),
        }
    }

    /// A number widens silently, and nothing else converts.
    pub fn coerce(&mut self, value: ExprId, wanted: Scalar, at: usize) -> Checked {
        match self.tree.type_of(value) {
            found if found == wanted => Ok(value),
            found if found != Scalar::Bool && found < wanted => {
                Ok(self.tree.add(Expr::Unary(Unary::Widen(wanted), value), wanted))
            }
            found => {
                Err(Fault::new(at, format!("type mismatch: expected {wanted}, found {found}")))
            }
        }
    }

    pub fn assign(&mut self, target: ExprId, value: ExprId, at: usize, value_at: usize) -> Checked {
        let Expr::Place(place) = self.tree[target] else {
            return Err(Fault::new(at, "only a variable or an element can be assigned to"));
        };
        let scalar = self.tree.type_of(target);
        let value = self.coerce(value, scalar, value_at)?;
        Ok(self.tree.add(Expr::Assign(place, value), scalar))
    }

    pub fn negate(&mut self, operand: ExprId, at: usize) -> Checked {
        let scalar = self.tree.type_of(operand).max(Scalar::Int);
        let operand = self.coerce(operand, scalar, at)?;
        Ok(self.tree.add(Expr::Unary(Unary::Minus, operand), scalar))
    }

    pub fn not(&mut self, operand: ExprId, at: usize) -> Checked {
        let operand = self.coerce(operand, Scalar::Bool, at)?;
        Ok(self.tree.add(Expr::Unary(Unary::Not, operand), Scalar::Bool))
    }

    pub fn logical(
        &mut self,
        operator: Logical,
        left: ExprId,
        right: ExprId,
        left_at: usize,
        right_at: usize,
    ) -> Checked {
        let left = self.coerce(left, Scalar::Bool, left_at)?;
        let right = self.coerce(right, Scalar::Bool, right_at)?;
        Ok(self.tree.add(Expr::Logical(operator, left, right), Scalar::Bool))
    }

    pub fn binary(&mut self, operator: Binary, left: ExprId, right: ExprId, at: usize) -> Checked {
        let (first, second) = (self.tree.type_of(left), self.tree.type_of(right));
        let (numbers, wider) = (first.min(second) != Scalar::Bool, first.max(second));
        let result = match operator {
            Binary::Equality(_) if numbers || first == second => Scalar::Bool,
            Binary::Order(_) if numbers => Scalar::Bool,
            Binary::Arithmetic(_) | Binary::Divide if numbers => wider,
            Binary::Remainder if numbers && wider != Scalar::Float => wider,
            _ => {
                let sign = operator.sign();
                let message = format!("type mismatch: `{sign}` cannot take {first} and {second}");
                return Err(Fault::new(at, message));
            }
        };
        if matches!(operator, Binary::Divide | Binary::Remainder)
            && matches!(&self.tree[right], Expr::Constant(text) if text.parse() == Ok(0.0))
        {
            return Err(Fault::new(at, "division by zero"));
        }
        let (left, right) = (self.coerce(left, wider, at)?, self.coerce(right, wider, at)?);
        Ok(self.tree.add(Expr::Binary(operator, left, right), result))
    }
}
