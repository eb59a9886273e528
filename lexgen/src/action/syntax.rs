//! Finds faults of syntax in an action before rustc does. Only the command has the parser for it.

use support::code::syntax::check_statements;
use support::{Diagnostic, Source, Span};

use super::code::Code;
use super::helpers::{Form, Helper};

/// Whether code that is to run within the scanner is Rust, but for `BEGIN NAME`.
pub fn check_syntax(source: &Source, span: Span) -> Result<(), Diagnostic> {
    let code = Code::new(source, span);
    let plain = code.replace(&mut |index, text| {
        let is_prefix = code.is_operand(index + 1)
            && !matches!(code.at(index.wrapping_sub(1)), "." | ":")
            && Helper::named(text).is_some_and(|helper| matches!(helper.form, Form::Prefix(_)));
        is_prefix.then(|| " ".repeat(text.len()))
    });
    check_statements(&plain, source, span)
}
