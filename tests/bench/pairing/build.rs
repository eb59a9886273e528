fn main() -> Result<(), Box<dyn std::error::Error>> {
    lexgen::build("src/tokens.l")?;
    lalrpop::process_src()?;
    Ok(pargen::build("src/grammar.y")?)
}
