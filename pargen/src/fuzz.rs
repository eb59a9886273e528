//! For `tests/fuzz`: takes any bytes as far through pargen as they will go.

use support::diagnostic::Style;
use support::{Diagnostics, Source};

use crate::{Method, emit, method, report, sentences, trees};

fn run(
    name: &str,
    bytes: &[u8],
    work: impl FnOnce(&Source, &mut Diagnostics) -> Option<String> + Send,
) {
    let (source, mut diagnostics) = (Source::decode(name, bytes), Diagnostics::new());
    let code = support::worker::with_large_stack(|| work(&source, &mut diagnostics));
    assert!(code.is_some() || diagnostics.has_errors());
    diagnostics.render(&source, Style::Plain);
}

/// The length of the file picks the method.
pub fn grammar(bytes: &[u8]) {
    run("fuzz.y", bytes, |source, diagnostics| {
        let analysis = method::analyse(
            source,
            Some(Method::ALL[bytes.len() % Method::ALL.len()]),
            diagnostics,
        )?;
        report::text(&analysis);
        report::json(&analysis);
        if let Some(tables) = analysis
            .tables
            .as_deref()
            .filter(|_| !diagnostics.has_errors() && bytes.len().is_multiple_of(5))
        {
            sentences::generate(&analysis.grammar, tables, 0, 1, 1);
            report::html::page(&analysis, source, diagnostics);
        }
        emit::generate(&analysis, source, diagnostics)
    });
}

pub fn rules(bytes: &[u8]) {
    run("fuzz.brg", bytes, |source, diagnostics| {
        let analysis = trees::analyse(source, diagnostics)?;
        analysis.text();
        trees::generate(&analysis, source, diagnostics)
    });
}
