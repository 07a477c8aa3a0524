//! Two tables that take a search to a small half in few cache misses: a dense copy of the top of
//! the tree, and a table from a pattern's first symbols into that copy or past it.
//!
//! Both repeat what the records say, and their sizes are capped. They point with *links*: a byte,
//! and then a number in as few bytes as hold the text's length.
//!
//! | byte | number | meaning |
//! |---|---|---|
//! | 0 | 0 | no suffix |
//! | 1 to 126, plus 128 for a right half | its first rank | a half of so many ranks |
//! | 127 | its offset | a top node |

mod prefixes;
mod top_nodes;

use self::prefixes::Entry;
use super::View;
use super::view::Sections;
use crate::lst::Half;
use crate::store::{Frame, Section, Tag, Writer, load_u64, width_for};
use crate::{Result, Symbol};

/// The most ranks of a half that a link names directly. Its records fill a few cache lines.
pub(super) const SMALL: usize = 126;
const TOP: u8 = SMALL as u8 + 1;
const RIGHT: u8 = 0x80;

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    /// To the top node at this offset.
    Top(usize),
    /// To a half of at most [`SMALL`] ranks.
    Small(Half),
    /// To the pattern's interval, if it has one.
    Reached(Half),
}

impl Place {
    pub const ABSENT: Self = Self::Reached(Half {
        start: 0,
        end: 0,
        is_right: false,
    });
}

/// How many of a pattern's first symbols a search has seen to match, where it has come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Seen(usize);

impl Seen {
    /// Notes a step at `depth`, which is `exact` if it leads only to the pattern's symbol.
    #[inline(always)]
    pub fn step(&mut self, depth: usize, exact: bool) {
        self.0 += usize::from((depth == self.0) & exact);
    }

    #[inline(always)]
    pub fn is_all_of<S>(self, pattern: &[S]) -> bool {
        self.0 >= pattern.len()
    }
}

/// Reads and writes the numbers and the links of an index with so many ranks.
#[derive(Clone, Copy, Debug, Default)]
struct Links {
    ranks: usize,
    number_bytes: usize,
}

impl Links {
    fn new(ranks: usize) -> Self {
        Self {
            ranks,
            number_bytes: width_for(ranks as u64).div_ceil(8).min(7) as usize,
        }
    }

    #[inline]
    fn link_bytes(self) -> usize {
        1 + self.number_bytes
    }

    /// The number in the low bytes of `word`. It is at most the number of ranks.
    #[inline]
    fn number(self, word: u64) -> usize {
        (word & ((1 << (8 * self.number_bytes)) - 1)).min(self.ranks as u64) as usize
    }

    #[inline]
    fn read(self, bytes: &[u8], offset: usize) -> Place {
        let word = load_u64(bytes, offset);
        let (size, number) = (word as u8 & !RIGHT, self.number(word >> 8));
        if size == TOP {
            return Place::Top(number);
        }
        Place::Small(Half {
            start: number,
            end: (number + usize::from(size)).min(self.ranks),
            is_right: word as u8 & RIGHT != 0,
        })
    }

    fn write_number(self, bytes: &mut [u8], offset: usize, number: usize) {
        let mut number = number as u64;
        for byte in &mut bytes[offset..offset + self.number_bytes] {
            (*byte, number) = (number as u8, number >> 8);
        }
    }

    fn write_small(self, bytes: &mut [u8], offset: usize, half: Half) {
        // One rank has no slot, and so no side.
        bytes[offset] = half.len() as u8 | (u8::from(half.is_right && half.len() > 1) * RIGHT);
        self.write_number(bytes, offset + 1, half.start);
    }

    fn write_top(self, bytes: &mut [u8], offset: usize, node: usize) {
        bytes[offset] = TOP;
        self.write_number(bytes, offset + 1, node);
    }
}

/// Where a file holds the two tables. Either may be absent.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Accelerator {
    links: Links,
    top_nodes: Section,
    prefixes: Section,
}

impl Accelerator {
    /// The most bytes of both tables, for so many ranks.
    pub fn file_bytes<S: Symbol>(ranks: usize) -> u64 {
        top_nodes::capacity::<S>(ranks) as u64 + prefixes::capacity::<S>(ranks) as u64
    }

    /// The most memory that [`write`](Self::write) holds outside the file.
    pub fn peak_bytes(ranks: usize) -> u64 {
        top_nodes::peak_bytes(ranks)
    }

    pub fn open(frame: Frame<'_>, ranks: usize) -> Self {
        Self {
            links: Links::new(ranks),
            top_nodes: frame.find(Tag::TOP_NODES).unwrap_or_default(),
            prefixes: frame.find(Tag::PREFIXES).unwrap_or_default(),
        }
    }

    /// Adds the tables to a file that has all its other sections.
    pub fn write<S: Symbol>(writer: &mut Writer, mut sections: Sections) -> Result<()> {
        sections.accelerator.links = Links::new(sections.catalog.len);
        if sections.catalog.len <= SMALL {
            return Ok(());
        }
        let (file, spare) = writer.split();
        let len = top_nodes::write(View::<S>::new(file, &sections), spare)?;
        sections.accelerator.top_nodes = writer.claim(Tag::TOP_NODES, 0, len);
        let (file, spare) = writer.split();
        if let Some((parameter, len)) = prefixes::write(View::<S>::new(file, &sections), spare) {
            writer.claim(Tag::PREFIXES, parameter, len);
        }
        Ok(())
    }
}

impl<S: Symbol> View<'_, S> {
    #[inline]
    fn links(self) -> Links {
        self.sections.accelerator.links
    }

    /// Where a search begins, given its [entry](Self::prefix_entry) in the prefix table.
    #[inline]
    pub(super) fn first_place(self, entry: Option<Entry>, pattern: &[S]) -> (Place, Seen) {
        let Some(Entry { offset, len }) = entry else {
            return match self.len() {
                ranks @ ..=SMALL => (Place::Small(Half::all(ranks)), Seen(0)),
                _ => (Place::Top(0), Seen(0)),
            };
        };
        match self.links().read(self.prefix_table(), offset) {
            Place::Small(half) if len == pattern.len() => (Place::Reached(half), Seen(len)),
            place => (place, Seen(len)),
        }
    }
}
