//! Building a matrix index, searching it, and its repeated blocks.

use numpy::PyArray1;
use pyo3::prelude::*;
use sufflet::alphabet::{Codebook, Values};
use sufflet::analysis::{self, Block};
use sufflet::matrix::{self, BitVec, Hit, Pattern};
use sufflet::{Matrix, MatrixIndex, Symbol};

use crate::arrays::{self, Table, rows, table};
use crate::errors::{Result, refusal};
use crate::file::File;

/// A matrix as Python hands it over: its flat cells, its height, its width, its channels or 0 if it
/// is no image, and perhaps its flat wildcards.
type Given<'py> = (
    Bound<'py, PyAny>,
    usize,
    usize,
    usize,
    Option<Bound<'py, PyArray1<u8>>>,
);

struct Grid {
    width: usize,
    height: usize,
    wildcards: BitVec,
}

fn read(given: Vec<Given<'_>>) -> Result<(Vec<Grid>, Vec<Values<'static>>)> {
    let read = |(cells, height, width, channels, wildcards): Given<'_>| {
        let mut values = arrays::values(&cells)?;
        if channels > 0 {
            values = values.into_pixels(channels)?;
        }
        let wildcards = wildcards.map_or(Ok(Vec::new()), |flags| arrays::copy(&flags))?;
        let grid = Grid {
            width,
            height,
            wildcards: wildcards.iter().map(|&flag| flag != 0).collect(),
        };
        Ok((grid, values))
    };
    given.into_iter().map(read).collect()
}

/// The bytes of an index of some matrices.
#[pyfunction]
pub fn build_matrix(
    py: Python<'_>,
    matrices: Vec<Given<'_>>,
    names: Vec<Vec<u8>>,
    memory_limit: u64,
) -> Result<File> {
    let (grids, values) = read(matrices)?;
    py.detach(|| {
        let codebook = Codebook::narrowest(&values)?;
        with_symbol!(codebook.symbol_width(), S => {
            let mut matrices = (matrix::Matrices::<S>::new().with_alphabet(codebook.alphabet()))
                .with_alphabet_data(codebook.alphabet_data().to_vec());
            matrices.reserve(values.iter().map(Values::len).sum())?;
            for (number, (grid, values)) in grids.iter().zip(values).enumerate() {
                let cells = codebook.encode(&values, None)?;
                let cells = cells.ok_or_else(|| refusal("a cell has no symbol"))?;
                let name = names.get(number).map_or(&[][..], Vec::as_slice);
                matrices.push(name, Matrix::new(grid.width, grid.height, &cells)?)?;
            }
            let builder = MatrixIndex::builder().memory_limit(memory_limit);
            Ok(builder.build(&matrices)?.into_inner().into())
        })
    })
}

/// Which squares to list.
#[pyclass(frozen, from_py_object, rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Clone, Copy, Debug)]
pub enum Blocks {
    Repeated,
    Maximal,
    Counts,
    LargestRepeated,
    LargestShared,
}

trait AnyMatrices: Send + Sync {
    fn search(&self, grids: &[Grid], values: &[Values<'_>], only_count: bool) -> Result<Vec<i64>>;
    fn blocks(&self, blocks: Blocks, parameters: [usize; 2], limit: usize) -> Result<Vec<i64>>;
    fn hits(&self, start: usize, end: usize) -> Result<Vec<i64>>;
    fn document(&self, document: usize) -> Option<(&[u8], usize, usize)>;
}

impl<S: Symbol> AnyMatrices for MatrixIndex<S, File> {
    fn search(&self, grids: &[Grid], values: &[Values<'_>], only_count: bool) -> Result<Vec<i64>> {
        let codebook = Codebook::from_parts(self.alphabet(), size_of::<S>(), self.alphabet_data());
        // A pattern with a value that occurs nowhere has no symbols, and is left out.
        let mut possible = Vec::new();
        for (number, (grid, values)) in grids.iter().zip(values).enumerate() {
            let is_blank = grid.wildcards.any() && grid.wildcards.all();
            let blank = || is_blank.then(|| vec![S::default(); values.len()]);
            possible.extend(
                codebook
                    .encode::<S>(values, None)?
                    .or_else(blank)
                    .map(|cells| (number, cells)),
            );
        }
        let mut patterns: Vec<Pattern<'_, S>> = Vec::new();
        for (number, cells) in &possible {
            let grid = &grids[*number];
            let matrix = Matrix::new(grid.width, grid.height, cells)?;
            patterns.push(match grid.wildcards.any() {
                true => matrix.with_wildcards(&grid.wildcards)?,
                false => matrix.into(),
            });
        }
        let numbers = possible.iter().map(|(number, _)| *number);
        if only_count {
            let mut counts = vec![0; grids.len()];
            for (number, count) in numbers.zip(self.count_many(&patterns)) {
                counts[number] = count as i64;
            }
            return Ok(counts);
        }
        rows(
            numbers
                .zip(self.find_many(&patterns)?)
                .flat_map(|(number, hits)| {
                    hits.into_iter()
                        .map(move |hit| [number, hit.document, hit.x, hit.y])
                }),
        )
    }

    fn blocks(
        &self,
        blocks: Blocks,
        [first, second]: [usize; 2],
        limit: usize,
    ) -> Result<Vec<i64>> {
        let list = |found: &mut dyn Iterator<Item = Block<'_, S>>| {
            rows(found.take(limit).map(|block| {
                let hit = block.first();
                [
                    block.side(),
                    block.count(),
                    hit.document,
                    hit.x,
                    hit.y,
                    block.ranks().start,
                ]
            }))
        };
        match blocks {
            Blocks::Repeated => list(&mut analysis::repeated_blocks(self, first)?),
            Blocks::Maximal => list(&mut analysis::maximal_blocks(self, first)?),
            Blocks::Counts => list(&mut analysis::block_counts(self, first)),
            Blocks::LargestRepeated => {
                list(&mut analysis::largest_repeated_block(self).into_iter())
            }
            Blocks::LargestShared => {
                list(&mut analysis::largest_shared_block(self, first, second).into_iter())
            }
        }
    }

    fn hits(&self, start: usize, end: usize) -> Result<Vec<i64>> {
        let mut hits: Vec<Hit> = self.hits(start..end).collect();
        hits.sort_unstable();
        rows(hits.iter().map(|hit| [hit.document, hit.x, hit.y]))
    }

    fn document(&self, document: usize) -> Option<(&[u8], usize, usize)> {
        let matrix = self.document(document)?;
        Some((
            self.document_name(document)?,
            matrix.height(),
            matrix.width(),
        ))
    }
}

/// A matrix index of any symbol type.
#[pyclass(frozen)]
pub struct Matrices(Box<dyn AnyMatrices>);

#[pymethods]
impl Matrices {
    #[new]
    fn new(file: &File) -> Result<Self> {
        Ok(Self(with_symbol!(file.info()?.symbol_width(), S => {
            Box::new(MatrixIndex::<S, _>::from_bytes(file.clone())?)
        })))
    }

    /// The count of each pattern, or a row for each hit.
    fn search<'py>(
        &self,
        py: Python<'py>,
        patterns: Vec<Given<'py>>,
        only_count: bool,
    ) -> Result<Table<'py>> {
        let (grids, values) = read(patterns)?;
        table(py, || self.0.search(&grids, &values, only_count))
    }

    fn blocks<'py>(
        &self,
        py: Python<'py>,
        blocks: Blocks,
        parameters: [usize; 2],
        limit: usize,
    ) -> Result<Table<'py>> {
        table(py, || self.0.blocks(blocks, parameters, limit))
    }

    fn hits<'py>(&self, py: Python<'py>, start: usize, end: usize) -> Result<Table<'py>> {
        table(py, || self.0.hits(start, end))
    }

    /// The name, the height and the width.
    fn document(&self, document: usize) -> Option<(&[u8], usize, usize)> {
        self.0.document(document)
    }
}
