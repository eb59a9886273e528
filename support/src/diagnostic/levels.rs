//! Allowing and denying warnings by name.

use super::{Diagnostic, Diagnostics, Severity};

/// The name that stands for every warning. A warning's own name overrides it.
const ALL: &str = "warnings";

#[derive(Clone, Debug, Default)]
pub struct Levels {
    pub allowed: Vec<String>,
    pub denied: Vec<String>,
}

impl Levels {
    /// Refuses a name that is not one of the tool's `known` warnings.
    pub fn check(&self, known: &[&str]) -> Result<(), String> {
        let mut names = self.allowed.iter().chain(&self.denied);
        let Some(name) = names.find(|name| *name != ALL && !known.contains(&name.as_str())) else {
            return Ok(());
        };
        let hint = match crate::suggest::nearest(name, known.iter().copied().chain([ALL])) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("the names are {}, and `{ALL}` for all", known.join(", ")),
        };
        Err(format!("no warning is called `{name}`; {hint}"))
    }

    /// Drops the allowed warnings, and makes errors of the denied ones.
    pub fn apply(&self, diagnostics: Diagnostics) -> Diagnostics {
        diagnostics.into_iter().filter_map(|diagnostic| self.level(diagnostic)).collect()
    }

    fn level(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let Some(name) = diagnostic.name.filter(|_| diagnostic.severity != Severity::Error) else {
            return Some(diagnostic);
        };
        let group = (diagnostic.severity == Severity::Warning).then_some(ALL);
        for name in [name].into_iter().chain(group) {
            if self.denied.iter().any(|denied| denied == name) {
                return Some(Diagnostic { severity: Severity::Error, ..diagnostic });
            }
            if self.allowed.iter().any(|allowed| allowed == name) {
                return None;
            }
        }
        Some(diagnostic)
    }
}
