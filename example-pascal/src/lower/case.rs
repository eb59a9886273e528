//! Many-way branches: jump tables where the constants are dense, and binary search between them.

use super::Lowerer;
use crate::ir::{BinaryOp, BlockId, Cond, Exit, Value};

/// Fewer cases than this are tested one by one.
const MIN_TABLE_CASES: usize = 4;
/// A table may have this many entries for each case.
const MAX_SPARSENESS: u64 = 8;

impl Lowerer<'_> {
    /// Ends the current block with a jump to the block whose constant is `value`, else to `default`.
    pub fn dispatch(&mut self, value: Value, mut cases: Vec<(i64, BlockId)>, default: BlockId) {
        cases.sort_unstable();
        self.search(value, &cases, default);
    }

    fn search(&mut self, value: Value, cases: &[(i64, BlockId)], default: BlockId) {
        if cases.len() < MIN_TABLE_CASES {
            for &(constant, target) in cases {
                let next = self.code.new_block();
                self.code.branch(Cond::Equal, value, Value::Int(constant), [target, next]);
                self.code.resume(next);
            }
            return self.code.jump(default);
        }
        let (low, high) = (cases[0].0, cases[cases.len() - 1].0);
        if high.abs_diff(low) < MAX_SPARSENESS * cases.len() as u64 {
            let index = self.code.binary(BinaryOp::Sub, value, Value::Int(low));
            self.code.continue_if(Cond::BelowOrEqual, index, Value::Int(high - low), default);
            let mut edges = vec![default.into(); (high - low) as usize + 1];
            cases
                .iter()
                .for_each(|&(constant, target)| edges[(constant - low) as usize] = target.into());
            return self.code.exit(Exit::Table(index, edges));
        }
        let (lower, upper) = cases.split_at(cases.len() / 2);
        let above = self.code.new_block();
        self.code.continue_if(Cond::Less, value, Value::Int(upper[0].0), above);
        self.search(value, lower, default);
        self.code.resume(above);
        self.search(value, upper, default);
    }
}
