//! Random statements, one to a line, so that an error's line tells which one failed.

use super::expression::Access::{Read, Write};
use super::program::{Generator, Kind};

const MAX_LOOP_DEPTH: usize = 3;

impl Generator {
    pub fn statements(&mut self, most: usize, depth: u32) {
        for _ in 0..self.rng.usize(1..=most) {
            while self.statement(depth).is_none() {}
        }
    }

    fn nested(&mut self, before: String, depth: u32, after: &str) {
        self.line(before);
        self.statements(3, depth - 1);
        self.line(after);
    }

    /// `None`, and no text, if the kind that was drawn cannot be had here.
    fn statement(&mut self, depth: u32) -> Option<()> {
        let has_effects = !self.scope.in_function;
        let text = match self.rng.u32(..if depth == 0 { 18 } else { 27 }) {
            0..8 => {
                use Kind::*;
                let kind = self.pick(&[
                    Int, Int, Int, Int, Int, Real, Real, Flag, Vector, Record, Pointer, SmallSet,
                    LargeSet,
                ]);
                format!("{} := {};", self.place(kind, Write, 2)?, self.value(kind))
            }
            8 => {
                let (place, step) = (self.place(Kind::Int, Write, 0)?, self.rng.i32(1..9));
                format!(
                    "if abs({place}) < 1000 then {place} := {place} {} {step};",
                    self.pick(&["+", "-", "*"])
                )
            }
            9 => format!(
                "{}[{}] := {};",
                self.whole(Kind::Bytes, Write)?,
                self.within(0, 10, 2),
                self.within(0, 255, 2)
            ),
            10 => format!(
                "{}.small := {};",
                self.place(Kind::Record, Write, 0)?,
                self.within(-100, 100, 2)
            ),
            11 => format!(
                "{0} := {0} {1} [member({2})];",
                self.whole(Kind::SmallSet, Write)?,
                self.pick(&["+", "-"]),
                self.within(0, 40, 2)
            ),
            12 => {
                let (target, value) = (self.whole(Kind::Int, Write)?, self.whole(Kind::Int, Read)?);
                let swap = self.whole(Kind::Int, Write).filter(|_| self.one_in(2));
                swap.map_or(format!("if {value} > {target} then {target} := {value};"), |other| {
                    format!("k := {target}; {target} := {other}; {other} := k;")
                })
            }
            13 if has_effects => format!("writeln({}:1);", self.integer(4).0),
            14..17 if has_effects => {
                format!("if fuel > 0 then begin fuel := fuel - 1; {} end;", self.procedure_call()?)
            }
            17 if !self.scope.labels.is_empty() => {
                let label = self.pick(&self.scope.labels.clone());
                format!(
                    "if (fuel > 0) and {} then begin fuel := fuel - 9; goto {label} end;",
                    self.condition(2)
                )
            }
            18.. => return self.structured(depth),
            _ => return None,
        };
        self.line(text);
        Some(())
    }

    fn procedure_call(&mut self) -> Option<String> {
        let procedures: Vec<_> = self
            .scope
            .routines
            .iter()
            .filter(|routine| routine.result.is_none())
            .cloned()
            .collect();
        let procedure = (!procedures.is_empty()).then(|| self.pick(&procedures))?;
        let mut arguments = self.arguments(&procedure, 2)?;
        if procedure.takes_procedure {
            let fitting: Vec<_> = procedures
                .iter()
                .filter(|it| it.parameters == [(Kind::Int, true)] && !it.takes_procedure)
                .collect();
            arguments.insert(0, (!fitting.is_empty()).then(|| self.pick(&fitting).name.clone())?);
        }
        Some(if arguments.is_empty() {
            procedure.name
        } else {
            format!("{}({})", procedure.name, arguments.join(", "))
        })
    }

    fn structured(&mut self, depth: u32) -> Option<()> {
        match self.rng.u32(..9) {
            0..3 => {
                let head = format!("if {} then begin", self.condition(3));
                self.nested(head, depth, "end");
                if self.one_in(2) {
                    self.nested("else begin".into(), depth, "end");
                }
                self.line(";");
            }
            3 => {
                let (spread, count) = (self.pick(&[1, 1, 100]), self.rng.i32(1..7));
                let head = format!("case ({}) * {spread} of", self.within(-1, count, 3));
                self.line(head);
                (0..count)
                    .for_each(|arm| self.nested(format!("{}: begin", arm * spread), 1, "end;"));
                self.line(format!("{}, {}: end;", -spread, count * spread));
            }
            4 => {
                let head = format!(
                    "with {} do begin a := (a + b) mod 1000;",
                    self.place(Kind::Record, Write, 0)?
                );
                self.nested(head, depth, "b := a div 2 - small end;");
            }
            _ if self.scope.loop_depth < MAX_LOOP_DEPTH => self.repetition(depth),
            _ => return None,
        }
        Some(())
    }

    /// The counter is between 0 and 4 in the body, and is never assigned there.
    fn repetition(&mut self, depth: u32) {
        let (counter, low, high) =
            (format!("c{}", self.scope.loop_depth), self.within(0, 2, 1), self.within(1, 4, 2));
        let (head, tail) = match self.rng.u32(..5) {
            0 | 1 => (format!("for {counter} := {low} to {high} do begin"), "end;".into()),
            2 => (format!("for {counter} := {high} downto {low} do begin"), "end;".into()),
            3 => (
                format!(
                    "{counter} := {low}; while ({counter} < 5) and {} do begin",
                    self.condition(2)
                ),
                format!("{counter} := {counter} + 1 end;"),
            ),
            _ => (
                format!("{counter} := {high}; repeat"),
                format!(
                    "{counter} := {counter} - 2 until ({counter} < 0) or {};",
                    self.condition(2)
                ),
            ),
        };
        self.scope.loop_depth += 1;
        self.nested(head, depth, &tail);
        self.scope.loop_depth -= 1;
    }
}
