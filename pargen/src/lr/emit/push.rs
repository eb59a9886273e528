//! `PushParser`, which is given one token at a time.

use std::collections::HashSet;

use support::code::Writer;
use support::emit;

use super::Emitter;
use crate::emit::{ALLOW, unique};
use crate::grammar::Symbol;

pub fn write(emitter: &Emitter, out: &mut Writer) {
    let context = emitter.context;
    let (lifetimes, token, error) = (&context.lifetimes, &context.token_type, context.error_type());
    let input = context.input_type().replacen("YyI", &format!("yyparser::Pushed<{token}, YyE>"), 1);
    let parameters: String =
        context.parameters.iter().map(|(name, text)| format!(", {name}: {text}")).collect();
    let arguments: String =
        context.parameters.iter().map(|(name, _)| format!(", {name}")).collect();
    let (own_parameters, own_arguments) = (context.parameter_list(), context.argument_list());
    let initial = context.initial_step().map_or(String::new(), |step| {
        format!("\nif !::std::mem::replace(&mut self.begun, true) {{\nself.end = {step}.err().map(Err);\n}}")
    });

    out.blank();
    emit!(
        out,
        "/// A parser that is given its tokens one at a time. `YyT` is the start symbol's type, and `YyE` the lexer's error.
        {ALLOW}
        pub struct PushParser<{lifetimes}YyT, YyE> {{
            machine: yyparser::Machine<YyTable>,
            input: {input},
            values: YyValues<{lifetimes}>,
            begun: bool,
            end: yyparser::Option<yyparser::Step<()>>,
            conclude: fn({input}, yyparser::Step<()>, YyValues<{lifetimes}>) -> yyparser::Parsed<YyT, YyE, {error}>,
        }}

        {ALLOW}
        impl<{lifetimes}YyT, YyE> PushParser<{lifetimes}YyT, YyE> {{
            /// Takes a token or an error of the lexer, and runs every action that it allows. Gives `false` once
            /// the parse is over, after which tokens are ignored.
            pub fn push(&mut self, yytoken: yyparser::Result<(usize, {token}, usize), YyE>{parameters}) -> bool {{
                self.input.tokens.item = Some(yytoken);
                self.run({});
                self.end.is_none()
            }}

            /// Ends the input, and gives the value and every error.
            pub fn finish(mut self{parameters}) -> yyparser::Parsed<YyT, YyE, {error}> {{
                self.input.tokens.ended = true;
                self.run({});
                (self.conclude)(self.input, self.end.unwrap_or(Err(yyparser::Stop::Fatal)), self.values)
            }}

            /// Exactly the tokens that can come next, named as a syntax error names them.
            pub fn expected(&self) -> yyparser::Vec<&'static str> {{
                let kinds = self.machine.expected(yykind::YYNAMES.len()).into_iter();
                kinds.filter(|_| self.end.is_none()).map(|kind| yykind::YYNAMES[kind as usize]).collect()
            }}

            /// Whether this token can come next.
            pub fn accepts(&self, token: &{token}) -> bool {{
                self.end.is_none() && self.machine.accepts(yyparser::Lexeme::kind(token))
            }}

            /// Whether the input can end here.
            pub fn is_complete(&self) -> bool {{
                self.end.is_none() && self.machine.accepts(yyparser::END)
            }}

            /// The errors so far.
            pub fn errors(&self) -> &[yyparser::ParseError<YyE, {error}>] {{
                &self.input.log.errors
            }}

            fn run(&mut self{own_parameters}) {{
                let input = &mut self.input;{initial}
                if self.end.is_none() {{
                    self.end = yyrun(&mut self.machine, input, &mut self.values, yyparser::Pushed::is_ready{own_arguments});
                }}
            }}
        }}",
        arguments.trim_start_matches(", "),
        arguments.trim_start_matches(", "),
    );

    let (starts, mut taken) = (&context.grammar.starts, HashSet::new());
    let named = starts
        .iter()
        .enumerate()
        .map(|(index, &start)| (index, format!("push_parser_{}", context.identifier(start))));
    for (index, name) in
        [(0, "push_parser".to_owned())].into_iter().chain(named.filter(|_| starts.len() > 1))
    {
        let (name, start) = (unique(name, &mut taken), Symbol::Nonterminal(starts[index]));
        out.blank();
        emit!(
            out,
            "/// Begins to parse `{}` from tokens that are pushed.
            {ALLOW}
            pub fn {name}<{lifetimes}YyE>() -> PushParser<{lifetimes}{}, YyE> {{
                PushParser {{
                    machine: yyparser::Machine::new({}),
                    input: yyparser::Input::new(yyparser::Pushed {{ item: None, ended: false }}, {}),
                    values: YyValues::new(),
                    begun: false,
                    end: None,
                    conclude: |input, step, mut values| {},
                }}
            }}",
            context.grammar.name(start),
            context.type_of(start),
            emitter.tables.start(index),
            context.new_log("Stop"),
            emitter.conclusion(start),
        );
    }
}
