//! Brute force for matrices, and inputs that are flat or periodic as real pictures are.

use std::ops::RangeInclusive;

use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sufflet::matrix::{BitVec, Hit, Pattern};
use sufflet::{Matrices, Matrix, Symbol};

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(2010),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases)
    }
}

/// A matrix that owns its cells, and may mark some as wildcards.
#[derive(Clone, Debug)]
pub struct Grid<S = u8> {
    pub width: usize,
    pub height: usize,
    pub cells: Vec<S>,
    pub wildcards: BitVec,
}

impl<S: Symbol> Grid<S> {
    pub fn from_fn(width: usize, height: usize, mut cell: impl FnMut(usize, usize) -> S) -> Self {
        let len = width * height;
        Self {
            width,
            height,
            cells: (0..len).map(|at| cell(at % width, at / width)).collect(),
            wildcards: BitVec::repeat(false, len),
        }
    }

    pub fn matrix(&self) -> Matrix<'_, S> {
        Matrix::new(self.width, self.height, &self.cells).unwrap()
    }

    pub fn pattern(&self) -> Pattern<'_, S> {
        self.matrix().with_wildcards(&self.wildcards).unwrap()
    }

    pub fn at(&self, x: usize, y: usize) -> Option<S> {
        (x < self.width && y < self.height).then(|| self.cells[y * self.width + x])
    }
}

impl Grid {
    /// Rows with `/` between them. `?` is a wildcard.
    pub fn parse(rows: &str) -> Self {
        let rows: Vec<_> = rows.split('/').map(str::as_bytes).collect();
        let mut grid = Self::from_fn(rows[0].len(), rows.len(), |x, y| rows[y][x]);
        grid.wildcards = grid.cells.iter().map(|&cell| cell == b'?').collect();
        grid
    }

    /// The same picture in wider cells. Their bytes repeat, so a search that lost the cells'
    /// alignment would find too much, and the order of cells is not that of their low bytes.
    pub fn widen<S: Symbol>(&self) -> Grid<S> {
        let values = [0, u64::MAX, 0x00ff_00ff_00ff_00ff, 0xff00_ff00_ff00_ff00];
        let widen = |&cell: &u8| S::truncate(values[usize::from(cell % 4)] ^ u64::from(cell / 4));
        Grid {
            width: self.width,
            height: self.height,
            cells: self.cells.iter().map(widen).collect(),
            wildcards: self.wildcards.clone(),
        }
    }
}

pub fn collect<S: Symbol>(grids: &[Grid<S>]) -> Matrices<'static, S> {
    let mut matrices = Matrices::new();
    for (number, grid) in grids.iter().enumerate() {
        matrices.push(number.to_string(), grid.matrix()).unwrap();
    }
    matrices
}

/// Every cell, by document, row and column.
pub fn places<S>(grids: &[Grid<S>]) -> impl Iterator<Item = Hit> {
    grids.iter().enumerate().flat_map(|(document, grid)| {
        (0..grid.cells.len()).map(move |at| Hit::new(document, at % grid.width, at / grid.width))
    })
}

pub fn find<S: Symbol>(grids: &[Grid<S>], pattern: &Grid<S>) -> Vec<Hit> {
    let matches = |hit: &Hit| {
        (0..pattern.cells.len()).all(|at| {
            let (x, y) = (hit.x + at % pattern.width, hit.y + at / pattern.width);
            let cell = grids[hit.document].at(x, y);
            cell.is_some_and(|cell| pattern.wildcards[at] || cell == pattern.cells[at])
        })
    };
    places(grids).filter(matches).collect()
}

/// A tiling, which may be of one colour or as large as the matrix, with specks on it.
pub fn picture(rng: &mut Rng, sides: RangeInclusive<usize>) -> Grid {
    let (width, height) = (rng.usize(sides.clone()), rng.usize(sides));
    let colours = [1, 2, 2, 3, 4, 40][rng.usize(..6)];
    let mut period = || [1, 1, 2, 3, 5, 64][rng.usize(..6)];
    let tile = Grid::from_fn(period(), period(), |_, _| rng.u8(..colours));
    let rarity = [8, 60, 500, u32::MAX][rng.usize(..4)];
    Grid::from_fn(width, height, |x, y| match rng.u32(..rarity) {
        0 => rng.u8(..4),
        _ => tile.at(x % tile.width, y % tile.height).unwrap(),
    })
}

/// A crop, often square, that may have one cell changed, wildcards, or a part past the edge.
pub fn crop(rng: &mut Rng, grids: &[Grid]) -> Grid {
    let Some(source) = rng.choice(grids) else {
        return picture(rng, 0..=2);
    };
    let (left, top) = (rng.usize(..=source.width), rng.usize(..=source.height));
    let (left, top) = (left / rng.usize(1..3), top / rng.usize(1..3));
    let mut side = |room: usize| rng.usize(1..=room + 1).div_ceil(rng.usize(1..4));
    let (mut width, mut height) = (side(source.width - left), side(source.height - top));
    if rng.bool() {
        (width, height) = (width.min(height), width.min(height));
    }
    let mut crop = Grid::from_fn(width, height, |x, y| {
        source.at(left + x, top + y).unwrap_or(0)
    });
    match rng.u8(..6) {
        0 => crop.cells[rng.usize(..width * height)] = rng.u8(..4),
        1 => {
            let rarity = rng.u8(1..12);
            for at in 0..width * height {
                if rng.u8(..rarity) == 0 {
                    crop.cells[at] = rng.u8(..4);
                    crop.wildcards.set(at, true);
                }
            }
        }
        _ => {}
    }
    crop
}

/// Up to `most` pictures, some of them equal, and patterns cut from them.
pub fn searches(
    most: usize,
    sides: RangeInclusive<usize>,
) -> impl Strategy<Value = (Vec<Grid>, Vec<Grid>)> {
    any::<u64>().prop_map(move |seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut grids: Vec<Grid> = Vec::new();
        for _ in 0..rng.usize(1..=most) {
            let twin = rng.choice(&grids).filter(|_| rng.u8(..4) == 0).cloned();
            grids.push(twin.unwrap_or_else(|| picture(rng, sides.clone())));
        }
        let patterns = (0..12).map(|_| crop(rng, &grids)).collect();
        (grids, patterns)
    })
}

/// Inputs that have broken other tools: a matrix, a pattern and the (x, y) of its hits.
pub fn known_cases() -> Vec<(Grid, Grid, Vec<Hit>)> {
    let case = |grid, pattern, hits: &[(usize, usize)]| {
        let hits = hits.iter().map(|&(x, y)| Hit::new(0, x, y)).collect();
        (grid, pattern, hits)
    };
    let parsed = |grid, pattern, hits| case(Grid::parse(grid), Grid::parse(pattern), hits);
    let block = |width, height| (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)));
    vec![
        parsed("12/34", "99/99", &[]),
        parsed("abc/def/ghi", "ef/hi", &[(1, 1)]),
        parsed("abc/def/ghi", "abc/def/ghi", &[(0, 0)]),
        parsed("abc/def", "ef", &[(1, 1)]),
        parsed("abc/def", "c/f", &[(2, 0)]),
        parsed("abc/def", "cd", &[]),
        parsed(
            "ababa/babab/ababa",
            "ab/ba",
            &[(0, 0), (2, 0), (1, 1), (3, 1)],
        ),
        parsed("ab/cd", "abc/def/ghi", &[]),
        parsed("aXb/aYb", "a?b", &[(0, 0), (0, 1)]),
        parsed("ab/cd", "??", &[(0, 0), (0, 1)]),
        parsed("ab", "", &[(0, 0), (1, 0)]),
        parsed("", "", &[]),
        case(
            Grid::parse("0000/0000/0000"),
            Grid::parse("00/00"),
            &Vec::from_iter(block(3, 2)),
        ),
        case(
            Grid::from_fn(30, 30, |x, y| 255 - u8::from(x + y == 0)),
            Grid::from_fn(25, 25, |_, _| 255),
            &Vec::from_iter(block(6, 6).skip(1)),
        ),
        case(
            Grid::from_fn(101, 101, |_, _| b'0'),
            Grid::parse("0"),
            &Vec::from_iter(block(101, 101)),
        ),
    ]
}
