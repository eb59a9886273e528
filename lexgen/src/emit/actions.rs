//! The function that holds the actions. It stands beside the user's code, whose names it must see,
//! and so relies on no name that the user may have replaced.

use std::collections::{BTreeMap, HashSet};

use support::code::{Writer, identifier, mentions, tokens};
use support::{Idx, Span, emit};

use super::{ALLOWED, Scanner, alternatives};
use crate::action::{Feature, Shape, input_type, rewrite};
use crate::plan::OutcomeId;
use crate::spec::ActionId;

pub(super) fn write(out: &mut Writer, scanner: &Scanner<'_>) {
    let (source, spec, options) = (scanner.source, scanner.spec, &scanner.spec.options);
    out.blank();
    let types = [
        ("YyToken<'input>", options.token, "()"),
        ("YyExtra<'input>", options.extra, "()"),
        ("YyError", options.error, "core::convert::Infallible"),
    ];
    for (name, span, default) in types {
        out.line("#[allow(dead_code)]");
        match span {
            Some(span) => {
                out.user_code(&format!("type {name} = {};", input_type(source, span)), source, span)
            }
            None => emit!(out, "type {name} = {default};"),
        }
    }

    emit!(out, "\n#[allow({ALLOWED})]");
    out.line("#[allow(unused_braces, unused_parens, redundant_semicolons, non_upper_case_globals, clippy::all, clippy::pedantic)]");
    out.line("#[deny(path_statements)]\n#[inline(always)]\nfn yy_scan<'input>(");
    emit!(out, "yy_input: &{}yy_lexer::Text,", if scanner.owns_input() { "" } else { "'input " });
    out.line("yy: &mut yy_lexer::Cursor,\nyyextra: &mut YyExtra<'input>,");
    if scanner.has(Feature::Includes) {
        out.line("yy_includes: &mut yy_lexer::Includes<'input>,");
    }
    out.line(") -> yy_lexer::Scanned<'input> {");
    write_condition_names(out, scanner);
    out.line("let mut yytext = &yy_input[..0];");
    out.line("let yy_token: YyToken<'input> = 'yy_token: {");
    write_macros(out, scanner, false);
    spec.prologue.iter().for_each(|&code| write_code(out, scanner, code, "'yy_token"));
    out.line("'yy_scan: loop {");
    write_macros(out, scanner, true);
    out.line("let yy_outcome = yy.advance(yy_input);");
    write_plain(out, scanner);
    out.line("match yy_outcome {");
    write_general(out, scanner);
    out.line("yy_lexer::UNMATCHED => return yy_lexer::Scanned::Ok(yy.unmatched(yy_input)),");
    write_at_end(out, scanner);
    out.line("}\n}\n};\nyy_lexer::Scanned::Ok(yy_lexer::Step::Token(yy_token))\n}");
}

/// Only the conditions that the code mentions, so that the others hide none of its names.
fn write_condition_names(out: &mut Writer, scanner: &Scanner<'_>) {
    let mut words = HashSet::from(["INITIAL"]);
    for code in scanner.spec.code().map(|span| &scanner.source[span]) {
        words.extend(tokens(code, 0).map(|token| &code[token.span.range()]));
    }
    for name in scanner.spec.conditions.iter().map(|condition| identifier(&condition.name)) {
        if words.contains(name.trim_start_matches("r#")) {
            emit!(out, "const {name}: StartCondition = StartCondition::{name};");
        }
    }
}

/// A macro sees only the labels around its definition, and `REJECT` needs that of the loop.
fn write_macros(out: &mut Writer, scanner: &Scanner<'_>, in_loop: bool) {
    let helpers = scanner
        .actions
        .helpers
        .iter()
        .filter(|helper| (helper.feature == Some(Feature::Reject)) == in_loop);
    let definitions: Vec<_> = helpers.filter_map(|helper| helper.definition()).collect();
    if definitions.iter().any(|definition| definition.contains("yy_fault")) {
        out.line("macro_rules! yy_fault { ($error:expr) => { return yy_lexer::Scanned::Ok(yy_lexer::Step::Fault($error)) } }");
    }
    definitions.iter().for_each(|definition| out.line(definition));
}

/// Constant tokens get a `match` of their own, which the compiler turns into a table. It does so only
/// if no other path joins the `match` at either end, and each `black_box` keeps one end apart.
fn write_plain(out: &mut Writer, scanner: &Scanner<'_>) {
    let outcomes = &scanner.plan.outcomes;
    if outcomes.plain == 0 {
        return;
    }
    emit!(
        out,
        "if yy_outcome < {} {{\nlet yy_token = match core::hint::black_box(yy_outcome) {{",
        outcomes.plain
    );
    for (id, outcome) in outcomes.list.entries().take(outcomes.plain) {
        if let Some(Shape::Plain(value)) =
            outcome.action.map(|action| scanner.actions.shapes[action])
        {
            let pattern =
                if id.index() + 1 == outcomes.plain { "_".to_owned() } else { id.to_string() };
            out.user_code(
                &format!("{pattern} => {},", &scanner.source[value]),
                scanner.source,
                value,
            );
        }
    }
    out.line("};\ncore::hint::black_box(());\nbreak 'yy_token yy_token;\n}");
}

fn write_general(out: &mut Writer, scanner: &Scanner<'_>) {
    let outcomes = &scanner.plan.outcomes;
    let mut arms: BTreeMap<Option<ActionId>, Vec<OutcomeId>> = BTreeMap::new();
    outcomes
        .list
        .entries()
        .skip(outcomes.plain)
        .for_each(|(id, outcome)| arms.entry(outcome.action).or_default().push(id));
    for (action, ids) in arms {
        let Some(action) = action else {
            emit!(out, "{} => {{}}", alternatives(ids));
            continue;
        };
        emit!(out, "{} => {{\nyytext = yy.text(yy_input);", alternatives(ids));
        if let Some(code) = scanner.spec.options.pre_action {
            out.line("let () = {");
            write_code(out, scanner, code, "'yy_token");
            out.line("};");
        }
        write_code(out, scanner, scanner.spec.actions[action], "'yy_token");
        out.line("}");
    }
}

fn write_at_end(out: &mut Writer, scanner: &Scanner<'_>) {
    const END: &str = "_ => return yy_lexer::Scanned::Ok(yy_lexer::Step::End),";
    let mut arms: BTreeMap<ActionId, Vec<String>> = BTreeMap::new();
    for condition in &scanner.spec.conditions {
        if let Some(action) = condition.at_end {
            arms.entry(action)
                .or_default()
                .push(format!("StartCondition::{}", identifier(&condition.name)));
        }
    }
    if arms.is_empty() {
        return out.line(END);
    }
    out.line("_ => match yy.at_end() {");
    for (action, conditions) in arms {
        let code = scanner.spec.actions[action];
        emit!(
            out,
            "core::option::Option::Some({}) => {{\nyytext = yy.text(yy_input);",
            alternatives(conditions)
        );
        // An action that says when to stop runs again after each token; any other runs once.
        if mentions(&scanner.source[code], "yyterminate") {
            out.line("let yy_token = 'yy_again: {\nlet () = {");
            write_code(out, scanner, code, "'yy_again");
            out.line("};\ncontinue 'yy_scan;\n};\nyy.forget_stalls();\nbreak 'yy_token yy_token;");
        } else {
            write_code(out, scanner, code, "'yy_token");
        }
        out.line("}");
    }
    out.line(END);
    out.line("},");
}

fn write_code(out: &mut Writer, scanner: &Scanner<'_>, span: Span, label: &str) {
    let code = &scanner.source[span];
    // A macro may read the line number too, if it is defined before the first rule.
    let in_macros = || {
        code.contains('!')
            && scanner.spec.prologue.iter().any(|&it| scanner.source[it].contains("yylineno"))
    };
    if scanner.has(Feature::Lines) && (code.contains("yylineno") || in_macros()) {
        out.line("yy.count_lines(yy_input);");
    }
    // A format string takes only variables.
    for (name, value) in [("yylineno", "yy.line"), ("yyleng", "yytext.len()")] {
        if code.contains(&format!("{{{name}")) {
            emit!(out, "let {name} = {value};");
        }
    }
    out.user_code(&rewrite(scanner.source, span, label), scanner.source, span);
}
