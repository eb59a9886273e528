//! Generates the scanner, the parser and the selector, and compiles the run-time library.

use std::{env, error::Error, process::Command};

fn main() -> Result<(), Box<dyn Error>> {
    lexgen::build("src/syntax/tokens.l")?;
    pargen::build("src/syntax/grammar.y")?;
    pargen::build("src/x86/rules.brg")?;

    // `native`: this build can link and run the programs that it compiles.
    println!("cargo::rustc-check-cfg=cfg(native, standalone, fuzzing)");
    if env::var("CARGO_CFG_TARGET_ARCH")? == "x86_64" && env::var("CARGO_CFG_TARGET_OS")? == "linux"
    {
        println!("cargo::rustc-cfg=native");
        compile_runtime()?;
    }
    Ok(())
}

/// Link-time optimisation leaves `runtime.o` with all that it needs of `core` and `alloc`.
fn compile_runtime() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/runtime");
    let status = Command::new(env::var("RUSTC")?)
        .args([
            "src/runtime/mod.rs",
            "--edition=2024",
            "--crate-name=runtime",
            "--crate-type=staticlib",
        ])
        .args([
            "--cfg=standalone",
            "--cfg=native",
            "--emit=obj,link",
            "--target",
            &env::var("TARGET")?,
        ])
        .args([
            "-Copt-level=3",
            "-Clto",
            "-Ccodegen-units=1",
            "-Cpanic=abort",
            "-Crelocation-model=static",
        ])
        .args(["--out-dir", &env::var("OUT_DIR")?])
        .status()?;
    if status.success() { Ok(()) } else { Err("the run-time library did not compile".into()) }
}
