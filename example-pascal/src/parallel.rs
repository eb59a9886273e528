//! Functions are optimised and translated independently, so all cores can share the work.

use std::sync::Mutex;

/// The results are in the order of the items, however the work was divided.
pub fn map<T: Send, R: Send>(
    items: Vec<T>,
    items_a_thread: usize,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    // Counting the cores reads several files, which a small program need not wait for.
    let helpers = match items.len() / items_a_thread {
        0 | 1 => 0,
        wanted => std::thread::available_parallelism().map_or(1, usize::from).min(wanted) - 1,
    };
    let queue = Mutex::new(items.into_iter().enumerate());
    let next = || queue.lock().ok()?.next();
    let drain =
        || std::iter::from_fn(next).map(|(index, item)| (index, work(item))).collect::<Vec<_>>();
    let mut results = std::thread::scope(|scope| {
        let helpers: Vec<_> = (0..helpers)
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, drain).ok())
            .collect();
        let mut results = drain();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
