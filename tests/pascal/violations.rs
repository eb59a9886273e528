//! What the standard calls a violation is refused, with exactly one error, at the right place.

use crate::pascal;

/// Each case is the rest of a program, with `»` before the place to blame, and words of the message.
fn refused(cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let text = if text.starts_with("program") {
            (*text).into()
        } else {
            format!("program test(input, output); {text}")
        };
        let column =
            text.chars().position(|character| character == '»').expect("a place is marked") + 1;
        let errors = pascal(&["--check"], &text.replace('»', ""), "").failure(1);
        let is_right = errors.contains(words) && errors.contains(&format!("test.pas:1:{column}\n"));
        assert!(is_right && errors.matches("--> ").count() == 1, "{text}\n{errors}");
    }
}

#[test]
fn tokens() {
    refused(&[
        ("begin »{ never closed end.", "never closed"),
        ("begin writeln(»'open) end.", "not closed"),
        ("begin writeln(»'') end.", "at least one character"),
        ("begin writeln(»7div 2) end.", "needs a space"),
        ("begin writeln(»9223372036854775808) end.", "greater than maxint"),
        ("begin writeln(»1e999) end.", "too large"),
        ("begin writeln(1».) end.", "expected"),
        ("begin »?? end.", "unexpected character"),
        ("begin end. »begin", "the end of the file"),
    ]);
}

#[test]
fn syntax() {
    refused(&[
        ("begin writeln(1 < 2 »< 3) end.", "do not chain"),
        ("var i: integer; begin if i = 1 and i »= 2 then end.", "put each in parentheses"),
        ("var i: integer; begin while i > 1 or i »in [2] do end.", "put each in parentheses"),
        ("var i: integer; begin if not »i = 1 then end.", "`not (a < b)`"),
        ("begin writeln(2 * »-3) end.", "sign cannot follow"),
        ("begin writeln(-»-3) end.", "sign cannot follow"),
        ("begin case 1 of» end end.", "expected a case constant"),
        ("begin case 1 of 1: ;»; 2: end end.", "expected a case constant"),
        ("type r = record a: char;»; end; begin end.", "expected a field"),
        (
            "type r = record »a: char case boolean of true, false: () end; begin end.",
            "expected `;`",
        ),
        ("procedure p(i: integer); begin end; begin p(1:»2) end.", "field width"),
    ]);
}

#[test]
fn extensions_are_named() {
    let cases = [
        "var s: »string; begin end.",
        "var s: string»[9]; begin end.",
        "»uses crt; begin end.",
        "begin case 1 of 1: ; otherwise »writeln end end.",
        "begin case 1 of 1: writeln »otherwise writeln end end.",
        "begin case 1 of 1: writeln »else writeln end end.",
        "begin case 1 of 1»..5: end end.",
        "const a = 1 »+ 2; begin end.",
        "var i: integer; »const a = 1; begin end.",
        "var »my_name: integer; begin my_name := 1 end.",
        "begin »// note\n end.",
        "begin writeln(»\"a\") end.",
        "begin writeln(»$ff) end.",
        "begin writeln(»#13#10) end.",
        "var i: integer; begin i »+= 1 end.",
        "var i: integer; begin »inc(i) end.",
        "procedure p; begin end; begin p(») end.",
        "procedure p; »external; begin end.",
        "procedure p(i: integer); forward; procedure »p(i: integer); begin end; begin end.",
    ];
    refused(&cases.map(|case| (case, "is an extension")));
}

#[test]
fn scopes() {
    refused(&[
        ("var a, »A: integer; begin a := 'x' end.", "defined twice"),
        (
            "const n = 1; procedure p; const m = »n; n = 2; begin end; begin end.",
            "used before its definition",
        ),
        (
            "const n = 1; procedure p; const n = »n; begin end; begin end.",
            "used before its definition",
        ),
        (
            "procedure q; begin end; procedure p; procedure r; begin »q end; procedure q; begin end; begin end; begin end.",
            "used before",
        ),
        (
            "type t = char; procedure p(a: »t; t: integer); begin end; begin end.",
            "used before its definition",
        ),
        (
            "type t = char; r = record a: »t; t: integer end; begin end.",
            "used before its definition",
        ),
        ("type t = array [1..2] of »t; begin end.", "not declared"),
        ("type p = ^»nothing; begin end.", "not declared"),
        ("procedure p(a: char); var »a: char; begin end; begin end.", "defined twice"),
        (
            "type r = record a: char; case »a: boolean of true, false: () end; begin end.",
            "defined twice",
        ),
        ("procedure »p; forward; begin end.", "block never follows"),
        ("begin »x := 1; x := x + 1; writeln(x.y[2]) end.", "not declared"),
        ("begin with »r do begin a := b end end.", "not declared"),
        ("program test(output, »f); begin end.", "not declared as a variable"),
        ("program test(output, »output); begin end.", "listed twice"),
        ("program test; begin »writeln; writeln end.", "does not list"),
    ]);
}

#[test]
fn types() {
    refused(&[
        (
            "var a: array [1..2] of char; b: array [1..2] of char; begin a := »b end.",
            "written out separately",
        ),
        ("var p: ^char; q: ^char; begin p := »q end.", "written out separately"),
        ("var s: packed array [1..3] of char; begin s := »'ab' end.", "3 characters"),
        ("var s: array [1..2] of char; begin s := »'ab' end.", "expected"),
        ("var s: packed array [0..1] of char; begin writeln(»s) end.", "string to write"),
        ("var s: set of char; t: packed set of char; begin s := »t end.", "expected"),
        ("var f, g: text; begin f := »g end.", "cannot be assigned"),
        ("var r, s: record f: text end; begin r := »s end.", "cannot be assigned"),
        ("type f = file of »text; begin end.", "cannot be or hold files"),
        ("type t = »2..1; begin end.", "greater than"),
        ("type t = »1.0..2.0; begin end.", "ordinal"),
        ("type t = 1..»'z'; begin end.", "expected"),
        ("type t = array [»real] of char; begin end.", "ordinal"),
        ("type t = set of »real; begin end.", "ordinal"),
        (
            "type r = record case »boolean of true: () end; begin end.",
            "no variant is given for false",
        ),
        (
            "type t = 1..2; r = record case t of 1, 2, »3: () end; begin end.",
            "not a value of the tag type",
        ),
        (
            "type r = record case boolean of true, false: (); »true: () end; begin end.",
            "appears twice",
        ),
        ("const c = -»'a'; begin end.", "a number"),
    ]);
}

#[test]
fn expressions() {
    refused(&[
        ("begin writeln(1.0 »div 2) end.", "cannot be applied"),
        ("begin writeln(1 »and 2) end.", "bind tighter"),
        ("begin writeln([1] »< [2]) end.", "cannot be applied"),
        ("begin writeln('a' »in [1]) end.", "cannot be applied"),
        ("begin writeln('ab' »= 'abc') end.", "cannot be applied"),
        ("var p: ^char; begin writeln(p »< p) end.", "cannot be applied"),
        ("var r: record end; begin writeln(r »= r) end.", "cannot be applied"),
        ("begin writeln(1 in [1, »'a']) end.", "expected"),
        ("begin writeln(trunc(»1), 2) end.", "a real"),
        ("begin writeln(succ(»1.0)) end.", "ordinal"),
        ("begin writeln(»integer) end.", "is a type"),
        ("var i: integer; begin i[»1] := 1 end.", "an array"),
        ("var r: record count: char end; begin r.»cuont := 'a' end.", "did you mean `count`"),
        ("const s = 'abc'; begin writeln(»s[1]) end.", "is a constant"),
    ]);
}

#[test]
fn procedures_and_arguments() {
    refused(&[
        ("function »f: char; begin end; begin end.", "never assigns"),
        ("function »f; begin f := 1 end; begin end.", "needs a result type"),
        ("type r = record end; function f: »r; begin f := 1 end; begin end.", "simple type"),
        ("function f: char; begin f := 'a' end; begin »f := 'b' end.", "only inside"),
        ("function f: char; begin f := 'a' end; begin »f end.", "is a function"),
        ("procedure p(»f: text); begin end; begin end.", "only as a `var`"),
        ("procedure p(a: char); begin end; begin »p end.", "takes 1 argument"),
        (
            "var i: 1..2; procedure p(var n: integer); begin end; begin p(»i) end.",
            "expected `integer`",
        ),
        (
            "var i: integer; procedure p(var n: integer); begin end; begin p(»(i)) end.",
            "must be a variable",
        ),
        (
            "var r: packed record c: char end; procedure p(var c: char); begin end; begin with r do p(»c) end.",
            "packed",
        ),
        (
            "var r: record case t: boolean of true, false: () end; procedure p(var b: boolean); begin end; begin p(»r.t) end.",
            "tag field",
        ),
        (
            "procedure p(procedure q(a, b: char)); begin end; procedure r(a: char; b: char); begin end; begin p(»r) end.",
            "does not match",
        ),
        (
            "procedure p(procedure q(var a: char)); begin end; procedure r(a: char); begin end; begin p(»r) end.",
            "does not match",
        ),
        (
            "procedure p(function f: char); begin end; function g: real; begin g := 1 end; begin p(»g) end.",
            "does not match",
        ),
        (
            "procedure p(function f(x: real): real); begin end; begin p(»sin) end.",
            "required function",
        ),
    ]);
}

#[test]
fn conformant_arrays() {
    let prefix = "type t = 1..5; var a: array [1..3] of char; b: array [1..9] of char; c: array [1..3] of char; i: array [t] of real;";
    let cases = [
        (
            "procedure p(var x: array [l..h: t] of char); begin end; begin p(»b) end.",
            "does not conform",
        ),
        (
            "procedure p(var x: array [l..h: t] of char); begin end; begin p(»i) end.",
            "does not conform",
        ),
        (
            "procedure p(x: array [l..h: t] of char); begin end; begin p(»'abc') end.",
            "does not conform",
        ),
        (
            "procedure p(var x, y: array [l..h: t] of char); begin end; begin p(a, »c) end.",
            "the same type",
        ),
        ("procedure p(var x: array [l..h: t] of char); begin »l := 1 end; begin end.", "a bound"),
        ("procedure p(x: array [l..h: t] of char); begin p(»x) end; begin end.", "only as a `var`"),
        (
            "procedure p(x: packed array [l..h: t] of char); begin writeln(»x) end; begin end.",
            "string to write",
        ),
        (
            "procedure p(x: packed array [»l..h: t; m..n: t] of char); begin end; begin end.",
            "last dimension",
        ),
    ];
    cases.into_iter().for_each(|(text, words)| refused(&[(&format!("{prefix} {text}"), words)]));
}

#[test]
fn statements() {
    refused(&[
        ("begin if »1 then end.", "expected `Boolean`"),
        ("begin case 1 of 1: ; 2, »1: end end.", "appears twice"),
        ("begin case »1.0 of 1: end end.", "ordinal"),
        ("var i: char; begin for i := 'a' to 'b' do »i := 'c' end.", "controls a `for`"),
        ("var i: char; begin for i := 'a' to 'b' do read(»i) end.", "controls a `for`"),
        (
            "var i: char; begin for i := 'a' to 'b' do for »i := 'a' to 'b' do end.",
            "controls a `for`",
        ),
        (
            "var i: char; procedure p(var c: char); begin end; begin for i := 'a' to 'b' do p(»i) end.",
            "controls a `for`",
        ),
        (
            "var i: char; procedure p; begin »i := 'a' end; begin for i := 'a' to 'b' do end.",
            "no nested procedure",
        ),
        (
            "var i: char; procedure p; begin for »i := 'a' to 'b' do end; begin end.",
            "of this block",
        ),
        ("procedure p(i: char); begin for »i := 'a' to 'b' do end; begin end.", "of this block"),
        ("var x: real; begin for »x := 1 to 2 do end.", "ordinal"),
    ]);
}

#[test]
fn labels() {
    refused(&[
        ("label 1; begin goto »1; begin 1: end end.", "cannot jump into"),
        ("label 1; begin if true then goto »1 else 1: end.", "cannot jump into"),
        (
            "label 1; procedure p; begin goto »1 end; begin repeat 1: p until true end.",
            "cannot jump into",
        ),
        ("label »1; begin end.", "prefixes no statement"),
        ("label 1; begin 1: ; »01: end.", "two statements"),
        ("label »10000; begin 10000: end.", "9999"),
        ("begin goto »1; goto 1; 1: end.", "not declared"),
        ("label 1; procedure p; begin »1: end; begin 1: end.", "not declared in this block"),
    ]);
}

#[test]
fn required_procedures() {
    refused(&[
        ("begin »write end.", "needs something"),
        ("var b: boolean; begin read(»b) end.", "to read from a text"),
        ("var f: file of char; begin »writeln(f) end.", "a text"),
        ("var f: file of char; begin write(f, 'a':»2) end.", "field width"),
        ("begin writeln(1:2:»3) end.", "only a real"),
        ("var p: ^char; begin new(p, »1) end.", "no variant part"),
        ("var i: integer; begin dispose(»i) end.", "a pointer"),
        ("var a, b: array [1..2] of char; begin pack(a, 1, »b) end.", "a packed array"),
    ]);
}
