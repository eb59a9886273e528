//! No `.pas` file makes the compiler panic or hang, or breaks the IR in any pass.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| support::build::with_large_stack(|| pascal::fuzz(
    bytes
)));
