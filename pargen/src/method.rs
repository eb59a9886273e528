//! The parsing methods, and all that the rest of pargen knows of them.

use support::code::Writer;
use support::{Diagnostic, Diagnostics, Source};

use crate::emit;
use crate::grammar::Grammar;
use crate::sets::Sets;
#[cfg(feature = "cli")]
use crate::{interpret, report, runtime};

/// A parsing algorithm, as `%method` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// `ll1`: recursive descent.
    Ll1,
    /// `op`: operator precedence.
    Op,
    /// `slr`: LR(0) with FOLLOW sets.
    Slr,
    /// `lalr`: Yacc's method, and the default.
    Lalr,
    /// `ielr`: the power of LR(1) at about the size of LALR(1).
    Ielr,
    /// `lr1`: canonical LR(1).
    Lr1,
}

impl Method {
    pub(crate) const ALL: [Method; 6] =
        [Method::Ll1, Method::Op, Method::Slr, Method::Lalr, Method::Ielr, Method::Lr1];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Method::Ll1 => "ll1",
            Method::Op => "op",
            Method::Slr => "slr",
            Method::Lalr => "lalr",
            Method::Ielr => "ielr",
            Method::Lr1 => "lr1",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Method> {
        Method::ALL.into_iter().find(|method| method.name() == name)
    }

    /// Builds the tables. After an error they are good only for a report, and there may be none.
    fn tables(
        self,
        grammar: &Grammar,
        sets: &Sets,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Tables>> {
        Some(match self {
            Method::Ll1 => Box::new(crate::ll1::build(grammar, diagnostics)?),
            Method::Op => Box::new(crate::precedence::build(grammar, sets, diagnostics)?),
            _ => Box::new(crate::lr::tables(grammar, sets, self, diagnostics)?),
        })
    }
}

/// What a method makes of a grammar.
pub(crate) trait Tables {
    /// The method's own part of the generated module `yyparser`: its format, and its driver.
    fn runtime(&self) -> [&'static str; 2];

    /// Writes the parser: for each start symbol, a function that begins with [`emit::Context::entry_header`].
    fn emit(&self, context: &emit::Context, out: &mut Writer);

    /// Parses without generating code, from the start symbol with this place in `Grammar::starts`.
    #[cfg(feature = "cli")]
    fn interpret(
        &self,
        start: usize,
        input: &mut interpret::Input,
        run: &mut interpret::Run,
    ) -> runtime::Step<interpret::NodeId>;

    /// The method's parts of `--report` and `--html`.
    #[cfg(feature = "cli")]
    fn sections(&self, grammar: &Grammar, sets: &Sets) -> Vec<report::Section>;

    /// The method's keys in `--report --json`.
    #[cfg(feature = "cli")]
    fn json(&self, grammar: &Grammar) -> serde_json::Value;
}

pub(crate) struct Analysis {
    pub grammar: Grammar,
    #[cfg(feature = "cli")]
    pub sets: Sets,
    #[cfg(feature = "cli")]
    pub method: Method,
    pub tables: Option<Box<dyn Tables>>,
}

/// The whole pipeline up to the tables. `None` means that the file could not be read.
pub(crate) fn analyse(
    source: &Source,
    method: Option<Method>,
    diagnostics: &mut Diagnostics,
) -> Option<Analysis> {
    let grammar = Grammar::read(source, diagnostics)?;
    let sets = Sets::new(&grammar);
    let method = method.or(grammar.settings.method).unwrap_or(Method::Lalr);
    let mut found = Diagnostics::new();
    let tables = method.tables(&grammar, &sets, &mut found);

    // The LR methods advise on each other themselves.
    let mut advice = (found.has_errors() && matches!(method, Method::Ll1 | Method::Op))
        .then(|| advice(&grammar, &sets, method));
    for diagnostic in found {
        let is_error = diagnostic.severity == support::diagnostic::Severity::Error
            && grammar.settings.expect.is_none_or(|expect| expect.span != diagnostic.span());
        diagnostics
            .push(advice.take_if(|_| is_error).into_iter().fold(diagnostic, Diagnostic::help));
    }
    Some(Analysis {
        grammar,
        #[cfg(feature = "cli")]
        sets,
        #[cfg(feature = "cli")]
        method,
        tables,
    })
}

/// Whether another method would serve.
fn advice(grammar: &Grammar, sets: &Sets, failed: Method) -> String {
    let serves = |method: &Method| {
        if !matches!(method, Method::Ll1 | Method::Op) {
            return crate::lr::serves(grammar, sets, *method);
        }
        let mut found = Diagnostics::new();
        method.tables(grammar, sets, &mut found).is_some() && found.is_empty()
    };
    match [Method::Lalr, Method::Ielr, Method::Op, Method::Ll1]
        .into_iter()
        .filter(|&method| method != failed)
        .find(serves)
    {
        Some(method) => format!("`%method {}` takes this grammar as it is", method.name()),
        None => "no other method takes this grammar without a conflict".to_owned(),
    }
}
