//! Precedence functions (Dragon Book, 1st edition, 4.6): `f(a)` compares with `g(b)` as `a` relates
//! to `b`. Each is the longest path from its node in the graph of "is greater than".
//!
//! They give a blank cell some relation too. No error is lost by that, since the checker then has no move.

use support::graph::components;
use support::{Idx, IndexVec, index_type};

use super::matrix::Matrix;
use super::relations::Relation;

index_type!(
    /// An `f` for each row, then a `g` for each column.
    struct ValueId
);

pub struct Functions {
    pub f: Vec<usize>,
    pub g: Vec<usize>,
}

pub fn find(matrix: &Matrix) -> Option<Functions> {
    // Only the matrix can say that two operators do not associate.
    if !matrix.clashes.is_empty()
        || matrix.rows.iter().any(|row| row.cells.values().any(Option::is_none))
    {
        return None;
    }
    let count = matrix.rows.len() + matrix.columns;
    let (mut at_least, mut greater) =
        (IndexVec::filled(count, Vec::new()), IndexVec::filled(count, Vec::new()));
    for (row, cells) in matrix.rows.entries() {
        for (token, relation) in
            cells.cells.iter().filter_map(|(token, cell)| Some((token, (*cell)?)))
        {
            let (f, g) =
                (ValueId::new(row.index()), ValueId::new(matrix.rows.len() + token.index()));
            let (high, low) = if relation == Relation::Takes { (f, g) } else { (g, f) };
            at_least[high].push(low);
            if relation == Relation::Equal {
                at_least[low].push(high)
            } else {
                greater[high].push(low)
            }
        }
    }

    let mut values: IndexVec<ValueId, Option<usize>> = IndexVec::filled(count, None);
    for equals in components(&at_least) {
        // A lower node without a value is in this very component, so it would have to be less than itself.
        let mut lower = equals.iter().flat_map(|&member| &greater[member]);
        let value = lower.try_fold(0, |value: usize, &low| Some(value.max(values[low]? + 1)))?;
        equals.into_iter().for_each(|member| values[member] = Some(value));
    }
    let mut f: Vec<_> = values.into_iter().flatten().collect();
    Some(Functions { g: f.split_off(matrix.rows.len()), f })
}
