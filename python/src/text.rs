//! Building a text index, and what only a full one offers.

use std::sync::Arc;

use numpy::{PyArray1, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use sufflet::alphabet::Codebook;
use sufflet::analysis::{self, MatchKind, Matcher, Strand};
use sufflet::text::Layout;
use sufflet::{Alphabet, Documents, SparseIndex, Symbol, TextIndex};

use crate::analysis::Analysis;
use crate::arrays::{self, Table, rows, table};
use crate::errors::{Result, refusal};
use crate::file::File;
use crate::spelling::{self, all_code_points, encode_query};
use crate::tree::Node;

type Objects<'py> = [Bound<'py, PyAny>];

/// The bytes of an index of `documents`, which are all `str`, all `bytes` or all flat arrays. With
/// a `step` it is sparse.
#[pyfunction]
pub fn build_text(
    py: Python<'_>,
    documents: Vec<Bound<'_, PyAny>>,
    names: Vec<Vec<u8>>,
    compact: bool,
    step: Option<usize>,
    memory_limit: u64,
) -> Result<File> {
    let (alphabet, width) = alphabet_of(&documents)?;
    let layout = if compact {
        Layout::Compact
    } else {
        Layout::Fast
    };
    let bytes = with_symbol!(width, S => {
        let documents = collect::<S>(&documents, &names, alphabet)?;
        py.detach(|| match step {
            Some(step) => SparseIndex::builder(step).memory_limit(memory_limit).build(&documents).map(SparseIndex::into_inner),
            None => TextIndex::builder().layout(layout).memory_limit(memory_limit).build(&documents).map(TextIndex::into_inner),
        })?
    });
    Ok(bytes.into())
}

/// The alphabet of some documents, and the bytes that its symbols need.
fn alphabet_of(documents: &Objects<'_>) -> Result<(Alphabet, usize)> {
    if documents
        .iter()
        .all(|document| document.is_instance_of::<PyBytes>())
    {
        return Ok((Alphabet::Raw, 1));
    }
    if documents[0].is_instance_of::<PyString>() {
        let mut largest = 0;
        for text in documents.iter().filter_map(|document| document.cast().ok()) {
            all_code_points(text, |code| {
                largest = code.max(largest);
                true
            })?;
        }
        // The greatest value stays free, to stand in for any wider character of a query.
        let width = match largest {
            ..0xff => 1,
            0xff..0xffff => 2,
            _ => 4,
        };
        return Ok((Alphabet::Characters, width));
    }
    let tokens = documents
        .iter()
        .map(arrays::values)
        .collect::<Result<Vec<_>>>()?;
    let codebook = Codebook::new(&tokens)?;
    if codebook.alphabet() == Alphabet::Words {
        return Err(refusal(
            "no one type of number holds all the tokens exactly; convert them to one",
        ));
    }
    // Symbols of one byte would make the index one of `bytes`.
    let arrays = documents
        .iter()
        .filter_map(|document| document.cast::<PyUntypedArray>().ok());
    let declared = arrays.map(|array| array.dtype().itemsize().min(4));
    Ok((
        codebook.alphabet(),
        declared.fold(codebook.symbol_width(), usize::max),
    ))
}

fn collect<S: Symbol>(
    objects: &Objects<'_>,
    names: &[Vec<u8>],
    alphabet: Alphabet,
) -> Result<Documents<'static, S>> {
    let (mut documents, mut symbols) = (Documents::new().with_alphabet(alphabet), Vec::new());
    for (number, object) in objects.iter().enumerate() {
        symbols.clear();
        if !spelling::encode(object, alphabet, &mut symbols, &mut || None)? {
            return Err(refusal("a document changed while it was read"));
        }
        documents.push(names.get(number).map_or(&[][..], Vec::as_slice), &symbols)?;
    }
    documents.shrink_to_fit();
    Ok(documents)
}

trait FullText: Send + Sync {
    fn root(self: Arc<Self>) -> Node;
    fn analyse(&self, analysis: Analysis, parameters: [usize; 2], limit: usize)
    -> Result<Vec<i64>>;
    fn hits(&self, start: usize, end: usize) -> Result<Vec<i64>>;
    fn distinct_substrings(&self) -> u128;
    fn following_symbols<'py>(
        &self,
        pattern: &Bound<'py, PyAny>,
    ) -> Result<(Bound<'py, PyAny>, Table<'py>)>;
    fn longest_occurring_suffix(&self, context: &Bound<'_, PyAny>) -> Result<usize>;
    fn matching_lengths<'py>(&self, query: &Bound<'py, PyAny>) -> Result<Table<'py>>;
    fn matches<'py>(
        &self,
        py: Python<'py>,
        queries: &Objects<'py>,
        matcher: Matcher,
        limit: usize,
    ) -> Result<Table<'py>>;
}

fn query_symbols<S: Symbol>(
    index: &TextIndex<S, File>,
    query: &Bound<'_, PyAny>,
) -> Result<Vec<S>> {
    encode_query(query, index.alphabet(), |symbol| index.contains(&[symbol]))
}

impl<S: Symbol> FullText for TextIndex<S, File> {
    fn root(self: Arc<Self>) -> Node {
        Node::root(self)
    }

    fn analyse(
        &self,
        analysis: Analysis,
        parameters: [usize; 2],
        limit: usize,
    ) -> Result<Vec<i64>> {
        analysis.run(self, parameters, limit)
    }

    fn hits(&self, start: usize, end: usize) -> Result<Vec<i64>> {
        let mut cells = rows(self.hits(start..end).map(|hit| [hit.document, hit.offset]))?;
        cells.as_chunks_mut::<2>().0.sort_unstable();
        Ok(cells)
    }

    fn distinct_substrings(&self) -> u128 {
        analysis::distinct_substrings(self)
    }

    fn following_symbols<'py>(
        &self,
        pattern: &Bound<'py, PyAny>,
    ) -> Result<(Bound<'py, PyAny>, Table<'py>)> {
        let (py, mut symbols) = (pattern.py(), Vec::new());
        let (mut followers, mut counts) = (Vec::new(), Vec::new());
        if spelling::encode(pattern, self.alphabet(), &mut symbols, &mut || None)? {
            for (symbol, count) in analysis::following_symbols(self, &symbols) {
                followers.push(symbol);
                counts.push(count as i64);
            }
        }
        let followers = spelling::decode(py, followers.into_iter(), self.alphabet())?;
        Ok((followers, PyArray1::from_vec(py, counts)))
    }

    fn longest_occurring_suffix(&self, context: &Bound<'_, PyAny>) -> Result<usize> {
        Ok(analysis::longest_occurring_suffix(self, &query_symbols(self, context)?).len())
    }

    fn matching_lengths<'py>(&self, query: &Bound<'py, PyAny>) -> Result<Table<'py>> {
        let symbols = query_symbols(self, query)?;
        table(query.py(), || {
            let lengths = analysis::matching_lengths(&self.navigator()?, &symbols)?;
            rows(lengths.into_iter().map(|len| [len]))
        })
    }

    fn matches<'py>(
        &self,
        py: Python<'py>,
        queries: &Objects<'py>,
        matcher: Matcher,
        limit: usize,
    ) -> Result<Table<'py>> {
        let mut documents = Documents::new();
        for query in queries {
            documents.push("", &query_symbols(self, query)?)?;
        }
        table(py, || {
            let mut failure = Ok(());
            let found = matcher.find(self, &documents).take(limit);
            let found = found.map_while(|found| found.map_err(|error| failure = Err(error)).ok());
            let cells = rows(found.map(|found| {
                let strand = if found.strand == Strand::Forward {
                    1
                } else {
                    -1isize as usize
                };
                [
                    found.query,
                    found.query_offset,
                    found.document,
                    found.offset,
                    found.len,
                    strand,
                ]
            }));
            failure?;
            cells
        })
    }
}

/// A full text index, of any symbol type.
#[pyclass(frozen)]
pub struct Text(Arc<dyn FullText>);

#[pymethods]
impl Text {
    #[new]
    fn new(file: &File) -> Result<Self> {
        Ok(Self(with_symbol!(file.info()?.symbol_width(), S => {
            Arc::new(TextIndex::<S, _>::from_bytes(file.clone())?)
        })))
    }

    fn root(&self) -> Node {
        self.0.clone().root()
    }

    fn analyse<'py>(
        &self,
        py: Python<'py>,
        analysis: Analysis,
        parameters: [usize; 2],
        limit: usize,
    ) -> Result<Table<'py>> {
        table(py, || self.0.analyse(analysis, parameters, limit))
    }

    fn hits<'py>(&self, py: Python<'py>, start: usize, end: usize) -> Result<Table<'py>> {
        table(py, || self.0.hits(start, end))
    }

    fn distinct_substrings(&self, py: Python<'_>) -> u128 {
        py.detach(|| self.0.distinct_substrings())
    }

    fn following_symbols<'py>(
        &self,
        pattern: &Bound<'py, PyAny>,
    ) -> Result<(Bound<'py, PyAny>, Table<'py>)> {
        self.0.following_symbols(pattern)
    }

    fn longest_occurring_suffix(&self, context: &Bound<'_, PyAny>) -> Result<usize> {
        self.0.longest_occurring_suffix(context)
    }

    fn matching_lengths<'py>(&self, query: &Bound<'py, PyAny>) -> Result<Table<'py>> {
        self.0.matching_lengths(query)
    }

    /// The options are whether to search both strands, and whether only A, C, G and T match.
    fn matches<'py>(
        &self,
        py: Python<'py>,
        queries: Vec<Bound<'py, PyAny>>,
        min_len: usize,
        kind: &str,
        options: [bool; 2],
        limit: usize,
    ) -> Result<Table<'py>> {
        let kind = match kind {
            "mem" => MatchKind::Maximal,
            "mam" => MatchKind::UniqueInTarget,
            "mum" => MatchKind::Unique,
            _ => return Err(refusal("kind is 'mem', 'mam' or 'mum'")),
        };
        let matcher = Matcher::new(min_len).kind(kind);
        let matcher = matcher.both_strands(options[0]).acgt_only(options[1]);
        self.0.matches(py, &queries, matcher, limit)
    }
}
