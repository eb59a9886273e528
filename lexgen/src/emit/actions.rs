//! The function that holds the actions. It stands beside the user's code, whose names it must see,
//! and so relies on no name that the user may have replaced.

use support::code::{Writer, identifier, mentions};
use support::{Idx, IndexVec, Span, emit};

use super::{ALLOWED, Scanner, alternatives, case};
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
    for &code in &spec.prologue {
        write_code(out, scanner, code, "'yy_token");
    }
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
    let words = scanner.spec.words(scanner.source);
    for condition in &scanner.spec.conditions {
        let name = identifier(&condition.name);
        if name == "INITIAL" || words.contains(name.trim_start_matches("r#")) {
            emit!(out, "const {name}: StartCondition = StartCondition::{name};");
        }
    }
}

/// A macro sees only the labels around its definition, and `REJECT` needs that of the loop.
fn write_macros(out: &mut Writer, scanner: &Scanner<'_>, in_loop: bool) {
    let mut definitions = Vec::new();
    for helper in &scanner.actions.helpers {
        if (helper.feature == Some(Feature::Reject)) == in_loop
            && let Some(definition) = helper.definition()
        {
            definitions.push(definition);
        }
    }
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
        "if yy_outcome < {} {{\nlet yy_token: YyToken<'input> = match core::hint::black_box(yy_outcome) {{",
        outcomes.plain
    );
    for (index, outcome) in outcomes.list.as_slice()[..outcomes.plain].iter().enumerate() {
        if let Some(Shape::Plain(value)) =
            outcome.action.map(|action| scanner.actions.shapes[action])
        {
            let pattern = case(&[index], index + 1 == outcomes.plain);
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
    let mut arms = IndexVec::<ActionId, _>::filled(scanner.spec.actions.len(), Vec::new());
    let mut skipped = Vec::new();
    for index in outcomes.plain..outcomes.list.len() {
        match outcomes.list[OutcomeId::new(index)].action {
            Some(action) => arms[action].push(index),
            None => skipped.push(index),
        }
    }
    if !skipped.is_empty() {
        emit!(out, "{} => {{}}", alternatives(&skipped[..]));
    }
    for action in arms.ids().filter(|&action| !arms[action].is_empty()) {
        let ids = &arms[action][..];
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
    if scanner.spec.conditions.iter().all(|condition| condition.at_end.is_none()) {
        return out.line(END);
    }
    let mut arms = IndexVec::<ActionId, _>::filled(scanner.spec.actions.len(), Vec::new());
    for condition in &scanner.spec.conditions {
        if let Some(action) = condition.at_end {
            arms[action].push(format!("StartCondition::{}", identifier(&condition.name)));
        }
    }
    out.line("_ => match yy.at_end() {");
    for action in arms.ids().filter(|&action| !arms[action].is_empty()) {
        let code = scanner.spec.actions[action];
        emit!(
            out,
            "core::option::Option::Some({}) => {{\nyytext = yy.text(yy_input);",
            alternatives(&arms[action])
        );
        // An action that says when to stop runs again after each token; any other runs once.
        if mentions(&scanner.source[code], "yyterminate") {
            out.line("let yy_token: YyToken<'input> = 'yy_again: {\nlet () = {");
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
    let reads_lines =
        code.contains("yylineno") || (scanner.macros_read_lines && code.contains('!'));
    if scanner.has(Feature::Lines) && reads_lines {
        out.line("yy.count_lines(yy_input);");
    }
    // A format string takes only variables.
    for (name, value) in [("yylineno", "yy.line"), ("yyleng", "yytext.len()")] {
        if code.contains(&format!("{{{name}")) {
            emit!(out, "let {name} = {value};");
        }
    }
    out.user_code(&rewrite(scanner.source, span, scanner.spec.mode, label), scanner.source, span);
}
