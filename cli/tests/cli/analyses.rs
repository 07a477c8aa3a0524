//! `repeats` on a text, `common`, `palindromes`, `unique` and `lz`.

use crate::support::Folder;

const COMMANDS: [&str; 8] = [
    "repeats t --min-len 1",
    "repeats t --min-len 1 --positions",
    "repeats t --min-len 1 --kind pairs",
    "repeats t --min-len 1 --kind tandem",
    "common t --min-len 1 --min-docs 2",
    "palindromes t --min-len 2",
    "unique t",
    "lz t",
];

/// The rows of a command on the file `t`, which must be the same from its index.
#[track_caller]
fn rows(text: impl AsRef<[u8]>, line: &str) -> Vec<String> {
    Folder::new().write("t", text).search(line, "")
}

#[test]
fn repeats_come_longest_first_and_then_by_position() {
    let text = "zy1ab2abc3zy4abc";
    assert_eq!(
        rows(text, "repeats t --min-len 2"),
        ["3 2 t 6 abc", "2 2 t 0 zy", "2 3 t 3 ab"]
    );
    assert_eq!(
        rows(text, "repeats t --min-len 2 --kind supermaximal"),
        ["3 2 t 6 abc", "2 2 t 0 zy"]
    );
    assert_eq!(
        rows(text, "repeats t --min-len 2 --positions"),
        [
            "3 2 t 6 abc",
            "3 2 t 13 abc",
            "2 2 t 0 zy",
            "2 3 t 3 ab",
            "2 3 t 6 ab",
            "2 2 t 10 zy",
            "2 3 t 13 ab"
        ]
    );
}

#[test]
fn pairs_and_runs_have_their_own_columns() {
    assert_eq!(
        rows("xabcdyabcdz", "repeats t --kind pairs --min-len 2 --header"),
        ["length document offset document2 offset2", "4 t 1 t 6"]
    );
    assert_eq!(
        rows(
            "mississippi",
            "repeats t --kind tandem --min-len 2 --header"
        ),
        [
            "length period document offset",
            "7 3 t 1",
            "2 1 t 2",
            "2 1 t 5",
            "2 1 t 8"
        ]
    );
}

#[test]
fn common_asks_for_all_documents_unless_told_otherwise() {
    let folder = Folder::new();
    folder
        .write("a", "hello1")
        .write("b", "hello2")
        .write("c", "yell");
    assert_eq!(
        folder.run("common a b --min-len 2").rows(),
        ["5 2 a 0 hello"]
    );
    assert_eq!(
        folder.run("common a b c --min-len 2").rows(),
        ["3 3 a 1 ell"]
    );
    assert_eq!(
        folder
            .run("common a b c --min-len 2 --min-docs 2 --positions")
            .rows(),
        [
            "5 2 a 0 hello",
            "5 2 b 0 hello",
            "3 3 a 1 ell",
            "3 3 b 1 ell",
            "3 3 c 1 ell"
        ]
    );
}

#[test]
fn a_surprising_result_is_explained() {
    let folder = Folder::new();
    folder.write("a", "abab").write("empty", "");
    for command in [
        "repeats a",
        "repeats a --kind pairs",
        "repeats a --kind tandem",
        "palindromes a",
    ] {
        assert!(
            folder
                .run(command)
                .says(0, &["--min-len"])
                .rows()
                .is_empty()
        );
    }
    folder
        .run("common a a empty")
        .says(0, &["2 of 3", "--min-docs"]);
    folder
        .run("common a --min-len 2")
        .says(0, &["one document"]);
    assert_eq!(folder.run("repeats a --min-len 3").stderr, "");
    folder.run("lz a --format grid").fails(&["a:", "for texts"]);
}

#[test]
fn palindromes_come_by_position() {
    assert_eq!(
        rows("axbccbbbaa", "palindromes t --min-len 2"),
        [
            "4 t 2 bccb",
            "2 t 5 bb",
            "3 t 5 bbb",
            "2 t 6 bb",
            "2 t 8 aa"
        ]
    );
    let folder = Folder::new();
    folder.write("t.fa", ">r\nccgaa\nttcaa\n");
    let line = "palindromes t.fa --reverse-complement --min-len 4";
    assert_eq!(folder.search(line, ""), ["6 r 2 GAATTC"]);
}

#[test]
fn unique_substrings_can_be_picked_by_length() {
    assert_eq!(rows("banana", "unique t"), ["1 t 0 b", "3 t 2 nan"]);
    assert_eq!(rows("banana", "unique t --min-len 3"), ["3 t 2 nan"]);
    assert_eq!(rows("banana", "unique t --max-len 1"), ["1 t 0 b"]);
}

#[test]
fn factors_copy_from_earlier_documents_and_from_themselves() {
    let folder = Folder::new();
    folder.write("a", "abab").write("b", "baccc");
    assert_eq!(
        folder.run("lz a b").rows(),
        [
            "a 0 0 - -",
            "a 1 0 - -",
            "a 2 2 a 0",
            "b 0 2 a 1",
            "b 2 0 - -",
            "b 3 2 b 2"
        ]
    );
    assert!(
        folder
            .run("lz a --json --limit 1")
            .stdout
            .contains(r#""source_offset":null"#)
    );
}

#[test]
fn the_text_column_shows_whole_characters_and_at_most_sixty_symbols() {
    assert_eq!(rows("abcП abcР", "repeats t --min-len 2"), ["4 2 t 0 abc"]);
    let longest = format!("99 2 t 0 {}", "a".repeat(60));
    assert_eq!(rows("a".repeat(100), "repeats t --limit 1"), [longest]);
}

#[test]
fn tokens_are_shown_as_numbers() {
    let folder = Folder::new();
    folder.write("t", [700u16, 4, 9, 700, 4].map(u16::to_le_bytes).concat());
    assert_eq!(
        folder.search("repeats t --min-len 2", "--format u16"),
        ["2 2 t 0 700,4"]
    );
}

#[test]
fn a_limit_keeps_the_first_rows() {
    let folder = Folder::new();
    folder.write("t", "abaababaabaab\n\nbbabaabbbab\naabcaab\n");
    for command in COMMANDS {
        let all = folder.search(command, "--format lines");
        for limit in [0, 1, 3] {
            let run = folder.run(&format!("{command} --format lines --limit {limit}"));
            assert_eq!(run.rows(), all[..limit], "{command}");
        }
    }
}

#[test]
fn an_empty_text_has_no_rows() {
    for command in COMMANDS {
        assert!(Folder::new().write("t", "").run(command).rows().is_empty());
    }
}

#[test]
fn quadratic_output_obeys_a_limit() {
    let folder = Folder::new();
    folder.write("run", "a".repeat(200_000));
    folder.write("lines", "ab\n".repeat(100_000));
    let positions = folder.run("repeats run --positions --limit 1000");
    let pairs = folder.run("repeats lines --format lines --kind pairs --min-len 1 --limit 1000");
    assert_eq!((positions.rows().len(), pairs.rows().len()), (1000, 1000));
}
