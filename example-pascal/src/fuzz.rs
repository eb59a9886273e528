//! The way in for `tests/fuzz`. No other build has this module.

use crate::x86::{Allocator, Assembly};
use crate::{check, ir::Checks, lower, opt, show, syntax};
use support::diagnostic::Style;
use support::{Diagnostics, Source};

/// Takes any bytes as far through the compiler as they will go. Their number picks the options.
pub fn compile(bytes: &[u8]) {
    let (source, mut diagnostics) = (Source::decode("fuzz.pas", bytes), Diagnostics::new());
    let checks = if bytes.len() % 4 == 0 { Checks::Off } else { Checks::On };
    stages(&source, checks, bytes.len() % 7 == 0, &mut diagnostics);
    diagnostics.render(&source, Style::Plain);
}

fn stages(
    source: &Source,
    checks: Checks,
    shows: bool,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let syntax = syntax::parse(source, diagnostics)?;
    if shows {
        show::tokens(source, &mut Diagnostics::new());
        show::ast(source, &syntax);
    }
    let checked = check::check(source, &syntax, diagnostics)?;
    let mut program = lower::lower(source, &checked, checks, diagnostics)?;
    Assembly { program: &program, source_name: "", allocator: Allocator::Local }.whole();
    opt::optimize(&mut program);
    Assembly { program: &program, source_name: "", allocator: Allocator::Colouring }.whole();
    if shows {
        for show in [show::tac, show::quads, show::cfg, show::dag, show::trees] {
            show(source, &program);
        }
    }
    Some(())
}
