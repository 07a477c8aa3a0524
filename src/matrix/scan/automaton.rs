//! Two-dimensional matching that reads each cell once, after Bird and Baker.
//!
//! An Aho-Corasick trie of the pattern's rows runs along each row of the matrix, and names the
//! pattern row that ends at each cell. The pattern is then a string of such names, which
//! Knuth-Morris-Pratt matches down each column. Both take O(1) amortized steps a cell; a step of the
//! trie is a binary search among one node's children.

use alloc::vec::Vec;

use crate::matrix::Matrix;
use crate::store::memory;
use crate::{Result, Symbol};

const ROOT: usize = 0;

/// Nodes are numbered level by level, so the children of one end where those of the next begin.
#[derive(Clone, Copy, Debug)]
struct Node<S> {
    cell: S,
    first_child: usize,
    /// The node of the longest proper suffix that is in the trie.
    fallback: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Automaton<S> {
    nodes: Vec<Node<S>>,
    width: usize,
    /// The leaf of each row of the pattern, which is that row's name.
    names: Vec<usize>,
    /// For each number of rows matched, how many still match when the pattern moves down.
    borders: Vec<usize>,
    /// For each column, how many rows of the pattern match, up to the row last read.
    matched: Vec<usize>,
}

impl<S: Symbol> Automaton<S> {
    /// The automaton of a pattern that has cells.
    pub fn new(pattern: Matrix<'_, S>) -> Result<Self> {
        let mut automaton = Self {
            nodes: Vec::new(),
            width: pattern.width(),
            names: memory::filled(pattern.height(), ROOT)?,
            borders: memory::zeroed(pattern.height() + 1)?,
            matched: Vec::new(),
        };
        automaton.grow_trie(pattern)?;
        automaton.link_trie();
        for rows in 1..pattern.height() {
            let (border, name) = (automaton.borders[rows], automaton.names[rows]);
            automaton.borders[rows + 1] = automaton.step_down(border, name);
        }
        Ok(automaton)
    }

    /// Forgets the rows read, for a matrix in which hits can begin in so many columns.
    pub fn restart(&mut self, columns: usize) -> Result<()> {
        self.matched = memory::zeroed(columns)?;
        Ok(())
    }

    /// Reads row `y`, which follows the row last read.
    pub fn read(&mut self, matrix: Matrix<'_, S>, y: usize) {
        let mut node = ROOT;
        // A cell that has led from the node back to itself, as in every long run of one colour.
        let mut idle = None;
        for (x, cell) in matrix.row(y).enumerate() {
            if idle != Some(cell) {
                let next = self.step_right(node, cell);
                idle = (next == node).then_some(cell);
                node = next;
            }
            if let Some(column) = (x + 1).checked_sub(self.width) {
                self.matched[column] = self.step_down(self.matched[column], node);
            }
        }
    }

    /// The first column from `from` on of a hit that ends in the row last read.
    #[inline]
    pub fn next_hit(&self, from: usize) -> Option<usize> {
        let mut columns = self.matched.get(from..)?.iter();
        Some(from + columns.position(|&rows| rows == self.names.len())?)
    }

    /// Adds one level for each column. `names` holds the node that each row has reached.
    fn grow_trie(&mut self, pattern: Matrix<'_, S>) -> Result<()> {
        let node = |cell| Node {
            cell,
            first_child: usize::MAX,
            fallback: ROOT,
        };
        let mut rows = memory::with_capacity(pattern.height())?;
        rows.extend(0..pattern.height());
        self.nodes.push(node(S::default()));
        for x in 0..pattern.width() {
            memory::reserve(&mut self.nodes, rows.len() + 1)?;
            let edge =
                |names: &[usize], y: usize| (names[y], pattern.get(x, y).unwrap_or_default());
            rows.sort_unstable_by_key(|&y| edge(&self.names, y));
            let mut last = None;
            for &y in &rows {
                let (parent, cell) = edge(&self.names, y);
                if last.replace((parent, cell)) != Some((parent, cell)) {
                    let child = self.nodes.len();
                    self.nodes[parent].first_child = self.nodes[parent].first_child.min(child);
                    self.nodes.push(node(cell));
                }
                self.names[y] = self.nodes.len() - 1;
            }
        }
        // One more node closes the children of the last. Leaves have an empty range.
        let end = self.nodes.len();
        self.nodes.push(node(S::default()));
        for node in &mut self.nodes {
            node.first_child = node.first_child.min(end);
        }
        Ok(())
    }

    fn link_trie(&mut self) {
        for parent in 1..self.nodes.len() - 1 {
            for child in self.nodes[parent].first_child..self.nodes[parent + 1].first_child {
                let (from, cell) = (self.nodes[parent].fallback, self.nodes[child].cell);
                self.nodes[child].fallback = self.step_right(from, cell);
            }
        }
    }

    #[inline]
    fn step_right(&self, mut node: usize, cell: S) -> usize {
        loop {
            let first = self.nodes[node].first_child;
            let children = &self.nodes[first..self.nodes[node + 1].first_child];
            match children.binary_search_by_key(&cell, |child| child.cell) {
                Ok(index) => return first + index,
                Err(_) if node == ROOT => return ROOT,
                Err(_) => node = self.nodes[node].fallback,
            }
        }
    }

    #[inline]
    fn step_down(&self, mut rows: usize, name: usize) -> usize {
        while self.names.get(rows) != Some(&name) {
            if rows == 0 {
                return 0;
            }
            rows = self.borders[rows];
        }
        rows + 1
    }
}
