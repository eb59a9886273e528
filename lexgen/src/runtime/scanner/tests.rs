//! Holds both kinds of lanes against a search by single bytes.

use super::*;

#[test]
fn lanes_find_the_first_byte_in_every_range() {
    macro_rules! check {
        ($lanes:ty) => {
            for (low, high) in (0..=255u8).flat_map(|low| (low..=255).map(move |high| (low, high)))
            {
                // Those at each end of the range, and of the signed bytes.
                let edges =
                    [low.wrapping_sub(1), low, high, high.wrapping_add(1), 0, 0x7f, 0x80, 0xff];
                for turn in (0..8).filter(|_| high - low < 255) {
                    let bytes = std::array::from_fn(|lane| edges[(lane + turn) % 8]);
                    let lanes = <$lanes>::load(&bytes);
                    for passed in [false, true] {
                        let first = |high| {
                            bytes.iter().position(|byte| (low..=high).contains(byte) == passed)
                        };
                        assert_eq!(lanes.within(low, high).first(passed), first(high));
                        assert_eq!(lanes.is(low).first(passed), first(low));
                    }
                }
            }
        };
    }
    check!(words::Lanes);
    #[cfg(target_arch = "x86_64")]
    check!(sse2::Lanes);
}
