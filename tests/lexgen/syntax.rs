//! flex's file format, and what lexgen adds to it, through `--scan`.

use harness::Scratch;

use crate::{LEXGEN, matches};

/// Each match as its rule's number and its text.
#[track_caller]
fn scan(spec: impl AsRef<[u8]>, condition: &str, input: &str) -> String {
    let arguments = ["--scan", "-", "--json", "--start", condition, "t.l"];
    let json =
        Scratch::new().write("t.l", spec).run_with_input(LEXGEN, &arguments, input).success();
    let show = |[rule, start, end]: [usize; 3]| {
        format!("{rule}:{}", String::from_utf8_lossy(&input.as_bytes()[start..end]))
    };
    matches(&json).into_iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_form_of_pattern_matches_what_it_should() {
    let rows = [
        (r#""a b\"\n"+"#, "a b\"\na b\"\n", "1:a b\"\na b\"\n"),
        (r"\101\x42\0\t\q\ \1234", "AB\0\tq S4", "1:AB\0\tq S4"),
        (r"[]a-]+[^]a]", "]-ab", "1:]-ab"),
        (r"[[:upper:][:digit:]]+[[:^alpha:]]", "A1é", "1:A1é"),
        (r"[a-z]{-}[aeiou]{+}[0-9]+", "b1a", "1:b1 0:a"),
        (r"(?i:ab(?-i:c))", "ABcABC", "1:ABc 0:A 0:B 0:C"),
        (r"(?i:[^a-c]é[ς])", "dÉΣ", "1:dÉΣ"),
        (r"(?i:k)", "K\u{212a}", "1:K 0:\u{212a}"),
        (r"(?i:[[:lower:]]\p{Lu})", "Aé", "1:Aé"),
        (r"(?s:.).", "\na\n\n", "1:\na 0:\n 0:\n"),
        ("(?x: a /* b */ \" \"\n  [ ] | c )(?# d e)", "a  c", "1:a   1:c"),
        (r"\p{Greek}+\P{L}[\p{Nd}_]\u{1F980}", "αβ!٣🦀", "1:αβ!٣🦀"),
        (r"\p{sc=Greek}\p{gc:Lu}\p{White_Space}\p{Zl}", "αA \u{2028}", "1:αA \u{2028}"),
        (r"a^b$c<d>", "a^b$c<d>", "1:a^b$c<d>"),
        (r"^a|b$", "b\nb\na", "1:b 0:\n 1:b 0:\n 0:a"),
        (r"ab{2}c{0}d{1,}e{0,1}", "abbdd", "1:abbdd"),
        (r#"""a"#, "a", "1:a"),
        // flex calls these dangerous, and cuts them in the wrong place.
        (r"zx*/xy*", "zxxy", "1:zx 0:x 0:y"),
        (r"(a|ab)+/(bc|c)d*b", "ababcb", "1:abab 0:c 0:b"),
        (r"a+/a{2,}b", "aaaab", "1:aa 0:a 0:a 0:b"),
        (r"é{2}/λ+", "ééλ", "1:éé 0:λ"),
    ];
    for (pattern, input, expected) in rows {
        assert_eq!(scan(format!("%%\n{pattern} {{ }}\n"), "INITIAL", input), expected, "{pattern}");
    }
}

#[test]
fn definitions_are_put_in_as_flex_does() {
    let rows = [
        ("D a|b\n%%\nx{D}+", "xab", "1:xab"),
        ("L {M}{M}\nM [a-c] /* later */\n%%\n{L}{2}", "abca", "1:abca"),
        ("D ^a\nE b$\n%%\n{D}\n{E}", "aab\n", "1:a 0:a 2:b 0:\n"),
        ("D a\n%%\n(?i:{D}){D}", "AaAA", "1:Aa 0:A 0:A"),
        ("A [a-c]\nB [b]\n%%\n{A}{-}{B}", "ab", "1:a 0:b"),
        ("S \\ \n%%\n{S}", " ", "1: "),
        ("%option lex-compat\nD ab\n%%\n{D}+\nc.{2}", "abbc1c2", "1:abb 2:c1c2"),
        ("%option bytes\nL x\n%%\n\\p{L}é+", "pxé", "1:pxé"),
        ("%option text\n%%\n\\xe9", "é", "1:é"),
    ];
    for (spec, input, expected) in rows {
        assert_eq!(scan(spec, "INITIAL", input), expected, "{spec}");
    }
}

const IN_C: &str = r#"/* A file for C++ */
%top {
#include <map> /* } */
}
%e 2000
%array
%Start ONE TWO
%X THREE /* a comment */
%option noyywrap reentrant prefix = "p_" c++
%option outfile="lex.cc" CASELESS
  static int n; // größe
%{
#define P(x) x %} 2
%}
%%
  int local = '{';
%{
  local++;
%}
a   { if (n) { s = R"x(}")x"; } c = '}'; /* } */ }
b   if (x) {
        y();
    } else z('\'');
  /* between rules,
     over two lines */
  c |   /* indented */
<ONE,THREE>d   %{ {{{ %}
<TWO>
{
  <THREE>{
    e
  } /* closes */
  <<EOF>> return 0;
  f { n = 1'000; }
}
<THREE>
g ;
<*>h
%%
int main() { "%%"; }
"#;

#[test]
fn a_file_with_actions_in_c_has_its_rules_and_conditions() {
    assert_eq!(scan(IN_C, "INITIAL", "Abcdefgh"), "1:A 2:b 3:c 0:d 0:e 0:f 0:g 8:h");
    assert_eq!(scan(IN_C, "ONE", "adefh"), "1:a 4:d 0:e 0:f 8:h");
    assert_eq!(scan(IN_C, "TWO", "adefg"), "1:a 0:d 5:e 6:f 0:g");
    assert_eq!(scan(IN_C, "THREE", "adefgh"), "0:a 4:d 5:e 0:f 7:g 8:h");
}

#[test]
fn a_file_gives_the_same_however_it_was_saved() {
    let clean =
        "%option token=\"u8\"\nD [0-9]\n%%\n{D}+ return 1; // größe\n\"=\" |\nx return 2;\n";
    let dos = clean.replace('\n', "\r\n");
    let forms = [
        format!("\u{feff}{dos}").into_bytes(),
        [0xfeff].into_iter().chain(dos.encode_utf16()).flat_map(u16::to_le_bytes).collect(),
        dos.chars().map(|c| c as u8).collect(),
        clean.trim_end().into(),
        clean.replace('\n', " \t\n").into_bytes(),
    ];
    let expected = crate::lexgen(clean, &["-t"]).success();
    for form in forms {
        assert!(crate::lexgen(&form, &["-t"]).success() == expected, "{}", form.escape_ascii());
    }
}
