//! Writes the scanner: the user's code and actions, and one inner module with all the rest.

mod actions;
mod byte_sets;
mod direct;
mod keywords;
mod pack;
mod parts;
mod structure;
mod tables;

use std::fmt::Display;

use support::code::{Writer, identifier};
use support::{Diagnostics, Source, emit, output};

use crate::Analysis;
use crate::action::{Actions, Feature, Features};
use crate::automaton::Split;
use crate::plan::Plan;
use crate::spec::Spec;
use direct::Direct;

const ALLOWED: &str = "dead_code, unused_imports, unused_variables, unused_mut, unused_assignments, \
    unused_labels, unused_macros, unreachable_code, unreachable_patterns";

/// All that the writers of the parts read.
struct Scanner<'a> {
    source: &'a Source,
    spec: &'a Spec,
    actions: &'a Actions,
    plan: &'a Plan,
    features: Features,
    /// Whether the code before the first rule names `yylineno`, as a macro there may.
    macros_read_lines: bool,
}

pub fn emit(source: &Source, analysis: &Analysis, diagnostics: &mut Diagnostics) -> Option<String> {
    let (spec, actions) = (&analysis.spec, &Actions::new(source, analysis, diagnostics));
    if diagnostics.has_errors() {
        return None;
    }
    let plan = &Plan::new(analysis, actions);
    let direct = Direct::new(plan, spec);
    let scanner = Scanner {
        source,
        spec,
        actions,
        plan,
        features: features(analysis, actions, plan, &direct),
        macros_read_lines: spec.prologue.iter().any(|&code| source[code].contains("yylineno")),
    };

    let mut out = Writer::new();
    out.line(&output::header("lexgen", source));
    for &code in &spec.head {
        out.blank();
        out.user_code(&source[code], source, code);
    }
    out.blank();
    out.line("#[allow(unused_imports)]");
    emit!(out, "pub use self::yy_lexer::{{{}}};", scanner.exports().join(", "));
    actions::write(&mut out, &scanner);

    out.blank();
    emit!(out, "#[allow({ALLOWED})]");
    out.line(
        "#[allow(private_interfaces, private_bounds, unreachable_pub, long_running_const_eval)]",
    );
    out.line("#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]");
    out.line("mod yy_lexer {");
    scanner.write_conditions(&mut out);
    direct.write(&mut out, &scanner);
    keywords::write(&mut out, &scanner);
    tables::write(&mut out, &scanner);
    parts::write(&mut out, &scanner);
    out.line("}");

    if let Some(code) = spec.tail.filter(|&code| !source[code].trim().is_empty()) {
        out.blank();
        out.user_code(&source[code], source, code);
    }
    Some(out.finish())
}

/// What the actions ask for, and what follows from that, the options and the patterns.
fn features(analysis: &Analysis, actions: &Actions, plan: &Plan, direct: &Direct<'_>) -> Features {
    use Feature::*;
    let Analysis { spec, patterns, .. } = analysis;
    let outcomes = || plan.outcomes.list.iter();
    let mut features = actions.features.clone();
    features.add_if(Stream, spec.options.stream.is_some());
    features.add_if(Suggest, spec.options.suggest);
    features.add_if(MergeErrors, spec.options.merge_errors);
    features.add_if(Keywords, !plan.keywords.tables.is_empty());
    features.add_if(LineStart, patterns.rules.iter().any(|rule| rule.at_line_start));
    features.add_if(Context, outcomes().any(|outcome| outcome.split != Split::Whole));
    features.add_if(LongContext, outcomes().any(|outcome| outcome.long_context));
    let mut with_context = patterns.rules.iter().filter(|rule| rule.trail.is_some());
    features.add_if(EmptyHead, with_context.any(|rule| patterns.measures[rule.head].shortest == 0));
    features.add_if(
        Stalls,
        features.has(EmptyHead) || spec.conditions.iter().any(|it| it.at_end.is_some()),
    );
    features.add_if(Switching, features.has_any(&[Includes, Pushback]));
    features.add_if(SetLineStart, features.has(Switching));
    features.add_if(Std, features.has_any(&[Echo, Stream]));
    // After `yymore`, even a skipped match has an effect: it drops what was kept.
    features
        .add_if(Blanks, !features.has(More) && plan.blanks.iter().any(|blanks| !blanks.is_empty()));
    let needs_table =
        plan.tracks > 0 || direct.is_partial() || plan.dfa.starts.len() > plan.entries;
    features.add_if(
        Table,
        needs_table || features.has_any(&[Stream, Reject, Suggest, MergeErrors, LongContext]),
    );
    features.add_if(Classes, features.has(Table) || direct.decodes());
    features
}

impl Scanner<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// Whether the scanner may own its input.
    fn owns_input(&self) -> bool {
        self.has(Feature::Switching) && !self.actions.borrows
    }

    fn has_reader(&self) -> bool {
        self.has(Feature::Stream) && !self.actions.borrows
    }

    fn exports(&self) -> Vec<&'static str> {
        let mut names = vec!["LexError", "LexErrorKind", "LexLines", "Lexer", "StartCondition"];
        let optional = [
            ("LexReader", self.has_reader()),
            ("LexRepair", self.has(Feature::Suggest)),
            ("LexStream", self.has(Feature::Stream)),
        ];
        for (name, wanted) in optional {
            if wanted {
                names.insert(names.len() - 2, name);
            }
        }
        names
    }

    fn write_conditions(&self, out: &mut Writer) {
        out.line("/// Which rules are in force.");
        out.line("#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]");
        out.line("#[allow(non_camel_case_types, missing_docs)]");
        out.line("pub enum StartCondition {");
        out.items(self.spec.conditions.iter().map(|condition| identifier(&condition.name)));
        out.line("}");
        out.blank();
        emit!(out, "const CONDITIONS: usize = {};", self.spec.conditions.len());
        out.line("type Token<'input> = super::YyToken<'input>;");
        out.line("type Extra<'input> = super::YyExtra<'input>;");
        out.line("type UserError = super::YyError;");
        out.line("use super::yy_scan as scan;");
    }
}

/// Items as one pattern of a `match`.
fn alternatives(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, " | ")
}

/// The same, or `_` for the last arm.
fn case(items: &[usize], is_last: bool) -> String {
    if is_last { "_".to_owned() } else { alternatives(items) }
}

fn joined(items: impl IntoIterator<Item = impl Display>, between: &str) -> String {
    let mut text = String::new();
    for item in items {
        text += if text.is_empty() { "" } else { between };
        text += &item.to_string();
    }
    text
}
