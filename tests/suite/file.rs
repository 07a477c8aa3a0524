//! An index as bytes and as a file.

use sufflet::{Alphabet, Documents, Error, Info, TextIndex};

fn sample() -> TextIndex<u32> {
    let mut documents = Documents::new().with_alphabet(Alphabet::Characters);
    documents.push("first", &[1, 2, u32::MAX, 1, 2]).unwrap();
    documents.push("", &[]).unwrap();
    documents.push(b"\xff\t", &[2, 1, 2]).unwrap();
    TextIndex::from_documents(&documents).unwrap()
}

#[test]
fn bytes_open_at_any_alignment_with_names_and_alphabet() {
    let built = sample();
    for shift in 0..8 {
        let bytes = [&vec![0; shift], built.as_bytes()].concat();
        let index = TextIndex::<u32, _>::from_bytes(&bytes[shift..]).unwrap();
        index.verify().unwrap();
        assert_eq!(
            (index.count(&[1, 2]), index.alphabet()),
            (3, Alphabet::Characters)
        );
        let names: Vec<_> = (0..)
            .map_while(|number| index.document_name(number))
            .collect();
        assert_eq!(names, [&b"first"[..], b"", b"\xff\t"]);
    }
}

#[test]
fn each_wrong_file_has_its_own_error() {
    let bytes = sample().into_inner();
    let open = |bytes: &[u8]| TextIndex::<u32, _>::from_bytes(bytes).unwrap_err();
    assert!(matches!(open(b""), Error::EmptyFile));
    assert!(matches!(open(b"plain text"), Error::NotAnIndex));
    assert!(matches!(
        open(&bytes[..bytes.len() - 1]),
        Error::Truncated { .. }
    ));
    let changed = |at: usize| [&bytes[..at], &[bytes[at] + 1], &bytes[at + 1..]].concat();
    assert!(matches!(
        open(&changed(8)),
        Error::NewerFormat { found: 2, .. }
    ));
    assert!(matches!(open(&changed(24)), Error::Damaged { .. }));
    let narrow = TextIndex::<u8, _>::from_bytes(&bytes).unwrap_err();
    assert_eq!(
        narrow.to_string(),
        "expected symbols of 8 bits, but found symbols of 32 bits"
    );
    assert!(
        Info::read(&changed(bytes.len() - 1))
            .unwrap()
            .verify()
            .is_err()
    );
}

#[cfg(feature = "mmap")]
#[test]
fn saving_over_a_mapped_index_does_not_disturb_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("index.sfx");
    sample().save(&path).unwrap();
    let old = TextIndex::<u32, _>::open(&path).unwrap();
    TextIndex::new(&[7u32]).unwrap().save(&path).unwrap();
    assert_eq!(old.as_bytes(), sample().as_bytes());
    assert_eq!(TextIndex::<u32, _>::open(&path).unwrap().len(), 1);
}

#[cfg(all(feature = "mmap", unix))]
#[test]
fn what_cannot_be_mapped_is_not_called_an_empty_file() {
    let open = |path: &std::path::Path| TextIndex::<u8, _>::open(path).unwrap_err();
    let empty = tempfile::NamedTempFile::new().unwrap();
    assert!(matches!(open(empty.path()), Error::EmptyFile));
    for path in ["/dev/zero", "/"] {
        assert!(matches!(open(path.as_ref()), Error::Io(_)));
    }
}

#[test]
fn indexes_can_be_shared_between_threads() {
    let index = sample();
    let count = std::thread::scope(|scope| scope.spawn(|| index.count(&[2])).join());
    assert_eq!(count.unwrap(), 4);
    assert_eq!(std::thread::spawn(move || index.len()).join().unwrap(), 8);
}
