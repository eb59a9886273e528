//! Generates the scanner of `scanners/rules.l` in each mode, with and without `unsafe`.

use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let kinds = [
        ("text", "text"),
        ("bytes", "bytes"),
        ("text_words", "text nounsafe"),
        ("bytes_words", "bytes nounsafe"),
        ("stream", "text stream"),
    ];
    for (name, options) in kinds {
        let path = folder.join(format!("{name}.l"));
        let text =
            format!("%option token=\"usize\" {options}\n{}", include_str!("scanners/rules.l"));
        // Cargo watches this file, and would run the script again if it were touched.
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text)?;
        }
        lexgen::build(&path)?;
    }
    Ok(())
}
