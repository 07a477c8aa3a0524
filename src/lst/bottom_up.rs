//! The bottom-up walk: each lcp-interval after its children, from one scan of the LCP values.
//!
//! A stack holds the intervals that have begun and not ended. A smaller LCP value ends those that
//! are deeper, and a larger one begins another. The child table is never read.

use alloc::vec::{Drain, Vec};
use core::iter::FusedIterator;

use super::{Node, Tree};

/// An lcp-interval whose end is not yet known.
#[derive(Clone, Copy, Debug)]
struct Begun {
    start: usize,
    depth: usize,
}

/// A walk that meets each inner node after those below it. See [`Node::bottom_up`].
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct BottomUp<'a, I> {
    /// The node at which the walk ends.
    top: Node<'a, I>,
    /// The deepest interval that has begun, until the walk is over.
    innermost: Option<Begun>,
    /// The intervals around it.
    outer: Vec<Begun>,
    /// The boundary that the scan has reached.
    rank: usize,
    /// The LCP at that boundary, with the start of the largest node known to end there.
    boundary: Begun,
}

/// The values of a node's children, from left to right. See [`Node::fold`].
///
/// ```
/// let index = sufflet::TextIndex::new(b"banana")?;
/// assert_eq!(index.root().fold(|_, children| children.len()), 3);
/// # Ok::<(), sufflet::Error>(())
/// ```
#[derive(Debug)]
pub struct ChildValues<'a, T>(Drain<'a, T>);

impl<T> Iterator for ChildValues<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> DoubleEndedIterator for ChildValues<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.0.next_back()
    }
}

impl<T> ExactSizeIterator for ChildValues<'_, T> {}

impl<T> FusedIterator for ChildValues<'_, T> {}

impl<'a, I: Tree> Node<'a, I> {
    /// The inner nodes at or below this one, each after its children and from left to right. The
    /// walk takes time linear in the leaves, and its memory grows with the tree's height.
    ///
    /// ```
    /// let index = sufflet::TextIndex::new(b"banana")?;
    /// let repeats: Vec<_> = index.root().bottom_up().map(|node| node.label().to_vec()).collect();
    /// assert_eq!(repeats, [&b"ana"[..], b"a", b"na", b""]);
    /// # Ok::<(), sufflet::Error>(())
    /// ```
    pub fn bottom_up(self) -> BottomUp<'a, I> {
        let (start, depth) = (self.start, self.depth);
        BottomUp {
            top: self,
            innermost: (!self.is_leaf()).then_some(Begun { start, depth }),
            outer: Vec::new(),
            rank: start,
            boundary: Begun { start, depth },
        }
    }

    /// Computes a value for each node at or below this one from those of its children, and returns
    /// this node's.
    ///
    /// `visit` meets every node after its children, from left to right, and gets their values in
    /// order. A leaf gets none. The cost is that of [`bottom_up`](Self::bottom_up).
    ///
    /// ```
    /// let index = sufflet::TextIndex::new(b"banana")?;
    /// let height = index.root().fold(|_, children| children.max().map_or(0, |below| below + 1));
    /// assert_eq!(height, 3);
    /// # Ok::<(), sufflet::Error>(())
    /// ```
    pub fn fold<T>(self, mut visit: impl FnMut(Self, ChildValues<'_, T>) -> T) -> T {
        let mut visit = |node, values: Drain<'_, T>| visit(node, ChildValues(values));
        // The subtrees that wait for their parents: the first rank and the value of each.
        let (mut starts, mut values) = (Vec::new(), Vec::new());
        let mut leaves = self.start;
        for node in self.bottom_up() {
            for rank in leaves..node.end {
                let value = visit(Self::leaf(self.tree, rank), values.drain(values.len()..));
                starts.push(rank);
                values.push(value);
            }
            leaves = node.end;
            if node == self {
                break;
            }
            let first = starts.iter().rposition(|&start| start == node.start);
            let first = first.unwrap_or_default();
            let value = visit(node, values.drain(first..));
            starts.truncate(first + 1);
            values.push(value);
        }
        visit(self, values.drain(..))
    }
}

impl<'a, I: Tree> Iterator for BottomUp<'a, I> {
    type Item = Node<'a, I>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut innermost = self.innermost?;
        while self.rank < self.top.end && innermost.depth <= self.boundary.depth {
            if innermost.depth < self.boundary.depth {
                self.outer.push(innermost);
                innermost = self.boundary;
            }
            self.boundary = Begun {
                start: self.rank,
                // Only past the last rank, or in a damaged index, is the LCP below the top's depth.
                depth: self.top.tree.shared_len(self.rank + 1).max(self.top.depth),
            };
            self.rank += 1;
        }
        self.innermost = self.outer.pop();
        self.boundary.start = innermost.start;
        let ranks = innermost.start..self.rank;
        Some(Node::inner(self.top.tree, ranks, innermost.depth))
    }
}

impl<I: Tree> FusedIterator for BottomUp<'_, I> {}
