//! The one way in which a file's bytes reach a reader: opened, unwrapped from gzip, and with their
//! beginning in view.

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use anyhow::{Result, anyhow};
use indicatif::ProgressBar;

use super::{Format, InputArgs, gzip};

const BUFFER: usize = 1 << 16;
const HEAD: u64 = 4096;

/// A stream of bytes whose first few thousand can be looked at before they are read.
pub struct Stream(io::Chain<Cursor<Vec<u8>>, BufReader<Box<dyn Read + Send>>>);

impl Stream {
    /// Opens a file, or standard input for `-`, and counts the bytes read from it in `progress`.
    pub fn open(path: &Path, options: &InputArgs, progress: &ProgressBar) -> Result<Self> {
        let source: Box<dyn Read + Send> = match path == Path::new("-") {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(path)?),
        };
        Self::unwrapped(Box::new(progress.wrap_read(source)), options)
    }

    /// The bytes of `source`, decompressed if they are gzip and not to be read as `bytes`.
    pub fn unwrapped(source: Box<dyn Read + Send>, options: &InputArgs) -> Result<Self> {
        let stream = Self::new(source)?;
        if !gzip::begins(stream.head()) || options.format == Some(Format::Bytes) {
            return Ok(stream);
        }
        Self::new(gzip::expanded(stream, options.limits.max_decompressed)?)
    }

    pub(super) fn new(mut source: Box<dyn Read + Send>) -> Result<Self> {
        let mut head = Vec::with_capacity(HEAD as usize);
        source.by_ref().take(HEAD).read_to_end(&mut head)?;
        if head.len() < HEAD as usize {
            // A terminal would wait for a second end of input.
            source = Box::new(io::empty());
        }
        let rest = BufReader::with_capacity(BUFFER, source);
        Ok(Self(Cursor::new(head).chain(rest)))
    }

    /// The first bytes that are still unread, as far as they are in view.
    pub fn head(&self) -> &[u8] {
        let head = self.0.get_ref().0;
        &head.get_ref()[head.position() as usize..]
    }

    /// Calls `visit` on all the bytes, a piece at a time.
    pub fn for_each_piece(mut self, visit: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        loop {
            let piece = self.fill_buf()?;
            let len = piece.len();
            if len == 0 {
                return Ok(());
            }
            visit(piece)?;
            self.consume(len);
        }
    }

    /// All the bytes.
    pub fn into_bytes(self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.for_each_piece(&mut |piece| append(&mut bytes, piece))?;
        Ok(bytes)
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl BufRead for Stream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, len: usize) {
        self.0.consume(len);
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}

/// Makes room for `more` items. Unlike growth by `push`, a refusal is an error and not an abort.
pub fn reserve<T>(buffer: &mut Vec<T>, more: usize) -> Result<()> {
    let bytes = (buffer.len().saturating_add(more)).saturating_mul(size_of::<T>());
    buffer.try_reserve(more).map_err(|_| out_of_memory(bytes))
}

/// Appends `items`, or fails as [`reserve`] does.
pub fn append<T: Copy>(buffer: &mut Vec<T>, items: &[T]) -> Result<()> {
    reserve(buffer, items.len())?;
    buffer.extend_from_slice(items);
    Ok(())
}

pub(super) fn out_of_memory(bytes: usize) -> anyhow::Error {
    anyhow!("out of memory: could not allocate {bytes} bytes")
}
