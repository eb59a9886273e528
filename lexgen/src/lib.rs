//! Turns Lex files into fast Rust scanners.
