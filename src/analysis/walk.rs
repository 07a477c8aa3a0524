//! A bottom-up walk over the nodes of some least depth, which hands each its children's values.
//!
//! Unlike `Node::fold` it can pause after any child, so that an analysis can be a lazy iterator,
//! and it never touches a leaf whose parent is too shallow, which in most texts is nearly all.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tree::{BottomUp, Node, Tree};

pub(super) enum Child<T> {
    /// A leaf, by its rank.
    Leaf(usize),
    /// An inner node, by the value that it was finished with.
    Inner(T),
}

/// For each node from `next_node`, call `next_child` until it gives `None`, and then `finish`.
pub(super) struct Walk<'a, I, T> {
    nodes: BottomUp<'a, I>,
    min_depth: usize,
    /// The finished subtrees that wait for their parents, from left to right.
    waiting: Vec<(Range<usize>, T)>,
    ranks: Range<usize>,
    /// The end of the current node's children that are yet to be handed out.
    rank: usize,
    /// No node to come has a rank below this.
    floor: usize,
}

impl<'a, I: Tree, T> Walk<'a, I, T> {
    /// Walks the nodes of at least `min_depth`. The root is never one of them.
    pub fn new(root: Node<'a, I>, min_depth: usize) -> Self {
        Self {
            nodes: root.bottom_up(),
            min_depth: min_depth.max(1),
            waiting: Vec::new(),
            ranks: 0..0,
            rank: 0,
            floor: 0,
        }
    }

    /// Skips more nodes from now on.
    pub fn deepen(&mut self, min_depth: usize) {
        self.min_depth = self.min_depth.max(min_depth);
    }

    /// A rank below which no node to come reaches, so that data on those ranks can be dropped.
    pub fn floor(&self) -> usize {
        self.floor
    }

    /// Whether no value of an earlier node is still to be handed out.
    pub fn is_fresh(&self) -> bool {
        self.waiting.is_empty()
    }

    #[inline]
    pub fn next_node(&mut self) -> Option<Node<'a, I>> {
        for node in &mut self.nodes {
            if node.depth() >= self.min_depth {
                self.ranks = node.ranks();
                self.rank = self.ranks.end;
                return Some(node);
            }
            // All that waits has this node or one of its ancestors as its parent.
            self.waiting.clear();
            self.floor = node.ranks().end;
        }
        None
    }

    /// The current node's children, from right to left.
    #[inline]
    pub fn next_child(&mut self) -> Option<Child<T>> {
        if self.rank <= self.ranks.start {
            return None;
        }
        if let Some((ranks, value)) = self.waiting.pop_if(|(ranks, _)| ranks.end == self.rank) {
            self.rank = ranks.start;
            return Some(Child::Inner(value));
        }
        self.rank -= 1;
        Some(Child::Leaf(self.rank))
    }

    #[inline]
    pub fn finish(&mut self, value: T) {
        self.waiting.push((self.ranks.clone(), value));
    }
}
