//! The user's code, read as Rust for the first time: what it asks of the scanner, and its translation.

mod helpers;
mod rewrite;

use support::code::{TokenKind, mentions};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span};

use crate::Analysis;
use crate::spec::{ActionId, Spec};
pub use helpers::Helper;
pub use rewrite::rewrite;
use rewrite::{Code, Use};

/// A part of the run time that only some scanners have. `//? if` in `runtime` names these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Blanks,
    Classes,
    Context,
    Echo,
    EmptyHead,
    Includes,
    Input,
    Keywords,
    Less,
    LineStart,
    Lines,
    LongContext,
    MergeErrors,
    More,
    Pushback,
    Reject,
    SetLineStart,
    Stack,
    Stalls,
    Std,
    Stream,
    Suggest,
    Switching,
    Table,
    Unput,
}

#[derive(Clone, Debug, Default)]
pub struct Features(Vec<Feature>);

impl Features {
    pub fn has(&self, feature: Feature) -> bool {
        self.0.contains(&feature)
    }

    pub fn has_any(&self, features: &[Feature]) -> bool {
        features.iter().any(|&feature| self.has(feature))
    }

    pub fn has_named(&self, name: &str) -> bool {
        self.0.iter().any(|feature| format!("{feature:?}") == name)
    }

    pub fn add_if(&mut self, feature: Feature, wanted: bool) {
        self.0.extend((wanted && !self.has(feature)).then_some(feature));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Empty,
    /// Only returns this expression, which is most likely a constant.
    Plain(Span),
    General,
}

pub struct Actions {
    pub shapes: IndexVec<ActionId, Shape>,
    pub helpers: Vec<&'static Helper>,
    pub features: Features,
    /// Whether the token or `yyextra` borrows from the input, which the scanner then cannot own.
    pub borrows: bool,
}

impl Actions {
    pub fn new(source: &Source, analysis: &Analysis, diagnostics: &mut Diagnostics) -> Actions {
        let (spec, options) = (&analysis.spec, &analysis.spec.options);
        let mut uses: Vec<(&'static Helper, Span)> = Vec::new();
        let mut first_return = None;
        let inside: Vec<_> = in_scanner(spec).collect();
        for (index, span) in
            inside.iter().copied().chain(spec.head.iter().chain(&spec.tail).copied()).enumerate()
        {
            let is_inside = index < inside.len();
            for (at, found) in Code::new(source, span).uses() {
                match found {
                    Use::Return if is_inside => first_return = first_return.or(Some(at)),
                    // Outside the rules, only a macro can use a helper, and only as a macro.
                    Use::Helper(helper, is_macro) if is_inside || is_macro => {
                        uses.extend(
                            uses.iter()
                                .all(|(known, _)| known.names != helper.names)
                                .then_some((helper, at)),
                        );
                    }
                    _ => {}
                }
            }
        }

        let borrows =
            [options.token, options.extra].into_iter().flatten().any(|span| borrows(source, span));
        let mut features = Features::default();
        uses.iter()
            .filter_map(|(helper, _)| helper.feature)
            .for_each(|feature| features.add_if(feature, true));
        features.add_if(
            Feature::Pushback,
            features.has(Feature::Unput) && !borrows && options.stream.is_none(),
        );
        features.add_if(
            Feature::Lines,
            options.lines || inside.iter().any(|&span| source[span].contains("{yylineno")),
        );

        if let Some(at) = first_return.filter(|_| options.token.is_none()) {
            diagnostics.push(
                Diagnostic::error(
                    at,
                    "this action returns a token, but the file names no token type",
                )
                .help("add `%option token=\"TYPE\"` before the first `%%`"),
            );
        }
        diagnostics
            .extend(uses.iter().filter_map(|&(helper, at)| misuse(source, spec, helper, at)));
        if let Some((stream, extra)) =
            options.stream.zip(options.extra).filter(|it| self::borrows(source, it.1))
        {
            diagnostics.push(
                Diagnostic::error(extra, "`yyextra` cannot borrow from a stream")
                    .also(stream, "its buffer is reused"),
            );
        }

        let shapes = spec.actions.map(|&span| match options.pre_action {
            Some(_) => Shape::General,
            None => Code::new(source, span).shape(),
        });
        Actions {
            shapes,
            helpers: uses.into_iter().map(|(helper, _)| helper).collect(),
            features,
            borrows,
        }
    }
}

/// The code that runs within the scanner.
fn in_scanner(spec: &Spec) -> impl Iterator<Item = Span> {
    spec.prologue.iter().chain(&spec.options.pre_action).chain(&spec.actions).copied()
}

fn misuse(source: &Source, spec: &Spec, helper: &Helper, at: Span) -> Option<Diagnostic> {
    let name = &source[at];
    if name == "yyerror" && spec.options.error.is_none() {
        let error = Diagnostic::error(at, "this action fails, but the file names no error type");
        return Some(error.help("add `%option error=\"TYPE\"` before the first `%%`"));
    }
    let help = match helper.feature? {
        Feature::Input => {
            "an action cannot wait for input; match the text with rules in a start condition"
        }
        Feature::Includes => {
            "return a token for the inclusion, and scan that input with another stream"
        }
        _ => return None,
    };
    let error = Diagnostic::error(at, format!("`{name}` does not work on a stream"));
    Some(error.also(spec.options.stream?, "asked for here").help(help))
}

fn borrows(source: &Source, span: Span) -> bool {
    mentions(&input_type(source, span), "'input")
}

/// A type from an option, in which a lifetime that is left out is `'input`.
pub fn input_type(source: &Source, span: Span) -> String {
    let code = Code::new(source, span);
    code.replace(|index, text| match text {
        "'_" => Some("'input".to_owned()),
        "&" if code.kind(index + 1) != Some(TokenKind::Lifetime) => Some("&'input ".to_owned()),
        _ => None,
    })
}
