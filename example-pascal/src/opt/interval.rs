//! Interval arithmetic on 64-bit integers.

use crate::ir::{BinaryOp, Cond};

/// Never empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const ALL: Interval = Interval::new(i64::MIN, i64::MAX);

    pub const fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn intersection(self, other: Interval) -> Option<Interval> {
        Some(Interval::new(self.low.max(other.low), self.high.min(other.high)))
            .filter(|both| both.low <= both.high)
    }

    /// The values that stand in this relation to some value of `other`; `None` if there are none.
    pub fn given(self, cond: Cond, other: Interval) -> Option<Interval> {
        let allowed = match cond {
            Cond::Equal => other,
            Cond::NotEqual if other.low == other.high && other.low == self.low => {
                Interval::new(self.low.checked_add(1)?, i64::MAX)
            }
            Cond::NotEqual if other.low == other.high && other.low == self.high => {
                Interval::new(i64::MIN, self.high.checked_sub(1)?)
            }
            Cond::Less => Interval::new(i64::MIN, other.high.checked_sub(1)?),
            Cond::LessOrEqual => Interval::new(i64::MIN, other.high),
            Cond::Greater => Interval::new(other.low.checked_add(1)?, i64::MAX),
            Cond::GreaterOrEqual => Interval::new(other.low, i64::MAX),
            Cond::Below if other.low >= 0 => Interval::new(0, other.high - 1),
            Cond::BelowOrEqual if other.low >= 0 => Interval::new(0, other.high),
            Cond::Above if other.low >= 0 && self.low >= 0 => {
                return self.given(Cond::Greater, other);
            }
            Cond::AboveOrEqual if other.low >= 0 && self.low >= 0 => {
                return self.given(Cond::GreaterOrEqual, other);
            }
            _ => Interval::ALL,
        };
        self.intersection(allowed)
    }

    /// The results of an operation, and whether it may overflow.
    pub fn apply(self, operator: BinaryOp, other: Interval) -> (Interval, bool) {
        use BinaryOp::*;
        let [a, b, c, d] = [self.low, self.high, other.low, other.high].map(i128::from);
        let corners = |all: [i128; 4]| {
            all.into_iter().fold((i128::MAX, i128::MIN), |(low, high), x| (low.min(x), high.max(x)))
        };
        let shift = (c == d && (1..64).contains(&c)).then_some(c);
        let (low, high) = match (operator.unchecked(), shift) {
            (Add, _) => (a + c, b + d),
            (Sub, _) => (a - d, b - c),
            (Mul, _) => corners([a * c, a * d, b * c, b * d]),
            (Div | NaturalDiv, _) if c > 0 => corners([a / c, a / d, b / c, b / d]),
            (Div | NaturalDiv, _) if a >= 0 && c >= 0 => (0, b),
            (Div, _) if other.contains(-1) || self.low > i64::MIN => {
                (-a.abs().max(b.abs()), a.abs().max(b.abs()))
            }
            (Mod | NaturalMod, _) if d > 0 => (0, if a >= 0 { b.min(d - 1) } else { d - 1 }),
            (And, _) if a >= 0 || c >= 0 => (
                0,
                if a < 0 {
                    d
                } else if c < 0 {
                    b
                } else {
                    b.min(d)
                },
            ),
            (ShiftRightSigned, Some(count)) => (a >> count, b >> count),
            (ShiftRight, Some(count)) => (0, i128::from(u64::MAX) >> count),
            _ => return (Interval::ALL, false),
        };
        let clamp = |x: i128| x.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        let overflows = i64::try_from(low).is_err() || i64::try_from(high).is_err();
        // A checked operation that overflows gives no result at all.
        (
            if overflows && !operator.is_checked() {
                Interval::ALL
            } else {
                Interval::new(clamp(low), clamp(high))
            },
            overflows,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::Class;

    const POINTS: [i64; 12] =
        [i64::MIN, i64::MIN + 1, -7, -2, -1, 0, 1, 2, 6, 1 << 32, i64::MAX - 1, i64::MAX];

    /// Every interval between two of the points, with each of the points in it.
    fn samples() -> Vec<(Interval, i64)> {
        let intervals =
            POINTS.into_iter().flat_map(|low| POINTS.map(|high| Interval::new(low, high)));
        intervals
            .flat_map(|interval| POINTS.map(|point| (interval, point)))
            .filter(|&(interval, point)| interval.contains(point))
            .collect()
    }

    #[test]
    fn an_interval_holds_every_result_and_admits_every_overflow() {
        use BinaryOp::*;
        let samples = samples();
        for operator in [
            Add,
            Sub,
            Mul,
            CheckedAdd,
            CheckedSub,
            CheckedMul,
            CheckedDiv,
            Mod,
            And,
            ShiftRight,
            ShiftRightSigned,
        ] {
            for (&(left, a), &(right, b)) in
                samples.iter().flat_map(|x| samples.iter().map(move |y| (x, y)))
            {
                if (operator == Mod && b <= 0) || (operator == CheckedDiv && b == 0) {
                    continue;
                }
                let (results, overflows) = left.apply(operator, right);
                let sound =
                    operator.apply(a, b).map_or(overflows, |result| results.contains(result));
                assert!(sound, "{a} {operator:?} {b}, of {left:?} and {right:?}");
            }
        }
    }

    #[test]
    fn a_condition_excludes_no_value_that_meets_it() {
        use Cond::*;
        let samples = samples();
        for cond in [Equal, Less, LessOrEqual, Below, BelowOrEqual]
            .into_iter()
            .flat_map(|cond| [cond, cond.negated()])
        {
            for (&(left, a), &(right, b)) in
                samples.iter().flat_map(|x| samples.iter().map(move |y| (x, y)))
            {
                let kept = left.given(cond, right).is_some_and(|interval| interval.contains(a));
                assert!(
                    kept || !cond.holds(Class::Integer, a, b),
                    "{a} {cond:?} {b}, of {left:?} and {right:?}"
                );
            }
        }
    }
}
