fn main() -> std::process::ExitCode {
    pascal::main()
}
