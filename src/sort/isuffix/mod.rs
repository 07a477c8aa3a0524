//! Sorts the Isuffixes of matrices, and finds the Elcp of each pair of neighbours.

pub(crate) mod shell;

/// The size of one matrix. Either side may be 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    pub width: usize,
    pub height: usize,
}

/// Matrices laid end to end, each row by row. A position is an index into `cells`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grids<'a, S> {
    pub cells: &'a [S],
    pub shapes: &'a [Shape],
}
