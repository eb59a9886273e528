//! `%option` lines.

use support::{Diagnostic, Diagnostics, Span};

use super::Mode;
use super::reader::Reader;
use crate::warning;

#[derive(Default)]
pub struct Options {
    pub mode: Option<Mode>,
    pub token: Option<Span>,
    pub extra: Option<Span>,
    pub error: Option<Span>,
    pub pre_action: Option<Span>,
    pub caseless: bool,
    pub no_default: Option<Span>,
    /// Definitions are put in without brackets, and `ab{3}` is `(ab){3}`.
    pub lex_compatible: bool,
    /// `ab{3}` is `(ab){3}`.
    pub posix_compatible: bool,
    pub lines: bool,
    pub merge_errors: bool,
    pub suggest: bool,
    pub stream: Option<Span>,
    pub no_unsafe: bool,
}

const VALUED: &str = "token extra-type error pre-action";
const SWITCHES: &str = "bytes text 8bit caseless case-insensitive caseful case-sensitive default \
    lex-compat posix-compat yylineno merge-errors suggest stream unsafe";
/// Options that shape C output, or that declare what lexgen finds out from the actions.
const IGNORED: &str = "7bit align always-interactive ansi-definitions ansi-prototypes array backup \
    batch bison-bridge bison-locations bufsize c++ debug ecs emit fast full header header-file input \
    interactive line main meta-ecs never-interactive outfile perf-report pointer prefix read \
    reentrant reject rewrite stack stdinit stdout tables-file tables-verify unistd unput verbose \
    warn yy_pop_state yy_push_state yy_scan_buffer yy_scan_bytes yy_scan_string yy_top_state \
    yyalloc yyclass yydecl yyfree yyget_column yyget_debug yyget_extra yyget_in yyget_leng \
    yyget_lineno yyget_lloc yyget_lval yyget_out yyget_text yyinput yylmax yymore yypanic yyread \
    yyrealloc yyset_column yyset_debug yyset_extra yyset_in yyset_lineno yyset_lloc yyset_lval \
    yyset_out yyterminate yyunput yywrap";

impl Reader<'_> {
    pub(super) fn options(&mut self) -> Result<(), Diagnostic> {
        while self.line_goes_on() {
            let in_name = |b: &u8| b.is_ascii_alphanumeric() || b"_-+".contains(b);
            let name = self.take(self.rest().bytes().take_while(in_name).count());
            if name.is_empty() {
                return Err(Diagnostic::error(self.here(), "expected the name of an option"));
            }
            self.skip_blanks();
            let value = if self.eat("=") { Some(self.option_value()?) } else { None };
            if let Err(problem) = self.set_option(name, value) {
                self.diagnostics.push(problem);
            }
        }
        Ok(())
    }

    fn option_value(&mut self) -> Result<Span, Diagnostic> {
        self.skip_blanks();
        let (quote, rest) = (self.here(), self.rest());
        if !self.eat("\"") {
            return Ok(self.take(rest.find([' ', '\t', '\n']).unwrap_or(rest.len())));
        }
        let value = self.take(self.rest().find(['"', '\n']).unwrap_or(self.rest().len()));
        if !self.eat("\"") {
            return Err(Diagnostic::error(quote, "this `\"` is not closed on its line"));
        }
        Ok(value)
    }

    fn set_option(&mut self, span: Span, value: Option<Span>) -> Result<(), Diagnostic> {
        let written = self.source[span].to_ascii_lowercase();
        let (name, on) = written.strip_prefix("no").map_or((&*written, true), |name| (name, false));
        let is_one_of = |names: &str| names.split(' ').any(|known| known == name);
        if is_one_of(VALUED) && !on {
            return Err(Diagnostic::error(span, format!("the option `{name}` is no switch")));
        }
        let blank = value.is_none_or(|value| self.source[value].trim().is_empty());
        if is_one_of(VALUED) && blank {
            let error = Diagnostic::error(span, format!("the option `{name}` needs a value"));
            return Err(error.help(format!("write `{name}=\"...\"`")));
        }
        if is_one_of(SWITCHES) && value.is_some() {
            return Err(Diagnostic::error(span, format!("the option `{written}` takes no value")));
        }
        let options = &mut self.spec.options;
        let mode = |bytes: bool| Some(if bytes { Mode::Bytes } else { Mode::Text });
        match name {
            "token" => options.token = value,
            "extra-type" => options.extra = value,
            "error" => options.error = value,
            "pre-action" => options.pre_action = value,
            "bytes" | "8bit" => options.mode = mode(on),
            "text" => options.mode = mode(!on),
            "caseless" | "case-insensitive" => options.caseless = on,
            "caseful" | "case-sensitive" => options.caseless = !on,
            "default" => options.no_default = (!on).then_some(span),
            "lex-compat" => options.lex_compatible = on,
            "posix-compat" => options.posix_compatible = on,
            "yylineno" => options.lines = on,
            "merge-errors" => options.merge_errors = on,
            "suggest" => options.suggest = on,
            "stream" => options.stream = on.then_some(span),
            "unsafe" => options.no_unsafe = !on,
            _ if is_one_of(IGNORED)
                || self.diagnostics.iter().nth(Diagnostics::MAX_SHOWN).is_some() => {}
            _ => {
                let mut known = Vec::new();
                for name in [VALUED, SWITCHES, IGNORED].join(" ").split(' ') {
                    known.push(name.to_owned());
                    known.push(format!("no{name}"));
                }
                let message = format!("unknown option `{written}`");
                return Err(Diagnostic::warning(warning::UNKNOWN_OPTION, span, message)
                    .suggest(&written, known.iter().map(String::as_str)));
            }
        }
        Ok(())
    }
}
