//! How a program starts and ends.

use super::super::Fault;
use super::{Global, file, os};
use alloc::{format, string::String, vec::Vec};

static SOURCE_NAME: Global<Vec<u8>> = Global::new(Vec::new());
static ARGUMENTS: Global<Vec<Vec<u8>>> = Global::new(Vec::new());

pub fn start(source_name: Vec<u8>, arguments: Vec<Vec<u8>>) {
    SOURCE_NAME.with(|name| *name = source_name);
    ARGUMENTS.with(|all| *all = arguments);
}

pub(super) fn argument(index: usize) -> Option<Vec<u8>> {
    ARGUMENTS.with(|all| all.get(index).cloned())
}

pub fn finish() -> ! {
    file::flush_all();
    os::exit(0)
}

#[cold]
pub fn fail(fault: Fault, line: i64) -> ! {
    abort(Some(line), format_args!("{}", fault.message()))
}

#[cold]
pub fn abort(line: Option<i64>, message: core::fmt::Arguments) -> ! {
    file::flush_all();
    let name = SOURCE_NAME.with(|name| String::from_utf8_lossy(name).into_owned());
    let place = line.map_or(String::new(), |line| format!(":{line}"));
    // There is nowhere left to report a failure to.
    let _ = os::write(2, format!("{name}{place}: run-time error: {message}\n").as_bytes());
    os::exit(1)
}
