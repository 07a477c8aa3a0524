//! The text analyses, and the plain form in which their results are compared.

mod definitions;
mod edges;
mod strain;

use sufflet::analysis::Substring;
use sufflet::text::Hit;
use sufflet::{Symbol, TextIndex};

use crate::samples;

/// A document and an offset.
type Place = (usize, usize);

fn place(hit: Hit) -> Place {
    (hit.document, hit.offset)
}

fn index_of<S: Symbol>(texts: &[impl AsRef<[S]>]) -> TextIndex<S> {
    TextIndex::from_documents(&samples::documents(texts)).unwrap()
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items
}

/// A found string with all its places, once its other accessors are checked against those.
fn spelled<S: Symbol>(index: &TextIndex<S>, found: Substring<'_, S>) -> (Vec<S>, Vec<Place>) {
    let places = sorted(index.hits(found.ranks()).map(place));
    assert_eq!(
        (found.count(), place(found.first())),
        (places.len(), places[0])
    );
    (found.symbols().to_vec(), places)
}
