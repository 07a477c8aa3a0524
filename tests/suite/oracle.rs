//! A text's suffix tree by brute force, plain enough to be obviously right.

use std::ops::Range;

use sufflet::Symbol;
use sufflet::text::Hit;

/// The sorted suffixes of a list of documents.
pub struct Oracle<'a, S> {
    pub suffixes: Vec<(&'a [S], Hit)>,
}

/// A node, as its ranks, its depth, and whether it is a leaf.
pub type PlainNode = (Range<usize>, usize, bool);

impl<'a, S: Symbol> Oracle<'a, S> {
    pub fn new(documents: &'a [Vec<S>]) -> Self {
        let mut suffixes = Vec::new();
        for (number, document) in documents.iter().enumerate() {
            let suffix = |offset| (&document[offset..], Hit::new(number, offset));
            suffixes.extend((0..document.len()).map(suffix));
        }
        suffixes.sort();
        Self { suffixes }
    }

    /// What the suffixes at two ranks share.
    pub fn shared(&self, first: usize, second: usize) -> usize {
        let pairs = self.suffixes[first].0.iter().zip(self.suffixes[second].0);
        pairs.take_while(|(a, b)| a == b).count()
    }

    pub fn lcp(&self, rank: usize) -> usize {
        rank.checked_sub(1)
            .map_or(0, |before| self.shared(before, rank))
    }

    /// The places where a pattern occurs, in rank order.
    pub fn find(&self, pattern: &[S]) -> Vec<Hit> {
        let matches = self
            .suffixes
            .iter()
            .filter(|suffix| suffix.0.starts_with(pattern));
        matches.map(|suffix| suffix.1).collect()
    }

    /// The children of an inner node: each suffix that ends there, and each group with one symbol.
    pub fn children(&self, ranks: Range<usize>, depth: usize) -> Vec<PlainNode> {
        let symbol = |rank: usize| self.suffixes[rank].0.get(depth);
        let ranks: Vec<usize> = ranks.collect();
        let groups = ranks.chunk_by(|&a, &b| symbol(a).is_some() && symbol(a) == symbol(b));
        let node = |group: &[usize]| {
            let (first, last) = (group[0], group[group.len() - 1]);
            (first..last + 1, self.shared(first, last), first == last)
        };
        groups.map(node).collect()
    }

    /// Every node, each before its children.
    pub fn pre_order(&self) -> Vec<PlainNode> {
        let (mut nodes, mut pending) = (Vec::new(), vec![(0..self.suffixes.len(), 0, false)]);
        while let Some((ranks, depth, is_leaf)) = pending.pop() {
            if !is_leaf {
                pending.extend(self.children(ranks.clone(), depth).into_iter().rev());
            }
            nodes.push((ranks, depth, is_leaf));
        }
        nodes
    }

    /// Every node, each after its children.
    pub fn post_order(&self) -> Vec<PlainNode> {
        let mut nodes = self.pre_order();
        nodes.reverse();
        nodes.sort_by_key(|node| node.0.end);
        nodes
    }
}
