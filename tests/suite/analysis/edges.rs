//! The small inputs that break tools of this kind.

use sufflet::analysis;

use super::{Place, index_of, spelled};

fn common(texts: &[&[u8]], min_len: usize) -> Vec<(Vec<u8>, Vec<Place>)> {
    let index = index_of(texts);
    let found = analysis::common_substrings(&index, texts.len(), min_len).unwrap();
    found
        .map(|common| spelled(&index, common.substring))
        .collect()
}

#[test]
fn documents_of_every_byte_value_share_one_substring() {
    let bytes = Vec::from_iter(0..=u8::MAX);
    assert_eq!(
        common(&[&bytes, &bytes], 1),
        [(bytes.clone(), vec![(0, 0), (1, 0)])]
    );
}

#[test]
fn no_separator_enters_a_common_substring() {
    assert_eq!(
        common(&[b"hello1", b"hello2"], 2),
        [(b"hello".to_vec(), vec![(0, 0), (1, 0)])]
    );
}

#[test]
fn a_repeat_may_touch_the_edges_of_documents() {
    let index = index_of(&["GATC", "TTGAT"]);
    let found = analysis::maximal_repeats(&index, 3).map(|repeat| spelled(&index, repeat));
    assert_eq!(
        Vec::from_iter(found),
        [(b"GAT".to_vec(), vec![(0, 0), (1, 2)])]
    );
}

#[test]
fn contained_repeats_are_not_supermaximal() {
    let index = index_of(&["xabcdyabcdz"]);
    let found = analysis::supermaximal_repeats(&index, 2).map(|repeat| spelled(&index, repeat));
    assert_eq!(
        Vec::from_iter(found),
        [(b"abcd".to_vec(), vec![(0, 1), (0, 6)])]
    );
}

#[test]
fn documents_may_outnumber_the_byte_values() {
    let places = Vec::from_iter((0..300).map(|document| (document, 0)));
    assert_eq!(common(&[&b"ab"[..]; 300], 1), [(b"ab".to_vec(), places)]);
    let index = index_of(&["ab"; 300]);
    assert_eq!(analysis::maximal_pairs(&index, 1).count(), 300 * 299 / 2);
    assert_eq!(analysis::following_symbols(&index, b"ab").count(), 0);
}

#[test]
fn the_empty_kmer_occurs_everywhere() {
    let index = index_of(&["ab", "", "c"]);
    assert_eq!(
        Vec::from_iter(analysis::kmers(&index, 0).map(|kmer| kmer.count())),
        [3]
    );
}
