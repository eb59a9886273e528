//! The tables of an operator-precedence parser.

pub enum Relations<'a> {
    /// A row for each token: `<`, `=`, `>` or a space for each next token.
    Matrix(&'a [&'a [u8]]),
    /// `f` for each row, and `g` for each next token.
    Functions(&'a [u32], &'a [u32]),
}

pub struct State<'a> {
    pub row: u32,
    /// How many symbols of the current handle are on the stack; 0 if an operand is on top.
    pub length: u32,
    /// A handle, and how many of its steps are certain once this state is reached.
    pub agreed: (u32, u32),
    /// Each list is sorted. A lone reduction holds for any token.
    pub shifts: &'a [(u16, u32)],
    pub reductions: &'a [(u16, u32)],
    pub operands: &'a [(u32, u32)],
}

/// Its nonterminal, its number of symbols, and how to make its value.
pub struct Handle<'a>(pub u32, pub u32, pub &'a [Op]);

#[derive(Clone, Copy)]
pub enum Op {
    Token,
    /// An operand, to which chain rules are applied until it is this nonterminal.
    Operand(u32),
    /// A rule, its nonterminal and its length.
    Reduce(u32, u32, u32),
}

pub struct Precedence<'a> {
    pub relations: Relations<'a>,
    pub states: &'a [State<'a>],
    pub handles: &'a [Handle<'a>],
    /// The nonterminal that is wanted and the one that is there, then the chain rule to apply. Sorted.
    pub chains: &'a [((u32, u32), u32)],
    pub has_error_rules: bool,
}
