//! The declarations of a random program.
//!
//! It is well defined by construction. Every variable is assigned before anything else happens; integers
//! in variables stay within [`LIMIT`]; functions change only their own variables, so the order of
//! evaluation cannot matter; and calls and `goto`s burn fuel, so the program ends.

use harness::Rng;

pub const LIMIT: i128 = 1_000_003;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Int,
    Real,
    Flag,
    Vector,
    Matrix,
    Bytes,
    Record,
    Pointer,
    SmallSet,
    LargeSet,
}

const KINDS: [(Kind, &str); 10] = [
    (Kind::Int, "int"),
    (Kind::Real, "real"),
    (Kind::Flag, "boolean"),
    (Kind::Vector, "vector"),
    (Kind::Matrix, "matrix"),
    (Kind::Bytes, "bytes"),
    (Kind::Record, "node"),
    (Kind::Pointer, "link"),
    (Kind::SmallSet, "smallset"),
    (Kind::LargeSet, "largeset"),
];

const PRELUDE: &str = "\
type int = integer; octet = 0..255;
  vector = array [-2..9] of int;
  matrix = array [1..3, 0..4] of int;
  bytes = packed array [0..10] of 0..255;
  link = ^node;
  node = record a, b: int; x: real; small: -100..100; next: link end;
  smallset = set of 0..40;
  largeset = set of 0..200;
var fuel, k, m: int; ring: link; zero: real;
";

const START: &str = "\
fuel := 150; zero := 0;
new(ring); new(ring^.next); new(ring^.next^.next); ring^.next^.next^.next := ring;
for k := 1 to 3 do begin with ring^ do begin a := k; b := -k; x := k; small := k end; ring := ring^.next end;
";

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub kind: Kind,
    pub is_writable: bool,
}

#[derive(Clone)]
pub struct Routine {
    pub name: String,
    /// Each with whether it is a `var` parameter.
    pub parameters: Vec<(Kind, bool)>,
    pub result: Option<Kind>,
    /// Its first parameter is a procedure that takes one `var int`.
    pub takes_procedure: bool,
}

/// What the statements at some point can see.
#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    pub routines: Vec<Routine>,
    pub labels: Vec<u32>,
    pub in_function: bool,
    pub loop_depth: usize,
}

pub struct Generator {
    pub rng: Rng,
    pub is_risky: bool,
    pub scope: Scope,
    pub out: String,
    count: u32,
}

pub fn generate(seed: u64, is_risky: bool) -> String {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        is_risky,
        scope: Scope::default(),
        out: "program test(output);\n".into(),
        count: 0,
    };
    generator.block(0, None);
    generator.out + ".\n"
}

fn type_name(kind: Kind) -> &'static str {
    KINDS[kind as usize].1
}

impl Generator {
    pub fn line(&mut self, text: impl AsRef<str>) {
        self.out += text.as_ref();
        self.out.push('\n');
    }

    pub fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn fresh(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    fn kind(&mut self) -> Kind {
        if self.one_in(2) {
            self.pick(&[Kind::Int, Kind::Int, Kind::Real])
        } else {
            self.pick(&KINDS).0
        }
    }

    fn variable(&mut self, kind: Kind) -> Variable {
        Variable { name: format!("v{}", self.fresh()), kind, is_writable: true }
    }

    fn block(&mut self, depth: usize, routine: Option<&Routine>) {
        let label_count = if self.scope.in_function { 0 } else { self.pick(&[0, 0, 0, 1, 2]) };
        let labels: Vec<_> = (0..label_count).map(|_| self.fresh()).collect();
        if !labels.is_empty() {
            self.line(format!(
                "label {};",
                labels.iter().map(u32::to_string).collect::<Vec<_>>().join(", ")
            ));
        }
        self.line(if depth == 0 { PRELUDE } else { "var k, m: int;" });
        self.line("c0, c1, c2: int;");
        let mut kinds: Vec<_> =
            if depth == 0 { KINDS.map(|(kind, _)| kind).into() } else { vec![Kind::Int] };
        // Some blocks have more scalars than the machine has registers.
        let crowd = if self.one_in(4) { 18 } else { 1 };
        kinds.extend((0..self.rng.usize(..4)).map(|_| self.kind()).collect::<Vec<_>>());
        kinds.extend([Kind::Int, Kind::Real].repeat(crowd));
        let own: Vec<_> = kinds.into_iter().map(|kind| self.variable(kind)).collect();
        own.iter().for_each(|variable| {
            self.line(format!("{}: {};", variable.name, type_name(variable.kind)))
        });

        if depth == 0 {
            // Free Pascal takes no 64-bit integer as a member of a set.
            self.line("function member(n: int): octet; begin member := n end;");
        }
        // The routines see only some of the variables and labels, so that the others can be in registers.
        let (shared, private) =
            own.split_at(self.rng.usize(if depth == 0 { KINDS.len() } else { 0 }..=own.len()));
        self.scope.variables.extend_from_slice(shared);
        let shares_labels = self.one_in(2);
        self.scope.labels.extend(labels.iter().filter(|_| shares_labels));
        (0..self.rng.usize([2..6, 0..3, 0..2, 0..1][depth].clone()))
            .for_each(|_| self.routine(depth + 1));
        self.scope.variables.extend_from_slice(private);
        self.scope.labels.extend(labels.iter().filter(|_| !shares_labels));

        self.line("begin");
        self.line(if depth == 0 { START } else { "" });
        own.iter().for_each(|variable| self.initialize(variable));
        for label in labels {
            self.statements(2, 2);
            self.line(format!("{label}:"));
        }
        self.statements(if depth == 0 { 12 } else { 4 }, 3);
        match routine {
            Some(Routine { name, result: Some(kind), .. }) => {
                let value = self.value(*kind);
                self.line(format!("{name} := {value}"));
            }
            _ => own.iter().for_each(|variable| self.print(variable)),
        }
        self.out += "end";
    }

    fn routine(&mut self, depth: usize) {
        let is_function = self.scope.in_function || self.one_in(3);
        let result =
            is_function.then(|| self.pick(&[Kind::Int, Kind::Int, Kind::Real, Kind::Flag]));
        let count = self.pick(&[0, 1, 2, 3, 4, 18]);
        let parameters = match (is_function, self.one_in(4)) {
            (false, true) => vec![(Kind::Int, true)],
            _ => (0..count).map(|_| (self.kind(), self.one_in(2))).collect(),
        };
        let routine = Routine {
            name: format!("r{}", self.fresh()),
            parameters,
            result,
            takes_procedure: !is_function && self.one_in(5),
        };

        let outer = self.scope.clone();
        let mut sections = Vec::new();
        if is_function {
            self.scope.variables.iter_mut().for_each(|variable| variable.is_writable = false);
            self.scope.labels.clear();
            self.scope.in_function = true;
        } else {
            self.scope.routines.push(routine.clone());
        }
        if routine.takes_procedure {
            let name = format!("r{}", self.fresh());
            sections.push(format!("procedure {name}(var n: int)"));
            self.scope.routines.push(Routine {
                name,
                parameters: vec![(Kind::Int, true)],
                result: None,
                takes_procedure: false,
            });
        }
        for &(kind, is_var) in &routine.parameters {
            let variable =
                Variable { is_writable: !(is_var && is_function), ..self.variable(kind) };
            sections.push(format!(
                "{}{}: {}",
                if is_var { "var " } else { "" },
                variable.name,
                type_name(kind)
            ));
            self.scope.variables.push(variable);
        }
        let list =
            if sections.is_empty() { String::new() } else { format!("({})", sections.join("; ")) };
        self.line(match result {
            Some(kind) => format!("function {}{list}: {};", routine.name, type_name(kind)),
            None => format!("procedure {}{list};", routine.name),
        });
        self.block(depth, Some(&routine));
        self.line(";");
        self.scope = outer;
        self.scope.routines.push(routine);
    }

    fn initialize(&mut self, Variable { name, kind, .. }: &Variable) {
        let n = self.rng.i32(-20..20);
        self.line(match kind {
            Kind::Int | Kind::Real => format!("{name} := fuel + ({n});"),
            Kind::Flag => format!("{name} := {};", n > 0),
            Kind::Vector => format!("for k := -2 to 9 do {name}[k] := k * ({n});"),
            Kind::Matrix => {
                format!("for k := 1 to 3 do for m := 4 downto 0 do {name}[k, m] := k * ({n}) + m;")
            }
            Kind::Bytes => format!("for k := 0 to 10 do {name}[k] := k * {};", n.abs()),
            Kind::Record => format!("{name} := ring^;"),
            Kind::Pointer => format!("{name} := ring^.next;"),
            Kind::SmallSet | Kind::LargeSet => format!("{name} := [{}..25, 33];", n.abs()),
        });
    }

    fn print(&mut self, Variable { name, kind, .. }: &Variable) {
        self.line(match kind {
            Kind::Int => format!("writeln({name}:1);"),
            Kind::Real => format!("writeln(trunc({name} * 1024):1);"),
            Kind::Flag => format!("writeln(ord({name}):1);"),
            Kind::Vector => format!("for k := -2 to 9 do write({name}[k]:9); writeln;"),
            Kind::Matrix => {
                format!("for k := 1 to 3 do for m := 0 to 4 do write({name}[k][m]:9); writeln;")
            }
            Kind::Bytes => format!("for k := 0 to 10 do write({name}[k]:4); writeln;"),
            Kind::Record => format!("with {name} do writeln(a:9, b:9, small:5, trunc(x):9);"),
            Kind::Pointer => format!("writeln({name}^.a:9, {name}^.next^.b:9);"),
            Kind::SmallSet | Kind::LargeSet => {
                format!("for k := 0 to 200 do if k in {name} then write(k:4); writeln;")
            }
        });
    }
}
