//! FASTA and FASTQ.

use crate::support::{Folder, as_saved, gzip};

const FASTA: &str = ">r1 first\nGATTACA\nCC\n>r2\nTTGA\n>r3\n";
const FASTQ: &str = "@r1 first\nGATTACACC\n+\n@>+IIIIII\n@r2\nTTGA\n+r2\n>III\n@r3\n\n+\n\n";

#[test]
fn records_give_the_same_index_however_they_are_saved() {
    let folder = Folder::new();
    let index = |name: &str, content: &[u8]| {
        folder
            .write(name, content)
            .run(&format!("index {name} -o x.sfx"))
            .says(0, &["3 documents"]);
        folder.read("x.sfx")
    };
    let clean = index("a.fa", FASTA.as_bytes());
    let typed = [
        "\n\n>r1\tfirst\n\ngattaca  \ncc\t\n\n> r2 \nttGA\n>r3",
        ";comment\n>r1\n  1 GATTA CA\n  8 CC\n\u{feff}>r2\nTT\u{a0}GA\n>r3\n\x1a",
    ];
    for saved in as_saved(FASTA).into_iter().chain(typed.map(Vec::from)) {
        assert!(index("a.FASTA.gz", &saved) == clean, "{saved:?}");
    }
    let wrapped = "@r1\nGATTA\nCACC\n+\n@III\n@IIII\n\n@r2\nttga\n+\nIIII\n@r3\n+\n";
    for saved in as_saved(FASTQ).into_iter().chain([wrapped.into()]) {
        assert!(index("a.fq", &saved) == clean, "{saved:?}");
    }
    assert_eq!(
        folder.run("find x.sfx acacc CCTT ga").rows(),
        ["acacc r1 4", "ga r1 0", "ga r2 2"]
    );
}

#[test]
fn records_under_another_name_are_text_with_a_hint() {
    let folder = Folder::new();
    folder.write("reads.txt", FASTA).write("reads.dat", FASTQ);
    let run = folder.run("find reads.txt GATT");
    assert_eq!(
        run.says(0, &["--format fasta"]).rows(),
        ["GATT reads.txt 10"]
    );
    folder
        .run("find reads.txt ACACC")
        .says(1, &["--format fasta"]);
    folder
        .run("find reads.dat GATT")
        .says(0, &["--format fastq"]);
    folder.run("index reads.txt -o x.sfx").rows();
    folder.run("find x.sfx ACACC").says(1, &["--format fasta"]);
    folder
        .write("a.fa", FASTA)
        .run("find a.fa -f reads.txt")
        .says(0, &["--query-format fasta"]);
}

#[test]
fn repeated_identifiers_are_indexed_with_a_warning() {
    let folder = Folder::new();
    let run = folder
        .write("a.fa", ">r\nAC\n>r\nGAC\n")
        .run("find a.fa AC --json");
    assert_eq!(
        run.says(0, &["warning", "`r`"]).rows(),
        [0, 1].map(|n| format!(
            r#"{{"pattern":"AC","document":"r","document_number":{n},"offset":{n}}}"#
        ))
    );
}

#[test]
fn a_damaged_gzip_stream_is_never_indexed() {
    let folder = Folder::new();
    let whole = gzip(FASTA.repeat(3000));
    for len in [2, 9, whole.len() / 2, whole.len() - 1] {
        folder.write("a.fa.gz", &whole[..len]);
        folder
            .run("index a.fa.gz -o x.sfx")
            .fails(&["a.fa.gz", "cut short"]);
    }
    let mut changed = whole.clone();
    changed[whole.len() - 6] ^= 1;
    let followed = [&whole[..], b"and then some text"].concat();
    for (content, cause) in [(changed, "damaged"), (followed, "other data")] {
        let run = folder
            .write("a.fa.gz", content)
            .run("index a.fa.gz -o x.sfx");
        run.fails(&[cause]);
    }
    assert!(!folder.path("x.sfx").exists());
}

#[test]
fn a_bgzip_file_that_is_cut_between_members_is_refused() {
    let member = |content: &str| {
        let builder = flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0");
        let mut member = Vec::new();
        let mut encoder = builder.read(content.as_bytes(), flate2::Compression::fast());
        std::io::copy(&mut encoder, &mut member).unwrap();
        member
    };
    let (folder, members) = (Folder::new(), [">r\nGATT", "ACA\n", ""].map(member));
    folder.write("a.fa.gz", members.concat());
    assert_eq!(folder.run("count a.fa.gz TTAC").rows(), ["TTAC 1"]);
    folder.write("a.fa.gz", &members[0]);
    folder.run("count a.fa.gz TTAC").fails(&["end marker"]);
}

#[test]
fn broken_records_are_refused_by_line() {
    let folder = Folder::new();
    let cases: [(&str, &[&str]); 5] = [
        ("ACGT\n", &["line 1", "--format lines"]),
        (">a\nAC\nGT>b\nAC\n", &["line 3", "`>`"]),
        (">a\nAC\0\0\0\n", &["line 2"]),
        ("@a\nACGT\n+\nII", &["cut short"]),
        (
            "@a\nACGT\n+\nII\n@long\nAC\n+\nII\n",
            &["line 5", "quality"],
        ),
    ];
    for (content, words) in cases {
        folder
            .write("a.fa", content)
            .run("count a.fa A")
            .fails(words);
    }
}

#[test]
fn both_strands_are_searched_on_request() {
    let folder = Folder::new();
    folder
        .write("a.fa", ">a\nTGTAATCGAATTCGATTACA\n")
        .write("rna.fa", ">a\nGUUCA\n");
    folder.write(
        "p.fq",
        "@one\ngattaca\n+\nIIIIIII\n@own\nGAATTC\n+\nIIIIII\n",
    );
    assert_eq!(
        folder.search("find a.fa -f p.fq --both-strands", ""),
        ["one a 0 -", "one a 13 +", "own a 7 +", "own a 7 -"]
    );
    assert_eq!(
        folder.search("count a.fa -f p.fq --both-strands", ""),
        ["one 2", "own 2"]
    );
    assert_eq!(
        folder.search("find a.fa GATTACA --both-strands --limit 1", ""),
        ["GATTACA a 0 -"]
    );
    assert_eq!(
        folder.search("find rna.fa AAC --both-strands", ""),
        ["AAC a 0 -"]
    );
    folder
        .write("b.fa", ">b\nGGGA\n")
        .run("find b.fa TCCC")
        .says(1, &["--both-strands"]);
}
