//! The flags that say how to read a target, and their twins for a query or a pattern file.

use encoding_rs::Encoding;

use super::Format;
use super::numbers::DecimalMark;
use crate::size;

/// How to read some files.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// What the input holds [default: guessed from its first bytes and its extension]
    #[arg(long)]
    pub format: Option<Format>,
    /// The encoding of text without a byte-order mark, such as latin1, utf-16le or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Treat the ASCII letters of a text as equal in both cases; an index remembers this
    #[arg(short, long)]
    pub ignore_case: bool,
    /// Leave out the first N lines of a CSV file or a grid; 0 says that there is no header
    #[arg(long, value_name = "N")]
    pub skip_rows: Option<usize>,
    /// What separates the cells of a CSV file: a character, `tab` or `space` [default: guessed]
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    pub delimiter: Option<u8>,
    /// The decimal mark of a CSV file [default: guessed]
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,
    /// The largest files that are read.
    #[command(flatten)]
    pub limits: Limits,
    /// Whether the files are a query or patterns, whose flags begin `--query-`.
    #[arg(skip)]
    pub is_query: bool,
    /// The format of files that would be guessed to be `text`.
    #[arg(skip)]
    pub fallback: Option<Format>,
}

impl InputArgs {
    /// The flag that sets `option` for these files.
    pub fn flag(&self, option: &str) -> String {
        format!("--{}{option}", if self.is_query { "query-" } else { "" })
    }
}

/// What a small file may make the program allocate.
#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Refuse an image of more pixels
    #[arg(long, value_name = "N", default_value = "256M", value_parser = size::parse)]
    pub max_pixels: u64,
    /// Refuse an .npy array of more cells
    #[arg(long, value_name = "N", default_value = "1G", value_parser = size::parse)]
    pub max_cells: u64,
    /// Refuse a gzip file that expands to more bytes
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size::parse)]
    pub max_decompressed: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_pixels: 256 << 20,
            max_cells: 1 << 30,
            max_decompressed: 4 << 30,
        }
    }
}

/// How to read a query or a pattern file.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(next_help_heading = "Query and pattern files")]
pub struct QueryArgs {
    /// As --format
    #[arg(long, value_name = "FORMAT", hide_possible_values = true)]
    pub query_format: Option<Format>,
    /// As --encoding
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub query_encoding: Option<&'static Encoding>,
    /// As --skip-rows
    #[arg(long, value_name = "N")]
    pub query_skip_rows: Option<usize>,
    /// As --delimiter
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    pub query_delimiter: Option<u8>,
    /// As --decimal
    #[arg(long, value_name = "MARK")]
    pub query_decimal: Option<DecimalMark>,
}

impl QueryArgs {
    /// These flags, with the limits that hold for the target too.
    pub fn options(&self, target: &InputArgs) -> InputArgs {
        InputArgs {
            format: self.query_format,
            encoding: self.query_encoding,
            ignore_case: false,
            skip_rows: self.query_skip_rows,
            delimiter: self.query_delimiter,
            decimal: self.query_decimal,
            limits: target.limits,
            is_query: true,
            fallback: None,
        }
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    // Python's and iconv's spellings differ from the web's in their hyphens.
    let name = name.to_ascii_lowercase();
    let spellings = [
        name.clone(),
        name.replace('_', "-"),
        name.replace(['-', '_'], ""),
        name.replace("utf16", "utf-16"),
        name.replace("-sig", ""),
    ];
    let known = |name: &String| Encoding::for_label_no_replacement(name.as_bytes());
    (spellings.iter().find_map(known))
        .ok_or("expected a name such as utf-8, utf-16le, latin1, windows-1251, shift_jis or gbk")
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | br"\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("expected one ASCII character, `tab` or `space`"),
    }
}
