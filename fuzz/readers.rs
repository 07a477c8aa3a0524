//! Feeds one of the command line's readers.

use std::path::Path;

use sufflet_cli::input::{Collection, Format, InputArgs};

/// Reads all bytes but the last, which picks one of `formats` and the options. So any real file with
/// a byte appended is a seed. Where a format is `None`, it is guessed.
pub fn read(bytes: &[u8], formats: &[Option<Format>]) {
    let Some((&choice, file)) = bytes.split_last() else {
        return;
    };
    let mut options = InputArgs {
        format: formats[usize::from(choice) % formats.len()],
        ignore_case: choice & 0x10 != 0,
        skip_rows: (choice & 0x20 != 0).then_some(usize::from(choice >> 7)),
        is_query: choice & 0x40 != 0,
        ..InputArgs::default()
    };
    // Within the fuzzer's own limit on memory.
    options.limits.max_pixels = 1 << 16;
    options.limits.max_cells = 1 << 16;
    options.limits.max_decompressed = 1 << 20;
    if let Ok(collection) = Collection::parse(Path::new("input"), file, &options) {
        std::hint::black_box(collection.symbol_count());
    }
}
