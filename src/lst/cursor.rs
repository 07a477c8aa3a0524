//! A point in the tree that moves down by one symbol at a time.

use super::{Node, Tree};

/// A string that occurs in an index, as a point on the edge into a node.
///
/// ```
/// let index = sufflet::TextIndex::new(b"mississippi")?;
/// let mut cursor = index.cursor();
/// assert!(cursor.push(b's') && cursor.push(b's'));
/// assert!(!cursor.push(b's'));
/// assert_eq!((cursor.depth(), cursor.count()), (2, 2));
/// assert_eq!(cursor.node().label(), b"ssi");
/// # Ok::<(), sufflet::Error>(())
/// ```
#[derive(Debug)]
pub struct Cursor<'a, I> {
    node: Node<'a, I>,
    depth: usize,
}

impl<'a, I: Tree> Node<'a, I> {
    /// A cursor at this node, which has taken the node's label.
    #[inline]
    pub fn cursor(self) -> Cursor<'a, I> {
        Cursor::new(self, self.depth())
    }
}

impl<'a, I: Tree> Cursor<'a, I> {
    /// The point at `depth` on the edge into `node`.
    #[inline]
    pub(crate) fn new(node: Node<'a, I>, depth: usize) -> Self {
        Self { node, depth }
    }

    /// Takes one more symbol if the longer string occurs, and says whether it does. If not, the
    /// cursor stays where it is. Takes O(log σ) time at a node, and O(1) within an edge.
    #[inline]
    pub fn push(&mut self, symbol: I::Symbol) -> bool {
        let below = if self.depth == self.node.depth {
            self.node.child(symbol)
        } else {
            let symbol = self.node.tree.stored_symbol(symbol);
            (self.node.symbol(self.depth) == Some(symbol)).then_some(self.node)
        };
        if let Some(node) = below {
            *self = Self::new(node, self.depth + 1);
        }
        below.is_some()
    }

    /// The number of symbols taken.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// How often the string occurs.
    #[inline]
    pub fn count(&self) -> usize {
        self.node.count()
    }

    /// The highest node whose label begins with the string. Its leaves are the occurrences.
    #[inline]
    pub fn node(&self) -> Node<'a, I> {
        self.node
    }
}

impl<I> Clone for Cursor<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I> Copy for Cursor<'_, I> {}
