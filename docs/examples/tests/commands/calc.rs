use crate::{assert_refused, run};

const CALC: &str = env!("CARGO_BIN_EXE_calc");

#[test]
fn operators_group_as_in_mathematics() {
    for (text, value) in [
        ("9-5+2", "6"),
        ("2^3^2", "512"),
        ("-2^2", "-4"),
        ("2*-3", "-6"),
        ("2^-1", "0.5"),
        ("(1 + .5) * 2e1 / 4", "7.5"),
    ] {
        assert_eq!(run(CALC, text, "").success().trim_end(), value, "{text}");
    }
    assert_eq!(run(CALC, "", "1+".repeat(49_999) + "1").success(), "50000\n");
}

#[test]
fn mistakes_have_a_place() {
    let calc = |text| run(CALC, "", text);
    assert_refused(calc("1+"), "1:3", "unexpected end of input; expected `number`, `-` or `(`");
    assert_refused(calc("1+\n é"), "2:2", "unexpected character 'é'");
    assert_refused(calc("1/0"), "1:2", "this has no finite value");
    assert!(run(CALC, "()", "").failure(1).starts_with("<argument>:1:2: error: unexpected `)`"));
}
