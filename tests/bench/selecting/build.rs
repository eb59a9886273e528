fn main() -> Result<(), pargen::Error> {
    pargen::build("src/rules.brg")
}
