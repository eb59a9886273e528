/// Sixteen bytes in a vector. A test gives all ones for each byte that passes.
#[derive(Clone, Copy)]
pub struct Lanes(core::arch::x86_64::__m128i);

macro_rules! sse2 {
    ($name:ident($($argument:expr),*)) => {
        // SAFETY: this is compiled only where SSE2 is there, and is given no pointer.
        unsafe { core::arch::x86_64::$name($($argument),*) }
    };
}

impl Lanes {
    pub const COUNT: usize = 16;

    #[inline(always)]
    pub fn load(bytes: &[u8; Lanes::COUNT]) -> Lanes {
        // SAFETY: the array holds the 16 bytes that are read, and they need no alignment.
        Lanes(unsafe { core::arch::x86_64::_mm_loadu_si128(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    fn all(byte: u8) -> Lanes {
        Lanes(sse2!(_mm_set1_epi8(byte as i8)))
    }

    #[inline(always)]
    pub fn lower_case(self) -> Lanes {
        self.or(Lanes::all(0x20))
    }

    #[inline(always)]
    pub fn is(self, byte: u8) -> Lanes {
        Lanes(sse2!(_mm_cmpeq_epi8(self.0, Lanes::all(byte).0)))
    }

    /// Moves the range, which is not all bytes, to the bottom of the signed ones.
    #[inline(always)]
    pub fn within(self, low: u8, high: u8) -> Lanes {
        let moved = sse2!(_mm_add_epi8(self.0, Lanes::all(0x80u8.wrapping_sub(low)).0));
        Lanes(sse2!(_mm_cmplt_epi8(moved, Lanes::all((high - low).wrapping_add(0x81)).0)))
    }

    #[inline(always)]
    pub fn or(self, other: Lanes) -> Lanes {
        Lanes(sse2!(_mm_or_si128(self.0, other.0)))
    }

    /// The first lane whose test gave `passed`.
    #[inline(always)]
    pub fn first(self, passed: bool) -> Option<usize> {
        let bits = sse2!(_mm_movemask_epi8(self.0)) as u32;
        let found = if passed { bits } else { bits ^ 0xffff };
        if found == 0 { None } else { Some(found.trailing_zeros() as usize) }
    }
}
