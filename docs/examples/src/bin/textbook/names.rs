//! Symbol tables, and names for temporaries.

use std::collections::HashMap;

use examples::Fault;

/// A chain of tables, one for each open block, with the innermost last.
pub struct SymbolTables<'input, T>(Vec<HashMap<&'input str, T>>);

impl<T> Default for SymbolTables<'_, T> {
    fn default() -> Self {
        SymbolTables(Vec::new())
    }
}

impl<'input, T: Copy> SymbolTables<'input, T> {
    pub fn open(&mut self) {
        self.0.push(HashMap::new());
    }

    pub fn close(&mut self) {
        self.0.pop();
    }

    pub fn declare(&mut self, name: &'input str, meaning: T, offset: usize) -> Result<(), Fault> {
        match self.0.last_mut().expect("a declaration is in a block").insert(name, meaning) {
            Some(_) => Err(Fault::new(offset, format!("`{name}` is declared twice in this block"))),
            None => Ok(()),
        }
    }

    /// The meaning of the most closely nested declaration.
    pub fn find(&self, name: &str, offset: usize) -> Result<T, Fault> {
        let meaning = self.0.iter().rev().find_map(|table| table.get(name).copied());
        meaning.ok_or_else(|| Fault::new(offset, format!("`{name}` is not declared")))
    }
}

/// Whether `name` is `prefix` and a number, like `t12`.
pub fn is_numbered(name: &str, prefix: &str) -> bool {
    let digits = name.strip_prefix(prefix).unwrap_or_default();
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// What temporaries start with: `t`, or `t_` if the program has a `t1` of its own, and so on.
pub fn temporary_prefix<'a>(names: impl Iterator<Item = &'a str> + Clone) -> String {
    let mut prefix = String::from("t");
    while names.clone().any(|name| is_numbered(name, &prefix)) {
        prefix.push('_');
    }
    prefix
}
