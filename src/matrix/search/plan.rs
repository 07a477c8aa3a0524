//! Chooses how to find a pattern that is no plain square.
//!
//! Every hit holds each solid square of the pattern, so the hits of one such *anchor* are the only
//! candidates. The planner counts anchors until one is rare. Counting and checking are both weighed
//! against the least that a scan could cost, so no choice is much slower than a scan.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use bitvec::slice::BitSlice;

use crate::Symbol;
use crate::matrix::pattern::ROW_COST;
use crate::matrix::scan::CHECK_BUDGET;
use crate::matrix::{Matrix, MatrixIndex, Pattern};
use crate::store::memory;

// Costs are in bytes that the scan's filter passes over in the same time.
/// Counting one anchor.
const SEARCH_COST: u64 = 64 << 10;
/// Rejecting one candidate, which is a cache miss.
const CANDIDATE_COST: u64 = 1024;

/// Larger patterns first try anchors of this side, which cost little and are mostly rare already.
const SMALL_SIDE: usize = 64;
/// A pattern with wildcards offers one anchor for each part of a grid of this side.
const PARTS: usize = 4;

/// A square of the pattern that has no wildcard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Anchor {
    pub x: usize,
    pub y: usize,
    pub side: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Plan {
    /// These ranks are the hits.
    Exact(Range<usize>),
    /// The anchor occurs at these ranks, and the rest of the pattern may.
    Check(Anchor, Range<usize>),
    Scan,
}

impl<S: Symbol, D: AsRef<[u8]>> MatrixIndex<S, D> {
    pub(super) fn plan(&self, pattern: Pattern<'_, S>) -> Plan {
        let cells = pattern.matrix();
        if let Some(wildcards) = pattern.wildcards() {
            let anchors = solid_squares(wildcards, cells.width(), cells.height());
            return self.plan_with(cells, &mut anchors.into_iter().flatten());
        }
        if cells.width() != cells.height() {
            return self.plan_with(cells, &mut small_squares(cells).chain(cover(cells)));
        }
        // A square never needs a scan, but a large one is spared most comparisons if a part is rare.
        let mut parts = small_squares(cells).map(|part| (part, self.anchor_ranks(cells, part)));
        match parts.find(|(_, ranks)| ranks.len() <= 1) {
            Some((part, ranks)) => Plan::Check(part, ranks),
            None => Plan::Exact(self.square_ranks(cells)),
        }
    }

    fn plan_with(&self, cells: Matrix<'_, S>, anchors: &mut dyn Iterator<Item = Anchor>) -> Plan {
        let mut scan = ScanCost {
            matrices: self.documents(),
            pattern: cells,
            so_far: 0,
        };
        let check_cost = (cells.width() as u64 + ROW_COST) * cells.height() as u64;
        let mut best: Option<(Anchor, Range<usize>)> = None;
        let mut spent = 0;
        for anchor in anchors {
            // Counting on is worth no more than the checks that it could save, and a part of a scan.
            spent += SEARCH_COST + (anchor.side.pow(2) * S::WIDTH) as u64;
            let is_rare = |ranks: &Range<usize>| {
                let rejections = ranks.len().saturating_sub(1) as u64;
                rejections.saturating_mul(CANDIDATE_COST + check_cost) < spent / 2
            };
            let is_done = |(_, ranks): &(_, _)| is_rare(ranks) || !scan.exceeds(6 * spent);
            if best.as_ref().is_some_and(is_done) {
                break;
            }
            let ranks = self.anchor_ranks(cells, anchor);
            // An anchor at the corner can share checks between neighbouring ranks, so a later one
            // has to be clearly rarer.
            if (best.as_ref()).is_none_or(|(_, best)| ranks.len() <= best.len() / 2) {
                best = Some((anchor, ranks));
            }
        }
        let Some((anchor, ranks)) = best else {
            return Plan::Scan;
        };
        let candidates = ranks.len().saturating_sub(1) as u64;
        let is_linear = candidates.saturating_mul(check_cost) <= CHECK_BUDGET * self.len() as u64;
        if is_linear && scan.exceeds(candidates.saturating_mul(CANDIDATE_COST)) {
            Plan::Check(anchor, ranks)
        } else {
            Plan::Scan
        }
    }

    fn anchor_ranks(&self, cells: Matrix<'_, S>, Anchor { x, y, side }: Anchor) -> Range<usize> {
        let square = cells.crop(x, y, side, side);
        square.map_or(0..0, |square| self.square_ranks(square))
    }
}

/// The least cost of a scan, added up only as far as it is asked for: there may be many matrices.
struct ScanCost<'a, S: Symbol, I> {
    matrices: I,
    pattern: Matrix<'a, S>,
    so_far: u64,
}

impl<'a, S: Symbol, I: Iterator<Item = Matrix<'a, S>>> ScanCost<'_, S, I> {
    fn exceeds(&mut self, cost: u64) -> bool {
        /// Turning to another row or matrix.
        const TURN_COST: u64 = 256;
        while self.so_far < cost {
            let Some(matrix) = self.matrices.next() else {
                return false;
            };
            let (columns, rows) = matrix.places(self.pattern);
            let row = (columns * S::WIDTH) as u64 + TURN_COST;
            self.so_far = self.so_far.saturating_add(TURN_COST + row * rows as u64);
        }
        true
    }
}

/// The largest squares of a pattern, end to end: first those at its two ends, then those between.
fn cover<S: Symbol>(cells: Matrix<'_, S>) -> impl Iterator<Item = Anchor> + use<S> {
    let side = cells.width().min(cells.height());
    let (right, down) = (cells.width() - side, cells.height() - side);
    let between = (side..right + down).step_by(side.max(1));
    let offsets = [0, right + down].into_iter().chain(between);
    offsets.map(move |offset| Anchor {
        x: offset.min(right),
        y: offset.min(down),
        side,
    })
}

/// For a large pattern, small squares in its middle and at its corners.
fn small_squares<S: Symbol>(cells: Matrix<'_, S>) -> impl Iterator<Item = Anchor> + use<S> {
    let (width, height, side) = (cells.width(), cells.height(), SMALL_SIDE);
    let is_large = width.min(height) > 2 * side;
    let halves = [(1, 1), (0, 0), (2, 2), (2, 0), (0, 2)].into_iter();
    halves.filter(move |_| is_large).map(move |(x, y)| Anchor {
        x: (width - side) * x / 2,
        y: (height - side) * y / 2,
        side,
    })
}

/// The largest solid square that begins in each part of a pattern, largest first, in time linear
/// in the pattern. Without memory for one row of sides there are none.
fn solid_squares(
    wildcards: &BitSlice,
    width: usize,
    height: usize,
) -> [Option<Anchor>; PARTS * PARTS] {
    let mut best = [None; PARTS * PARTS];
    let Ok(mut sides): Result<Vec<usize>, _> = memory::zeroed(width + 1) else {
        return best;
    };
    let side_of = |anchor: &Option<Anchor>| anchor.map_or(0, |anchor| anchor.side);
    let (part_width, part_height) = (width.div_ceil(PARTS), height.div_ceil(PARTS));
    for (y, row) in wildcards.chunks(width).enumerate().rev() {
        let mut diagonal = 0;
        for (x, is_wildcard) in row.iter().by_vals().enumerate().rev() {
            let inner = diagonal.min(sides[x]).min(sides[x + 1]);
            let side = if is_wildcard { 0 } else { inner + 1 };
            diagonal = core::mem::replace(&mut sides[x], side);
            let best = &mut best[y / part_height * PARTS + x / part_width];
            if side > side_of(best) {
                *best = Some(Anchor { x, y, side });
            }
        }
    }
    best.sort_unstable_by_key(|anchor| Reverse(side_of(anchor)));
    best
}
