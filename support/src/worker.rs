//! The thread on which a tool does its work.

/// Runs `work` on a stack that holds every stated limit of nesting, whatever the platform's default.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, || {
            let _spacer = warm_heap();
            work()
        });
        worker
            .expect("a thread can be started")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Spares glibc's heap most of its system calls and page faults, a quarter of the time for a large grammar.
/// The result takes up what lies before the first huge page.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn warm_heap() -> Vec<u8> {
    use std::hint::black_box;

    const HUGE_PAGE: usize = 2 << 20;
    const MADV_HUGEPAGE: i32 = 14;
    unsafe extern "C" {
        fn madvise(start: *mut u8, length: usize, advice: i32) -> i32;
    }

    // Once freed, this block raises the size below which blocks come from the heap.
    drop(black_box(Vec::<u8>::with_capacity(9 * HUGE_PAGE)));
    // So this one grows the heap in one step, and later blocks will lie where it lay.
    let mut block = black_box(Vec::<u8>::with_capacity(8 * HUGE_PAGE));
    let before = block.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
    // SAFETY: the range lies within `block`, and the advice changes no content. A refusal does no harm.
    unsafe { madvise(block.as_mut_ptr().add(before), 7 * HUGE_PAGE, MADV_HUGEPAGE) };
    block.shrink_to(before);
    black_box(block)
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn warm_heap() -> Vec<u8> {
    Vec::new()
}
