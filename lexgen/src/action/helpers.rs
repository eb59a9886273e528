//! flex's run-time interface. Each name becomes a local macro, or a plain expression.

use super::Feature;

pub struct Helper {
    /// The first is the name of the macro.
    pub names: &'static [&'static str],
    pub form: Form,
    pub feature: Option<Feature>,
}

pub enum Form {
    /// `name(...)`, with these rules for its macro.
    Call(&'static str),
    /// The same, or `name WORD`.
    Prefix(&'static str),
    /// The same, or the name alone.
    Statement(&'static str),
    /// Stands for this expression.
    Value(&'static str),
}

const fn helper(names: &'static [&'static str], feature: Option<Feature>, form: Form) -> Helper {
    Helper { names, form, feature }
}

#[rustfmt::skip]
static HELPERS: &[Helper] = {
    use {Feature::*, Form::*};
    &[
        helper(&["BEGIN", "yybegin"], None, Prefix("(0) => { yy.condition = INITIAL }; ($to:expr) => { yy.condition = $to }")),
        helper(&["YY_START", "YYSTATE"], None, Value("yy.condition")),
        helper(&["yystart"], None, Call("() => { yy.condition }")),
        helper(&["yy_push_state"], Some(Stack), Call("($to:expr) => {{ let yy_to = $to; yy.stack.push(yy.condition); yy.condition = yy_to; }}")),
        helper(&["yy_pop_state"], Some(Stack), Call("() => { match yy.stack.pop() { core::option::Option::Some(yy_to) => yy.condition = yy_to, _ => yy_fault!(yy.error(LexErrorKind::EmptyStack)) } }")),
        helper(&["yy_top_state"], Some(Stack), Call("() => { yy.stack.last().copied().unwrap_or(yy.condition) }")),
        helper(&["yyleng"], None, Value("yytext.len()")),
        helper(&["yylineno"], Some(Lines), Value("yy.line")),
        helper(&["yyspan"], None, Call("() => { yy.span() }")),
        helper(&["yyless"], Some(Less), Call("($length:expr) => {{ let yy_length = $length; yytext = yy.less(yy_input, yy_length); }}")),
        helper(&["yymore"], Some(More), Call("() => { yy.more = true }")),
        helper(&["input", "yyinput"], Some(Input), Call("() => { yy.input(yy_input) }")),
        helper(&["unput", "yyunput"], Some(Unput), Call("($symbol:expr) => {{ let yy_symbol = $symbol; if !yy.unput(yy_input, yy_symbol) { yy_fault!(yy.error(LexErrorKind::Unput(yy_symbol))) } }}")),
        helper(&["yyterminate"], None, Call("() => { return yy_lexer::Scanned::Ok(yy.terminate(yy_input)) }")),
        helper(&["yyerror"], None, Call("($error:expr) => { return yy_lexer::Scanned::Err(core::convert::From::from($error)) }")),
        helper(&["yyreturn"], None, Call("($token:expr) => { break 'yy_token $token }")),
        helper(&["REJECT", "yyreject"], Some(Reject), Statement("() => {{ yy.rejected = true; continue 'yy_scan; }}")),
        helper(&["ECHO", "yyecho"], Some(Echo), Statement("() => { if let core::result::Result::Err(yy_error) = yy.echo(yytext) { yy_fault!(yy_error) } }")),
        helper(&["YY_AT_BOL", "yyatbol"], None, Call("() => { yy.at_line_start(yy_input) }")),
        helper(&["yy_set_bol", "yysetbol"], Some(SetLineStart), Call("($starts:expr) => {{ let yy_starts = $starts; yy.set_line_start(yy_starts); }}")),
        helper(&["yypush_buffer_state"], Some(Includes), Call("($input:expr) => {{ let yy_next = $input; yy_includes.push(yy_next); yy.interrupted = true; }}")),
        helper(&["yypop_buffer_state"], Some(Includes), Call("() => {{ yy.interrupted |= yy_includes.depth > 0; yy_includes.pop() }}")),
        helper(&["yyrestart", "yy_switch_to_buffer"], Some(Includes), Call("($input:expr) => {{ let yy_next = $input; yy_includes.replace(yy_next); yy.interrupted = true; }}")),
        helper(&["yy_include_depth"], Some(Includes), Call("() => { yy_includes.depth }")),
    ]
};

impl Helper {
    pub(super) fn named(name: &str) -> Option<&'static Helper> {
        HELPERS.iter().find(|helper| helper.names.contains(&name))
    }

    /// The definition of its macro, if it has one.
    pub fn definition(&self) -> Option<String> {
        let (Form::Call(rules) | Form::Prefix(rules) | Form::Statement(rules)) = self.form else {
            return None;
        };
        Some(format!("macro_rules! {} {{ {rules} }}", self.names[0]))
    }
}
