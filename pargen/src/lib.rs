//! Turns Yacc files into fast Rust parsers, and tree-rewriting rules into instruction selectors.
