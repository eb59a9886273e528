/// Eight bytes in a word. A test gives the high bit of each byte that passes.
#[derive(Clone, Copy)]
pub struct Lanes(u64);

impl Lanes {
    pub const COUNT: usize = 8;
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    const HIGH: u64 = Lanes::ONES << 7;

    #[inline(always)]
    pub fn load(bytes: &[u8; Lanes::COUNT]) -> Lanes {
        Lanes(u64::from_le_bytes(*bytes))
    }

    #[inline(always)]
    pub fn lower_case(self) -> Lanes {
        Lanes(self.0 | Lanes::ONES << 5)
    }

    #[inline(always)]
    pub fn is(self, byte: u8) -> Lanes {
        let differences = Lanes(self.0 ^ (Lanes::ONES * u64::from(byte)));
        Lanes(!differences.at_least(1) & Lanes::HIGH)
    }

    #[inline(always)]
    pub fn within(self, low: u8, high: u8) -> Lanes {
        Lanes(self.at_least(low.into()) & !self.at_least(u64::from(high) + 1) & Lanes::HIGH)
    }

    /// Adds to the low seven bits of each byte, so that no carry reaches its neighbour.
    #[inline(always)]
    fn at_least(self, bound: u64) -> u64 {
        let low = self.0 & !Lanes::HIGH;
        if bound <= 0x80 {
            (low + Lanes::ONES * (0x80 - bound)) | self.0
        } else {
            (low + Lanes::ONES * (0x100 - bound)) & self.0
        }
    }

    #[inline(always)]
    pub fn or(self, other: Lanes) -> Lanes {
        Lanes(self.0 | other.0)
    }

    /// The first lane whose test gave `passed`.
    #[inline(always)]
    pub fn first(self, passed: bool) -> Option<usize> {
        let found = if passed { self.0 } else { self.0 ^ Lanes::HIGH };
        if found == 0 { None } else { Some(found.trailing_zeros() as usize / 8) }
    }
}
