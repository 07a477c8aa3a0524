//! Writes an index file, section by section, into one buffer that is allocated once.
//!
//! The part of the buffer that no section has claimed yet is lent out as working memory, so a
//! build can sort where its result will lie.

use alloc::vec::Vec;

use super::format::{self, ENTRY_LEN, HEADER_LEN};
use super::{AscendingLayout, Header, Packed, Packer, Section, Symbol, Tag, memory};
use crate::{Error, Result};

/// The rows of the table for which the writer leaves room.
const MAX_SECTIONS: usize = 12;
const BODY_START: usize = HEADER_LEN + MAX_SECTIONS * ENTRY_LEN;
/// Sections start at multiples of this. Readers do not rely on it.
const ALIGNMENT: usize = 8;

/// An index file in the making.
#[derive(Debug)]
pub(crate) struct Writer {
    buffer: Vec<u8>,
    header: Header,
    sections: Vec<(Tag, Section)>,
}

impl Writer {
    /// The most bytes that a file has beyond those of its sections.
    pub const OVERHEAD: u64 = (BODY_START + MAX_SECTIONS * ALIGNMENT) as u64;

    /// A file without sections that may grow to `capacity` bytes, [`Self::OVERHEAD`] included.
    pub fn new(header: Header, capacity: u64) -> Result<Self> {
        let len = usize::try_from(capacity).map_err(|_| Error::OutOfMemory { bytes: capacity })?;
        Ok(Self {
            buffer: memory::zeroed(len)?,
            header,
            sections: Vec::new(),
        })
    }

    fn end(&self) -> usize {
        let last = self.sections.last();
        last.map_or(BODY_START, |(_, section)| section.end)
    }

    /// The file so far, and the rest of the buffer from where the next section will start.
    pub fn split(&mut self) -> (&[u8], &mut [u8]) {
        let start = self.end().next_multiple_of(ALIGNMENT);
        let (written, spare) = self.buffer.split_at_mut(start);
        (written, spare)
    }

    /// Makes a section of the next `len` bytes, which the caller wrote through [`Self::split`].
    pub fn claim(&mut self, tag: Tag, parameter: u64, len: usize) -> Section {
        debug_assert!(self.sections.len() < MAX_SECTIONS);
        let before = self.end();
        let start = before.next_multiple_of(ALIGNMENT);
        self.buffer[before..start].fill(0);
        let section = Section {
            start,
            end: start + len,
            parameter,
        };
        self.sections.push((tag, section));
        section
    }

    /// Adds a section of `len` zeros, which `fill` then writes over.
    pub fn section(
        &mut self,
        tag: Tag,
        parameter: u64,
        len: u64,
        fill: impl FnOnce(&mut [u8]),
    ) -> Section {
        let bytes = &mut self.split().1[..len as usize];
        bytes.fill(0);
        fill(bytes);
        self.claim(tag, parameter, len as usize)
    }

    /// Adds a section of symbols.
    pub fn symbols<S: Symbol>(&mut self, tag: Tag, symbols: &[S]) -> Section {
        let len = size_of_val(symbols);
        let stored: &mut [S::Bytes] = bytemuck::cast_slice_mut(&mut self.split().1[..len]);
        for (stored, symbol) in stored.iter_mut().zip(symbols) {
            *stored = symbol.store();
        }
        self.claim(tag, 0, len)
    }

    /// Adds a section of packed integers, for [`Section::packed`].
    pub fn packed(
        &mut self,
        tag: Tag,
        width: u32,
        values: impl ExactSizeIterator<Item = usize>,
    ) -> Section {
        let len = Packed::byte_len(values.len() as u64, width);
        let fill = |bytes: &mut [u8]| Packer::fill(bytes, width, values);
        self.section(tag, width.into(), len, fill)
    }

    /// Adds a section of numbers that never decrease.
    pub fn ascending(
        &mut self,
        tag: Tag,
        layout: AscendingLayout,
        numbers: impl Iterator<Item = usize> + Clone,
    ) -> Section {
        let fill = |bytes: &mut [u8]| layout.fill(bytes, numbers);
        self.section(tag, layout.parameter(), layout.byte_len(), fill)
    }

    /// The finished file. The buffer's unused end goes back to the allocator.
    pub fn finish(mut self) -> Vec<u8> {
        self.buffer.truncate(self.end());
        self.buffer.shrink_to_fit();
        format::write_frame(&mut self.buffer, self.header, &self.sections);
        self.buffer
    }
}
