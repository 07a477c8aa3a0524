//! REFINE (section 2.4): from the tree T(k + 1) of core names to T(k)₀, the tree of the same
//! suffixes in the names of the level below.
//!
//! Cores are named in sorted order and none is a prefix of another, so the leaves keep their order.
//! Two neighbours share their equal cores, and then part of the first two that differ: the common
//! prefix of two sibling edges never reaches past a core. That takes O(log* n) tuples a leaf.

use super::bulk;
use super::cores::Cores;
use super::names::Names;
use crate::sort::Arrays;
use crate::store::Word;

/// How many leaves ahead the names are fetched, and the cores ahead of those.
const AHEAD: usize = 12;

/// Measures the depths of `tree`, whose leaves are `cores`, in the `names` that those cover.
pub(super) fn refine<W: Word>(tree: &mut Arrays<W>, cores: &Cores<W>, names: &Names) {
    let order = &tree.order;
    bulk::update(&mut tree.lcp, |first, depths| {
        for (index, rank) in (first..first + depths.len()).enumerate() {
            if let Some(equal) = depths.get(index + 2 * AHEAD) {
                cores.prefetch(order[rank + 2 * AHEAD].get());
                cores.prefetch(order[rank + 2 * AHEAD].get() + equal.get());
                names.prefetch(cores.span(order[rank + AHEAD].get()).start);
            }
            if rank == 0 {
                continue;
            }
            let (left, right) = (order[rank - 1].get(), order[rank].get());
            let (equal, start) = (depths[index].get(), cores.span(left).start);
            depths[index] = W::new(if equal > 0 && cores.is_last(left + equal - 1) {
                cores.span(left + equal - 1).end - start
            } else {
                let (left, right) = (cores.span(left + equal), cores.span(right + equal));
                left.start - start + names.shared(left, right)
            });
        }
    });
}
