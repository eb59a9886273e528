//! The few things that are asked of Linux, behind safe functions.

use core::ffi::{CStr, c_char, c_int};

mod c {
    use super::{c_char, c_int};

    unsafe extern "C" {
        pub fn open(path: *const c_char, flags: c_int, ...) -> c_int;
        pub fn read(descriptor: c_int, to: *mut u8, size: usize) -> isize;
        pub fn write(descriptor: c_int, from: *const u8, size: usize) -> isize;
        pub safe fn close(descriptor: c_int) -> c_int;
        pub safe fn isatty(descriptor: c_int) -> c_int;
        pub safe fn _exit(status: c_int) -> !;
        pub fn getenv(name: *const c_char) -> *const c_char;
        pub fn mmap(
            at: usize,
            size: usize,
            protection: c_int,
            flags: c_int,
            descriptor: c_int,
            offset: i64,
        ) -> isize;
        pub fn mprotect(at: usize, size: usize, protection: c_int) -> c_int;
        pub fn madvise(at: usize, size: usize, advice: c_int) -> c_int;
        pub safe fn __errno_location() -> *mut c_int;
        pub safe fn strerror(code: c_int) -> *const c_char;
    }
}

pub use c::{_exit as exit, close, isatty};

/// An `errno`.
pub struct Error(c_int);

impl Error {
    pub fn is_closed_pipe(&self) -> bool {
        const EPIPE: c_int = 32;
        self.0 == EPIPE
    }
}

impl core::fmt::Display for Error {
    fn fmt(&self, out: &mut core::fmt::Formatter) -> core::fmt::Result {
        // SAFETY: `strerror` always gives a string.
        out.write_str(unsafe { CStr::from_ptr(c::strerror(self.0)) }.to_str().unwrap_or("error"))
    }
}

/// Repeats a call that a signal interrupted.
fn retry(mut call: impl FnMut() -> isize) -> Result<usize, Error> {
    const EINTR: c_int = 4;
    loop {
        if let Ok(result) = usize::try_from(call()) {
            return Ok(result);
        }
        // SAFETY: the location is this thread's own.
        let code = unsafe { *c::__errno_location() };
        if code != EINTR {
            return Err(Error(code));
        }
    }
}

pub const READ_ONLY: c_int = 0;
/// `O_WRONLY | O_CREAT | O_TRUNC`.
pub const REPLACE: c_int = 0o1101;

pub fn open(path: &[u8], flags: c_int) -> Result<c_int, Error> {
    let path = [path, b"\0"].concat();
    // SAFETY: the path ends in NUL.
    retry(|| unsafe { c::open(path.as_ptr().cast(), flags, 0o666) } as isize)
        .map(|descriptor| descriptor as c_int)
}

/// Appends what one `read` gives, up to the vector's capacity.
pub fn read(descriptor: c_int, to: &mut alloc::vec::Vec<u8>) -> Result<usize, Error> {
    let room = to.spare_capacity_mut();
    // SAFETY: the system writes at most `room.len()` bytes, and says how many.
    unsafe {
        let count = retry(|| c::read(descriptor, room.as_mut_ptr().cast(), room.len()))?;
        to.set_len(to.len() + count);
        Ok(count)
    }
}

pub fn write(descriptor: c_int, mut from: &[u8]) -> Result<(), Error> {
    while !from.is_empty() {
        // SAFETY: the pointer and the length are a slice's.
        from = &from[retry(|| unsafe { c::write(descriptor, from.as_ptr(), from.len()) })?..];
    }
    Ok(())
}

/// Zeroed memory, which costs nothing until it is touched.
pub fn map(size: usize) -> Option<usize> {
    const READ_WRITE: c_int = 3;
    const PRIVATE_ANONYMOUS_UNRESERVED: c_int = 0x4022;
    // SAFETY: the system chooses an unused address.
    usize::try_from(unsafe { c::mmap(0, size, READ_WRITE, PRIVATE_ANONYMOUS_UNRESERVED, -1, 0) })
        .ok()
}

/// Makes the start of a fresh mapping a guard.
pub(super) fn forbid(start: usize, size: usize) {
    // SAFETY: nothing is stored there yet.
    unsafe { c::mprotect(start, size, 0) };
}

pub(super) fn prefer_huge_pages(start: usize, size: usize) {
    const MADV_HUGEPAGE: c_int = 14;
    // SAFETY: this advice changes no contents.
    unsafe { c::madvise(start, size, MADV_HUGEPAGE) };
}

/// The size in bytes that an environment variable gives in MiB.
pub fn megabytes(name: &CStr) -> Option<usize> {
    // SAFETY: `getenv` gives null or a string.
    let value = unsafe { c::getenv(name.as_ptr()).as_ref().map(|text| CStr::from_ptr(text)) }?;
    let count: usize = value.to_str().ok()?.parse().ok()?;
    Some(count.clamp(1, 1 << 24) << 20)
}

/// Runs `handler`, on a stack of its own, when the program touches memory that it does not have.
#[cfg(standalone)]
pub fn on_invalid_access(handler: extern "C" fn(c_int)) {
    #[repr(C)]
    struct Action(extern "C" fn(c_int), [u64; 16], c_int, usize);
    #[repr(C)]
    struct Stack(usize, c_int, usize);
    unsafe extern "C" {
        fn sigaction(signal: c_int, action: &Action, old: usize) -> c_int;
        fn sigaltstack(stack: &Stack, old: usize) -> c_int;
    }
    const SIZE: usize = 128 << 10;
    const SA_ONSTACK: c_int = 0x0800_0000;
    const SIGBUS_AND_SIGSEGV: [c_int; 2] = [7, 11];
    let Some(stack) = map(SIZE) else { return };
    // SAFETY: the structures are laid out as in the C library for x86-64.
    unsafe {
        sigaltstack(&Stack(stack, 0, SIZE), 0);
        for signal in SIGBUS_AND_SIGSEGV {
            sigaction(signal, &Action(handler, [0; 16], SA_ONSTACK, 0), 0);
        }
    }
}
