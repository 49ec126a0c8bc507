fn main() -> std::process::ExitCode {
    opsem::main()
}
