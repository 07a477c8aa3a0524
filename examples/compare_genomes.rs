//! Compares two genomes by their maximal unique matches, and draws a dot plot of them.
//!
//! ```sh
//! cargo run --release --example compare_genomes -- corpora/ecoli-k12.fa corpora/ecoli-536.fa
//! ```
//!
//! Without arguments it compares a random genome with a mutated copy that has an inversion.

use std::error::Error;
use std::{env, fs};

use sufflet::alphabet::reverse_complement;
use sufflet::analysis::{Match, MatchKind, Matcher, Strand};
use sufflet::{Alphabet, Documents, TextIndex};

type Genome = Documents<'static, u8>;

const MIN_LEN: usize = 20;
const COLUMNS: usize = 72;
const ROWS: usize = 24;

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<String> = env::args().skip(1).collect();
    let (reference, query) = match &paths[..] {
        [] => simulate(),
        [reference, query] => (read_fasta(reference)?, read_fasta(query)?),
        _ => return Err("usage: compare_genomes [REFERENCE.fa QUERY.fa]".into()),
    };

    let index = TextIndex::from_documents(&reference)?;
    let matcher = Matcher::new(MIN_LEN)
        .kind(MatchKind::Unique)
        .both_strands(true)
        .acgt_only(true);
    let matches: Vec<Match> = matcher.find(&index, &query).collect::<Result<_, _>>()?;

    let reverse = matches
        .iter()
        .filter(|found| found.strand == Strand::Reverse)
        .count();
    println!(
        "{} unique matches, {reverse} of them on the reverse strand",
        matches.len()
    );
    if let Some(longest) = matches.iter().max_by_key(|found| found.len) {
        println!("the longest has {} bases", longest.len);
        plot(&matches, &reference, &query);
    }
    Ok(())
}

/// Prints how much of the query the matches cover, and where they lie: the reference runs to the
/// right and the query down, each with its records end to end.
fn plot(matches: &[Match], reference: &Genome, query: &Genome) {
    let (width, height) = (reference.symbols().len(), query.symbols().len());
    let (lefts, tops) = (record_starts(reference), record_starts(query));
    let mut covered = vec![false; height];
    let mut bases = [[[0; 2]; COLUMNS]; ROWS];
    for found in matches {
        let (left, top) = (
            lefts[found.document] + found.offset,
            tops[found.query] + found.query_offset,
        );
        let is_reverse = found.strand == Strand::Reverse;
        covered[top..top + found.len].fill(true);
        for step in 0..found.len {
            let x = left
                + if is_reverse {
                    found.len - 1 - step
                } else {
                    step
                };
            bases[(top + step) * ROWS / height][x * COLUMNS / width][usize::from(is_reverse)] += 1;
        }
    }
    let covered = covered.iter().filter(|&&is_covered| is_covered).count();
    println!(
        "they cover {:.1}% of the query\n",
        100.0 * covered as f64 / height as f64
    );

    let noise = height / ROWS / 50;
    for row in bases {
        let marks = row.map(|[forward, reverse]| match forward.max(reverse) {
            most if most <= noise => '.',
            most if most == forward => '\\',
            _ => '/',
        });
        println!("{}", String::from_iter(marks));
    }
}

fn record_starts(genome: &Genome) -> Vec<usize> {
    let records = (0..).map_while(|record| genome.get(record));
    (records.scan(0, |start, record| {
        Some(std::mem::replace(start, *start + record.len()))
    }))
    .collect()
}

fn read_fasta(path: &str) -> Result<Genome, Box<dyn Error>> {
    let mut genome = Documents::new().with_alphabet(Alphabet::Sequence);
    let text = fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    for line in text.lines() {
        match line.strip_prefix('>') {
            Some(name) => genome.push(name, &[])?,
            None => genome.extend_last(line.trim().as_bytes())?,
        }
    }
    Ok(genome)
}

fn simulate() -> (Genome, Genome) {
    let mut rng = fastrand::Rng::with_seed(1);
    let reference: Vec<u8> = (0..300_000).map(|_| b"ACGT"[rng.usize(..4)]).collect();
    let mut query = reference.clone();
    query[100_000..200_000].copy_from_slice(&reverse_complement(&reference[100_000..200_000]));
    for _ in 0..6_000 {
        query[rng.usize(..reference.len())] = b"ACGT"[rng.usize(..4)];
    }
    (reference.into(), query.into())
}
