//! Calls the run-time library with arguments that are held in temporaries.

use crate::ir::Routine;
use crate::runtime::library::{
    Address, file, file::Handle, heap, heap::Pool, math, memory, read, write,
};

/// What the library takes and gives, as it is held in a temporary.
trait Word {
    fn from_word(word: i64) -> Self;
    fn into_word(self) -> i64;
}

macro_rules! words {
    ($($type:ty: |$word:pat_param| $from:expr, |$value:pat_param| $into:expr;)*) => {$(
        impl Word for $type {
            fn from_word($word: i64) -> Self { $from }
            fn into_word(self) -> i64 { let $value = self; $into }
        }
    )*};
}

words! {
    (): |_| (), |()| 0;
    i64: |word| word, |value| value;
    f64: |word| f64::from_bits(word as u64), |value| value.to_bits() as i64;
    Address: |word| Address(word as usize), |address| address.0 as i64;
}

impl<T> Word for &mut T {
    fn from_word(word: i64) -> Self {
        // SAFETY: lowering passes the address of a variable of this kind.
        unsafe { &mut *std::ptr::with_exposed_provenance_mut(word as usize) }
    }

    fn into_word(self) -> i64 {
        std::ptr::from_mut(self).expose_provenance() as i64
    }
}

macro_rules! dispatch {
    ($($variant:ident = $module:ident::$name:ident($($parameter:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        pub fn call_library(routine: Routine, arguments: &[i64]) -> i64 {
            match (routine, arguments) {
                $((Routine::$variant, &[$($parameter),*]) => $module::$name($(<$type>::from_word($parameter)),*).into_word(),)*
                _ => panic!("{routine:?} was given {} arguments", arguments.len()),
            }
        }
    };
}
routines!(dispatch);
