use super::walk::{Automaton, DEAD, NOTHING};

/// The length of the longest head of `text` after which the rest is trailing context; `text` is
/// known to have one. `cuts` has room for the states of the context's automaton, and one more.
pub fn longest_head(
    automaton: &impl Automaton,
    starts: (u32, u32),
    text: &[u8],
    cuts: &mut [(u32, usize)],
) -> usize {
    // Each place where the head could end, ascending, with the state of the context since then.
    let (mut head, mut count, mut at) = (starts.0, 0, 0);
    loop {
        if automaton.outcome(head) != NOTHING {
            cuts[count] = (starts.1, at);
            count += 1;
        }
        if head == DEAD && count == 1 {
            return cuts[0].1;
        }
        if at == text.len() {
            let whole = cuts[..count].iter().rev().find(|cut| automaton.outcome(cut.0) != NOTHING);
            return whole.map_or(at, |cut| cut.1);
        }
        let (class, next) = automaton.class_at(text, at);
        (head, at) = (automaton.step(head, class), next);
        let mut kept = 0;
        for index in 0..count {
            let cut = (automaton.step(cuts[index].0, class), cuts[index].1);
            if let Some(earlier) = cuts[..kept].iter().position(|other| other.0 == cut.0) {
                cuts.copy_within(earlier + 1..kept, earlier);
                kept -= 1;
            }
            cuts[kept] = cut;
            kept += usize::from(cut.0 != DEAD);
        }
        count = kept;
    }
}
