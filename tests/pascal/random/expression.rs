//! Random expressions. An integer comes with a bound on its magnitude, by which overflow is avoided.

use super::program::{Generator, Kind, LIMIT, Routine};

const SAFE: i128 = 1 << 62;

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
}

impl Generator {
    /// Whether to leave out a guard, at the risk of an error.
    pub fn dares(&mut self) -> bool {
        self.is_risky && self.one_in(40)
    }

    /// An entire variable. There is one of each kind to read, but perhaps none to write.
    pub fn whole(&mut self, kind: Kind, access: Access) -> Option<String> {
        let fitting = self.scope.variables.iter().filter(|variable| {
            variable.kind == kind && (variable.is_writable || access == Access::Read)
        });
        let names: Vec<_> = fitting.map(|variable| variable.name.clone()).collect();
        // The innermost are the likeliest.
        let first = if self.one_in(2) { names.len().saturating_sub(3) } else { 0 };
        (!names.is_empty()).then(|| self.pick(&names[first..]))
    }

    pub fn within(&mut self, low: i32, high: i32, depth: u32) -> String {
        if self.scope.loop_depth > 0 && low <= 1 && high >= 3 && self.one_in(2) {
            let counter = format!("c{}", self.rng.usize(..self.scope.loop_depth));
            // A counter is between 0 and 4.
            if self.dares() || (low <= 0 && high >= 4) {
                return if high > 5 && self.one_in(2) {
                    format!("{counter} + {}", self.rng.i32(1..=2))
                } else {
                    counter
                };
            }
        }
        if depth == 0 || self.one_in(3) {
            return self.rng.i32(low..=high).to_string();
        }
        let count = high - low + 1 + i32::from(self.dares());
        format!("{} mod {count} + ({low})", self.integer(depth - 1).0)
    }

    pub fn place(&mut self, kind: Kind, access: Access, depth: u32) -> Option<String> {
        let may_follow_pointers = access == Access::Read || !self.scope.in_function;
        let part = match (kind, self.rng.u32(..8)) {
            (Kind::Int, 0 | 1) => self
                .whole(Kind::Vector, access)
                .map(|name| format!("{name}[{}]", self.within(-2, 9, depth))),
            (Kind::Int, 2) => self.whole(Kind::Matrix, access).map(|name| {
                format!("{name}[{}, {}]", self.within(1, 3, depth), self.within(0, 4, depth))
            }),
            (Kind::Int, 3) => self
                .place(Kind::Record, access, depth)
                .map(|record| record + self.pick(&[".a", ".b"])),
            (Kind::Real, 0) => self.place(Kind::Record, access, depth).map(|record| record + ".x"),
            (Kind::Pointer, 0 | 1) => {
                self.place(Kind::Record, access, depth).map(|record| record + ".next")
            }
            (Kind::Record, 0..4) if may_follow_pointers => {
                self.place(Kind::Pointer, Access::Read, depth).map(|pointer| pointer + "^")
            }
            _ => None,
        };
        part.or_else(|| self.whole(kind, access))
    }

    fn read(&mut self, kind: Kind, depth: u32) -> String {
        self.place(kind, Access::Read, depth).expect("the program declares one of each kind")
    }

    /// What may be assigned to a variable of this kind.
    pub fn value(&mut self, kind: Kind) -> String {
        self.value_to(kind, 3)
    }

    fn value_to(&mut self, kind: Kind, depth: u32) -> String {
        match kind {
            Kind::Int => match self.integer(depth) {
                (text, bound) if bound <= LIMIT => text,
                (text, _) => format!("{text} mod {} - 500", self.pick(&[1_000_003, 65536, 1021])),
            },
            Kind::Real if self.one_in(2) => {
                format!("(zero + trunc({} * 16) mod 16000) / 16", self.real(depth.min(2)))
            }
            Kind::Real => format!("({} - {}) / 2", self.read(kind, depth), self.read(kind, depth)),
            Kind::Flag => self.condition(depth),
            Kind::SmallSet => format!("{} * [0..40]", self.set(depth.min(2), 200)),
            Kind::LargeSet => self.set(depth.min(2), 200),
            _ => self.read(kind, depth),
        }
    }

    /// The arguments of a call, without their brackets.
    pub fn arguments(&mut self, routine: &Routine, depth: u32) -> Option<Vec<String>> {
        let access = if routine.result.is_some() { Access::Read } else { Access::Write };
        let argument = |&(kind, is_var): &(Kind, bool)| match is_var {
            true => self.place(kind, access, depth),
            false => Some(self.value_to(kind, depth)),
        };
        routine.parameters.iter().map(argument).collect()
    }

    fn call(&mut self, kind: Kind, depth: u32) -> Option<String> {
        // A function has no fuel, so it calls others only outside its loops.
        let allowed = !self.scope.in_function || (self.scope.loop_depth == 0 && self.one_in(2));
        let functions: Vec<_> = self
            .scope
            .routines
            .iter()
            .filter(|routine| allowed && routine.result == Some(kind))
            .cloned()
            .collect();
        let function = (!functions.is_empty()).then(|| self.pick(&functions))?;
        let arguments = self.arguments(&function, depth.min(1))?;
        Some(if arguments.is_empty() {
            function.name
        } else {
            format!("{}({})", function.name, arguments.join(", "))
        })
    }

    /// A factor, which needs no brackets around it.
    pub fn integer(&mut self, depth: u32) -> (String, i128) {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.rng.u32(..8) {
                0 | 1 => {
                    let value = self.pick(&[
                        0,
                        1,
                        2,
                        3,
                        5,
                        8,
                        9,
                        10,
                        100,
                        -1,
                        -7,
                        255,
                        4_294_967_296,
                        -3_000_000_001i64,
                    ]);
                    (format!("({value})"), value.abs().into())
                }
                2 | 3 if self.scope.loop_depth > 0 => {
                    (format!("c{}", self.rng.usize(..self.scope.loop_depth)), 4)
                }
                _ => (self.read(Kind::Int, 0), LIMIT),
            };
        };
        let (a, x) = self.integer(depth);
        match self.rng.u32(..20) {
            choice @ 0..8 => {
                let (b, y) = self.integer(depth);
                let (operator, bound) =
                    [("+", x + y), ("-", x + y), ("*", x * y)][choice as usize % 3];
                if bound < SAFE || self.dares() {
                    (format!("({a} {operator} {b})"), bound.min(SAFE))
                } else {
                    (b, y)
                }
            }
            8 => (
                format!(
                    "({a} div ({}))",
                    self.pick(&[1, 2, 3, 7, 8, 10, 641, -1, -4, 5_000_000_011i64])
                ),
                x,
            ),
            9 => {
                let modulus = self.pick(&[1, 2, 3, 7, 16, 1000, 1 << 33, 5_000_000_011i64]);
                (format!("({a} mod {modulus})"), modulus.into())
            }
            10 => {
                let (b, least) = (self.integer(depth).0, i32::from(!self.dares()));
                (format!("({a} {} ({b} mod 9 + {least}))", self.pick(&["div", "mod"])), x.max(9))
            }
            11 => (format!("({}({a}))", self.pick(&["abs", "-", "1 + "])), x + 1),
            12 => (format!("ord({})", self.condition(depth)), 1),
            13 => (format!("trunc({})", self.real(depth.min(1))), 1 << 30),
            14 => (format!("{}[{}]", self.read(Kind::Bytes, 0), self.within(0, 10, depth)), 255),
            15 => (self.read(Kind::Record, depth) + ".small", 100),
            16 if let Some(call) = self.call(Kind::Int, depth) => (call, LIMIT),
            17 => (a, x),
            _ => (self.read(Kind::Int, depth), LIMIT),
        }
    }

    /// Variables stay within 1000, so to a depth of 2 a result stays far below maxint.
    fn real(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.read(Kind::Real, 0) };
        let a = self.real(depth);
        match self.rng.u32(..9) {
            0..4 => format!("({a} {} {})", self.pick(&["+", "-", "*"]), self.real(depth)),
            4 => format!(
                "({a} {} {})",
                self.pick(&["+", "*", "/"]),
                self.pick(&["0.5", "2", "1.25", "3", "1.0"])
            ),
            5 => format!("({a} / (abs({}) + 1))", self.real(depth)),
            6 => format!("(-{a} + {} mod 50)", self.integer(depth).0),
            7 => format!("sqrt(abs({a}))"),
            _ => self.call(Kind::Real, depth).unwrap_or(a),
        }
    }

    pub fn set(&mut self, depth: u32, high: i32) -> String {
        match self.rng.u32(..if depth == 0 { 3 } else { 6 }) {
            0 => self.read(Kind::SmallSet, 0),
            1 => self.read(Kind::LargeSet, 0),
            2 => format!(
                "[member({}), member({})..member({})]",
                self.within(0, high, depth),
                self.within(0, high, depth),
                self.within(0, high, depth)
            ),
            _ => format!(
                "({} {} {})",
                self.set(depth - 1, high),
                self.pick(&["+", "-", "*"]),
                self.set(depth - 1, high)
            ),
        }
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let relation = self.pick(&["=", "<>", "<", "<=", ">", ">="]);
        let depth = depth.saturating_sub(1);
        match self.rng.u32(if depth == 0 { 0..9 } else { 0..14 }) {
            0..4 => format!("({} {relation} {})", self.integer(depth).0, self.integer(depth).0),
            4 => format!("({} {relation} {})", self.real(depth.min(1)), self.real(0)),
            5 => self.read(Kind::Flag, 0),
            6 => format!("odd({})", self.integer(depth).0),
            7 => format!("({} in {})", self.within(0, 200, depth + 1), self.set(depth.min(1), 200)),
            8 => format!("({} = {})", self.read(Kind::Pointer, 0), self.read(Kind::Pointer, 0)),
            9 => format!(
                "({} {} {})",
                self.set(1, 200),
                self.pick(&["=", "<>", "<=", ">="]),
                self.set(1, 200)
            ),
            10 if let Some(call) = self.call(Kind::Flag, depth) => call,
            11 => format!("(not {})", self.condition(depth)),
            _ => format!(
                "({} {} {})",
                self.condition(depth),
                self.pick(&["and", "or"]),
                self.condition(depth)
            ),
        }
    }
}
