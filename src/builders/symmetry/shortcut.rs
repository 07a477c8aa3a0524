//! The shortcuts of section 3, for alphabets so small that a table or a word holds many names.
//!
//! Both are taken only where their work is linear, and neither changes the tree.

use alloc::vec::Vec;
use core::ops::Range;

use super::bulk::{self, Scattered};
use super::cores::Cores;
use super::names::Names;
use crate::Result;
use crate::builders::steps;
use crate::store::{Word, memory};

/// The average length of a tail, in keys, up to which a level is skipped. DNA then skips two.
pub(super) const KEYS_A_TAIL: u64 = 9;

/// Section 3.1: labels the blocks `block(0..count)` of `below` through a table with a cell for
/// every possible block, and returns one block of each label. `None` if the table would have more
/// cells than there are blocks.
pub(super) fn label_by_table<W: Word>(
    below: &Names,
    count: usize,
    block: impl Fn(usize) -> Range<usize> + Send + Sync,
) -> Result<Option<(Names, Vec<W>)>> {
    // A short block is a number of up to three digits, none of them 0. Runs follow, by length.
    let base = below.distinct() + 1;
    let short = base.saturating_pow(3);
    if short > count {
        return Ok(None);
    }
    let longest = bulk::maximum(count, |id| block(id).len() as u64)? as usize;
    let cells = short.saturating_add(base.saturating_mul(longest + 1));
    if cells > count {
        return Ok(None);
    }
    let cell = |id: usize| match block(id) {
        run if run.len() > 3 => short + run.len() * base + below.get(run.start),
        block => block.fold(0, |cell, position| cell * base + below.get(position) + 1),
    };
    let cell_of: Vec<W> = bulk::tabulate(count, |id| W::new(cell(id)))?;
    // Any writer may win a cell, as on the paper's PRAM: they all have the same content.
    let winners = Scattered::new(cells, count, |ids| {
        ids.map(|id| (cell_of[id].get(), id + 1))
    })?;
    let used: Vec<W> = bulk::select(cells, |cell| winners.get(cell) != 0)?;
    let mut label_in: Vec<W> = memory::zeroed(cells)?;
    for (label, cell) in used.iter().enumerate() {
        label_in[cell.get()] = W::new(label);
    }
    let labels = Names::new(count, used.len(), |id| label_in[cell_of[id].get()].get())?;
    let example = |label: usize| W::new(winners.get(used[label].get()) - 1);
    Ok(Some((labels, bulk::tabulate(used.len(), example)?)))
}

/// Section 3.2: whether the tails that `cores` give to `names`, whose documents end at `ends`, are
/// at most `keys` words long on average. Then their tree can be refined to `names` in one step,
/// past the levels between. The bound on the tails bounds the cores too, and so all of that work.
pub(super) fn tails_are_short<W: Word>(
    cores: &Cores<W>,
    names: &Names,
    ends: &[usize],
    keys: u64,
) -> bool {
    steps::count(cores.len() + ends.len());
    let (mut total, mut position, mut core) = (0u64, 0, 0);
    let mut add_tails = |before: usize, end: usize| {
        let bound = ((before - position) as u64).saturating_mul((end - position) as u64);
        total = total.saturating_add(bound);
        position = before;
    };
    for &end in ends {
        while core < cores.len() && cores.span(core).start < end {
            if !cores.is_last(core) {
                add_tails(cores.span(core).start + 1, cores.span(core).end);
            }
            core += 1;
        }
        add_tails(end, end);
    }
    total <= (names.len() as u64).saturating_mul(keys * names.per_key() as u64)
}
