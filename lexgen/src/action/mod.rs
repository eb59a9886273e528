//! The user's code, read as Rust for the first time: what it asks of the scanner, and its translation.

mod code;
mod dropped;
mod features;
mod helpers;
mod rewrite;
#[cfg(feature = "cli")]
mod syntax;

use support::code::{TokenKind, mentions};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span};

use crate::spec::{ActionId, Spec};
use crate::{Analysis, warning};
use code::{Code, Use};
pub use dropped::forgotten_returns;
pub use features::{Feature, Features};
pub use helpers::Helper;
pub use rewrite::rewrite;
#[cfg(feature = "cli")]
pub use syntax::check_syntax;

#[derive(Clone, Copy, PartialEq, Eq)]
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
        let (mut helpers, mut features) = (Vec::<&Helper>::new(), Features::default());
        let (mut first_return, mut first_try) = (None, None);
        for (code, is_inside) in [(spec.inner_code(), true), (spec.outer_code(), false)] {
            for span in code {
                features.add_if(Feature::Lines, is_inside && source[span].contains("{yylineno"));
                let code = Code::new(source, span);
                for (index, found) in code.uses() {
                    let at = code.span(index);
                    match found {
                        Use::Return if is_inside => first_return = first_return.or(Some(at)),
                        Use::Try if is_inside => first_try = first_try.or(Some(at)),
                        // Outside the rules, only a macro can use a helper, and only as a macro.
                        Use::Helper(helper, is_macro)
                            if (is_inside || is_macro)
                                && helpers.iter().all(|known| known.names != helper.names) =>
                        {
                            helpers.push(helper);
                            diagnostics.extend(misuse(source, spec, helper, at));
                        }
                        _ => {}
                    }
                }
            }
        }

        let borrowing = |option: Option<Span>| {
            option.filter(|&span| mentions(&input_type(source, span), "'input"))
        };
        let borrows = borrowing(options.token).or(borrowing(options.extra)).is_some();
        for helper in &helpers {
            if let Some(feature) = helper.feature {
                features.add_if(feature, true);
            }
        }
        features.add_if(
            Feature::Pushback,
            features.has(Feature::Unput) && !borrows && options.stream.is_none(),
        );
        features.add_if(Feature::Lines, options.lines);

        if let Some(at) = first_return.filter(|_| options.token.is_none()) {
            diagnostics.push(
                Diagnostic::error(
                    at,
                    "this action returns a token, but the file names no token type",
                )
                .help("add `%option token=\"TYPE\"` before the first `%%`"),
            );
        }
        // No error, since `?` does compile on a result that cannot fail.
        if let Some(at) = first_try.filter(|_| options.error.is_none()) {
            let message = "this `?` passes an error on, but the file names no error type";
            diagnostics.push(
                Diagnostic::warning(warning::NO_ERROR_TYPE, at, message)
                    .note("in an action, `?` takes a `Result`; `.ok_or(...)` makes one of an `Option`")
                    .help("add `%option error=\"TYPE\"` before the first `%%`"),
            );
        }
        if let Some((stream, extra)) = options.stream.zip(borrowing(options.extra)) {
            diagnostics.push(
                Diagnostic::error(extra, "`yyextra` cannot borrow from a stream")
                    .also(stream, "its buffer is reused"),
            );
        }

        let shapes = spec.actions.map(|&span| match options.pre_action {
            Some(_) => Shape::General,
            None => Code::new(source, span).shape(),
        });
        Actions { shapes, helpers, features, borrows }
    }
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

/// A type from an option, in which a lifetime that is left out is `'input`.
pub fn input_type(source: &Source, span: Span) -> String {
    let code = Code::new(source, span);
    code.replace(&mut |index, text| match text {
        "'_" => Some("'input".to_owned()),
        "&" if code.kind(index + 1) != Some(TokenKind::Lifetime) => Some("&'input ".to_owned()),
        _ => None,
    })
}
