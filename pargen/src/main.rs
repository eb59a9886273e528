fn main() -> std::process::ExitCode {
    pargen::cli::main()
}
