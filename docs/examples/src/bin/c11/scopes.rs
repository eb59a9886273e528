//! The scopes of ordinary identifiers. Tags, members and labels have name spaces of their own, and
//! never decide how C parses.

use std::collections::HashMap;

/// Type names that GCC knows without a declaration.
const BUILT_IN: &str = "__builtin_va_list __int128_t __uint128_t __float80 __float128 __bf16 __fp16 \
                        _Float16 _Float32 _Float32x _Float64 _Float64x _Float128";

#[derive(Clone, Copy)]
pub struct Name<'input> {
    pub text: &'input str,
    pub offset: usize,
}

/// One `typedef` among the specifiers outweighs all the others, so it is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Declaration,
    Definition,
    Parameter,
    Enumerator,
    Typedef,
}

/// What one scope declares.
pub type Bindings<'input> = Vec<(Name<'input>, Kind)>;

pub struct Declarator<'input> {
    pub name: Name<'input>,
    /// The list nearest to the name, which is the one that a function's body sees.
    pub parameters: Option<Bindings<'input>>,
}

pub struct Scopes<'input> {
    /// The declarations of each name that are in scope, with the innermost last.
    meanings: HashMap<&'input str, Vec<Kind>>,
    /// The bindings of all open scopes, and where those of each inner one start.
    bindings: Bindings<'input>,
    starts: Vec<usize>,
    /// Every declaration so far.
    pub declared: Bindings<'input>,
}

impl<'input> Scopes<'input> {
    pub fn new() -> Self {
        let meanings = BUILT_IN.split(' ').map(|name| (name, vec![Kind::Typedef])).collect();
        Scopes { meanings, bindings: Vec::new(), starts: Vec::new(), declared: Vec::new() }
    }

    pub fn is_type(&self, name: &str) -> bool {
        self.meanings.get(name).and_then(|kinds| kinds.last()) == Some(&Kind::Typedef)
    }

    pub fn declare(&mut self, name: Name<'input>, kind: Kind) {
        self.declared.push((name, kind));
        self.bind(name, kind);
    }

    fn bind(&mut self, name: Name<'input>, kind: Kind) {
        self.meanings.entry(name.text).or_default().push(kind);
        self.bindings.push((name, kind));
    }

    pub fn open(&mut self) {
        self.starts.push(self.bindings.len());
    }

    /// Declares a function, and opens the scope of its parameters again for its body.
    pub fn open_function(&mut self, declarator: Declarator<'input>) {
        self.declare(declarator.name, Kind::Definition);
        self.open();
        for (name, kind) in declarator.parameters.into_iter().flatten() {
            self.bind(name, kind);
        }
    }

    pub fn close(&mut self) -> Bindings<'input> {
        let closed = self.bindings.split_off(self.starts.pop().expect("the grammar opened it"));
        for (name, _) in &closed {
            self.meanings.entry(name.text).or_default().pop();
        }
        closed
    }

    /// Makes the innermost scope a part of the one around it.
    pub fn dissolve(&mut self) {
        self.starts.pop();
    }
}
