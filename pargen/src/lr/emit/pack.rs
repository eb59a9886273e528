//! Row displacement (Tarjan and Yao, 1979): sparse rows are laid over each other in one vector.

use std::collections::HashMap;

use indexmap::IndexSet;

/// How far back from the end a place is looked for, which keeps the time linear.
const WINDOW: usize = 1 << 17;

/// The columns that have values, in order.
pub type Sparse = Vec<(usize, u64)>;

pub struct Packed {
    /// Where each row starts. Rows that differ start at different places.
    pub bases: Vec<usize>,
    /// A value and its column. It reaches past the last column of every row.
    pub cells: Vec<Option<(usize, u64)>>,
}

pub fn pack(rows: &[Sparse], columns: usize) -> Packed {
    let mut distinct = IndexSet::new();
    let kinds: Vec<usize> = rows.iter().map(|row| distinct.insert_full(row).0).collect();
    let mut order: Vec<usize> = (0..distinct.len()).collect();
    support::sort::by_key(&mut order, |&kind| usize::MAX - distinct[kind].len());

    let (mut filled, mut taken) = (Bits::default(), Bits::default());
    let (mut bases, mut cells) = (vec![0; distinct.len()], Vec::new());
    // Nothing is ever freed, so a search goes on from where the last for the same columns ended.
    let mut last_bases = HashMap::<Vec<usize>, usize>::new();
    for kind in order {
        let row = distinct[kind];
        let last_base = last_bases.entry(row.iter().map(|cell| cell.0).collect()).or_default();
        // Sixty-four places are tried at once.
        let free_at = |from: usize| {
            let mut columns = row.iter().map(|cell| filled.window(from + cell.0));
            let free = columns.try_fold(!taken.window(from), |free, used| {
                Some(free & !used).filter(|&free| free != 0)
            });
            free.filter(|&free| free != 0).map(|free| from + free.trailing_zeros() as usize)
        };
        let base = (cells.len().saturating_sub(WINDOW + columns).max(*last_base)..)
            .step_by(64)
            .find_map(free_at)
            .expect("the end is free");
        *last_base = base;
        taken.set(base);
        bases[kind] = base;
        cells.resize(cells.len().max(base + columns), None);
        for &(column, value) in row {
            filled.set(base + column);
            cells[base + column] = Some((column, value));
        }
    }
    Packed { bases: kinds.into_iter().map(|kind| bases[kind]).collect(), cells }
}

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn set(&mut self, at: usize) {
        self.0.resize(self.0.len().max(at / 64 + 1), 0);
        self.0[at / 64] |= 1 << (at % 64);
    }

    /// The 64 bits from `at` on.
    fn window(&self, at: usize) -> u64 {
        let word = |index: usize| u128::from(self.0.get(index).copied().unwrap_or(0));
        ((word(at / 64) | word(at / 64 + 1) << 64) >> (at % 64)) as u64
    }
}

#[test]
fn every_cell_is_found_again_and_no_other() {
    let mut rng = harness::Rng::with_seed(1);
    let mut row = |density| {
        (0..90).map(|column| (column, rng.u64(..20))).filter(|cell| cell.1 < density).collect()
    };
    let rows: Vec<Sparse> = (0..400u64).map(|at| row(at % 7 * (at % 3))).collect();
    let packed = pack(&rows, 90);
    for (row, base) in rows.iter().zip(packed.bases) {
        let found: Sparse = (0..90)
            .filter_map(|column| packed.cells[base + column].filter(|cell| cell.0 == column))
            .collect();
        assert_eq!(&found, row);
    }
    assert!(packed.cells.len() < 400 * 90 / 2);
}
