//! `sufflet dump`.

use anyhow::Result;
use sufflet::{Kind, Symbol};

use crate::output::{Field, OutputArgs, Table};
use crate::target::{Target, TargetArgs};

/// Print the suffix array and the LCP array, a row for each rank
#[derive(Debug, clap::Args)]
#[command(after_help = "Columns for a text:    document offset lcp
Columns for a matrix:  document x y l h, where (l, h) is the Elcp

Example:
  printf mississippi | sufflet dump -")]
pub struct Args {
    #[command(flatten)]
    target: TargetArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let target = args.target.open()?;
    let info = target.info()?;
    with_symbol!(info.symbol_width(), S => match info.kind() {
        Kind::Matrix => matrix::<S>(&target, args.output),
        _ => text::<S>(&target, args.output),
    })
}

fn text<S: Symbol>(target: &Target, output: OutputArgs) -> Result<()> {
    let index = target.text::<S>()?;
    let mut table = Table::new(output, &["document", "offset", "lcp"]);
    for (hit, lcp) in index.hits(0..index.len()).zip(index.lcp_array()) {
        let document = Field::document(hit.document, index.document_name(hit.document));
        if !table.row(&[document, hit.offset.into(), lcp.into()])? {
            break;
        }
    }
    table.finish()
}

fn matrix<S: Symbol>(target: &Target, output: OutputArgs) -> Result<()> {
    let index = target.matrix::<S>()?;
    let mut table = Table::new(output, &["document", "x", "y", "l", "h"]);
    for (hit, elcp) in index.pos_array().zip(index.elcp_array()) {
        let document = Field::document(hit.document, index.document_name(hit.document));
        if !table.row(&[
            document,
            hit.x.into(),
            hit.y.into(),
            elcp.l.into(),
            elcp.h.into(),
        ])? {
            break;
        }
    }
    table.finish()
}
