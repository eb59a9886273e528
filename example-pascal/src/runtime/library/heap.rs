//! `new` and `dispose`: a free list for each size that the program uses, refilled by bumping a pointer.
//! Memory never changes its size class, so a stale pointer always finds a header where it expects one.

use super::super::{Fault, GENERATION_BITS};
use super::{Address, Global, memory, os, process};

/// The head of a free list, which is linked through the variables' first words. The compiler declares
/// one for each size, and every size is a positive multiple of eight.
#[repr(transparent)]
pub struct Pool(usize);

struct Arena {
    next: usize,
    end: usize,
    mapped: usize,
}

static ARENA: Global<Arena> = Global::new(Arena { next: 0, end: 0, mapped: 0 });

const HEADER: usize = 8;
const GENERATION: usize = (1 << GENERATION_BITS) - 1;

/// The most that the heap may take, and also any one file in memory.
pub(super) fn limit() -> usize {
    os::megabytes(c"PASCAL_HEAP_MB").unwrap_or(4 << 30)
}

impl Arena {
    /// Maps a chunk as large as all before it, within bounds, so that small programs stay small.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, size: usize, line: i64) {
        let left = limit().saturating_sub(self.mapped);
        let chunk = self.mapped.clamp(1 << 20, 32 << 20).min(left).max(size);
        let start = if chunk <= left { os::map(chunk) } else { None };
        let Some(start) = start else { process::fail(Fault::Heap, line) };
        if size < 4096 && chunk >= 4 << 20 {
            os::prefer_huge_pages(start, chunk);
        }
        *self = Arena { next: start, end: start + chunk, mapped: self.mapped + chunk };
    }
}

#[inline]
fn fresh(size: usize, line: i64) -> usize {
    ARENA.with(|arena| {
        if arena.end - arena.next < size {
            arena.grow(size, line);
        }
        arena.next += size;
        arena.next - size
    })
}

fn word<'a>(address: usize) -> &'a mut usize {
    // SAFETY: callers pass a header or the first word of a variable, in memory that is never unmapped.
    unsafe { &mut *Address(address).pointer() }
}

impl Pool {
    #[inline]
    fn pop(&mut self) -> Option<usize> {
        let variable = Some(self.0).filter(|&head| head != 0)?;
        self.0 = *word(variable);
        Some(variable)
    }
}

#[inline]
pub fn new(pool: &mut Pool, size: i64, line: i64) -> Address {
    Address(pool.pop().unwrap_or_else(|| fresh(size as usize, line)))
}

#[inline]
pub fn dispose(pool: &mut Pool, variable: Address) {
    *word(variable.0) = pool.0;
    pool.0 = variable.0;
}

/// A zeroed variable, so that the pointers in it are nil, and a pointer that bears its generation.
#[inline]
pub fn new_checked(pool: &mut Pool, size: i64, line: i64) -> i64 {
    let variable = match pool.pop() {
        Some(variable) if size <= 32 => {
            let last = size as usize - 8;
            [0, last.min(8), last.min(16), last]
                .into_iter()
                .for_each(|offset| *word(variable + offset) = 0);
            variable
        }
        Some(variable) => {
            memory::clear(Address(variable), size);
            variable
        }
        None => fresh(size as usize + HEADER, line) + HEADER,
    };
    let header = word(variable - HEADER);
    *header |= variable << GENERATION_BITS;
    *header as i64
}

/// Leaves in the header only the next generation, which equals no pointer.
#[inline]
pub fn dispose_checked(pool: &mut Pool, variable: Address) {
    let header = word(variable.0 - HEADER);
    *header = (*header + 1) & GENERATION;
    dispose(pool, variable);
}
