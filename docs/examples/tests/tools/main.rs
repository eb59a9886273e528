//! Tests that need `lexgen` and `pargen` as commands, which belong to other packages.

mod methods;
mod tutorial;

use std::path::Path;
use std::process::Command;
use std::sync::Once;

/// The folder of all the workspace's commands. After `cargo test --workspace` they are up to date already.
fn commands() -> &'static Path {
    static BUILT: Once = Once::new();
    BUILT.call_once(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--workspace"]).current_dir(harness::root());
        assert!(cargo.status().unwrap().success());
    });
    Path::new(env!("CARGO_BIN_EXE_textbook")).parent().unwrap()
}
