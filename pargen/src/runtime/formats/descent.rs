//! The table of a recursive descent.

/// A place in the parser. Node 0 is `Return`.
#[derive(Clone, Copy)]
pub enum Node {
    Return,
    /// The token, and the next node.
    Token(u16, u32),
    /// The entry, its context, and the next node.
    Call(u32, u16, u32),
    /// A range of the arms, and the default.
    Choose(u32, u32, u32),
}

/// In the place of a node: the token is an error.
pub const NOWHERE: u32 = u32::MAX;

pub struct Table<'a> {
    pub nodes: &'a [Node],
    /// A token, its node, and whether the caller's context can overrule that. Sorted within a range.
    pub arms: &'a [(u16, u32, bool)],
    /// A context, an operator, and whether that is an error there or only ends the operand. Sorted.
    pub verdicts: &'a [(u16, u16, bool)],
}
