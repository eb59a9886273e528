//! Whole arrays, records and strings.

use super::Address;

pub fn copy(to: Address, from: Address, size: i64) {
    // SAFETY: see `Address`.
    unsafe { core::ptr::copy(from.pointer::<u8>(), to.pointer(), size as usize) }
}

pub fn clear(start: Address, size: i64) {
    // SAFETY: see `Address`.
    unsafe { start.pointer::<u8>().write_bytes(0, size as usize) }
}

pub fn compare(left: Address, right: Address, size: i64) -> i64 {
    left.bytes(size).cmp(right.bytes(size)) as i64
}
