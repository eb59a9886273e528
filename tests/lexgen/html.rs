//! What `--html` draws, and what it leaves to tables.

use crate::lexgen;

/// How many of the conditions' automata are pictures, and how many are tables.
fn pictures_and_tables(spec: &str) -> [usize; 2] {
    let page = lexgen(spec, &["--html"]).success();
    let conditions = page.split_once("id=\"construction\"").unwrap().0;
    ["automaton\"><svg", "<th>transitions"].map(|mark| conditions.matches(mark).count())
}

#[test]
fn only_what_can_be_read_is_a_picture() {
    assert_eq!(pictures_and_tables("%%\n(a|b)*abb ;\n"), [1, 0]);
    assert_eq!(pictures_and_tables("%%\nselect|from|where|and|or ;\n[a-z]+ ;\n"), [0, 1]);
    // Few edges, but long ones.
    assert_eq!(pictures_and_tables("%%\n(a|b)*a(a|b){3} ;\n"), [0, 1]);
    // Few states, but in one long row.
    assert_eq!(pictures_and_tables("%%\na{22} ;\n"), [0, 1]);
}

#[test]
fn the_layout_work_of_a_page_is_bounded() {
    let with = |count: usize| {
        let names: String = (0..count).map(|index| format!(" S{index}")).collect();
        pictures_and_tables(&format!("%s{names}\n%%\n(a|b)*abb ;\n"))
    };
    let [pictures, tables] = with(100);
    assert!(pictures > 10 && tables > 0);
    assert_eq!(with(200), [pictures, tables + 100]);
}

#[test]
fn a_diagram_shows_a_class_as_it_was_written() {
    let classes =
        ["[,;()=*]", "[*=)(;,]", r"[\p{L}_]", r"\p{Greek}", "[a-z]{-}[aeiou]", "[[:digit:]]"];
    let spec = format!("D [9876]\nE {{D}}\n%%\n{}{{E}} ;\n(?i:[k-m]) ;\n", classes.concat());
    let page = lexgen(spec, &["--html"]).success().replace('\n', "");
    let diagrams = page.split_once("id=\"minimal-dfa\"").unwrap().0;
    for text in classes.into_iter().chain(["[9876]", "[k-m]", "any case"]) {
        assert!(diagrams.contains(&format!(">{text}</text>")), "{text}");
    }
}
