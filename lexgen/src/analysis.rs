//! The stages that every call shares.

use support::diagnostic::Severity;
use support::{Diagnostic, Diagnostics, Source};

use crate::automaton::{Accepted, Classes, Dfa, Nfa, Splits, determinize};
use crate::pattern::{self, Patterns};
use crate::spec::{self, Mode, Spec};
use crate::{limits, lint};

/// A file and its automata. Its actions are still opaque.
pub struct Analysis {
    pub spec: Spec,
    pub patterns: Patterns,
    pub classes: Classes,
    #[cfg(feature = "cli")]
    pub nfa: Nfa,
    /// Not minimised yet: which states are alike depends on what is asked of them.
    pub dfa: Dfa<Accepted>,
    pub splits: Splits,
}

/// Gives `None` only with an error. `mode` overrides the file's.
pub fn analyse(
    source: &Source,
    mode: Option<Mode>,
    diagnostics: &mut Diagnostics,
) -> Option<Analysis> {
    let spec = spec::read(source, mode, diagnostics);
    let patterns = pattern::parse(source, &spec, diagnostics);
    refer_to_pargen(source, diagnostics);
    let patterns = patterns?;
    let analysis = automata(spec, patterns).map_err(|error| diagnostics.push(error)).ok()?;
    lint::lint(source, &analysis, diagnostics);
    Some(analysis)
}

/// If the file is named as one of pargen's, only its first error is worth reading, with a word on that.
pub fn refer_to_pargen(source: &Source, diagnostics: &mut Diagnostics) {
    let (extension, kind) = match source.name().rsplit_once('.') {
        Some((_, extension @ ("y" | "yy" | "ypp"))) => (extension, "a grammar"),
        Some((_, extension @ "brg")) => (extension, "tree rules"),
        _ => return,
    };
    let Some(first) = diagnostics.iter().find(|it| it.severity == Severity::Error) else { return };
    let help =
        format!("lexgen reads Lex files; a `.{extension}` file holds {kind}, which `pargen` reads");
    let error = first.clone().help(help);
    *diagnostics = Diagnostics::new();
    diagnostics.push(error);
}

fn automata(spec: Spec, patterns: Patterns) -> Result<Analysis, Diagnostic> {
    let classes = Classes::new(&patterns.sets, spec.mode).ok_or_else(|| {
        let last_rule = spec.rules.iter().next_back().map(|rule| rule.pattern).unwrap_or_default();
        let message = format!(
            "the rules up to here cut their classes into more than the limit of {} ranges",
            limits::CLASS_RANGES
        );
        Diagnostic::error(last_rule, message)
    })?;
    let nfa = Nfa::of_rules(&spec, &patterns);
    let dfa = determinize(&spec, &nfa, &classes)?;
    let splits = Splits::new(&spec, &patterns, &classes)?;
    Ok(Analysis {
        spec,
        patterns,
        classes,
        #[cfg(feature = "cli")]
        nfa,
        dfa,
        splits,
    })
}
