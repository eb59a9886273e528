//! The C parser, with the machine's C compiler as the judge.

use harness::{Ran, Scratch};

use crate::{assert_refused, run};

const C11: &str = env!("CARGO_BIN_EXE_c11");

fn c11(text: &str) -> Ran {
    run(C11, "", text)
}

/// Checks that `cc` and `c11` both accept the program, or both refuse it.
#[track_caller]
fn assert_verdict(valid: bool, text: &str) {
    let text = format!("typedef int T;\n{text}\n");
    let judged = run("cc", "-std=c11 -fsyntax-only -xc -", &text);
    assert_eq!(judged.status == Some(0), valid, "cc on {text}{}", judged.stderr);
    let ran = c11(&text);
    assert_eq!(ran.status, Some(i32::from(!valid)), "{text}{}", ran.stderr);
}

#[test]
fn the_standard_headers_parse() {
    let scratch = Scratch::new();
    scratch.write("headers.c", include_str!("headers.c"));
    for flags in ["-std=c11", "-std=gnu11 -O2 -D_GNU_SOURCE -D_FORTIFY_SOURCE=2"] {
        let arguments: Vec<_> = flags.split(' ').chain(["-E", "headers.c"]).collect();
        let names = c11(&scratch.run("cc", &arguments).success()).success();
        for line in [" typedef size_t\n", " declaration printf\n", "headers.c:49: function main\n"]
        {
            assert!(names.contains(line), "{flags}: {line}");
        }
        assert!(names.ends_with("headers.c:57: declaration last\n"));
    }
}

#[test]
fn a_product_is_a_declaration_only_after_a_type() {
    let names =
        c11("typedef int T;\nvoid f(int x) {\nT * a;\n{ int T;\nT * x; }\nT * b; }").success();
    assert_eq!(
        names.replace("<stdin>:", "").replace('\n', "; "),
        "1: typedef T; 2: function f; 2: parameter x; 3: declaration a; 4: declaration T; \
         6: declaration b; "
    );
}

/// At each `@`, `T` is a type if the case says so, and a variable or constant if not.
#[test]
fn declarations_hide_a_typedef_exactly_within_their_scope() {
    for (is_type, place) in [
        (false, "void f(void) { int T; @ }"),
        (false, "void f(void) { T T; @ }"),
        (false, "void f(void) { const T (T) = 1; @ }"),
        (false, "void f(void) { unsigned a, T; @ }"),
        (false, "void f(void) { int T = ({ @ 1; }); }"),
        (true, "void f(void) { int T[({ @ 1; })]; }"),
        (true, "void f(void) { { int T; } @ }"),
        (true, "void f(void) { int T; { long typedef T; @ } }"),
        (false, "void f(void) { enum { A, T }; @ }"),
        (false, "void f(void) { int (a[sizeof(enum { T })]); @ }"),
        (false, "void f(int T) { @ }"),
        (false, "void f(int (*T)) { @ }"),
        (false, "void f(enum { T } e) { @ }"),
        (true, "void f(int g(int T), int h(int (T))) { @ }"),
        (true, "void g(int T); void h(int T) {} void f(void) { @ }"),
        (false, "int (*f(int T))(int x) { @ }"),
        (true, "int (*f(int x))(int T) { @ }"),
        (
            true,
            "struct T { T T; T : 2; unsigned U : 2; }; void f(struct T s) { T: s.T; @ goto T; }",
        ),
        (false, "void f(void) { for (int T = 0;;) { @ } }"),
        (true, "void f(void) { for (int T = 0;;) if (T) ; @ }"),
        (false, "void f(void) { if (sizeof(enum { T })) ; else { @ } }"),
        (true, "void f(void) { if (1) sizeof(enum { T }); else { @ } }"),
        (true, "void f(void) { while (sizeof(enum { T })) ; @ }"),
        (true, "void f(void) { do sizeof(enum { T }); while ((T) 0); @ }"),
    ] {
        assert_verdict(is_type, &place.replace('@', "T probe;"));
        assert_verdict(!is_type, &place.replace('@', "T + 1;"));
    }
}

#[test]
fn the_whole_syntax_is_known() {
    assert_verdict(
        true,
        r#"int old(a, b) int a; char *b; { return a; }
        void arrays(int n, int a[static const 2], int b[*], int [n][n], int (*)(T), int (), ...);
        _Atomic(T) x; _Atomic T y; T _Atomic *const z; _Thread_local long unsigned static long w;
        struct s { union { int i; }; int :0, bits:3; _Static_assert(1, ""); int rest[]; };
        enum e { A = 1 << 2, B, } größe, \u00e9;
        int table<:2:>[2] = <% [0][1] = 0x1fULL, { 017, '\'' }, %>; // digraphs
        double d[] = { 1., .5e-3L, 1e9f, 0x.8p1, L'\x41', sizeof u8"a\"" "\0" };
        int f(struct s *p) {
            switch (p->i++) { case A: default: p->i <<= -~!*&p->i; break; }
            p->i = _Generic(p, T: 1, struct s *: 2, default: 3) ? (T){ 1 } : (T) sizeof (T){ 2 }, 0;
            for (;;) if (p) continue; else return _Alignof(int (*[2])(void)) /* ** */ % 2;
        }
        int g(void) __asm__("h") __attribute__((deprecated(")"), aligned((8))));
        void gnu(int i) { __asm__ volatile ("" : [o] "=r" (i) : "r" (i ?: 1) : "memory"); }"#,
    );
    for wrong in [
        "int x y;",
        "T int x;",
        "int a[] = { 1,, 2 };",
        "int x = 08;",
        "int x = 1e+;",
        "int x = '';",
        "char *s = \"a;",
        "int x; /* open",
        "int x __attribute__((a);",
        "int x __attribute__;",
        "int f(int, ..., int);",
        "int f(void) { return (T); }",
        "int f(int a) { a + 1 = 2; }",
        "int f(int a) { else a; }",
        "int f(void) {",
    ] {
        assert_verdict(false, wrong);
    }
}

#[test]
fn errors_cite_the_original_file() {
    let message = c11("int a;\n# 40 \"my file.h\" 1\n\nint b = 09;").failure(1);
    assert_eq!(message, "my file.h:41:9: error: this is not a valid number\n");
    assert_eq!(c11("# 7 \"a.c\"\r\r\nint a;").success(), "a.c:8: declaration a\n");
    let advice = "this is for the preprocessor; pass the file through `cc -E` first";
    assert_refused(c11("#include <stdio.h>"), "1:1", advice);
    let typo = "unexpected `identifier`; expected `typedef name`";
    assert_refused(c11("int a;\n  size_t b;"), "2:3", typo);
}

#[test]
fn nesting_has_no_limit() {
    let (open, close) = ("{ T x = (1); ".repeat(30_000), "}".repeat(30_000));
    let names = c11(&format!("typedef int T; void f(void) {open}{close}")).success();
    assert_eq!(names.lines().count(), 30_002);
}
