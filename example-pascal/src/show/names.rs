//! How the IR's values and operators are spelt.

use crate::ir::{
    Access, BinaryOp, Callee, Cond, Function, Op, Program, Temp, UnaryOp, Value, Width,
};
use support::Source;

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub source: &'a Source,
    pub program: &'a Program,
    pub function: &'a Function,
}

/// For each function that has not been removed.
pub fn each<'a>(source: &'a Source, program: &'a Program) -> impl Iterator<Item = Names<'a>> {
    program.live_functions().map(move |(_, function)| Names { source, program, function })
}

pub fn cond(cond: Cond) -> &'static str {
    ["=", "<>", "<", "<=", ">", ">=", "<u", "<=u", ">u", ">=u"][cond as usize]
}

/// `!` marks an operator that checks for overflow, `.` one on reals, and `u` one on naturals.
pub fn binary(operator: BinaryOp) -> &'static str {
    use BinaryOp::*;
    match operator {
        Add => "+",
        Sub => "-",
        Mul => "*",
        Div => "div",
        Mod => "mod",
        CheckedAdd => "+!",
        CheckedSub => "-!",
        CheckedMul => "*!",
        CheckedDiv => "div!",
        NaturalDiv => "divu",
        NaturalMod => "modu",
        And => "and",
        Or => "or",
        Xor => "xor",
        ShiftLeft => "shl",
        ShiftRight => "shr",
        ShiftRightSigned => "sar",
        RealAdd => "+.",
        RealSub => "-.",
        RealMul => "*.",
        RealDiv => "/.",
    }
}

pub fn unary(operator: UnaryOp) -> &'static str {
    ["abs", "trunc", "round", "real", "-.", "abs.", "sqrt"][operator as usize]
}

pub fn width(width: Width) -> String {
    format!("{width:?}").to_lowercase()
}

impl Names<'_> {
    /// A variable keeps its name, with the temporary's number to tell its versions apart.
    pub fn temp(&self, temp: Temp) -> String {
        self.function.temps[temp]
            .name
            .map_or(format!("t{temp}"), |name| format!("{}.{temp}", &self.source[name]))
    }

    pub fn value(&self, value: Value) -> String {
        match value {
            Value::Temp(temp) => self.temp(temp),
            Value::Slot(slot) => format!("&slot.{slot}"),
            Value::Global(global) => format!("&{}", self.program.globals[global].name),
            Value::Function(function) => format!("&{}", self.program.functions[function].name),
            Value::Int(value) => value.to_string(),
            Value::Real(bits) => format!("{:?}", f64::from_bits(bits)),
        }
    }

    pub fn values(&self, values: impl IntoIterator<Item = Value>) -> String {
        values.into_iter().map(|value| self.value(value)).collect::<Vec<_>>().join(", ")
    }

    pub fn access(&self, access: Access) -> String {
        let offset =
            if access.offset == 0 { String::new() } else { format!("{:+}", access.offset) };
        format!("{}[{}{offset}]", width(access.width), self.value(access.base))
    }

    pub fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Function(id) => self.program.functions[id].name.clone(),
            Callee::Indirect => "(indirect)".into(),
            Callee::Library(routine) => format!("pascal_{}", routine.name()),
            Callee::Mark => "pascal_mark".into(),
            Callee::Jump => "pascal_jump".into(),
        }
    }

    /// An operation without its operands.
    pub fn operator(&self, op: &Op) -> String {
        match *op {
            Op::Copy(_) => ":=".into(),
            Op::Unary(operator, _) => unary(operator).into(),
            Op::Binary(operator, ..) => binary(operator).into(),
            Op::Compare(test, ..) => cond(test).into(),
            Op::Select(..) => "select".into(),
            Op::Load(access) => format!("=[]{}", width(access.width)),
            Op::Store(access, _) => format!("[]={}", width(access.width)),
            Op::Check(test, ..) => format!("check{}", cond(test)),
            Op::CheckRange(..) => "check..".into(),
            Op::Call(callee, _) => format!("call {}", self.callee(callee)),
        }
    }
}

/// All that an operation works on, with its offset and bounds as values.
pub fn operands(op: &Op) -> Vec<Value> {
    let mut all = Vec::new();
    op.operands(|value| all.push(value));
    match *op {
        Op::Load(access) | Op::Store(access, _) => all.insert(1, Value::Int(access.offset.into())),
        Op::CheckRange(_, low, high, _) => all.extend([low, high].map(Value::Int)),
        _ => {}
    }
    all
}
