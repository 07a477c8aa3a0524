//! The `sufflet` command.

fn main() -> std::process::ExitCode {
    sufflet_cli::main()
}
