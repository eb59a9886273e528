//! Translates an action into the Rust that stands in the scanner.

use support::{Source, Span};

use super::code::{Code, Use};
use super::helpers::Form;
use crate::spec::Mode;

/// An action in which `return` leaves the block `label`, and flex's names are macros.
pub fn rewrite(source: &Source, span: Span, mode: Mode, label: &str) -> String {
    let code = Code::new(source, span);
    let mut replacements = vec![None; code.len()];
    // The first wins, as `BEGIN` replaces its operand too.
    let mut replace =
        |index: usize, text: &str| _ = replacements[index].get_or_insert(text.to_owned());
    for (index, found) in code.uses() {
        match found {
            Use::Return => replace(index, &format!("break {label}")),
            Use::Try => {}
            Use::FirstSymbol if mode == Mode::Bytes => {}
            // As in flex, an empty text starts with a NUL.
            Use::FirstSymbol => {
                replace(index + 1, ".chars().next().unwrap_or(");
                replace(index + 2, "'\\0'");
                replace(index + 3, ")");
            }
            Use::Helper(helper, is_macro) => {
                let name = helper.names[0];
                match helper.form {
                    Form::Value(value) => replace(index, value),
                    _ if is_macro => replace(index, name),
                    _ if code.at(index + 1) == "(" => replace(index, &format!("{name}!")),
                    Form::Prefix(_) => {
                        let operand = rewrite(source, code.span(index + 1), mode, label);
                        replace(index + 1, &format!("({operand})"));
                        replace(index, &format!("{name}!"));
                    }
                    _ => replace(index, &format!("{name}!()")),
                }
            }
        }
    }
    code.replace(&mut |index, _| replacements[index].take())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(code: &str) -> String {
        rewrite(&Source::new("t.l", code), Span::new(0, code.len()), Mode::Text, "'t")
    }

    #[test]
    fn only_a_return_of_the_action_yields_a_token() {
        let inner = [
            "f(|x| { return 1; });",
            "let g = |a, b| -> Result<A, B> { return a };",
            "let g = move || if a { return 1 } else { return 2 };",
            "fn f<A, B>(x: [u8; 2]) -> u8 { return 1; }",
            "let s = \"return\"; // return\n",
            "if a || b | c { f() }",
            "let g = || f::<A, B>() && { return true };",
            "let f: fn(u8) -> u8 = g;",
        ];
        for code in inner {
            assert_eq!(check(&format!("{code} return 3;")), format!("{code} break 't 3;"));
        }
        assert_eq!(
            check("match x { | A | B => return 1, _ => {} }"),
            "match x { | A | B => break 't 1, _ => {} }"
        );
    }

    #[test]
    fn members_and_variables_keep_their_names() {
        let code =
            "let input = a.input() + T::ECHO + input(1) + f(BEGIN) + a.yytext[0] + yytext[0..1];";
        assert_eq!(check(code), code);
        assert_eq!(
            check("BEGIN A; ECHO; f(0..yyleng, input())"),
            "BEGIN! (A); ECHO!(); f(0..yytext.len(), input!())"
        );
    }
}
