//! The routines themselves. They use `core`, `alloc` and a few calls of the C library.

pub mod file;
pub mod heap;
pub mod math;
pub mod memory;
pub mod os;
pub mod process;
pub mod read;
mod real;
pub mod write;

use core::cell::UnsafeCell;

/// An address in the program's memory. Only compiled code makes one, and it vouches that the address
/// is good for the size that is passed with it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Address(pub usize);

impl Address {
    fn pointer<T>(self) -> *mut T {
        core::ptr::with_exposed_provenance_mut(self.0)
    }

    fn bytes<'a>(self, size: i64) -> &'a [u8] {
        // SAFETY: see the type.
        unsafe { core::slice::from_raw_parts(self.pointer(), size as usize) }
    }
}

/// State of the one running program, which has one thread.
struct Global<T>(UnsafeCell<T>);

// SAFETY: a process runs one Pascal program, on one thread.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    /// `action` must not come back to this value, unless it never returns.
    fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: there is one thread, and no caller nests.
        action(unsafe { &mut *self.0.get() })
    }
}

/// The bottom and size of a fresh stack, smaller than was asked if the address space is limited.
pub fn map_stack(reserve: usize) -> (usize, usize) {
    const GUARD: usize = 64 << 10;
    let mut size = os::megabytes(c"PASCAL_STACK_MB").unwrap_or(256 << 20) + reserve;
    while size > reserve {
        if let Some(start) = os::map(size + GUARD) {
            os::forbid(start, GUARD);
            return (start + GUARD, size);
        }
        size = (size / 2) & !(GUARD - 1);
    }
    process::abort(None, format_args!("no memory for the stack"))
}
