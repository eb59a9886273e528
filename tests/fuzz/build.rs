//! Generates the files of `scanners`: `rules.l` in each mode, with and without `unsafe`.

use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let rules = include_str!("scanners/rules.l");
    let scanners = [
        ("text", "text", rules),
        ("bytes", "bytes", rules),
        ("text_words", "text nounsafe", rules),
        ("bytes_words", "bytes nounsafe", rules),
        ("stream", "text stream", rules),
        ("actions", "text stream", include_str!("scanners/actions.l")),
        ("inputs", "text", include_str!("scanners/inputs.l")),
    ];
    for (name, options, file) in scanners {
        let path = folder.join(format!("{name}.l"));
        let text = format!("%option token=\"usize\" {options}\n{file}");
        // Cargo watches this file, and would run the script again if it were touched.
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text)?;
        }
        lexgen::build(&path)?;
    }
    Ok(())
}
