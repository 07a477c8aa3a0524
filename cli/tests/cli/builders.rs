//! `--builder`.

use crate::support::Folder;

#[test]
fn every_builder_writes_the_same_file() {
    let folder = Folder::with_samples();
    folder.run("index plasmids.fa -o default.sfx").rows();
    for builder in ["sais", "ukkonen", "odd-even", "symmetry", "naive"] {
        let line = format!("index plasmids.fa --builder {builder} -o {builder}.sfx");
        folder.run(&line).rows();
        let file = folder.read(&format!("{builder}.sfx"));
        assert!(file == folder.read("default.sfx"), "{builder}");
    }
}

#[test]
fn the_naive_builder_refuses_a_long_text_and_names_another() {
    let folder = Folder::new();
    folder.write("long.txt", "ab".repeat(1_100_000));
    let run = folder.run("index long.txt --builder naive -o long.sfx");
    run.fails(&["naive", "2097152 symbols", "sais"]);
    assert!(!folder.path("long.sfx").exists());
}
