//! The input formats, and how a file's first bytes and its name give one away.

use std::fmt;
use std::path::Path;

use clap::ValueEnum;
use image::ImageFormat;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One document, as UTF-8
    Text,
    /// One document, untouched
    Bytes,
    /// A document for each line
    Lines,
    /// A document for each record, in upper case
    Fasta,
    /// A document for each read, in upper case
    Fastq,
    /// Little-endian 16-bit tokens
    U16,
    /// Little-endian 32-bit tokens
    U32,
    /// A NumPy array: tokens, a matrix or an image
    Npy,
    /// PNG, BMP, GIF, TIFF, WebP, PNM or JPEG
    Image,
    /// A matrix of numbers or words
    Csv,
    /// A matrix of characters, with a row on each line
    Grid,
}

impl Format {
    /// The format that a magic number or an extension names, if any.
    pub(super) fn guess(path: &Path, head: &[u8]) -> Option<Self> {
        let extension = extension(path);
        if head.starts_with(b"\x93NUMPY") {
            return Some(Self::Npy);
        }
        let is_image = image::guess_format(head).is_ok_and(|format| {
            let named = ImageFormat::from_extension(&extension) == Some(format);
            match format {
                ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Tiff => true,
                // Plain text can begin with the other magic numbers.
                ImageFormat::Gif | ImageFormat::WebP => named || head.contains(&0),
                ImageFormat::Bmp | ImageFormat::Pnm => named,
                _ => false,
            }
        });
        match extension.as_str() {
            _ if is_image => Some(Self::Image),
            "fa" | "fasta" | "fna" | "faa" | "fas" => Some(Self::Fasta),
            "fq" | "fastq" => Some(Self::Fastq),
            "csv" | "tsv" => Some(Self::Csv),
            _ => None,
        }
    }

    /// The sequence format whose records `text` seems to begin with, if any.
    pub fn resembled_by(text: &[u8]) -> Option<Self> {
        let lines = text.split(|byte| b"\r\n".contains(byte));
        let mut lines = (lines.map(<[u8]>::trim_ascii)).filter(|line| !line.is_empty());
        let (header, sequence) = (lines.next()?, lines.next().unwrap_or_default());
        let is_residue = |byte: &u8| byte.is_ascii_alphabetic() || b"*-.".contains(byte);
        match header[0] {
            _ if !sequence.iter().all(is_residue) => None,
            b'>' => Some(Self::Fasta),
            b'@' if lines.next()?.starts_with(b"+") => Some(Self::Fastq),
            _ => None,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.to_possible_value().ok_or(fmt::Error)?;
        f.write_str(value.get_name())
    }
}

/// The extension in lower case, not counting gzip's.
pub(super) fn extension(path: &Path) -> String {
    let last = |path: &Path| Some(path.extension()?.to_str()?.to_ascii_lowercase());
    match last(path) {
        Some(outer) if outer == "gz" || outer == "bgz" => last(&path.with_extension("")),
        other => other,
    }
    .unwrap_or_default()
}

/// Why a file that is about to be read as text for want of a better guess is probably not text.
pub(super) fn doubt(path: &Path, head: &[u8]) -> Option<String> {
    let packer = match head {
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => "xz",
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => "bzip2",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "zstd",
        [b'P', b'K', 3, 4, ..] => "zip",
        _ => {
            let extension = extension(path);
            let is_array = extension == "npy" || ImageFormat::from_extension(&extension).is_some();
            return is_array.then(|| format!("it is no .{extension} file that sufflet can read"));
        }
    };
    Some(format!(
        "it is packed with {packer}, and sufflet unpacks only gzip"
    ))
}
