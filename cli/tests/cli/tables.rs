//! CSV files.

use crate::support::{Folder, as_saved, places};

const CLEAN: &str = "1,2.5,3\n4,1234.5,-6\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("p.csv", "2.5,3\n1234.5,-6\n");
    folder
}

#[test]
fn tables_are_read_however_they_are_saved() {
    let folder = folder();
    let typed = [
        "1\t2.5\t3\n4\t1234.5\t-6\n",
        "1;2,5;3\n4;1234,5;-6\n",
        "1;2,500;3\n4;1.234,5;-6\n",
        "sep=|\n1|2.5|3\n4|1234.5|-6\n",
        "\"1\",\"2.5\",\"3\"\n\"4\",\"1,234.5\",\"-6\"\n",
        " 1 , \"2.5\" ,\t3\n4,\u{a0}1234.5, \u{2212}6 \n",
        "1, 2.5, 3\n4, \"1,234.5\", -6\n",
        "1.0,2.50,3e0\n+4,1234.5,-6.0\n",
        "1  2.5    3\n4  1234.5 -6\n",
        " 1 2.5 3  \n  4 1234.5 -6 \n",
        "\n1,2.5,3,\n\n4,1234.5,-6,\n,,,\n,\n \n\n",
    ];
    for saved in as_saved(CLEAN).into_iter().chain(typed.map(Vec::from)) {
        let run = folder.write("t.csv", &saved).run("find t.csv p.csv");
        assert_eq!(
            (&*run.stdout, &*run.stderr),
            ("p.csv\tt.csv\t1\t0\t2\t2\n", ""),
            "{:?}",
            String::from_utf8_lossy(&saved)
        );
    }
}

#[test]
fn titles_and_headers_never_shift_positions_in_silence() {
    let folder = folder();
    let tops = [
        ("a,b,c\n", 1),
        ("Results\n", 1),
        ("Results,,\n,,\n", 2),
        ("Run 7\n\na,b,c\n", 3),
    ];
    for (top, skip) in tops {
        let flag = format!("--skip-rows {skip}");
        folder
            .write("t.csv", format!("{top}{CLEAN}"))
            .run("find t.csv p.csv")
            .fails(&["t.csv", "line 1", &flag]);
        assert_eq!(places(folder.search("find t.csv p.csv", &flag)), ["1 0"]);
    }
    folder.write("t.csv", format!("a,b,c\n{CLEAN}"));
    assert_eq!(
        places(folder.search("find t.csv p.csv", "--skip-rows 0")),
        ["1 1"]
    );
    folder
        .write("u.csv", CLEAN)
        .run("find u.csv t.csv")
        .fails(&["--query-skip-rows 1"]);
    folder
        .write("t.csv", ",0,1\n0,2.5,3\n1,1234.5,-6\n")
        .run("find t.csv p.csv")
        .says(0, &["line 1", "--skip-rows"]);
    folder
        .write("t.csv", format!(",,\n{CLEAN}"))
        .run("find t.csv p.csv")
        .fails(&["--skip-rows 1"]);
}

#[test]
fn what_is_ragged_or_ambiguous_is_refused_by_line() {
    let folder = folder();
    let cases: [(&[u8], &[&str]); 4] = [
        (b"1,2\r\n\r\n3,4\r\n5\r\n", &["line 4", "--skip-rows"]),
        (b"a,b\nc,\"d\ne,f\n", &["line 2", "quote"]),
        (b"1\t2\n1,234\t5\n", &["line 2", "1,234", "--decimal"]),
        (b"a,b\nc,\xe9\n", &["line 2", "--encoding"]),
    ];
    for (content, words) in cases {
        folder
            .write("t.csv", content)
            .run("find t.csv p.csv")
            .fails(words);
    }
    folder.write("t.csv", "1,234\t5\n").write("p.csv", "1234");
    assert_eq!(
        places(folder.search("find t.csv p.csv", "--delimiter tab --decimal point")),
        ["0 0"]
    );
}

#[test]
fn cells_may_be_words() {
    let folder = Folder::new();
    folder.write(
        "t.csv",
        "sea,\"a, b\",1\nsand,\"two\nlines\",\nsea,rock,2.0\n",
    );
    folder
        .write("p.csv", "\"two\r\nlines\"\r\nrock\r\n")
        .write("q.tsv", "sea\t*\t2\n");
    assert_eq!(places(folder.search("find t.csv p.csv", "")), ["1 1"]);
    assert_eq!(
        places(folder.search("find t.csv q.tsv --wildcard *", "")),
        ["0 2"]
    );
}

#[test]
fn what_may_be_misread_gets_a_warning_or_a_hint() {
    let folder = folder();
    for top in ["0,1,2\n", "id,2023,2024\n"] {
        folder.write("t.csv", format!("{top}{CLEAN}"));
        folder
            .run("find t.csv p.csv")
            .says(0, &["line 1", "--skip-rows 1"]);
    }
    assert_eq!(
        folder
            .write("t.csv", "0,1,2\n3,4,5\n")
            .run("dump t.csv")
            .stderr,
        ""
    );
    for (table, warns) in [
        ("west,east\nsea,sand\nsea,rock\n", true),
        ("sea,sand\nsea,rock\n", false),
    ] {
        let run = folder.write("t.csv", table).run("dump t.csv");
        assert_eq!(run.stderr.contains("--skip-rows 1"), warns, "{table}");
    }
    folder.write("t.csv", "1,2.5,3\n4,1234.5,(6)\n");
    folder.run("find t.csv p.csv").says(1, &["line 2", "`(6)`"]);
    folder
        .write("t.csv", CLEAN)
        .write("p.csv", "1,2.5\n4,n/a\n");
    folder
        .run("find t.csv p.csv")
        .says(1, &["`n/a`", "only numbers"]);
}
