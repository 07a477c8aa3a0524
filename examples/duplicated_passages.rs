//! Finds the passages that stand in more than one of the text files below a folder.
//!
//! ```sh
//! cargo run --release --example duplicated_passages -- FOLDER [LEAST_BYTES]
//! ```

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs, io};

use sufflet::analysis::{Substring, common_substrings};
use sufflet::text::Hit;
use sufflet::{Documents, TextIndex};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let folder = arguments
        .next()
        .ok_or("usage: duplicated_passages FOLDER [LEAST_BYTES]")?;
    let min_len = arguments.next().map_or(Ok(200), |number| number.parse())?;

    let index = TextIndex::from_documents(&read_texts(folder.into())?)?;
    for passage in passages(&index, min_len)? {
        let text = String::from_utf8_lossy(passage.symbols().as_bytes());
        let opening: String = text.trim_start().chars().take(60).collect();
        println!("{} bytes: {opening:?}", passage.symbols().len());
        for hit in occurrences(&index, &passage) {
            let name = index.document_name(hit.document).unwrap_or_default();
            println!(
                "    {}:{}",
                String::from_utf8_lossy(name),
                line(&index, hit)
            );
        }
    }
    Ok(())
}

/// Each UTF-8 file below `folder` as a document, named by its path. Links are not followed.
fn read_texts(folder: PathBuf) -> Result<Documents<'static, u8>, Box<dyn Error>> {
    let (mut folders, mut files) = (vec![folder], Vec::new());
    while let Some(folder) = folders.pop() {
        let named = |error: io::Error| format!("{}: {error}", folder.display());
        for entry in fs::read_dir(&folder).map_err(named)? {
            let entry = entry?;
            match entry.file_type()? {
                kind if kind.is_dir() => folders.push(entry.path()),
                kind if kind.is_file() => files.push(entry.path()),
                _ => {}
            }
        }
    }
    files.sort();
    let mut documents = Documents::new();
    for path in files {
        match fs::read_to_string(&path) {
            Ok(text) => documents.push(path.display().to_string(), text.as_bytes())?,
            Err(error) => eprintln!("skipping {}: {error}", path.display()),
        }
    }
    Ok(documents)
}

/// The shared passages, longest first. A part of a longer one is left out, unless it also stands
/// somewhere that no longer one covers.
fn passages(index: &TextIndex<u8>, min_len: usize) -> sufflet::Result<Vec<Substring<'_, u8>>> {
    let mut passages: Vec<_> = common_substrings(index, 2, min_len)?
        .map(|common| common.substring)
        .collect();
    passages.sort_by_key(|passage| (Reverse(passage.symbols().len()), passage.first()));

    // The stretches reported so far, from start to end. None lies within another, so of those that
    // start before a position, the last reaches furthest.
    let mut covered = BTreeMap::<Hit, usize>::new();
    passages.retain(|passage| {
        let before = covered.len();
        for hit in occurrences(index, passage) {
            let end = hit.offset + passage.symbols().len();
            let last = covered.range(..=hit).next_back();
            if !last.is_some_and(|(start, &reach)| start.document == hit.document && reach >= end) {
                covered.insert(hit, end);
            }
        }
        covered.len() > before
    });
    Ok(passages)
}

fn occurrences(index: &TextIndex<u8>, passage: &Substring<'_, u8>) -> Vec<Hit> {
    let mut hits: Vec<_> = index.hits(passage.ranks()).collect();
    hits.sort();
    hits
}

fn line(index: &TextIndex<u8>, hit: Hit) -> usize {
    let before = index
        .document(hit.document)
        .map(|text| text.slice(..hit.offset));
    1 + before.map_or(0, |text| text.iter().filter(|&byte| byte == b'\n').count())
}

#[test]
fn a_part_of_a_passage_is_listed_only_where_it_adds_a_place() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    fs::create_dir(folder.path().join("drafts"))?;
    fs::write(folder.path().join("a"), "1\nthe quick fox, the quick dog.")?;
    fs::write(
        folder.path().join("b"),
        b"\xff the quick fox, the quick dog.",
    )?;
    fs::write(
        folder.path().join("drafts/c"),
        "2the quick fox, the quick dog!",
    )?;
    fs::write(folder.path().join("e"), "(quick fox)")?;
    let index = TextIndex::from_documents(&read_texts(folder.path().into())?)?;
    let found = passages(&index, 8)?;
    let texts: Vec<_> = found
        .iter()
        .map(|passage| passage.symbols().as_bytes())
        .collect();
    assert_eq!(texts, [&b"the quick fox, the quick dog"[..], b"quick fox"]);
    assert_eq!(line(&index, found[0].first()), 2);
    Ok(())
}
