//! Time and peak memory of each builder, from the documents to the finished index.
//!
//! The peer is MUMmer 3.23 with a query of a few bases. That is the time of its suffix tree alone,
//! from which it derives no arrays.

use std::cell::{Cell, LazyCell};
use std::io::Write;
use std::process::Command;

use sufflet::text::Algorithm;
use sufflet::{Documents, OnlineIndex, TextIndex};

use crate::support::{Comparison, Suite, corpora, heap, on_threads};

/// The most symbols that the naive builder takes.
const PREFIX: usize = 2 << 20;

type Text = Documents<'static, u8>;

pub fn run(suite: &mut Suite) {
    let genome = LazyCell::new(|| corpora::text("ecoli-k12"));
    let mut comparison = suite.compare("builders/ecoli-k12", "symbol");
    linear_builders(&mut comparison, &|| &genome);
    mummer(&mut comparison, &|| &genome);
    drop(comparison);

    for name in corpora::TEXTS {
        let text = LazyCell::new(|| prefix(&corpora::text(name)));
        let mut comparison = suite.compare(format!("builders/{name}-2MiB"), "symbol");
        linear_builders(&mut comparison, &|| &text);
        measure(
            &mut comparison,
            "naive",
            1,
            &|| &text,
            &by(Algorithm::Naive),
        );
    }
}

fn linear_builders<'a>(comparison: &mut Comparison<'_>, text: &dyn Fn() -> &'a Text) {
    for (method, threads, algorithm) in [
        ("sais", 1, Algorithm::Sais),
        ("ukkonen", 1, Algorithm::Ukkonen),
        ("odd-even", 1, Algorithm::OddEven),
        ("symmetry-1-thread", 1, Algorithm::SymmetryBreaking),
        ("symmetry-2-threads", 2, Algorithm::SymmetryBreaking),
    ] {
        measure(comparison, method, threads, text, &by(algorithm));
    }
    measure(comparison, "online", 1, text, &push_and_freeze);
}

/// Times a build. One more run, untimed, counts the most heap bytes that it holds at once.
fn measure<'a>(
    comparison: &mut Comparison<'_>,
    method: &str,
    threads: usize,
    text: &dyn Fn() -> &'a Text,
    build: &(dyn Fn(&Text) -> TextIndex<u8> + Sync),
) {
    let peak = Cell::new(None);
    let prepare = || {
        let text = text();
        let (index, usage) = heap::measure_on(threads, || build(text));
        peak.set(Some(usage.peak_bytes as f64 / index.len() as f64));
        text
    };
    comparison.ours(method, prepare, |text| {
        on_threads(threads, || build(text).len())
    });
    if let Some(peak) = peak.get() {
        comparison.note(format!("{method}: peak {peak:.1} bytes a symbol"));
    }
}

fn by(algorithm: Algorithm) -> impl Fn(&Text) -> TextIndex<u8> {
    let builder = TextIndex::builder().algorithm(algorithm);
    move |text| builder.build(text).expect("memory for the build")
}

fn push_and_freeze(text: &Text) -> TextIndex<u8> {
    let mut online = OnlineIndex::new();
    for document in (0..text.len()).filter_map(|document| text.get(document)) {
        online.extend(document).expect("memory for the tree");
        online.finish_document().expect("memory for the tree");
    }
    online.freeze().expect("memory for the index")
}

fn mummer<'a>(comparison: &mut Comparison<'_>, genome: &dyn Fn() -> &'a Text) {
    if Command::new("mummer").arg("-h").output().is_err() {
        return comparison.note("mummer is not installed".into());
    }
    let prepare = || {
        let mut query = tempfile::NamedTempFile::new().expect("a temporary file");
        writeln!(query, ">query\nGATTACA").expect("a temporary file");
        (query, genome().symbols().len())
    };
    comparison.peer("mummer", prepare, |(query, len)| {
        let mut command = Command::new("mummer");
        command.arg(corpora::path("ecoli-k12.fa")).arg(query.path());
        assert!(command.output().expect("mummer runs").status.success());
        *len
    });
}

/// The documents up to the first [`PREFIX`] symbols.
fn prefix(whole: &Text) -> Text {
    let mut prefix = Documents::new();
    while prefix.symbols().len() < PREFIX {
        let document = whole.get(prefix.len()).expect("a long enough corpus");
        let len = document.len().min(PREFIX - prefix.symbols().len());
        (prefix.push("", &document[..len])).expect("memory for the corpus");
    }
    prefix
}
