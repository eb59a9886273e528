//! The name that a misspelt one most likely meant.

/// The first of the nearest `known` names, if within a third of the length. Letter case counts least.
pub fn nearest<'a>(misspelt: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = |name: &str| name.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let wanted = lower(misspelt);
    if wanted.len() > 100 {
        return None;
    }
    let most = if wanted.len() < 2 { 0 } else { wanted.len().max(3) / 3 };
    known
        .into_iter()
        .filter(|name| *name != misspelt && name.len().abs_diff(misspelt.len()) <= 2 * most)
        .map(|name| (distance(&wanted, &lower(name)), name))
        .filter(|&(distance, _)| distance <= most)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// Optimal string alignment: Levenshtein's distance, with a transposition as one edit.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut last: Vec<usize> = (0..=b.len()).collect();
    let (mut before, mut row) = (last.clone(), last.clone());
    for i in 0..a.len() {
        row[0] = i + 1;
        for j in 0..b.len() {
            row[j + 1] = (last[j] + usize::from(a[i] != b[j])).min(last[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(before[j - 1] + 1);
            }
        }
        (before, last, row) = (last, row, before);
    }
    last[b.len()]
}

#[test]
fn only_a_near_name_is_suggested() {
    let known = ["term", "factor", "x"];
    assert_eq!(nearest("trem", known), Some("term"));
    assert_eq!(nearest("FACTORS", known), Some("factor"));
    assert_eq!(nearest("y", known), None);
    assert_eq!(nearest("statement", known), None);
}
