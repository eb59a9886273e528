//! Calls. A procedure that is passed as an argument is two words: its code and its static link.

use super::place::Memory;
use super::{Lowerer, function_of};
use crate::check::tree::{self, Argument, Call};
use crate::ir::{Callee, Op, Region, Value, Width};

impl Lowerer<'_> {
    pub fn call(&mut self, call: &Call) -> Op {
        let (line, mut arguments) = (
            (self.code.line, self.code.line_span.clone()),
            Vec::with_capacity(call.arguments.len() + 1),
        );
        call.arguments.iter().for_each(|argument| self.argument(argument, &mut arguments));
        (self.code.line, self.code.line_span) = line;
        let callee = match call.callee {
            tree::Callee::Declared(id) => {
                arguments.extend(self.link_for(id));
                Callee::Function(function_of(id))
            }
            parameter => {
                let [code, link] = self.closure(parameter);
                arguments.insert(0, code);
                arguments.push(link);
                Callee::Indirect
            }
        };
        Op::Call(callee, arguments.into())
    }

    fn closure(&mut self, callee: tree::Callee) -> [Value; 2] {
        match callee {
            tree::Callee::Declared(id) => {
                [Value::Function(function_of(id)), self.link_for(id).unwrap_or(Value::Int(0))]
            }
            tree::Callee::Parameter(id) => {
                let memory = self.variable(id).memory();
                [0, 8].map(|offset| self.load(memory.plus(offset), Width::I64))
            }
        }
    }

    fn argument(&mut self, argument: &Argument, out: &mut Vec<Value>) {
        let memory = match argument {
            Argument::Routine(callee) => return out.extend(self.closure(*callee)),
            Argument::Value(expr) if self.types.is_scalar(expr.ty) => {
                return out.push(self.value(expr));
            }
            Argument::Value(expr) => self.aggregate(expr),
            Argument::Reference(place) => self.place(place).memory(),
            &Argument::Copy(ty, ref expr) => {
                let copy = Memory::at(self.code.slot(self.types.size(ty)), Region::Parameter);
                self.assign_structure(ty, expr, |_| copy);
                copy
            }
        };
        out.push(self.address(memory));
    }
}
