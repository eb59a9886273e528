//! What a file says besides its symbols and rules. Code stays a span of the source until it is emitted.

use support::{Diagnostic, Diagnostics, Span};

use crate::Method;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub method: Option<Method>,
    pub expect: Option<Expectation>,
    pub expect_rr: Option<Expectation>,
    /// Where `%glr-parser` stands.
    pub glr: Option<Span>,
    /// `%{ %}` and `%code`.
    pub prologues: Vec<Span>,
    /// The bodies of `%union`.
    pub unions: Vec<Span>,
    pub epilogue: Option<Span>,
    /// What stands in the braces of `%parse-param` and `%param`.
    pub parameters: Vec<Span>,
    pub initial_action: Option<Span>,
    /// `api.error`: what actions may fail with.
    pub error_type: Option<Valued>,
    /// `api.token.derive`
    pub token_derives: Option<Valued>,
    /// `api.value.type`: the type of symbols that are given none.
    pub value_type: Option<Valued>,
    pub limits: Limits,
    /// Every other `%define`, with `-` for `_` in its name.
    pub other_variables: Vec<(String, Valued)>,
}

impl Settings {
    /// Whether `%expect` owns this many shift/reduce conflicts. Another number is an error.
    pub fn expects(&self, count: usize, diagnostics: &mut Diagnostics) -> bool {
        let Some(expect) = self.expect else { return false };
        if expect.count != count {
            let message =
                format!("shift/reduce conflicts: {count} found, {} expected", expect.count);
            diagnostics.push(Diagnostic::error(expect.span, message));
        }
        expect.count >= count
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Expectation {
    pub count: usize,
    pub span: Span,
}

/// The value of a `%define`, without its braces or quotes.
#[derive(Clone, Debug)]
pub struct Valued {
    pub text: String,
    pub span: Span,
}

/// Where a generated parser gives up.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Levels of nesting in recursive descent.
    pub depth: u32,
    /// Bytes of the thread's stack in recursive descent.
    pub stack: u32,
    pub errors: u32,
}

impl Default for Limits {
    fn default() -> Limits {
        // Rust gives a new thread 2 MiB.
        Limits { depth: 1000, stack: 1536 << 10, errors: 1000 }
    }
}
