//! Large grammars work, and exponential ones are refused in a few words.

use crate::{counts, pargen};

#[test]
fn a_chain_of_50000_rules_works() {
    for (link, states) in [("n{}", 50_004), ("'a' n{}", 100_004), ("n{} 'a'", 100_004)] {
        let chain: String = (0..50_000)
            .map(|at| format!("n{at}: {};\n", link.replace("{}", &(at + 1).to_string())))
            .collect();
        let grammar = format!("%%\n{chain}n50000: 'z';");
        assert_eq!(counts(&grammar, if link == "n{}" { "lr1" } else { "ielr" }), [states, 0, 0]);
        assert!(pargen(&grammar, &["-t"]).success().contains("pub fn parse"));
    }
}

/// Ukkonen's family: after some input, a state must remember which of the letters it has seen.
#[test]
fn an_exponential_automaton_is_refused() {
    let letters = || 0..24;
    let mut grammar =
        format!("%token{}\n%%\n", letters().map(|at| format!(" a{at} b{at}")).collect::<String>());
    for at in letters() {
        let others: String = letters()
            .filter(|&other| other != at)
            .map(|other| format!(" | a{other} x{at}"))
            .collect();
        grammar += &format!("s: x{at};\nx{at}: b{at}{others};\n");
    }
    let message = pargen(&grammar, &["--check"]).failure(1);
    assert!(
        message.contains("automaton of this grammar is too large") && message.len() < 1000,
        "{message}"
    );
}

#[test]
fn many_mistakes_give_a_bounded_report() {
    let rules: String =
        (0..300).map(|at| format!("s: t{at} e{at};\ne{at}: e{at} '+' e{at} | 'n';\n")).collect();
    let tokens: String = (0..300).map(|at| format!(" t{at}")).collect();
    let messages = pargen(&format!("%token{tokens}\n%%\n{rules}"), &["--check"]).stderr;
    assert_eq!(messages.matches("this input is ambiguous").count(), 20);
    assert!(messages.contains("280 shift/reduce conflicts more"));
}
