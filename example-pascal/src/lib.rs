//! An ISO 7185 Pascal compiler for x86-64, built from dragonkit's output.
