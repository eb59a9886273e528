//! The names, types and signatures that all parts of a generated parser agree on.

use std::collections::HashSet;

use indexmap::IndexSet;
use support::code::{self, TokenKind};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span};

use super::actions::{self, Function};
use super::{ALLOW, token};
use crate::grammar::{Grammar, NonterminalId, Origin, RuleId, Symbol, TerminalId, Type, types};

pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub source: &'a Source,
    /// Every lifetime that the file's types name, each with `, ` after it: `'input, `.
    pub lifetimes: String,
    /// `Token` or `Token<'input>`.
    pub token_type: String,
    /// `%parse-param`, as names and types.
    pub parameters: Vec<(&'a str, String)>,
    /// Whether any action has an `@`.
    pub uses_spans: bool,
    /// Whether any action has `YYACCEPT`.
    pub uses_accept: bool,
    pub(super) functions: IndexVec<RuleId, Option<Function>>,
    pub(super) initial: Option<Function>,
    pub(super) variants: IndexVec<TerminalId, String>,
    identifiers: IndexVec<NonterminalId, String>,
}

impl<'a> Context<'a> {
    /// Reports all that keeps a grammar from becoming Rust.
    pub(super) fn new(
        grammar: &'a Grammar,
        source: &'a Source,
        diagnostics: &mut Diagnostics,
    ) -> Context<'a> {
        let parameters = parameters(grammar, source, diagnostics);
        let payloads = || grammar.terminals.iter().filter_map(|terminal| terminal.value.as_ref());
        let values = || {
            payloads().chain(
                grammar.nonterminals.iter().filter_map(|nonterminal| nonterminal.value.as_ref()),
            )
        };
        values().for_each(|value| check_type(value, source, diagnostics));
        let texts =
            values().map(|value| &value.text).chain(parameters.iter().map(|(_, text)| text));
        let all =
            lifetimes(texts.chain(grammar.settings.error_type.iter().map(|value| &value.text)));
        let of_token = lifetimes(payloads().map(|value| &value.text));

        let functions = actions::translate_all(grammar, source, diagnostics);
        let initial = grammar
            .settings
            .initial_action
            .and_then(|code| actions::translate_initial(grammar, source, code, diagnostics));
        let mut taken = HashSet::new();
        let identifiers = grammar.nonterminals.map(|nonterminal| {
            let words = nonterminal
                .name
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty());
            let words: Vec<_> = words.take(4).collect();
            let suffix = match nonterminal.origin {
                Origin::List => "_list",
                Origin::Optional => "_option",
                _ => "",
            };
            let name = if nonterminal.origin == Origin::Named {
                nonterminal.name.replace(['.', '-'], "_")
            } else {
                words.join("_") + suffix
            };
            unique(name, &mut taken)
        });
        Context {
            lifetimes: all.iter().map(|lifetime| format!("{lifetime}, ")).collect(),
            token_type: if of_token.is_empty() {
                "Token".into()
            } else {
                format!("Token<{}>", of_token.join(", "))
            },
            uses_spans: functions.iter().flatten().any(Function::uses_spans),
            uses_accept: functions.iter().flatten().any(|function| function.accepts),
            variants: token::variants(grammar, diagnostics),
            grammar,
            source,
            parameters,
            functions,
            initial,
            identifiers,
        }
    }

    /// The lifetimes alone as parameters: `<'input>`, or nothing.
    pub fn generics(&self) -> String {
        match self.lifetimes.trim_end_matches(", ") {
            "" => String::new(),
            all => format!("<{all}>"),
        }
    }

    /// `()` for a symbol without a type.
    pub fn type_of(&self, symbol: Symbol) -> &str {
        types::text(self.grammar.value_of(symbol))
    }

    /// Distinct for each nonterminal, and an identifier once it has a prefix.
    pub fn identifier(&self, nonterminal: NonterminalId) -> &str {
        &self.identifiers[nonterminal]
    }

    /// The constant for a terminal's number: `yykind::Plus`.
    pub fn kind(&self, terminal: TerminalId) -> String {
        format!("yykind::{}", self.variants[terminal])
    }

    /// The pattern that binds the payload of a typed token: `Token::Number(value)`.
    pub fn payload(&self, terminal: TerminalId, binding: &str) -> String {
        format!("Token::{}({binding})", self.variants[terminal])
    }

    /// What actions fail with.
    pub fn error_type(&self) -> String {
        self.grammar
            .settings
            .error_type
            .as_ref()
            .map_or("yyparser::Infallible".into(), |value| code::one_line(&value.text))
    }

    /// What `YYACCEPT` gives.
    pub fn accepted_type(&self) -> &str {
        if self.uses_accept {
            self.type_of(Symbol::Nonterminal(self.grammar.starts[0]))
        } else {
            "()"
        }
    }

    /// The `Input` over the iterator `YyI`, whose error is `YyE`.
    pub fn input_type(&self) -> String {
        format!(
            "yyparser::Input<YyI, {}, YyE, {}, {}>",
            self.token_type,
            self.error_type(),
            self.accepted_type()
        )
    }

    /// The `where` clause for [`Context::input_type`].
    pub fn bound(&self) -> String {
        format!(
            "where YyI: yyparser::Iterator<Item = yyparser::Result<(usize, {}, usize), YyE>>,",
            self.token_type
        )
    }

    /// The user's parameters as generated functions declare them, each after `, `.
    pub fn parameter_list(&self) -> String {
        self.parameters
            .iter()
            .enumerate()
            .map(|(at, (_, text))| format!(", yyparam{at}: {text}"))
            .collect()
    }

    /// The same as they are passed on.
    pub fn argument_list(&self) -> String {
        (0..self.parameters.len()).map(|at| format!(", yyparam{at}")).collect()
    }

    /// Opens the function that the public entry points call. Its `input` has read nothing yet, and it
    /// ends with [`Context::finish`].
    pub fn entry_header(&self, start: NonterminalId) -> String {
        let (name, value) = (self.identifier(start), self.type_of(Symbol::Nonterminal(start)));
        let (lifetimes, input, parameters) =
            (&self.lifetimes, self.input_type(), self.parameter_list());
        let (error, bound) = (self.error_type(), self.bound());
        let initial = self.initial_step().map_or(String::new(), |step| {
            format!("\nif let Err(stop) = {step} {{\nreturn input.finish(Err(stop));\n}}")
        });
        format!(
            "{ALLOW}
            fn yyparse_{name}<{lifetimes}YyI, YyE>(mut input: {input}{parameters}) -> yyparser::Parsed<{value}, YyE, {error}>
            {bound}
            {{{initial}"
        )
    }

    /// The method of `Input` that turns a `Step` of the start symbol's value into the result.
    pub fn finish(&self) -> &'static str {
        if self.uses_accept { "finish_accepting" } else { "finish" }
    }

    /// A new `Log` for this grammar, given an `Unhandled`.
    pub fn new_log(&self, unhandled: &str) -> String {
        format!(
            "yyparser::Log::new(yykind::YYNAMES, {}, yyparser::Unhandled::{unhandled})",
            self.grammar.settings.limits.errors
        )
    }
}

pub fn unique(name: String, taken: &mut HashSet<String>) -> String {
    let numbered = (taken.len()..).map(|number| format!("{name}_{number}"));
    let free = [name.clone()]
        .into_iter()
        .chain(numbered)
        .find(|name| !taken.contains(name))
        .expect("numbers do not run out");
    taken.insert(free.clone());
    free
}

fn parameters<'a>(
    grammar: &Grammar,
    source: &'a Source,
    diagnostics: &mut Diagnostics,
) -> Vec<(&'a str, String)> {
    let mut all = Vec::new();
    for &span in &grammar.settings.parameters {
        match types::fields(&source[span]).into_iter().collect::<Option<Vec<_>>>() {
            Some(fields) => {
                diagnostics
                    .extend(fields.iter().filter_map(|(name, text)| moved(span, name, text)));
                all.extend(fields)
            }
            None => diagnostics.push(
                Diagnostic::error(span, "this is not a Rust parameter")
                    .help("write it as `state: &mut State`"),
            ),
        }
    }
    all
}

/// Every action is given each parameter, so it cannot be one that moves. Only rustc knows the user's own types.
fn moved(span: Span, name: &str, text: &str) -> Option<Diagnostic> {
    const OWNING: &str = "Vec VecDeque String Box Rc Arc HashMap HashSet BTreeMap BTreeSet RefCell";
    let outermost = text.split('<').next()?.rsplit("::").next()?.trim();
    (text.starts_with(char::is_alphabetic)
        && !text.contains("fn(")
        && OWNING.split(' ').any(|owning| owning == outermost))
    .then(|| {
        Diagnostic::error(
            span,
            format!("every action takes `{name}`, so it must be a reference or `Copy`"),
        )
        .help(format!("write `{name}: &mut {text}`"))
    })
}

#[cfg(feature = "cli")]
fn check_type(value: &Type, source: &Source, diagnostics: &mut Diagnostics) {
    if code::syntax::check_statements(&format!("let _: {};", value.text), source, value.span)
        .is_err()
    {
        diagnostics
            .push(Diagnostic::error(value.span, format!("`{}` is not a Rust type", value.text)));
    }
}

#[cfg(not(feature = "cli"))]
fn check_type(_: &Type, _: &Source, _: &mut Diagnostics) {}

fn lifetimes<'a>(types: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    let mut found = IndexSet::new();
    for text in types.filter(|text| text.contains('\'')) {
        let named = code::tokens(text, 0)
            .filter(|token| token.kind == TokenKind::Lifetime)
            .map(|token| &text[token.span.range()]);
        found.extend(named.filter(|&name| {
            name != "'static" && name != "'_" && !text.contains(&format!("for<{name}"))
        }));
    }
    found.into_iter().collect()
}
