//! Maximal repeated pairs, in time linear in the text plus the output (Gusfield's method).
//!
//! Two leaves under different children of a node differ right after its label. They are a maximal
//! pair if the symbols before them differ too. So each subtree keeps its leaves in linked lists,
//! one for each preceding symbol, and a node pairs every list of a child with the lists of other
//! symbols from the children before. Meeting a lists with b lists takes a * b steps and gives at
//! least a * b - min(a, b) pairs, so the size of the alphabet does not enter the cost.

use alloc::vec::Vec;
use core::iter;

use super::substring::preceding;
use super::walk::{Child, Walk};
use crate::text::Hit;
use crate::{Symbol, TextIndex};

/// Two occurrences of a string that cannot both be extended, to the left or to the right.
///
/// [`maximal_pairs`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pair {
    /// The length of the string.
    pub len: usize,
    /// The earlier occurrence.
    pub first: Hit,
    /// The later occurrence, which may overlap the earlier.
    pub second: Hit,
}

/// Every maximal pair of at least `min_len` symbols, once, within a document or between two.
///
/// Pairs come in the order of their strings in [`TextIndex::bottom_up`]. They can be quadratically
/// many, but the first z take O(n + z) time, and memory that does not grow with z.
///
/// ```
/// let index = sufflet::TextIndex::new(b"xabcyabcz")?;
/// let pairs: Vec<_> = sufflet::analysis::maximal_pairs(&index, 2)
///     .map(|pair| (pair.len, pair.first.offset, pair.second.offset))
///     .collect();
/// assert_eq!(pairs, [(3, 1, 5)]);
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn maximal_pairs<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
    min_len: usize,
) -> impl Iterator<Item = Pair> {
    let mut walk = Walk::new(index.root(), min_len);
    let mut lists = Lists::default();
    // The lists of the subtrees that wait in the walk, whose values say how many each has.
    let mut waiting = Vec::new();
    let mut node_depth = None;
    iter::from_fn(move || {
        loop {
            let Some(len) = node_depth else {
                node_depth = Some(walk.next_node()?.depth());
                if walk.is_fresh() {
                    waiting.clear();
                    lists.leaves.clear();
                }
                continue;
            };
            if let Some((a, b)) = lists.next_pair() {
                let (first, second) = (a.min(b), a.max(b));
                return Some(Pair { len, first, second });
            }
            lists.join();
            match walk.next_child() {
                Some(Child::Leaf(rank)) => {
                    let hit = index.locate(rank)?;
                    lists.add_leaf(hit, preceding(index, hit));
                }
                Some(Child::Inner(count)) => {
                    lists.child.extend(waiting.drain(waiting.len() - count..));
                }
                None => {
                    walk.finish(lists.joined.len());
                    waiting.append(&mut lists.joined);
                    node_depth = None;
                }
            }
        }
    })
}

/// The link after the last leaf of a list.
const END: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Leaf {
    hit: Hit,
    next: usize,
}

/// The leaves of a subtree that one symbol precedes, or that start their documents.
#[derive(Clone, Copy)]
struct List<S> {
    preceding: Option<S>,
    head: usize,
    tail: usize,
}

/// The lists at one node, and how far the pairing of one child with those before it has come.
#[derive(Default)]
struct Lists<S> {
    leaves: Vec<Leaf>,
    /// The lists of the children that are already paired with each other.
    joined: Vec<List<S>>,
    child: Vec<List<S>>,
    /// The next two lists to pair, in `joined` and in `child`.
    next_lists: (usize, usize),
    /// The next two leaves to pair, and the head of the second one's list.
    next_leaves: Option<(usize, usize, usize)>,
}

impl<S: Symbol> Lists<S> {
    fn add_leaf(&mut self, hit: Hit, preceding: Option<S>) {
        let (head, tail) = (self.leaves.len(), self.leaves.len());
        self.leaves.push(Leaf { hit, next: END });
        self.child.push(List {
            preceding,
            head,
            tail,
        });
    }

    #[inline]
    fn next_pair(&mut self) -> Option<(Hit, Hit)> {
        let (ours, theirs, head) = self.next_leaves.or_else(|| self.start_next_lists())?;
        let (a, b) = (self.leaves[ours], self.leaves[theirs]);
        self.next_leaves = match (a.next, b.next) {
            (END, END) => None,
            (next, END) => Some((next, head, head)),
            (_, next) => Some((ours, next, head)),
        };
        Some((a.hit, b.hit))
    }

    fn start_next_lists(&mut self) -> Option<(usize, usize, usize)> {
        loop {
            let (ours, theirs) = self.next_lists;
            let (a, b) = (self.joined.get(ours)?, self.child.get(theirs)?);
            let wraps = theirs + 1 == self.child.len();
            self.next_lists = if wraps {
                (ours + 1, 0)
            } else {
                (ours, theirs + 1)
            };
            if a.preceding.is_none() || a.preceding != b.preceding {
                return Some((a.head, b.head, b.head));
            }
        }
    }

    /// Moves the child's lists in with the others.
    fn join(&mut self) {
        let before = self.joined.len();
        for list in self.child.drain(..) {
            let mut earlier = self.joined[..before].iter_mut();
            match earlier.find(|other| other.preceding == list.preceding) {
                Some(other) => {
                    self.leaves[other.tail].next = list.head;
                    other.tail = list.tail;
                }
                None => self.joined.push(list),
            }
        }
        self.next_lists = (0, 0);
    }
}
