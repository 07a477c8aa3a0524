//! What a full and a sparse text index both offer: their documents, and search.

use std::ops::Range;

use pyo3::prelude::*;
use sufflet::text::Hit;
use sufflet::{Alphabet, Kind, SparseIndex, Symbol, TextIndex};

use crate::arrays::{Table, rows, table};
use crate::errors::{Result, reserve};
use crate::file::File;
use crate::spelling;

type Objects<'py> = [Bound<'py, PyAny>];

/// Patterns end to end. One that has a symbol which the index cannot hold has no range.
struct Patterns<S> {
    symbols: Vec<S>,
    ranges: Vec<Option<Range<usize>>>,
}

impl<S: Symbol> Patterns<S> {
    fn new(objects: &Objects<'_>, alphabet: Alphabet) -> Result<Self> {
        let (mut symbols, mut ranges) = (Vec::new(), Vec::with_capacity(objects.len()));
        for object in objects {
            let start = symbols.len();
            let is_whole = spelling::encode(object, alphabet, &mut symbols, &mut || None)?;
            ranges.push(is_whole.then_some(start..symbols.len()));
        }
        Ok(Self { symbols, ranges })
    }

    /// The patterns that may occur, each with its number.
    fn possible(&self) -> impl Iterator<Item = (usize, &[S])> {
        let numbered = self.ranges.iter().cloned().enumerate();
        numbered.filter_map(|(number, range)| Some((number, &self.symbols[range?])))
    }

    fn count(&self, count_many: impl FnOnce(&[&[S]]) -> Vec<usize>) -> Vec<i64> {
        let found = count_many(
            &self
                .possible()
                .map(|(_, pattern)| pattern)
                .collect::<Vec<_>>(),
        );
        let mut counts = vec![0; self.ranges.len()];
        for ((number, _), count) in self.possible().zip(found) {
            counts[number] = count as i64;
        }
        counts
    }
}

/// Appends a row for each hit of one pattern, by document and offset.
fn push_hits(cells: &mut Vec<i64>, pattern: usize, hits: impl Iterator<Item = Hit>) -> Result<()> {
    let mut found = rows(hits.map(|hit| [pattern, hit.document, hit.offset]))?;
    found.as_chunks_mut::<3>().0.sort_unstable();
    reserve(cells, found.len())?;
    cells.append(&mut found);
    Ok(())
}

trait Searchable: Send + Sync {
    fn count(&self, pattern: &Bound<'_, PyAny>, at_most_one: bool) -> Result<usize>;
    fn count_many<'py>(&self, py: Python<'py>, patterns: &Objects<'py>) -> Result<Table<'py>>;
    fn find_many<'py>(&self, py: Python<'py>, patterns: &Objects<'py>) -> Result<Table<'py>>;
    fn name(&self, document: usize) -> Option<&[u8]>;
    fn slice<'py>(
        &self,
        py: Python<'py>,
        start: Hit,
        len: usize,
    ) -> Result<Option<Bound<'py, PyAny>>>;
}

macro_rules! impl_searchable {
    ($($index:ident),*) => {$(
        impl<S: Symbol> Searchable for $index<S, File> {
            fn count(&self, pattern: &Bound<'_, PyAny>, at_most_one: bool) -> Result<usize> {
                let mut symbols = Vec::new();
                Ok(match spelling::encode(pattern, self.alphabet(), &mut symbols, &mut || None)? {
                    false => 0,
                    true if at_most_one => self.contains(&symbols).into(),
                    true => self.count(&symbols),
                })
            }

            fn count_many<'py>(&self, py: Python<'py>, patterns: &Objects<'py>) -> Result<Table<'py>> {
                let patterns = Patterns::<S>::new(patterns, self.alphabet())?;
                table(py, || Ok(patterns.count(|possible| self.count_many(possible))))
            }

            fn find_many<'py>(&self, py: Python<'py>, patterns: &Objects<'py>) -> Result<Table<'py>> {
                let patterns = Patterns::<S>::new(patterns, self.alphabet())?;
                table(py, || {
                    let mut cells = Vec::new();
                    for (number, pattern) in patterns.possible() {
                        push_hits(&mut cells, number, self.find(pattern))?;
                    }
                    Ok(cells)
                })
            }

            fn name(&self, document: usize) -> Option<&[u8]> {
                self.document_name(document)
            }

            fn slice<'py>(&self, py: Python<'py>, start: Hit, len: usize) -> Result<Option<Bound<'py, PyAny>>> {
                let symbols = self.document(start.document).map(|all| all.slice(start.offset..).slice(..len));
                symbols.map(|symbols| spelling::decode(py, symbols.iter(), self.alphabet())).transpose()
            }
        }
    )*};
}

impl_searchable!(TextIndex, SparseIndex);

/// A full or a sparse text index, of any symbol type.
#[pyclass(frozen)]
pub struct Search(Box<dyn Searchable>);

#[pymethods]
impl Search {
    #[new]
    fn new(file: &File) -> Result<Self> {
        let info = file.info()?;
        Ok(Self(
            with_symbol!(info.symbol_width(), S => match info.kind() {
                Kind::Sparse => Box::new(SparseIndex::<S, _>::from_bytes(file.clone())?),
                _ => Box::new(TextIndex::<S, _>::from_bytes(file.clone())?),
            }),
        ))
    }

    fn contains(&self, pattern: &Bound<'_, PyAny>) -> Result<bool> {
        Ok(self.0.count(pattern, true)? > 0)
    }

    fn count(&self, pattern: &Bound<'_, PyAny>) -> Result<usize> {
        self.0.count(pattern, false)
    }

    fn count_many<'py>(
        &self,
        py: Python<'py>,
        patterns: Vec<Bound<'py, PyAny>>,
    ) -> Result<Table<'py>> {
        self.0.count_many(py, &patterns)
    }

    fn find_many<'py>(
        &self,
        py: Python<'py>,
        patterns: Vec<Bound<'py, PyAny>>,
    ) -> Result<Table<'py>> {
        self.0.find_many(py, &patterns)
    }

    fn name(&self, document: usize) -> Option<&[u8]> {
        self.0.name(document)
    }

    fn slice<'py>(
        &self,
        py: Python<'py>,
        document: usize,
        offset: usize,
        len: usize,
    ) -> Result<Option<Bound<'py, PyAny>>> {
        self.0.slice(py, Hit::new(document, offset), len)
    }
}
