//! From the checked tree to three-address code, with the run-time checks written out.

mod builder;
mod call;
mod case;
mod condition;
mod entry;
mod expression;
mod file;
mod frame;
mod heap;
mod place;
mod set;
mod statement;
mod statics;

use crate::check::tree::{self, AliasId, LabelId, ProcId, VarId};
use crate::check::types::Types;
use crate::ir::verify::{Form, debug_check};
use crate::ir::{self, BlockId, Checks, FunctionId, Line, Value};
use builder::{Builder, MAX_INSTRUCTIONS};
use frame::{Frames, Home};
use place::Memory;
use rustc_hash::FxHashMap;
use statics::Statics;
use support::{Diagnostic, Diagnostics, Idx, Source, Span};

pub fn lower(
    source: &Source,
    program: &tree::Program,
    checks: Checks,
    diagnostics: &mut Diagnostics,
) -> Option<ir::Program> {
    let mut statics = Statics::default();
    let frames = Frames::new(source, program, &mut statics);
    let functions = program.procedures.ids().map(|id| {
        let mut lowerer = Lowerer {
            source,
            program,
            types: &program.types,
            checks,
            frames: &frames,
            statics: &mut statics,
            procedure: id,
            code: Builder::new(frames[id].name.clone()),
            homes: FxHashMap::default(),
            aliases: FxHashMap::default(),
            labels: FxHashMap::default(),
            frame: None,
            link: None,
        };
        lowerer.body();
        let Some(function) = lowerer.code.finish() else {
            diagnostics.push(too_large(program.procedures[id].name));
            return None;
        };
        debug_check(&function, Form::Plain, "lowering");
        Some(function)
    });
    Some(ir::Program {
        functions: functions.collect::<Option<_>>()?,
        globals: statics.globals,
        checks,
    })
}

fn too_large(block: Span) -> Diagnostic {
    let limit = format!("the limit of {MAX_INSTRUCTIONS} three-address instructions");
    Diagnostic::error(block, format!("this block needs more than {limit}"))
        .help("split it into procedures")
}

/// Functions are numbered as their procedures are.
fn function_of(procedure: ProcId) -> FunctionId {
    FunctionId::new(procedure.index())
}

/// The state of lowering one procedure.
struct Lowerer<'a> {
    source: &'a Source,
    program: &'a tree::Program,
    types: &'a Types,
    checks: Checks,
    frames: &'a Frames,
    statics: &'a mut Statics,
    procedure: ProcId,
    code: Builder,
    /// Of its own variables that no other procedure uses.
    homes: FxHashMap<VarId, Home>,
    aliases: FxHashMap<AliasId, Memory>,
    labels: FxHashMap<LabelId, BlockId>,
    /// The address of what it shares with the procedures nested in it.
    frame: Option<Value>,
    /// The static link: the frame of the procedure that it is nested in.
    link: Option<Value>,
}

impl Lowerer<'_> {
    /// Blames the code that follows on the line where `span` starts.
    fn at(&mut self, span: Span) {
        if !self.code.line_span.contains(&span.start) {
            let line = self.source.line_span(span.start);
            (self.code.line, self.code.line_span) =
                (self.source.line(span.start) as Line, line.start..line.end);
        }
    }

    /// The argument that tells the library which line to blame.
    fn line(&self) -> Value {
        Value::Int(self.code.line.into())
    }

    fn check(&mut self, cond: ir::Cond, a: Value, b: Value, fault: ir::Fault) {
        if self.checks == Checks::On {
            self.code.effect(ir::Op::Check(cond, a, b, fault));
        }
    }

    fn check_range(&mut self, value: Value, (low, high): (i64, i64), fault: ir::Fault) {
        let holds = match value {
            Value::Int(number) => (low..=high).contains(&number),
            _ => (low, high) == (i64::MIN, i64::MAX),
        };
        if self.checks == Checks::On && !holds {
            self.code.effect(ir::Op::CheckRange(value, low, high, fault));
        }
    }
}
