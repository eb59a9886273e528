fn main() -> Result<(), Box<dyn std::error::Error>> {
    pargen::build("src/bin/tree-rewriting/machine.brg")?;
    Ok(())
}
