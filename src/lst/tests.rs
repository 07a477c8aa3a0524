//! The steps that `child` takes, counted as the branch symbols that it reads.

use alloc::vec::Vec;
use core::cell::Cell;

use super::{ChildTable, Node, SortedStrings, Tree};
use crate::text::Layout;
use crate::{Documents, TextIndex};

struct Counted {
    index: TextIndex<u32>,
    steps: Cell<usize>,
}

impl Tree for Counted {
    type Symbol = u32;
}

impl SortedStrings<u32> for Counted {
    fn string_count(&self) -> usize {
        self.index.string_count()
    }

    fn string_len(&self, rank: usize) -> usize {
        self.index.string_len(rank)
    }

    fn shared_len(&self, rank: usize) -> usize {
        self.index.shared_len(rank)
    }

    fn symbol_at(&self, rank: usize, depth: usize) -> Option<u32> {
        self.index.symbol_at(rank, depth)
    }

    fn branch_symbol(&self, rank: usize, depth: usize) -> u32 {
        self.steps.update(|steps| steps + 1);
        self.index.branch_symbol(rank, depth)
    }

    fn child_table(&self) -> ChildTable<'_> {
        self.index.child_table()
    }
}

/// The most steps to look for each of `symbols` at the node with the label `[0]`, in either layout,
/// and how many of them are children there.
fn most_steps(documents: &Documents<'_, u32>, symbols: &[u32]) -> (usize, usize) {
    let (mut most, mut found) = (0, 0);
    for layout in [Layout::Fast, Layout::Compact] {
        let tree = Counted {
            index: TextIndex::builder()
                .layout(layout)
                .build(documents)
                .unwrap(),
            steps: Cell::new(0),
        };
        let node = Node::root(&tree).child(0).unwrap();
        assert_eq!(node.depth(), 1);
        for &symbol in symbols {
            tree.steps.set(0);
            found += usize::from(node.child(symbol).is_some());
            most = most.max(tree.steps.get());
        }
    }
    (most, found / 2)
}

#[test]
fn one_of_50_000_children_is_found_in_16_steps() {
    let text: Vec<u32> = (1..=50_000).flat_map(|symbol| [0, symbol]).collect();
    let symbols: Vec<u32> = (0..=50_001).collect();
    assert_eq!(most_steps(&text.into(), &symbols), (16, 50_000));
}

#[test]
fn documents_that_end_at_a_node_add_no_more_than_two_steps() {
    let mut documents = Documents::new();
    (0..50_000).for_each(|_| documents.push("", &[0]).unwrap());
    documents.push("", &[0, 5, 0, 7]).unwrap();
    assert_eq!(most_steps(&documents, &[0, 4, 5, 6, 7, 8]), (2, 2));
}
