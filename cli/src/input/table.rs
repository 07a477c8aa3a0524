//! CSV and its relatives, as a matrix of numbers or words.
//!
//! A first pass surveys the shape and the decimal mark, and a second reads the values. Anything
//! that would shift positions, such as a title, a header or a short row, stops with a message.

use anyhow::{Context, Result, bail, ensure};
use csv::{ByteRecord, ReaderBuilder};
use sufflet::alphabet::Values;

use super::array::{Array, matrix};
use super::format::extension;
use super::numbers::{self, DecimalMark, Evidence};
use super::stream::append;
use super::text::{decoded_strictly, for_each_line, without_marks};
use super::{Input, InputArgs, warn};
use crate::report::counted;

pub(super) fn read(input: Input<'_>) -> Result<Array> {
    let options = input.options;
    let (text, declared) = normalized(input.stream, options)?;
    let is_tsv = extension(input.path) == "tsv";
    let delimiter = (options.delimiter.or(declared)).unwrap_or_else(|| guess(&text, is_tsv));
    let survey = Survey::of(&text, delimiter)?;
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

fn is_number(cell: &[u8]) -> bool {
    numbers::value(cell, DecimalMark::Point).to_f64().is_some()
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

/// What the first pass learns. Empty last rows and columns do not count.
#[derive(Default)]
struct Survey {
    width: usize,
    height: usize,
    /// The line and the number of cells of the first row.
    first: Option<(usize, usize)>,
    /// The same of the first row with another number of cells, and its place among the rows.
    ragged: Option<(usize, usize, usize)>,
    /// The line of the first row that has a number.
    numbers_from: Option<usize>,
    /// For each column, whether it has no word from that line on, and whether it has a number.
    columns: Vec<(bool, bool)>,
    /// The line and the place of the first row whose cells are all empty.
    empty: Option<(usize, usize)>,
    /// Whether the first row is an empty corner and then 0, 1, 2, as pandas labels columns.
    counts_columns: bool,
    marks: Evidence,
}

impl Survey {
    fn of(text: &[u8], delimiter: u8) -> Result<Self> {
        let (mut survey, mut rows) = (Self::default(), 0);
        for_each_row(text, delimiter, &mut |line, cells| {
            rows += 1;
            survey.add(line, rows - 1, cells)
        })?;
        Ok(survey)
    }

    fn add(&mut self, line: usize, row: usize, cells: &[&[u8]]) -> Result<()> {
        if row == 0 {
            self.first = Some((line, cells.len()));
            let counts = |(n, cell): (usize, &&[u8])| *cell == n.to_string().as_bytes();
            let labels = cells.split_first().filter(|(corner, _)| corner.is_empty());
            self.counts_columns =
                labels.is_some_and(|(_, labels)| labels.iter().enumerate().all(counts));
            super::reserve(&mut self.columns, cells.len())?;
            self.columns.resize(cells.len(), (true, false));
        }
        if cells.len() != self.columns.len() {
            self.ragged.get_or_insert((line, cells.len(), row));
        }
        let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else {
            self.empty.get_or_insert((line, row));
            return Ok(());
        };
        (self.width, self.height) = (self.width.max(last + 1), row + 1);
        if self.numbers_from.is_none() && cells.iter().any(|cell| is_number(cell)) {
            self.numbers_from = Some(line);
        }
        cells.iter().for_each(|cell| self.marks.note(line, cell));
        // Only words above numbers can be taken for a header.
        if self.numbers_from > self.first.map(|(line, _)| line) {
            for (cell, (only_numbers, some)) in cells.iter().zip(&mut self.columns) {
                if *only_numbers && !cell.is_empty() {
                    (*only_numbers, *some) = (is_number(cell), true);
                }
            }
        }
        Ok(())
    }

    fn check(&self, options: &InputArgs) -> Result<()> {
        let (flag, (first, first_len)) =
            (options.flag("skip-rows"), self.first.unwrap_or_default());
        let header = self
            .numbers_from
            .filter(|&line| line > first)
            .map(|line| line - 1);
        if let Some((line, len, _)) = self.ragged.filter(|&(.., row)| row < self.height) {
            let (len, skip) = (counted(len, "cell"), header.unwrap_or(line - 1));
            bail!(
                "line {line} has {len}, but line {first} has {first_len}; make the rows equally \
                 long, or if the table starts after line {skip} add `{flag} {skip}`"
            );
        }
        let has_numeric_column = self.columns.contains(&(true, true));
        if let Some(skip) = header.filter(|_| has_numeric_column && options.skip_rows.is_none()) {
            bail!(
                "line {first} looks like a title or a header; add `{flag} {skip}` to leave it out, \
                 or `{flag} 0` to keep it as row 0"
            );
        }
        Ok(())
    }

    fn doubt(&self, options: &InputArgs) -> Option<String> {
        let (flag, (first, _)) = (options.flag("skip-rows"), self.first?);
        if let Some((line, row)) = self.empty.filter(|&(_, row)| row < self.height) {
            return Some(format!(
                "line {line} has only empty cells, and counts as row {row}"
            ));
        }
        (self.counts_columns && options.skip_rows.is_none())
            .then(|| format!("line {first} looks like column labels, but is row 0; see {flag}"))
    }
}
