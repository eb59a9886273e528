//! Diagnostics as their reader sees them.

fn said(arguments: &str, grammar: &str) -> String {
    let ran = crate::pargen(grammar, &arguments.split(' ').collect::<Vec<_>>(), "");
    let status = i32::from(ran.stderr.contains("error"));
    ran.failure(status)
}

#[test]
fn a_misspelt_symbol_suggests_the_nearest_name() {
    let grammar = "%token Plus\n%%\nsum: sum Plus trem | term;\nterm: 'n';\n";
    insta::assert_snapshot!(said("--check", grammar), @r#"
    error: `trem` is neither a token nor defined by a rule
     --> grammar.y:3:15
      |
    3 | sum: sum Plus trem | term;
      |               ^^^^ did you mean `term`?
    "#);
}

#[test]
fn independent_mistakes_are_all_reported() {
    let grammar =
        "%tokne A\n%method ll2\n%token B\n%%\ns: B t | 'ab';\nt B;\nu: B ) B;\nB: v;\nv: w;\n";
    insta::assert_snapshot!(said("--check", grammar), @r#"
    error: there is no declaration `%tokne`
     --> grammar.y:1:1
      |
    1 | %tokne A
      | ^^^^^^ did you mean `%token`?

    error: there is no method `ll2`
     --> grammar.y:2:9
      |
    2 | %method ll2
      |         ^^^ did you mean `ll1`?
      |
      = note: the methods are ll1, op, slr, lalr, ielr, lr1

    error: a character literal holds exactly one character
     --> grammar.y:5:10
      |
    5 | s: B t | 'ab';
      |          ^^^^
      |
      = help: declare a token with an alias: `%token NAME "ab"`

    error: expected `:` after the name of a rule, found `B`
     --> grammar.y:6:3
      |
    6 | t B;
      |   ^

    error: `)` cannot stand here
     --> grammar.y:7:6
      |
    7 | u: B ) B;
      |      ^
      |
      = help: to match this character, quote it: `')'`

    error: `B` is a token, so no rule can define it
     --> grammar.y:8:1
      |
    3 | %token B
      |        - declared here
    ...
    8 | B: v;
      | ^

    error: `w` is neither a token nor defined by a rule
     --> grammar.y:9:4
      |
    9 | v: w;
      |    ^
    "#);
}

#[test]
fn an_unclosed_action_is_blamed_where_it_opens() {
    let grammar = "%%\na: 'x' { if y { 1 }\n | 'y' { 2 }\n ;\n";
    insta::assert_snapshot!(said("--check", grammar), @r#"
    error: this `{` is never closed
     --> grammar.y:2:8
      |
    2 | a: 'x' { if y { 1 }
      |        ^ the code that starts here needs another `}`
    "#);
}

#[test]
fn rules_without_a_separator_before_them_are_still_read() {
    let grammar = "%token A\ns: A b;\n";
    insta::assert_snapshot!(said("--check", grammar), @r#"
    error: a line `%%` must come before the rules
     --> grammar.y:2:1
      |
    2 | s: A b;
      | ^
      |
      = note: a grammar file has declarations, `%%`, rules, and optionally `%%` and code

    error: `b` is neither a token nor defined by a rule
     --> grammar.y:2:6
      |
    2 | s: A b;
      |      ^
    "#);
}

#[test]
fn useless_symbols_are_warned_of() {
    let grammar = "%token Spare\n%%\ns: 'x' | endless;\nendless: '(' endless ')';\nlost: 'y';\n";
    insta::assert_snapshot!(said("--check", grammar), @r#"
    warning[unused-token]: no rule uses the token `Spare`
     --> grammar.y:1:8
      |
    1 | %token Spare
      |        ^^^^^

    warning[unproductive-rule]: `endless` derives no string of tokens
     --> grammar.y:4:1
      |
    4 | endless: '(' endless ')';
      | ^^^^^^^ each of its rules needs itself, or another such symbol

    warning[unreachable-rule]: `lost` cannot be reached from the start symbol, `s`
     --> grammar.y:5:1
      |
    5 | lost: 'y';
      | ^^^^
    "#);
}

#[test]
fn references_are_checked_when_generating() {
    let grammar = "%token <u8> N\n%token P\n%type <u8> s\n%%\ns: N { $2 } | P { $1 } | N N { $N } | P N { $n } | P P;\n";
    insta::assert_snapshot!(said("-t", grammar), @r#"
    error: `$2` refers to no symbol
     --> grammar.y:5:8
      |
    5 | s: N { $2 } | P { $1 } | N N { $N } | P N { $n } | P P;
      |        ^^ only one comes before this action

    error: `$1` has no value, since `P` has no type
     --> grammar.y:5:19
      |
    5 | s: N { $2 } | P { $1 } | N N { $N } | P N { $n } | P P;
      |                   ^^
      |
      = help: declare `%token <TYPE> P`

    error: `$N` could mean more than one symbol
     --> grammar.y:5:32
      |
    5 | s: N { $2 } | P { $1 } | N N { $N } | P N { $n } | P P;
      |                          - -   ^^
      |
      = help: give each a name: `N[left]`, `N[right]`

    error: `$n` names no symbol before this action
     --> grammar.y:5:45
      |
    5 | s: N { $2 } | P { $1 } | N N { $N } | P N { $n } | P P;
      |                                             ^^ did you mean `N`?

    error: this rule needs an action, since `s` has the type `u8`
     --> grammar.y:5:52
      |
    5 | s: N { $2 } | P { $1 } | N N { $N } | P N { $n } | P P;
      |                                                    ^^^
      |
      = note: without one, a rule has the value of its first symbol, or of its only typed symbol
    "#);
}

#[test]
fn an_action_in_c_is_named_as_not_rust() {
    let grammar = "%%\ns: 'x' { int count = 0; };\n";
    insta::assert_snapshot!(said("-t", grammar), @r#"
    error: this code is not Rust
     --> grammar.y:2:14
      |
    2 | s: 'x' { int count = 0; };
      |              ^^^^^ unexpected token, expected `;`
      |
      = note: actions are copied into a Rust file; `--check` and `--report` also read actions in C or C++
    "#);
}

#[test]
fn a_rule_that_feeds_itself_larger_arguments_is_refused() {
    let grammar = "%%\ns: wrap('x');\nwrap(X): X | wrap(X?);\n";
    insta::assert_snapshot!(said("--check", grammar), @r#"
    error: `wrap` is used with ever more arguments
     --> grammar.y:3:14
      |
    3 | wrap(X): X | wrap(X?);
      |              ^^^^^^^^
      |
      = note: the limits are 10000 instances, 12 within each other
    "#);
}

#[test]
fn ll1_explains_the_dangling_else() {
    let grammar = "%token If Else\n%%\ns: If 'c' s\n | If 'c' s Else s\n | 'x';\n";
    insta::assert_snapshot!(said("--check -m ll1", grammar), @r#"
    error: on Else, the parser cannot choose between `s: If 'c' s` and `s: If 'c' s Else s`
     --> grammar.y:3:4
      |
    3 | s: If 'c' s
      |    ^^^^^^^^ this can end before Else
    4 |  | If 'c' s Else s
      |    --------------- this can go on with Else
      |
      = note: a shortest input that reaches it: If 'c' If 'c' 'x' • Else
      = help: give the rule and Else a precedence (`%left`, `%right`, `%prec`), or write `%expect 1` to go on always
      = help: no other method takes this grammar without a conflict
    "#);
}

#[test]
fn ll1_gives_one_report_for_an_operator_without_precedence() {
    let grammar = "%%\ne: e '+' e | e '*' e %prec '*' | 'n';\n%left '*';\n";
    insta::assert_snapshot!(said("--check -m ll1", grammar), @r#"
    error: on '*', the parser cannot choose between `e: e '+' e` and `e: e '*' e`
     --> grammar.y:2:4
      |
    2 | e: e '+' e | e '*' e %prec '*' | 'n';
      |    ^^^^^^^   ------- this can go on with '*'
      |    |
      |    this can end before '*'
      |
      = note: a shortest input that reaches it: 'n' '+' 'n' • '*'
      = note: the same holds on '+'
      = help: give the rule and '*' a precedence (`%left`, `%right`, `%prec`), or write `%expect 3` to go on always
      = help: no other method takes this grammar without a conflict

    error: on '+', the parser cannot choose between `e: e '*' e` and `e: e '+' e`
     --> grammar.y:2:14
      |
    2 | e: e '+' e | e '*' e %prec '*' | 'n';
      |    -------   ^^^^^^^ this can end before '+'
      |    |
      |    this can go on with '+'
      |
      = note: a shortest input that reaches it: 'n' '*' 'n' • '+'
      = help: give the rule and '+' a precedence (`%left`, `%right`, `%prec`), or write `%expect 3` to go on always
    "#);
}

#[test]
fn ll1_names_a_method_that_would_serve() {
    let grammar = "%%\ns: 'k' a | 'k' b;\na: '(' a ')' | 'x';\nb: '(' b ')' | 'y';\n";
    insta::assert_snapshot!(said("--check -m ll1", grammar), @r#"
    error: on '(', the parser cannot choose between `s: 'k' a` and `s: 'k' b`
     --> grammar.y:2:4
      |
    2 | s: 'k' a | 'k' b;
      |    ^^^^^   ----- and so can this
      |    |
      |    this can go on with '('
      |
      = note: a shortest input that reaches it: 'k' • '('
      = note: they can agree for too long to be factored; give their common start a nonterminal of its own
      = help: `%method lalr` takes this grammar as it is
    "#);
}

#[test]
fn ll1_explains_two_complete_rules() {
    let grammar = "%%\ns: a 'x' 'y' | b 'x' 'z';\na: 'n';\nb: 'n';\n";
    insta::assert_snapshot!(said("--check -m ll1", grammar), @r#"
    error: on 'x', the parser cannot choose between `a: 'n'` and `b: 'n'`
     --> grammar.y:3:4
      |
    3 | a: 'n';
      |    ^^^ this can end before 'x'
    4 | b: 'n';
      |    --- and so can this
      |
      = note: a shortest input that reaches it: 'n' • 'x'
      = note: one of the two must be complete before the token is taken, so factoring cannot help
      = help: no other method takes this grammar without a conflict
    "#);
}

#[test]
fn ll1_explains_hidden_left_recursion() {
    let grammar = "%%\ns: 'a'? s 'b' | 'c';\n";
    insta::assert_snapshot!(said("--check -m ll1", grammar), @r#"
    error: `s` is left-recursive behind something that can be empty
     --> grammar.y:2:4
      |
    2 | s: 'a'? s 'b' | 'c';
      |    ^^^^^^^^^^ this can reach `s` again before it takes a token
      |
      = note: one token of lookahead cannot tell how many empty phrases come first; write the rule with and without that part
      = help: no other method takes this grammar without a conflict
    "#);
}

#[test]
fn op_names_empty_rules_and_adjacent_nonterminals() {
    let grammar = "%%\ns: a b;\na: 'x';\nb: %empty | 'y';\n";
    insta::assert_snapshot!(said("--check -m op", grammar), @r#"
    error: the nonterminals `a` and `b` are adjacent
     --> grammar.y:2:4
      |
    2 | s: a b;
      |    ^^^
      |
      = note: operator precedence relates tokens, so one must stand between any two nonterminals
      = help: `%method lalr` takes this grammar as it is

    error: `b` has an empty rule, which operator precedence cannot find
     --> grammar.y:4:4
      |
    4 | b: %empty | 'y';
      |    ^^^^^^
      |
      = note: a handle is found by its tokens
      = help: leave this rule out, and write `x?`, `x*` or `x ** s` where something is optional
    "#);
}

#[test]
fn op_shows_both_derivations_behind_a_clash() {
    let grammar = "%%\ne: e '-' t | t;\nt: t '*' f | f;\nf: '-' f | 'n';\n";
    insta::assert_snapshot!(said("--check -m op", grammar), @r#"
    error: the precedence relations clash: '-' < '-' and '-' > '-'
     --> grammar.y:2:4
      |
    2 | e: e '-' t | t;
      |    ^^^^^^^
      |    |
      |    '-' < '-'
      |    '-' > '-'
      |
      = note: '-' < '-', since e ⇒ e '-' t ⇒ e '-' ['-' f]
      = note: '-' > '-', since e ⇒ e '-' t ⇒ [e '-' t] '-' t
      = note: '-' also clashes with '*'
      = help: if these are operators, give them a precedence with `%left`, `%right` or `%nonassoc`; a prefix operator takes `%prec`
      = help: `%method lalr` takes this grammar as it is

    error: the precedence relations clash: '*' < '-' and '*' > '-'
     --> grammar.y:3:4
      |
    2 | e: e '-' t | t;
      |    ------- '*' > '-'
    3 | t: t '*' f | f;
      |    ^^^^^^^ '*' < '-'
      |
      = note: '*' < '-', since t ⇒ t '*' f ⇒ t '*' ['-' f]
      = note: '*' > '-', since e ⇒ e '-' t ⇒ [e '-' [t '*' f]] '-' t
      = help: if these are operators, give them a precedence with `%left`, `%right` or `%nonassoc`; a prefix operator takes `%prec`
    "#);
}

#[test]
fn op_refuses_a_handle_that_names_two_rules() {
    let grammar = "%%\ns: a 'x' 'y' | b 'x' 'z';\na: 'n';\nb: 'n';\n";
    insta::assert_snapshot!(said("--check -m op", grammar), @r#"
    error: before 'x', one handle could be `a: 'n'` or `b: 'n'`
     --> grammar.y:3:4
      |
    3 | a: 'n';
      |    ^^^
    4 | b: 'n';
      |    --- this has the same tokens
      |
      = note: neither what comes before it, nor its nonterminals, nor the next token tells the two apart
      = help: no other method takes this grammar without a conflict
    "#);
}

#[test]
fn a_missed_expect_is_an_error() {
    let grammar = "%expect 1\n%%\ns: 'x';\n";
    insta::assert_snapshot!(said("--check -m op", grammar), @r#"
    error: shift/reduce conflicts: 0 found, 1 expected
     --> grammar.y:1:1
      |
    1 | %expect 1
      | ^^^^^^^^^
    "#);
}

#[test]
fn leftovers_of_c_are_named() {
    let text = said("-t", "%{\n#include <stdio.h>\n%}\n%union { int n; }\n%%\ns: 'x';\n");
    assert!(
        text.contains("Rust file\n --> grammar.y:2:1")
            && text.contains("is not Rust\n --> grammar.y:4:9"),
        "{text}"
    );
    let text = said(
        "-t",
        "%token <u8> N\n%type <u8> s\n%%\ns: N | s N { add($1, $2); } | s '+' N { $1 += $3; };\n",
    );
    assert_eq!(text.matches("warning[discarded-value]").count(), 1, "{text}");
}

#[test]
fn operators_without_their_quotes_are_pointed_out() {
    let grammar = "%token N\n%%\ne: t + 'x' e | 'y' N+ 'y' (N 'x')? N ++ ',';\nt: ( N );\n";
    insta::assert_snapshot!(said("--check --allow conflict", grammar), @r"
    warning[unquoted-character]: this `+` repeats what stands before it
     --> grammar.y:3:6
      |
    3 | e: t + 'x' e | 'y' N+ 'y' (N 'x')? N ++ ',';
      |      ^
      |
      = help: to match this character, quote it: `'+'`; otherwise take away the space before it

    warning[unquoted-character]: these brackets only group one symbol
     --> grammar.y:4:4
      |
    4 | t: ( N );
      |    ^^^^^
      |
      = help: to match them, quote them: `'('` and `')'`
    ");
}

#[test]
fn a_parameter_that_would_move_is_refused() {
    let grammar = "%parse-param {out: Vec<u8>} {seen: &mut Vec<u8>} {n: u8}\n%%\ns: 'x';\n";
    insta::assert_snapshot!(said("-t", grammar), @r"
    error: every action takes `out`, so it must be a reference or `Copy`
     --> grammar.y:1:15
      |
    1 | %parse-param {out: Vec<u8>} {seen: &mut Vec<u8>} {n: u8}
      |               ^^^^^^^^^^^^
      |
      = help: write `out: &mut Vec<u8>`
    ");
}
