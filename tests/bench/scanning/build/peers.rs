//! The peers at their fastest. The two in C scan in place up to a NUL, and add each token to the
//! checksum in its action, without returning.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::languages::Rule;

const ADD: &str = "#include <stddef.h>\n#include <stdint.h>\n\
    #define ADD(kind, start, end) sum = (sum << 5 | sum >> 59) ^ ((kind) + 2 * (uint64_t) (start) + (uint64_t) (end))\n";

pub fn build(folder: &Path, name: &str, rules: &[Rule]) -> Result<(), Box<dyn Error>> {
    fs::write(folder.join(format!("{name}_logos.rs")), logos(rules))?;
    let generators =
        [("flex", ["-Cf", "-8"], flex(name, rules)), ("re2c", ["-b", "-i"], re2c(name, rules))];
    for (tool, flags, text) in generators {
        let [input, output] =
            ["in", "c"].map(|extension| folder.join(format!("{name}_{tool}.{extension}")));
        fs::write(&input, text)?;
        let status = Command::new(tool).args(flags).arg("-o").args([&output, &input]).status();
        if !status.map_err(|error| format!("cannot run {tool}: {error}"))?.success() {
            return Err(format!("{tool} refuses {}", input.display()).into());
        }
        cc::Build::new()
            .file(output)
            .opt_level(3)
            .pic(false)
            .flag("-fPIE")
            .warnings(false)
            .compile(&format!("{name}_{tool}"));
    }
    Ok(())
}

fn flex(name: &str, rules: &[Rule]) -> String {
    let rules = crate::lex_rules(rules, |index| {
        format!("ADD({index}, yytext - input, yytext - input + yyleng);")
    });
    format!(
        "%option noyywrap nounput noinput never-interactive batch prefix=\"{name}_yy\"\n%{{\n{ADD}\
         #define YY_DECL static uint64_t run(char *input, uint64_t sum)\n%}}\n%%\n{rules}<<EOF>> return sum;\n%%\n\
         uint64_t {name}_flex(char *input, size_t length) {{
             YY_BUFFER_STATE buffer = yy_scan_buffer(input, length + 2);
             uint64_t sum = run(input, 0);
             yy_delete_buffer(buffer);
             return sum;
         }}\n"
    )
}

fn re2c(name: &str, rules: &[Rule]) -> String {
    let line = |(index, rule): (usize, &Rule)| {
        let add = format!("{{ ADD({index}, start - input, YYCURSOR - input); continue; }}");
        match rule {
            Rule::Exact(text) => format!("\"{text}\" {add}\n"),
            Rule::Caseless(text) => format!("'{text}' {add}\n"),
            Rule::Pattern(pattern) => format!("{} {add}\n", pattern.replace("[^", r"[^\x00")),
            Rule::Skip(pattern) => {
                format!("{} {{ continue; }}\n", pattern.replace("[^", r"[^\x00"))
            }
        }
    };
    let rules: String = rules.iter().enumerate().map(line).collect();
    format!(
        "{ADD}uint64_t {name}_re2c(const unsigned char *input, size_t length) {{
             const unsigned char *YYCURSOR = input, *YYMARKER;
             for (uint64_t sum = 0;;) {{
                 const unsigned char *start = YYCURSOR;
                 /*!re2c
                 re2c:define:YYCTYPE = \"unsigned char\";
                 re2c:yyfill:enable = 0;
                 {rules} * {{ return sum; }}
                 */
             }}
         }}\n"
    )
}

fn logos(rules: &[Rule]) -> String {
    let (mut skips, mut variants) = (String::new(), String::new());
    for (index, rule) in rules.iter().enumerate() {
        let priority = format!("priority = {}", rules.len() - index);
        match rule {
            Rule::Exact(text) => variants += &format!("#[token({text:?}, {priority})]"),
            Rule::Caseless(text) => variants += &format!("#[regex(\"(?i-u:{text})\", {priority})]"),
            Rule::Pattern(pattern) => variants += &format!("#[regex({pattern:?}, {priority})]"),
            Rule::Skip(pattern) => {
                skips += &format!("#[logos(skip({pattern:?}, {priority}, allow_greedy = true))]\n")
            }
        }
        variants += &format!(" K{index},\n");
    }
    format!(
        "#[derive(logos::Logos)]\n#[allow(dead_code)]\n{skips}pub enum Token {{\n{variants}}}\n"
    )
}
