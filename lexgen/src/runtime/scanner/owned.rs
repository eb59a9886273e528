use super::*;

/// No token borrows from the input, so the lexer may own or change it.
pub type Buffer<'input> = self::alloc::borrow::Cow<'input, Text>;
