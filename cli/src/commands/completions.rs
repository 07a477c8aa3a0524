//! `sufflet completions`.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::output::Printer;

/// Print a script that completes commands and flags in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  sufflet completions bash > ~/.local/share/bash-completion/completions/sufflet")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args) -> Result<()> {
    let mut printer = Printer::default();
    clap_complete::generate(
        args.shell,
        &mut Cli::command(),
        "sufflet",
        &mut printer.pending,
    );
    printer.flush()
}
