//! Times contenders in turns, checks that they agree, and gives ratios.

use std::hint::black_box;
use std::time::Duration;

/// One way to do the work. `run` does it once, and gives a checksum of the result.
pub struct Contender<'a> {
    name: String,
    run: Box<dyn FnMut() -> u64 + 'a>,
}

impl<'a> Contender<'a> {
    pub fn new(name: impl Into<String>, run: impl FnMut() -> u64 + 'a) -> Contender<'a> {
        Contender { name: name.into(), run: Box::new(run) }
    }
}

/// Each contender's name and best time, in the order given.
pub struct Times(pub Vec<(String, Duration)>);

/// Runs each contender once a round. The best round counts, since noise only ever adds time.
///
/// # Panics
/// If two checksums differ.
pub fn race(rounds: usize, mut contenders: Vec<Contender<'_>>) -> Times {
    let mut times = Times(contenders.iter().map(|it| (it.name.clone(), Duration::MAX)).collect());
    let mut agreed = None;
    for _ in 0..rounds {
        for (contender, (_, best)) in contenders.iter_mut().zip(&mut times.0) {
            let before = cpu_time();
            let checksum = black_box((contender.run)());
            *best = (*best).min(cpu_time() - before);
            assert_eq!(
                checksum,
                *agreed.get_or_insert(checksum),
                "the checksum of {} differs",
                contender.name
            );
        }
    }
    times
}

impl Times {
    pub fn of(&self, name: &str) -> Duration {
        self.0.iter().find(|(known, _)| known == name).expect("a contender of that name").1
    }

    /// How many times as fast `ours` is as the fastest of `peers`; `None` if none of them ran.
    pub fn ratio(&self, ours: &str, peers: &[&str]) -> Option<f64> {
        let times = self.0.iter().filter(|(name, _)| peers.contains(&name.as_str()));
        Some(times.map(|&(_, time)| time).min()?.as_secs_f64() / self.of(ours).as_secs_f64())
    }

    /// Each contender's millions of `units` a second, on one line.
    pub fn rates(&self, units: usize) -> String {
        let rate = |(name, time): &(String, Duration)| {
            format!("{name} {:6.1}", units as f64 / 1e6 / time.as_secs_f64())
        };
        self.0.iter().map(rate).collect::<Vec<_>>().join("   ")
    }
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// The processor time of this process, and of the children that it has waited for.
pub fn cpu_time() -> Duration {
    let mut own = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live value of the type that the call fills.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut own) };
    let children = usage(libc::RUSAGE_CHILDREN);
    let spent = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    Duration::new(own.tv_sec as u64, own.tv_nsec as u32)
        + spent(children.ru_utime)
        + spent(children.ru_stime)
}

fn usage(who: libc::c_int) -> libc::rusage {
    // SAFETY: `rusage` is only numbers, for which zero is valid.
    let mut usage = unsafe { std::mem::zeroed() };
    // SAFETY: the pointer is to a live value of the type that the call fills.
    unsafe { libc::getrusage(who, &mut usage) };
    usage
}
