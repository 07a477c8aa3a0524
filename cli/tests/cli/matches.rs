//! `sufflet matches`.

use crate::support::Folder;

fn genomes() -> Folder {
    let folder = Folder::new();
    folder.write("t.fa", ">t1 x\nGATTACAGG\n>longer_name\nTTGATTACC\n");
    folder.write(
        "q.fa",
        ">q1 y\ncctgtaatc\n>e\nAAAA\n>q2\nGATTACTTCCTGTAGATTAC\n",
    );
    folder
}

#[test]
fn rows_come_by_query_strand_and_offset_from_a_file_and_from_its_index() {
    let rows = genomes().search("matches t.fa q.fa --min-len 5 --both-strands", "");
    let expected = [
        "q1 0 t1 0 9 -",
        "q1 3 longer_name 2 6 -",
        "q2 0 t1 0 6 +",
        "q2 0 longer_name 2 6 +",
        "q2 14 t1 0 6 +",
        "q2 14 longer_name 2 6 +",
        "q2 8 t1 3 6 -",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn each_kind_keeps_its_own_matches() {
    let folder = Folder::new();
    folder
        .write("t", "one,two;two.six")
        .write("q", "two-one+one=six");
    let rows = |kind| {
        folder
            .run(&format!("matches t q --min-len 3 --kind {kind}"))
            .rows()
    };
    assert_eq!(rows("mem").len(), 5);
    assert_eq!(rows("mam"), ["q 4 t 0 3 +", "q 8 t 0 3 +", "q 12 t 12 3 +"]);
    assert_eq!(rows("mum"), ["q 12 t 12 3 +"]);
}

#[test]
fn the_mummer_format_has_a_section_for_each_strand() {
    let run = genomes().run("matches t.fa q.fa --min-len 5 --both-strands --mummer");
    let expected = "\
> q1
> q1 Reverse
  t1                  1         9         9
  longer_name         3         9         6
> e
> e Reverse
> q2
  t1                  1         1         6
  longer_name         3         1         6
  t1                  1        15         6
  longer_name         3        15         6
> q2 Reverse
  t1                  4        14         6
";
    assert_eq!(run.stdout, expected);
}

#[test]
fn the_mummer_format_pairs_rna_with_rna() {
    let folder = Folder::new();
    folder
        .write("t.fa", ">t\nGAUUACAGG\n")
        .write("q.fa", ">q\nCCUGUAAUC\n");
    let run = folder.run("matches t.fa q.fa --min-len 5 --both-strands --mummer");
    assert!(
        run.stdout
            .split_whitespace()
            .eq("> q > q Reverse t 1 9 9".split(' ')),
        "{}",
        run.stdout
    );
}

#[test]
fn unknown_bases_match_without_acgt_only() {
    let folder = Folder::new();
    folder
        .write("t.fa", ">t\nACNNNNNGT\n")
        .write("q.fq", "@q\nttnnnnncc\n+\nIIIIIIIII\n");
    assert_eq!(
        folder.run("matches t.fa q.fq --min-len 5").rows(),
        ["q 2 t 2 5 +"]
    );
    assert!(
        folder
            .run("matches t.fa q.fq --min-len 5 --acgt")
            .rows()
            .is_empty()
    );
}

#[test]
fn a_limit_ends_a_search_whose_output_is_quadratic() {
    let folder = Folder::new();
    folder
        .write("t", "AAAAC".repeat(40_000))
        .write("q", "AAAAG".repeat(40_000));
    let rows = |flag| {
        folder
            .run(&format!("matches t q --min-len 4 --limit 2 {flag}"))
            .rows()
    };
    assert_eq!(rows(""), ["q 0 t 0 4 +", "q 0 t 5 4 +"]);
    assert_eq!(rows("--mummer").len(), 1 + 2);
}

#[test]
fn tokens_match_but_have_no_strands() {
    let folder = Folder::new();
    folder
        .write("t", [1, 1, 2, 2, 3, 3, 4, 4])
        .write("q", [9, 9, 2, 2, 3, 3]);
    assert_eq!(
        folder.search("matches t q --min-len 2", "--format u16"),
        ["q 1 t 1 2 +"]
    );
    folder
        .run("matches t q --format u16 --both-strands")
        .fails(&["t:", "tokens"]);
}

#[test]
fn impossible_requests_are_explained() {
    let folder = genomes();
    folder.write("grid.csv", "1,2\n3,4\n");
    folder.run("matches - -").fails(&["standard input"]);
    folder.run("matches t.fa missing.fa").fails(&["missing.fa"]);
    folder
        .run("matches grid.csv q.fa")
        .fails(&["grid.csv", "matrix"]);
    folder
        .run("matches t.fa grid.csv")
        .fails(&["grid.csv", "--query-format"]);
}
