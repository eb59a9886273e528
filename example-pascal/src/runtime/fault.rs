//! The errors that stop a running program.

macro_rules! faults {
    ($($name:ident $message:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Fault { $($name,)* }

        impl Fault {
            pub const ALL: &[Fault] = &[$(Fault::$name,)*];

            pub fn message(self) -> &'static str {
                match self { $(Fault::$name => $message,)* }
            }
        }
    };
}

faults! {
    Index "array index out of bounds",
    Range "value out of range",
    SetElement "set element out of range",
    Overflow "integer overflow",
    RealOverflow "real overflow",
    DivisionByZero "division by zero",
    Modulus "mod by zero or a negative number",
    NilPointer "pointer is nil or undefined",
    DisposedPointer "pointer to a disposed variable",
    Variant "field of a variant that is not active",
    NoCase "no case constant matches",
    NoResult "function returns no value",
    SquareRoot "sqrt of a negative number",
    Logarithm "ln of a number that is not positive",
    Width "field width or fraction digits less than 1",
    FileUndefined "file has been neither reset nor rewritten",
    NotReading "file is not open for reading",
    NotWriting "file is not open for writing",
    BufferUndefined "put of a buffer variable that has no value",
    EndOfFile "read past the end of the file",
    BadNumber "the input is not a number",
    NumberTooLarge "the number read is too large",
    Stack "stack exhausted (PASCAL_STACK_MB sets its size)",
    Heap "heap exhausted (PASCAL_HEAP_MB sets its size)",
}

impl Fault {
    /// A fault and its line in one number, so that a failed check needs one instruction to name both.
    pub fn code(self, line: u32) -> u64 {
        u64::from(line) * Self::ALL.len() as u64 + self as u64
    }

    #[cfg(standalone)]
    pub fn decode(code: u64) -> (Fault, i64) {
        let count = Self::ALL.len() as u64;
        (Self::ALL[(code % count) as usize], (code / count) as i64)
    }
}
