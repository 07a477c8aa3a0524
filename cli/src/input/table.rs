//! CSV and its relatives, as a matrix of numbers or words.
//!
//! A first pass surveys the shape and the decimal mark, and a second reads the values. Anything
//! that would shift positions, such as a title, a header or a short row, stops with a message.

use anyhow::{Context, Result, bail, ensure};
use csv::{ByteRecord, ReaderBuilder};
use sufflet::alphabet::Values;

use super::array::{Array, matrix};
use super::format::extension;
use super::numbers::{self, is_number};
use super::stream::append;
use super::survey::Survey;
use super::text::{decoded_strictly, for_each_line, without_marks};
use super::{Input, InputArgs, warn};

pub(super) fn read(input: Input<'_>) -> Result<Array> {
    let options = input.options;
    let (text, declared) = normalized(input.stream, options)?;
    let is_tsv = extension(input.path) == "tsv";
    let delimiter = (options.delimiter.or(declared)).unwrap_or_else(|| guess(&text, is_tsv));
    let mut survey = Survey::default();
    for_each_row(&text, delimiter, &mut |line, cells| survey.add(line, cells))?;
    survey.check(options)?;
    if let Some(doubt) = survey.doubt(options) {
        warn(input.path, doubt);
    }

    let mark = options.decimal.or(survey.marks.verdict(delimiter));
    let mark = mark.with_context(|| {
        let (line, cell) = survey.marks.doubtful.clone().unwrap_or_default();
        let flag = options.flag("decimal");
        format!(
            "line {line}: `{cell}` can be read in two ways; add `{flag} point` or `{flag} comma`"
        )
    })?;
    let (mut values, mut rows) = (Values::new(), 0);
    for_each_row(&text, delimiter, &mut |_, cells| {
        if rows < survey.height {
            rows += 1;
            for cell in &cells[..survey.width] {
                values.push(numbers::value(cell, mark))?;
            }
        }
        Ok(())
    })?;
    Ok(matrix(survey.width, survey.height, values))
}

/// The text with LF line ends and with skipped lines left blank, so that lines keep their numbers.
/// Also the delimiter, if Excel's `sep=` line declares one.
fn normalized(stream: super::Stream, options: &InputArgs) -> Result<(Vec<u8>, Option<u8>)> {
    let (mut text, mut declared) = (Vec::new(), None);
    for_each_line(decoded_strictly(stream, options)?, &mut |number, line| {
        match without_marks(line) {
            &[b's', b'e', b'p', b'=', delimiter] if number == 1 => declared = Some(delimiter),
            _ if number <= options.skip_rows.unwrap_or(0) => {}
            line if str::from_utf8(line).is_ok() => append(&mut text, line)?,
            _ => bail!(
                "line {number} is not UTF-8; name the encoding, as in `{} windows-1252`",
                options.flag("encoding")
            ),
        }
        append(&mut text, b"\n")
    })?;
    Ok((text, declared))
}

type Visit<'a> = &'a mut dyn FnMut(usize, &[&[u8]]) -> Result<()>;

/// Calls `visit` on the line number and the trimmed cells of each row. Blank lines are no rows.
fn for_each_row(text: &[u8], delimiter: u8, visit: Visit<'_>) -> Result<()> {
    let mut builder = ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter);
    let (mut reader, mut record) = (builder.from_reader(text), ByteRecord::new());
    let (mut start, mut line) = (0, 1);
    while reader.read_byte_record(&mut record)? {
        // The reader's own line numbers are those of the blank lines before a record.
        let source = &text[start..reader.position().byte() as usize];
        let blank = source.iter().take_while(|&&byte| byte == b'\n').count();
        let number = line + blank;
        (start, line) = (
            start + source.len(),
            line + memchr::memchr_iter(b'\n', source).count(),
        );
        // It also takes the rest of the file for one cell where a quote is never closed.
        let is_open = record.as_slice().ends_with(b"\n") && !source.trim_ascii().ends_with(b"\"");
        ensure!(
            !is_open || start < text.len(),
            "line {number}: a quote is never closed"
        );

        let mut cells = Vec::new();
        super::reserve(&mut cells, record.len())?;
        cells.extend(record.iter().map(trimmed));
        cells.retain(|cell| delimiter != b' ' || !cell.is_empty());
        if cells.len() > 1 || !source.trim_ascii().is_empty() {
            visit(number, &cells)?;
        }
    }
    Ok(())
}

/// A cell without the space around it, or the quotes that such space hid from the parser.
fn trimmed(cell: &[u8]) -> &[u8] {
    let inner = match cell.is_ascii() {
        true => cell.trim_ascii(),
        false => str::from_utf8(cell).map_or(cell, |cell| cell.trim().as_bytes()),
    };
    match inner {
        [b'"', quoted @ .., b'"'] if cell[0] != b'"' => quoted.trim_ascii(),
        _ => inner,
    }
}

/// The delimiter that splits most of the first rows. The comma loses a tie, since it is also a
/// decimal mark, and spaces count only between numbers.
fn guess(text: &[u8], is_tsv: bool) -> u8 {
    let text = text.trim_ascii_start();
    let sample = &text[..text.len().min(1 << 16)];
    let usual = if is_tsv { b'\t' } else { b',' };
    let mut best = (0, usual);
    for delimiter in *b"\t;,| " {
        let mut split = 0;
        // The sample can end inside a quote, and the rows before that still count.
        let _ = for_each_row(sample, delimiter, &mut |_, cells| {
            let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
            let plausible = match delimiter {
                b' ' => cells.iter().all(|cell| is_number(cell)),
                // A .tsv file of one column may still have decimal commas.
                b',' if is_tsv => cells.len() > 2,
                _ => true,
            };
            split += usize::from(filled > 1 && plausible);
            Ok(())
        });
        if split > best.0 {
            best = (split, delimiter);
        }
    }
    best.1
}
