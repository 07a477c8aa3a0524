//! Reads files of every format into documents or matrices.
//!
//! Every file passes through `stream` (gzip), and every textual one through `text` (byte-order
//! marks, encodings, line ends), so that each of these is right for all formats at once.

mod array;
pub mod files;
mod format;
mod grid;
mod gzip;
mod npy;
mod numbers;
mod options;
mod picture;
mod rows;
mod sequences;
mod stream;
mod survey;
mod table;
mod text;

use std::collections::HashSet;
use std::fmt::Display;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use indicatif::ProgressBar;
use rayon::prelude::*;
use sufflet::{Alphabet, Documents, Info};

use self::array::Array;
pub use self::array::{Arrays, Outline};
use self::files::shown;
pub use self::format::Format;
pub use self::options::{InputArgs, Limits, QueryArgs};
pub use self::stream::{Stream, append, reserve};
use crate::report::{self, Progress};

/// What some files hold.
#[derive(Debug)]
pub enum Collection {
    /// Texts, lines, sequences or raw bytes.
    Bytes(Documents<'static, u8>),
    /// Lists of numbers.
    Tokens(Arrays),
    /// Images, tables or grids.
    Matrices(Arrays),
}

impl Collection {
    /// Reads `files`, which must all hold the same kind of thing.
    pub fn read(files: &[PathBuf], options: &InputArgs) -> Result<Self> {
        let progress = Self::progress(files);
        let Some((first, rest)) = files.split_first() else {
            return Ok(Self::Bytes(Documents::new()));
        };
        Self::read_after(Input::open(first, options, &progress.0)?, rest, &progress.0)
    }

    /// Reads one file's bytes, as if from `path`.
    pub fn parse(path: &Path, bytes: &[u8], options: &InputArgs) -> Result<Self> {
        let stream = Stream::unwrapped(Box::new(Cursor::new(bytes.to_vec())), options)?;
        Self::read_after(
            Input::new(path, stream, options),
            &[],
            &ProgressBar::hidden(),
        )
    }

    /// The number of symbols, tokens or cells.
    pub fn symbol_count(&self) -> usize {
        match self {
            Self::Bytes(documents) => documents.symbols().len(),
            Self::Tokens(arrays) | Self::Matrices(arrays) => arrays.value_count(),
        }
    }

    /// A bar for reading `files`.
    pub fn progress(files: &[PathBuf]) -> Progress {
        Progress::bytes("reading", files::total_size(files))
    }

    /// Reads a file that is already open, and then the `rest`.
    pub fn read_after<'a>(
        first: Input<'a>,
        rest: &'a [PathBuf],
        progress: &ProgressBar,
    ) -> Result<Self> {
        let (path, format, options) = (first.path, first.format, first.options);
        let alphabet = first.alphabet();
        let open = |other: &'a PathBuf| {
            let input = Input::open(other, options, progress)?;
            input.refuse_index()?;
            ensure!(
                input.alphabet() == alphabet,
                "{}: it is {}, but {} is {format}; name only files of one kind, or read all alike \
                 with {}",
                shown(other),
                input.format,
                shown(path),
                options.flag("format")
            );
            Ok(input)
        };
        first.refuse_index()?;
        let Some(alphabet) = alphabet else {
            // Decoding pictures is slow enough to share out. The first error in order is reported.
            let first = first.read_array()?;
            let rest: Vec<_> = rest
                .par_iter()
                .map(|path| open(path)?.read_array())
                .collect();
            return Self::of_arrays(first, rest, options);
        };
        let mut documents = Documents::new().with_alphabet(alphabet);
        first.read_documents(&mut documents)?;
        for path in rest {
            open(path)?.read_documents(&mut documents)?;
        }
        documents.shrink_to_fit();
        if alphabet == Alphabet::Sequence && !options.is_query {
            warn_of_repeated_names(&documents);
        }
        Ok(Self::Bytes(documents))
    }

    fn of_arrays(first: Array, rest: Vec<Result<Array>>, options: &InputArgs) -> Result<Self> {
        let kind = |(outline, values): &Array| match outline.token_width {
            Some(_) => "a list of tokens",
            None if values.is_pixels() && !options.is_query => "an image",
            None => "a matrix",
        };
        let name = |outline: &Outline| String::from_utf8_lossy(&outline.name).into_owned();
        let (first_kind, first_name) = (kind(&first), name(&first.0));
        let mut arrays = Arrays::default();
        for array in [Ok(first)].into_iter().chain(rest) {
            let array = array?;
            ensure!(
                kind(&array) == first_kind,
                "{}: it is {}, but {first_name} is {first_kind}; name only files of one kind",
                name(&array.0),
                kind(&array)
            );
            arrays.outlines.push(array.0);
            arrays.values.push(array.1);
        }
        Ok(match arrays.outlines[0].token_width {
            Some(_) => Self::Tokens(arrays),
            None => Self::Matrices(arrays),
        })
    }
}

/// One open file, and the format to read it in.
#[derive(Debug)]
pub struct Input<'a> {
    path: &'a Path,
    /// The bytes, after gzip.
    pub stream: Stream,
    /// The format that was asked for, or else guessed.
    pub format: Format,
    /// Whether neither a flag nor the file itself named the format.
    is_fallback: bool,
    options: &'a InputArgs,
}

impl<'a> Input<'a> {
    /// Opens `path`, and counts the bytes read from it in `progress`.
    pub fn open(path: &'a Path, options: &'a InputArgs, progress: &ProgressBar) -> Result<Self> {
        let stream = Stream::open(path, options, progress).with_context(|| shown(path))?;
        Ok(Self::new(path, stream, options))
    }

    fn new(path: &'a Path, stream: Stream, options: &'a InputArgs) -> Self {
        let named = options
            .format
            .or_else(|| Format::guess(path, stream.head()));
        Self {
            path,
            stream,
            format: named.or(options.fallback).unwrap_or(Format::Text),
            is_fallback: named.is_none(),
            options,
        }
    }

    /// Whether the file is an index, or by its name should be one.
    pub fn is_index(&self) -> bool {
        Info::is_index(self.stream.head())
            || self.is_fallback && files::is_named_as_index(self.path)
    }

    fn refuse_index(&self) -> Result<()> {
        ensure!(
            !self.is_index() || self.format == Format::Bytes,
            "{}: it is an index, which can only be a command's one target; name the files that it \
             was built from",
            shown(self.path)
        );
        Ok(())
    }

    /// The alphabet of the file's documents, or `None` if it holds an array.
    fn alphabet(&self) -> Option<Alphabet> {
        match self.format {
            Format::Fasta | Format::Fastq => Some(Alphabet::Sequence),
            Format::Text | Format::Lines | Format::Bytes if self.options.ignore_case => {
                Some(Alphabet::Utf8IgnoreCase)
            }
            Format::Text | Format::Lines => Some(Alphabet::Utf8),
            Format::Bytes => Some(Alphabet::Raw),
            _ => None,
        }
    }

    fn read_documents(self, documents: &mut Documents<'_, u8>) -> Result<()> {
        let path = self.path;
        let name = path.as_os_str().as_encoded_bytes();
        let read = || match self.format {
            Format::Fasta | Format::Fastq => sequences::read(self, documents),
            Format::Lines => {
                let mut label = [name, b":"].concat();
                text::for_each_line(self.into_text()?, &mut |number, line| {
                    label.truncate(name.len() + 1);
                    label.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
                    Ok(documents.push(&label, line)?)
                })
            }
            format => {
                documents.push(name, &[])?;
                let stream = if format == Format::Bytes {
                    self.stream
                } else {
                    self.into_text()?
                };
                stream.for_each_piece(&mut |piece| Ok(documents.extend_last(piece)?))
            }
        };
        read().with_context(|| shown(path))
    }

    /// The decoded text, after a warning if it seems to be something else.
    fn into_text(self) -> Result<Stream> {
        let stream = match self.options.is_query {
            true => text::decoded_strictly(self.stream, self.options)?,
            false => text::decoded(self.stream, self.options)?,
        };
        let (head, format) = (stream.head(), self.format);
        let doubt = if let Some(name) = text::unmarked_utf16(head) {
            Some(format!(
                "it looks like UTF-16; if so, add `--encoding {name}`"
            ))
        } else if !self.is_fallback {
            None
        } else if let Some(likely) = Format::resembled_by(head) {
            let flag = self.options.flag("format");
            Some(format!(
                "it looks like sequence records; if so, add `{flag} {likely}`"
            ))
        } else {
            format::doubt(self.path, head)
        };
        if let Some(doubt) = doubt {
            warn(self.path, format_args!("read as {format}, but {doubt}"));
        }
        Ok(stream)
    }

    fn read_array(self) -> Result<Array> {
        let path = self.path;
        let read = || match self.format {
            _ if self.options.ignore_case => {
                bail!("--ignore-case is for text, and this is {}", self.format)
            }
            Format::U16 => array::read_tokens(self.stream, u16::from_le_bytes),
            Format::U32 => array::read_tokens(self.stream, u32::from_le_bytes),
            Format::Npy => npy::read(self),
            Format::Csv => table::read(self),
            Format::Grid => grid::read(self),
            _ => picture::read(self),
        };
        let (mut outline, values) = read().with_context(|| shown(path))?;
        outline.name = path.as_os_str().as_encoded_bytes().into();
        Ok((outline, values))
    }
}

fn warn(path: &Path, message: impl Display) {
    report::warning(format_args!("{}: {message}", shown(path)));
}

fn warn_of_repeated_names(documents: &Documents<'_, u8>) {
    let mut seen = HashSet::new();
    if seen.try_reserve(documents.len()).is_err() {
        // The build will fail for the same reason, and say so.
        return;
    }
    let mut names = (0..documents.len()).filter_map(|document| documents.name(document));
    if let Some(name) = names.find(|&name| !seen.insert(name)) {
        report::warning(format_args!(
            "more than one record is named `{}`; all are indexed, and --json tells them apart by \
             `document_number`",
            String::from_utf8_lossy(name)
        ));
    }
}
