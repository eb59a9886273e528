//! The thread on which a tool does its work.

/// Runs `work` on a stack that holds every stated limit of nesting, whatever the platform's default.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, || {
            warm_heap();
            work()
        });
        worker
            .expect("a thread can be started")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// glibc grows a thread's heap by a system call for each page, unless it has already held a large block.
/// The first block, once freed, raises the size below which blocks come from the heap.
fn warm_heap() {
    for megabytes in [17, 16] {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(megabytes << 20)));
    }
}
