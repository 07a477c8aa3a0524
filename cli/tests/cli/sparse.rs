//! `index --sparse`.

use crate::support::Folder;

#[test]
fn a_sparse_index_gives_the_rows_of_a_full_one() {
    let folder = Folder::new();
    folder.write("dna.fa", ">a\nACGTacgtACGTTTGA\n>b\nCGTACGTTT\n");
    folder.run("index dna.fa --sparse 4 -o dna.sfx").rows();
    for command in ["count", "find", "find --both-strands"] {
        let rows = |target| folder.run(&format!("{command} {target} cg TACG gtacgttt GACG"));
        assert_eq!(rows("dna.sfx").rows(), rows("dna.fa").rows());
    }
    assert_eq!(folder.run("count dna.sfx GTACGTTT").rows(), ["GTACGTTT 2"]);
    assert!(
        folder
            .run("info dna.sfx")
            .rows()
            .contains(&"kind sparse".into())
    );
    folder.run("verify dna.sfx").rows();
    for command in ["dump", "tree"] {
        let refused = folder.run(&format!("{command} dna.sfx"));
        refused.fails(&["dna.sfx", "without --sparse"]);
    }
}

#[test]
fn the_step_that_a_refusal_names_fits() {
    let folder = Folder::new();
    folder.write("text", "to be or not ".repeat(80_000));
    let line = "index text -o text.sfx --memory-limit 5M";
    let refused = folder.run(line);
    refused.fails(&["--sparse"]);
    let remedy = refused.stderr.rsplit('`').nth(1).unwrap();
    folder.run(&format!("{line} {remedy}")).rows();
}

#[test]
fn a_step_is_positive_and_only_for_the_default_build_of_a_text() {
    let folder = Folder::new();
    folder.write("text", "ab\nba\n");
    for flags in ["0", "2 --compact", "2 --format grid"] {
        let refused = folder.run(&format!("index text -o text.sfx --sparse {flags}"));
        refused.fails(&["--sparse"]);
    }
}
