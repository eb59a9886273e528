fn main() -> std::process::ExitCode {
    lexgen::command::main()
}
