//! Reads an action: checks its references, and puts Rust in their place and in that of Yacc's words.

use support::code::{self, TokenKind};
use support::{Diagnostic, Diagnostics, IndexVec, Source, Span, sort};

use super::{Function, Operand, passed_on, tuple, typed};
use crate::grammar::{Action, Grammar, Origin, Rule, RuleId, Symbol, types};
use crate::reader::references::{self, Sigil};
use crate::warnings;

pub fn translate_all(
    grammar: &Grammar,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> IndexVec<RuleId, Option<Function>> {
    let function = |(id, rule): (RuleId, &Rule)| match rule.action {
        _ if !rule.is_useful || diagnostics.is_full() => None,
        Action::Code(code) | Action::MidRule { code, .. } => {
            translate(grammar, source, Some(id), code, diagnostics)
        }
        Action::Default | Action::Tuple => implied(grammar, id, diagnostics),
        _ => None,
    };
    grammar.rules.entries().map(function).collect()
}

pub fn translate_initial(
    grammar: &Grammar,
    source: &Source,
    code: Span,
    diagnostics: &mut Diagnostics,
) -> Option<Function> {
    translate(grammar, source, None, code, diagnostics)
}

/// A rule without an action needs a function only where its types are spelled differently. If they
/// are different, rustc then complains at a line that names the rule.
fn implied(grammar: &Grammar, id: RuleId, diagnostics: &mut Diagnostics) -> Option<Function> {
    let rule = &grammar.rules[id];
    let lhs = &grammar.nonterminals[rule.lhs];
    let wanted = &lhs.value.as_ref()?.text;
    let parts: Vec<_> = match rule.action {
        Action::Tuple => typed(grammar, &rule.rhs).collect(),
        _ => passed_on(grammar, id).into_iter().collect(),
    };
    if parts.is_empty() {
        let error = Diagnostic::error(
            rule.span,
            format!("this rule needs an action, since `{}` has the type `{wanted}`", lhs.name),
        );
        diagnostics.push(error.note(
            "without one, a rule has the value of its first symbol, or of its only typed symbol",
        ));
        return None;
    }
    let given = tuple(
        parts.iter().map(|&at| types::text(grammar.value_of(rule.rhs[at])).to_owned()).collect(),
    );
    let code = tuple(parts.iter().map(|at| format!("yy{}", at + 1)).collect());
    let operands = parts.into_iter().map(Operand::Value).collect();
    (given != *wanted).then_some(Function {
        operands,
        before: None,
        code,
        span: rule.span,
        after: None,
        accepts: false,
        raises: false,
    })
}

/// One action being read. `rule` is `None` for `%initial-action`.
struct Translation<'a> {
    grammar: &'a Grammar,
    source: &'a Source,
    rule: Option<RuleId>,
    operands: Vec<Operand>,
    replacements: Vec<(Span, String)>,
    /// The first `$$`.
    result: Option<Span>,
    accepts: bool,
}

fn translate(
    grammar: &Grammar,
    source: &Source,
    rule: Option<RuleId>,
    span: Span,
    diagnostics: &mut Diagnostics,
) -> Option<Function> {
    #[cfg(feature = "cli")]
    references::check_syntax(source, span).map_err(|error| diagnostics.push(error)).ok()?;
    let (operands, replacements) = Default::default();
    let mut action =
        Translation { grammar, source, rule, operands, replacements, result: None, accepts: false };
    let errors: Vec<_> = references::find(source, span)
        .filter_map(|reference| action.reference(&reference, span).err())
        .collect();
    diagnostics.extend(errors);
    diagnostics.extend(action.controls(span).err());
    if grammar.settings.error_type.is_some() {
        action.operands.push(Operand::Control);
    }
    Some(action.finish(span, diagnostics))
}

impl Translation<'_> {
    fn own_type(&self) -> Option<&str> {
        Some(&self.grammar.nonterminals[self.grammar.rules[self.rule?].lhs].value.as_ref()?.text)
    }

    fn reference(
        &mut self,
        reference: &references::Reference,
        code: Span,
    ) -> Result<(), Diagnostic> {
        let (grammar, text) = (self.grammar, &self.source[reference.span]);
        let rule = self.rule.ok_or_else(|| {
            Diagnostic::error(
                reference.span,
                format!("`{text}` means nothing before the first token"),
            )
        })?;
        let position = match grammar.locate(rule, reference, self.source) {
            // Other names belong to the macro.
            Err(_)
                if matches!(reference.target, references::Target::Name(_))
                    && self.source[code].contains("macro_rules!") =>
            {
                return Ok(());
            }
            position => position?,
        };
        let lhs = Symbol::Nonterminal(grammar.rules[rule].lhs);
        let symbol = position.map_or(lhs, |at| grammar.seen_by(rule)[at]);
        if reference.sigil == Sigil::Value && grammar.value_of(symbol).is_none() {
            let name = grammar.name(symbol);
            let cure = match symbol.nonterminal().map(|inner| grammar.nonterminals[inner].origin) {
                None if name.starts_with('\'') => {
                    "a literal has none, but counts as a symbol: did you mean a later one?".into()
                }
                None => format!("declare `%token <TYPE> {name}`"),
                Some(Origin::MidRule) => "put `<TYPE>` before the action".into(),
                Some(Origin::Group) => {
                    "put `<TYPE>` before the group, or give its alternatives the same typed symbols"
                        .into()
                }
                Some(_) => {
                    format!("declare `%type <TYPE> {}`", name.split('(').next().unwrap_or(name))
                }
            };
            return Err(Diagnostic::error(
                reference.span,
                format!("`{text}` has no value, since `{name}` has no type"),
            )
            .help(cure));
        }
        let mid_rule = matches!(grammar.rules[rule].action, Action::MidRule { .. });
        let (operand, name) = match (reference.sigil, position) {
            (Sigil::Value, None) => {
                self.result.get_or_insert(reference.span);
                (None, "yyval".to_owned())
            }
            (Sigil::Value, Some(at)) if mid_rule => {
                (Some(Operand::Borrowed(at)), format!("(*yy{})", at + 1))
            }
            (Sigil::Value, Some(at)) => (Some(Operand::Value(at)), format!("yy{}", at + 1)),
            (Sigil::Place, None) => (Some(Operand::OwnSpan), "yyspan.clone()".into()),
            (Sigil::Place, Some(at)) => {
                (Some(Operand::Span(at)), format!("yyspan{}.clone()", at + 1))
            }
        };
        self.operands.extend(operand);
        self.replacements.push((reference.span, name));
        Ok(())
    }

    /// Yacc's words that steer the parser, each with or without `()`.
    fn controls(&mut self, code: Span) -> Result<(), Diagnostic> {
        let text = &self.source.text()[..code.end as usize];
        for token in
            code::tokens(text, code.start as usize).filter(|token| token.kind == TokenKind::Word)
        {
            let after = &text[token.span.end as usize..];
            let replacement = match &text[token.span.range()] {
                _ if text[..token.span.start as usize].ends_with(['$', '@', '[']) => continue,
                "yyerrok" => "yycontrol.errok()",
                "yyclearin" => "yycontrol.clearin()",
                "YYRECOVERING" => "yycontrol.recovering",
                "YYERROR" => "return Ok(Err(yyparser::Stop::Error))",
                "YYABORT" | "YYNOMEM" => "return Ok(Err(yyparser::Stop::Fatal))",
                "YYACCEPT" => self.accept(token.span, after)?,
                _ => continue,
            };
            let brackets = if after.starts_with("()") { 2 } else { 0 };
            self.replacements
                .push((Span { end: token.span.end + brackets, ..token.span }, replacement.into()));
            self.operands.push(Operand::Control);
        }
        Ok(())
    }

    fn accept(&mut self, span: Span, after: &str) -> Result<&'static str, Diagnostic> {
        let mut starts = self
            .grammar
            .starts
            .iter()
            .map(|&start| types::text(self.grammar.value_of(Symbol::Nonterminal(start))));
        let wanted = starts.next().expect("there is a start symbol");
        self.accepts = true;
        if self.rule.is_none() || starts.any(|other| other != wanted) {
            Err(Diagnostic::error(
                span,
                "`YYACCEPT` needs a rule, and start symbols that all have one type",
            ))
        } else if after.starts_with('(') && !after.starts_with("()") {
            Ok("return yycontrol.accept")
        } else if wanted == "()" {
            Ok("return yycontrol.accept(())")
        } else if self.result.is_some() && self.own_type() == Some(wanted) {
            Ok("return yycontrol.accept(yyval)")
        } else {
            let error = Diagnostic::error(
                span,
                format!("the parser must give a value of the type `{wanted}`"),
            );
            Err(error.help("write `YYACCEPT(value)`"))
        }
    }

    /// An action that combines `$1` with other values, changes nothing and ends in `;` has most likely lost its result.
    fn discarded_value(&self, span: Span) -> Option<Diagnostic> {
        let text = self.source.text();
        let may_change = |place: Span| {
            let after = text[place.end as usize..].trim_start();
            let assigns = after
                .trim_start_matches(['+', '-', '*', '/', '%', '|', '&', '^'])
                .strip_prefix('=')
                .is_some_and(|rest| !rest.starts_with('='));
            assigns
                || after.starts_with(['.', '['])
                || text[..place.start as usize].trim_end().ends_with("&mut")
        };
        let firsts: Vec<_> = self
            .replacements
            .iter()
            .filter(|(_, name)| name == "yy1")
            .map(|&(place, _)| place)
            .collect();
        let combines = !firsts.is_empty()
            && self.operands.iter().any(|operand| matches!(operand, Operand::Value(1..)));
        (combines && !firsts.into_iter().any(may_change)).then(|| {
            Diagnostic::warning(
                warnings::DISCARDED_VALUE,
                span,
                "this action ends in a statement, so the rule's value is just `$1`",
            )
            .help("leave out the last `;`, or assign `$$`")
        })
    }

    /// Decides where the value comes from. As in Yacc, `$$` starts out as `$1`; but since values
    /// move, only where the action would otherwise have none.
    fn finish(mut self, span: Span, diagnostics: &mut Diagnostics) -> Function {
        let own = self.own_type().map(str::to_owned);
        let first = self
            .rule
            .and_then(|rule| self.grammar.rules[rule].rhs.first())
            .and_then(|&first| self.grammar.value_of(first));
        let inherits = own.is_some() && first.map(|first| &first.text) == own.as_ref();
        let text = &self.source.text()[..span.end as usize - 1];
        let significant = |from: u32| {
            code::tokens(text, from as usize)
                .filter(|token| !token.is_trivia())
                .map(|token| token.kind)
        };

        let (mut before, mut after) = (None, None);
        if let (Some(result), Some(own)) = (self.result, &own) {
            let next: Vec<_> = significant(result.end).take(2).collect();
            let assigned =
                next.first() == Some(&TokenKind::Punctuation('=')) && next.get(1) != next.first();
            let start =
                if inherits && (!assigned || types::is_primitive(own)) { " = yy1" } else { "" };
            self.operands.extend((!start.is_empty()).then_some(Operand::Value(0)));
            (before, after) =
                (Some(format!("let mut yyval: {own}{start};")), Some("yyval".to_owned()));
        } else if inherits && ends_in_statement(text, span.start) {
            diagnostics.extend(self.discarded_value(span));
            self.operands.push(Operand::Value(0));
            after = Some("yy1".to_owned());
        }
        sort::by_key(&mut self.operands, Operand::rank);
        self.operands.dedup();
        sort::by_key(&mut self.replacements, |(span, _)| span.start as usize);
        let code = references::replace(self.source, span, self.replacements);
        let raises = code::mentions(&self.source[span], "YYERROR");
        Function {
            operands: self.operands,
            before,
            code,
            span,
            after,
            accepts: self.accepts,
            raises,
        }
    }
}

/// Whether the block that opens at `open`, and whose `}` would follow `text`, is sure to have no value.
fn ends_in_statement(text: &str, open: u32) -> bool {
    let (mut depth, mut first_word, mut between) = (0, "", true);
    for token in code::tokens(text, open as usize + 1).filter(|token| !token.is_trivia()) {
        if between && depth == 0 {
            first_word = &text[token.span.range()];
        }
        depth += i32::from(token.kind == TokenKind::Punctuation('{'))
            - i32::from(token.kind == TokenKind::Punctuation('}'));
        between = matches!(token.kind, TokenKind::Punctuation(';' | '}'));
        first_word =
            if depth == 0 && token.kind == TokenKind::Punctuation(';') { "" } else { first_word };
    }
    between && matches!(first_word, "" | "for" | "while")
}
