use super::*;

pub type Buffer<'input> = &'input Text;
