//! A line on the terminal that shows that a long run is alive.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Hidden,
    Shown,
    Stopped,
}

static LINE: Mutex<Line> = Mutex::new(Line::Hidden);

pub(super) fn start() {
    if !io::stderr().is_terminal() {
        return;
    }
    let started = Instant::now();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_secs(1));
        for spoke in ['|', '/', '-', '\\'].into_iter().cycle() {
            std::thread::sleep(Duration::from_millis(200));
            let mut line = LINE.lock().unwrap_or_else(PoisonError::into_inner);
            if *line == Line::Stopped {
                return;
            }
            _ = write!(io::stderr(), "\r{spoke} working, {} s", started.elapsed().as_secs());
            *line = Line::Shown;
        }
    });
}

/// Ends the line for good, before anything else takes the terminal.
pub fn stop() {
    *erase() = Line::Stopped;
}

/// Keeps the line out of the way of `write`.
pub(super) fn suspend(write: impl FnOnce()) {
    let _line = erase();
    write();
}

fn erase() -> MutexGuard<'static, Line> {
    let mut line = LINE.lock().unwrap_or_else(PoisonError::into_inner);
    if *line == Line::Shown {
        _ = write!(io::stderr(), "\r{:24}\r", "");
        *line = Line::Hidden;
    }
    line
}
