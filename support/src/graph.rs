//! Strongly connected components, and sets that flow along a graph's edges.

use crate::{BitSet, Idx, IndexVec};

/// The components in the order of [`each_component`].
pub fn components<I: Idx>(edges: &IndexVec<I, Vec<I>>) -> Vec<Vec<I>> {
    let mut found = Vec::new();
    each_component(edges.len(), &|node| &edges[node], &mut |members| found.push(members.to_vec()));
    found
}

/// Tarjan's algorithm, without recursion. A component comes after all that it leads to.
pub fn each_component<'a, I: Idx + 'a>(
    count: usize,
    edges: &impl Fn(I) -> &'a [I],
    visit: &mut dyn FnMut(&[I]),
) {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    let mut low: IndexVec<I, u32> = IndexVec::filled(count, UNSEEN);
    let (mut open, mut path) = (Vec::new(), Vec::new());
    for root in low.ids() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len() as u32;
                path.push((node, open.len(), edges(node)));
            }
            let Some((node, height, rest)) = path.last_mut() else { break };
            let mut least = low[*node];
            while let [target, later @ ..] = *rest {
                if low[*target] == UNSEEN {
                    entering = Some(*target);
                    break;
                }
                least = least.min(low[*target]);
                *rest = later;
            }
            low[*node] = least;
            if entering.is_none() {
                if least as usize == *height {
                    let members = &open[*height - 1..];
                    members.iter().for_each(|&member| low[member] = DONE);
                    visit(members);
                    open.truncate(*height - 1);
                }
                path.pop();
            }
        }
    }
}

/// DeRemer and Pennello's Digraph: each set gains those of all the nodes that its node leads to.
pub fn close_sets<I: Idx, M: Idx>(edges: &IndexVec<I, Vec<I>>, sets: &mut IndexVec<I, BitSet<M>>) {
    each_component(edges.len(), &|node| &edges[node], &mut |members| {
        let mut all = std::mem::take(&mut sets[members[0]]);
        for &target in members.iter().flat_map(|&member| &edges[member]) {
            all.union_with(&sets[target]);
        }
        members[1..].iter().for_each(|&member| sets[member].clone_from(&all));
        sets[members[0]] = all;
    });
}

#[test]
fn sets_flow_round_a_cycle_and_against_no_edge() {
    crate::index_type!(struct Id);
    let ids = |ids: &[usize]| ids.iter().map(|&id| Id::new(id)).collect::<Vec<_>>();
    let edges: IndexVec<Id, _> = [&[1][..], &[2], &[1, 3], &[]].map(ids).into_iter().collect();
    assert_eq!(components(&edges), [&[3][..], &[1, 2], &[0]].map(ids));
    let mut sets: IndexVec<Id, BitSet<Id>> =
        edges.ids().map(|id| [id].into_iter().collect()).collect();
    close_sets(&edges, &mut sets);
    assert_eq!(sets.iter().map(BitSet::len).collect::<Vec<_>>(), [4, 3, 3, 1]);
}
