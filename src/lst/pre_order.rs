//! The top-down walk: each node before its children.

use alloc::vec::Vec;
use core::iter::FusedIterator;

use super::{Children, Node, Tree};

/// A walk that meets each node before its children. See [`Node::pre_order`].
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct PreOrder<'a, I> {
    first: Option<Node<'a, I>>,
    /// The node last returned, if its children come next.
    last: Option<Node<'a, I>>,
    /// The children still to come of each ancestor that has any.
    pending: Vec<Children<'a, I>>,
}

impl<'a, I: Tree> Node<'a, I> {
    /// This node and all below it, leaves included, each before its children and from left to
    /// right. Each takes O(log σ) time, and the walk's memory grows with the tree's height.
    ///
    /// ```
    /// let index = sufflet::TextIndex::new(b"banana")?;
    /// let (mut walk, mut labels) = (index.root().pre_order(), Vec::new());
    /// while let Some(node) = walk.next() {
    ///     if node.depth() >= 2 {
    ///         labels.push(node.label().to_vec());
    ///         walk.skip_subtree();
    ///     }
    /// }
    /// assert_eq!(labels, [&b"ana"[..], b"banana", b"na"]);
    /// # Ok::<(), sufflet::Error>(())
    /// ```
    pub fn pre_order(self) -> PreOrder<'a, I> {
        PreOrder {
            first: Some(self),
            last: None,
            pending: Vec::new(),
        }
    }
}

impl<I> PreOrder<'_, I> {
    /// Leaves out everything below the node that was returned last, in O(1) time.
    pub fn skip_subtree(&mut self) {
        self.last = None;
    }
}

impl<'a, I: Tree> Iterator for PreOrder<'a, I> {
    type Item = Node<'a, I>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(parent) = self.last.filter(|node| !node.is_leaf()) {
            self.pending.push(parent.children());
        }
        self.last = self.first.take().or_else(|| {
            let siblings = self.pending.last_mut()?;
            let node = siblings.next();
            if siblings.is_finished() {
                self.pending.pop();
            }
            node
        });
        self.last
    }
}

impl<I: Tree> FusedIterator for PreOrder<'_, I> {}
