//! `sufflet find`.

use anyhow::Result;

use super::Outcome;
use crate::search::{Report, SearchArgs};

/// List every occurrence of patterns in a text, or of small matrices in a large one
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Columns for a text:    pattern document offset (and strand with --both-strands)
Columns for a matrix:  pattern document x y width height

Examples:
  sufflet find book.txt whale
  sufflet find firmware.bin --format bytes --hex 7f454c46
  sufflet find screen.png cursor.png --wildcard transparent"
)]
pub struct Args {
    #[command(flatten)]
    search: SearchArgs,
}

pub fn run(args: &Args) -> Result<Outcome> {
    args.search.run(Report::Hits)
}
