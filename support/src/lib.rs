//! What dragonkit's tools share: source text, diagnostics, embedded code and output files.
