//! `--verify`: proves the minimal DFA equal to the one that `regex-automata` builds from the same
//! patterns, by walking both at once over all characters.

use std::collections::{HashSet, VecDeque};

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{self, Hir};
use regex_syntax::utf8::Utf8Sequences;
use support::{Diagnostic, Diagnostics, IndexVec};

use super::minimal;
use crate::Analysis;
use crate::automaton::{ClassId, DEAD, Dfa, StateId, entry};
use crate::pattern::{CharSet, Node, NodeId};
use crate::spec::{Mode, RuleId};

/// For each of the peer's constructions.
const MOST_BYTES: usize = 64 << 20;

type Peer = dense::DFA<Vec<u32>>;
/// The bytes of some characters: a range for each place.
type Spelling = Vec<(u8, u8)>;
/// A string, and the rules that win on it: ours, and the peer's.
type Difference = (Vec<u8>, Option<RuleId>, Option<RuleId>);

/// What was proved and what was left out. A difference is an error, and gives `None`.
pub fn verify(analysis: &Analysis, diagnostics: &mut Diagnostics) -> Option<String> {
    compare(analysis, &minimal(analysis)).map_err(|error| diagnostics.push(*error)).ok()
}

fn compare(analysis: &Analysis, ours: &Dfa<Option<RuleId>>) -> Result<String, Box<Diagnostic>> {
    let (spec, patterns) = (&analysis.spec, &analysis.patterns);
    let spellings = analysis.classes.members.map(|set| spellings(set, spec.mode));
    let (mut seen, mut too_large, mut pairs) = (HashSet::new(), Vec::new(), 0);
    for (id, condition) in spec.conditions.entries() {
        for at_line_start in [false, true] {
            let holds = |&rule: &RuleId| {
                spec.rules[rule].conditions.contains(&id)
                    && (at_line_start || !patterns.rules[rule].at_line_start)
            };
            let (rules, start): (Vec<_>, _) =
                (spec.rules.ids().filter(holds).collect(), ours.starts[entry(id, at_line_start)]);
            if !seen.insert((rules.clone(), start)) {
                continue;
            }
            let Some(peer) = peer(analysis, &rules) else {
                too_large.extend(rules);
                continue;
            };
            pairs +=
                walk(ours, start, &peer, &rules, &spellings).map_err(|(text, ours, theirs)| {
                    let name = |rule: Option<RuleId>| {
                        rule.map_or("no rule".to_owned(), |rule| format!("rule {}", rule.number()))
                    };
                    let place =
                        ours.or(theirs).map(|rule| spec.rules[rule].pattern).unwrap_or_default();
                    let message = format!(
                        "the automata differ on \"{}\" in `{}`",
                        text.escape_ascii(),
                        condition.name
                    );
                    Diagnostic::error(place, message).note(format!(
                        "lexgen matches {}, and regex-automata {}",
                        name(ours),
                        name(theirs)
                    ))
                })?;
        }
    }

    too_large.sort();
    too_large.dedup();
    let compared = spec.rules.len() - too_large.len();
    let mut text = format!(
        "equal to the automaton of regex-automata: {compared} of {} rules, {pairs} pairs of states\n",
        spec.rules.len()
    );
    let with_context =
        spec.rules.ids().filter(|&rule| patterns.rules[rule].trail.is_some()).collect();
    let omissions = [
        (too_large, "since their start condition is too large for regex-automata"),
        (with_context, "as to where their trailing context is cut"),
    ];
    for (rules, reason) in omissions.into_iter().filter(|(rules, _)| !rules.is_empty()) {
        let numbers: Vec<_> = rules.iter().map(|rule| rule.number().to_string()).collect();
        text += &format!(
            "not compared, {reason}: rule{} {}\n",
            if numbers.len() == 1 { "" } else { "s" },
            numbers.join(", ")
        );
    }
    Ok(text)
}

/// The number of pairs of states, or a shortest string on which the winners differ.
fn walk(
    ours: &Dfa<Option<RuleId>>,
    start: StateId,
    (peer, peer_start): &(Peer, StateID),
    rules: &[RuleId],
    spellings: &IndexVec<ClassId, Vec<Spelling>>,
) -> Result<usize, Difference> {
    // The peer reports a match one step late.
    let winner = |state: StateID| {
        let state = Some(peer.next_eoi_state(state)).filter(|&state| peer.is_match_state(state))?;
        (0..peer.match_len(state))
            .map(|index| rules[peer.match_pattern(state, index).as_usize()])
            .min()
    };
    // The step before each step, and its bytes.
    let mut steps: Vec<(Option<usize>, Vec<u8>)> = Vec::new();
    let (mut queue, mut seen) = (VecDeque::from([(start, *peer_start, None)]), HashSet::new());
    while let Some((state, peer_state, before)) = queue.pop_front() {
        for (class, spellings) in spellings.entries() {
            let next = ours.step(state, class);
            for (peer_next, bytes) in
                spellings.iter().flat_map(|spelling| targets(peer, peer_state, spelling))
            {
                if (next == DEAD && peer.is_dead_state(peer_next))
                    || !seen.insert((next, peer_next))
                {
                    continue;
                }
                steps.push((before, bytes));
                if ours.labels[next] != winner(peer_next) {
                    let path: Vec<_> =
                        std::iter::successors(steps.last(), |step| Some(&steps[step.0?])).collect();
                    return Err((
                        path.iter().rev().flat_map(|step| step.1.clone()).collect(),
                        ours.labels[next],
                        winner(peer_next),
                    ));
                }
                queue.push_back((next, peer_next, Some(steps.len() - 1)));
            }
        }
    }
    Ok(seen.len())
}

/// Each state to which these bytes can lead, and bytes that do.
fn targets(peer: &Peer, from: StateID, spelling: &Spelling) -> Vec<(StateID, Vec<u8>)> {
    spelling.iter().fold(vec![(from, Vec::new())], |states, &(low, high)| {
        let mut targets: Vec<(StateID, Vec<u8>)> = Vec::new();
        for ((state, bytes), byte) in
            states.iter().flat_map(|state| (low..=high).map(move |byte| (state, byte)))
        {
            let target = peer.next_state(*state, byte);
            if targets.iter().all(|(known, _)| *known != target) {
                targets.push((target, [&bytes[..], &[byte]].concat()));
            }
        }
        targets
    })
}

fn spellings(set: &CharSet, mode: Mode) -> Vec<Spelling> {
    match mode {
        Mode::Bytes => {
            set.ranges().iter().map(|&(low, high)| vec![(low as u8, high as u8)]).collect()
        }
        Mode::Text => {
            let sequences = set.characters().flat_map(|(low, high)| Utf8Sequences::new(low, high));
            sequences
                .map(|sequence| {
                    sequence.as_slice().iter().map(|range| (range.start, range.end)).collect()
                })
                .collect()
        }
    }
}

fn peer(analysis: &Analysis, rules: &[RuleId]) -> Option<(Peer, StateID)> {
    let whole = |&rule: &RuleId| {
        let pattern = analysis.patterns.rules[rule];
        Hir::concat(
            [pattern.head]
                .into_iter()
                .chain(pattern.trail)
                .map(|node| translate(analysis, node))
                .collect(),
        )
    };
    let config = thompson::Config::new()
        .utf8(false)
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(MOST_BYTES));
    let nfa = thompson::Compiler::new()
        .configure(config)
        .build_many_from_hir(&rules.iter().map(whole).collect::<Vec<_>>())
        .ok()?;
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false);
    let config = config.dfa_size_limit(Some(MOST_BYTES)).determinize_size_limit(Some(MOST_BYTES));
    let peer = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
    let start = peer.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;
    Some((peer, start))
}

fn translate(analysis: &Analysis, node: NodeId) -> Hir {
    let all = |parts: &[NodeId]| parts.iter().map(|&part| translate(analysis, part)).collect();
    match analysis.patterns.nodes[node] {
        Node::Set(set) => {
            let ranges = analysis.patterns.sets[set].characters();
            Hir::class(match analysis.spec.mode {
                Mode::Text => hir::Class::Unicode(hir::ClassUnicode::new(
                    ranges.map(|(low, high)| hir::ClassUnicodeRange::new(low, high)),
                )),
                Mode::Bytes => hir::Class::Bytes(hir::ClassBytes::new(
                    ranges.map(|(low, high)| hir::ClassBytesRange::new(low as u8, high as u8)),
                )),
            })
        }
        Node::Sequence(ref parts) => Hir::concat(all(parts)),
        Node::Choice(ref choices) => Hir::alternation(all(choices)),
        Node::Repeat { body, min, max } => Hir::repetition(hir::Repetition {
            min,
            max,
            greedy: true,
            sub: Box::new(translate(analysis, body)),
        }),
    }
}

#[test]
fn a_wrong_automaton_is_shown_up_by_a_string() {
    let analyse = |text: &str| {
        crate::analyse(&support::Source::new("t.l", text), None, &mut Diagnostics::new()).unwrap()
    };
    let (analysis, other) = (analyse("%%\n(aé)+b\n"), analyse("%%\n(aé){1,2}b\n"));
    assert!(compare(&analysis, &minimal(&analysis)).is_ok());
    let error = compare(&analysis, &minimal(&other)).unwrap_err();
    assert_eq!(
        error.message,
        r#"the automata differ on "a\xc3\xa9a\xc3\xa9a\xc3\xa9b" in `INITIAL`"#
    );
}
