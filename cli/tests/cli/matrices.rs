//! Grids and `.npy` arrays. Each search runs both as a scan and through an index.

use crate::support::{Folder, as_saved, npy, places};

/// The places of one grid in another, both with `/` between rows.
fn find(target: &str, pattern: &str, flags: &str) -> Vec<String> {
    let folder = Folder::new();
    folder
        .write("t", target.replace('/', "\n"))
        .write("p", pattern.replace('/', "\n"));
    places(folder.search(&format!("find t p {flags}"), "--format grid"))
}

#[test]
fn every_place_is_found() {
    let cases: [(&str, &str, &[&str]); 8] = [
        ("12/34", "99/99", &[]),
        (
            "0000/0000/0000",
            "00/00",
            &["0 0", "1 0", "2 0", "0 1", "1 1", "2 1"],
        ),
        ("abc/def/ghi", "ef/hi", &["1 1"]),
        ("abc/def/ghi", "abc/def/ghi", &["0 0"]),
        ("abc/def", "ef", &["1 1"]),
        ("abc/def", "c/f", &["2 0"]),
        ("ababa/babab/ababa", "ab/ba", &["0 0", "2 0", "1 1", "3 1"]),
        ("é🙂a/  b", "a/b", &["2 0"]),
    ];
    for (target, pattern, expected) in cases {
        assert_eq!(find(target, pattern, ""), expected, "{pattern} in {target}");
    }
    assert_eq!(find("aXb/aYb", "a?b", "--wildcard ?"), ["0 0", "0 1"]);
    assert_eq!(find("aaa/aaa", "a", "--limit 2"), ["0 0", "1 0"]);
}

#[test]
fn nothing_is_capped_or_nearly_equal() {
    assert_eq!(
        find(&("0".repeat(101) + "/").repeat(101), "0", "").len(),
        10_201
    );
    let folder = Folder::new();
    let mut cells = [255; 900];
    cells[0] = 254;
    folder.write("t.npy", npy("|u1", false, "30, 30", &cells));
    folder.write("p.npy", npy("|u1", false, "25, 25", &[255; 625]));
    assert_eq!(folder.search("count t.npy p.npy", ""), ["p.npy 35"]);
}

#[test]
fn swapped_arguments_get_a_hint_with_both_sizes() {
    let folder = Folder::new();
    folder
        .write("small", "ab\ncd\n")
        .write("large", "abc\ndef\nghi\n");
    folder
        .run("find small large --format grid")
        .says(1, &["2 x 2", "3 x 3"]);
    folder
        .run("find large ab --format grid")
        .fails(&["ab", "each pattern is a file"]);
    folder
        .write("empty", "")
        .run("find large empty --format grid")
        .fails(&["empty"]);
}

#[test]
fn grids_are_read_however_they_are_saved() {
    let folder = Folder::new();
    folder.write("p", "éf\nhi\n");
    let typed = ["\nabc\ndéf\nghi\n\n \n", "abc \ndéf\nghi\t \n"].map(Vec::from);
    for saved in as_saved("abc\ndéf\nghi\n").into_iter().chain(typed) {
        assert_eq!(
            folder
                .write("t", saved)
                .run("find t p --format grid")
                .rows(),
            ["p t 1 1 2 2"]
        );
    }
    folder.write("t", "a title\nabc\ndéf\nghi\n");
    folder
        .run("find t p --format grid")
        .fails(&["line 2", "--skip-rows"]);
    assert_eq!(
        places(folder.search("find t p", "--format grid --skip-rows 1")),
        ["1 1"]
    );
    folder
        .write("t", b"a\xe9\n")
        .run("find t p --format grid")
        .fails(&["line 1", "--encoding"]);
}

#[test]
fn arrays_are_compared_by_value_in_any_layout() {
    let folder = Folder::new();
    folder.write(
        "p.npy",
        npy(
            "<i4",
            false,
            "2, 2",
            &[2, 3, 5, 6].map(i32::to_le_bytes).concat(),
        ),
    );
    let halves = [0x3c00, 0x4000, 0x4200, 0x4400, 0x4500, 0x4600];
    let targets = [
        npy("|u1", true, "2, 3", &[1, 4, 2, 5, 3, 6]),
        npy(
            ">i4",
            false,
            "2, 3",
            &[1, 2, 3, 4, 5, 6].map(i32::to_be_bytes).concat(),
        ),
        npy(
            ">u8",
            true,
            "2, 3",
            &[1, 4, 2, 5, 3, 6].map(u64::to_be_bytes).concat(),
        ),
        npy("|i1", false, "2, 3", &[255, 2, 3, 4, 5, 6]),
        npy("<f2", false, "2, 3", &halves.map(u16::to_le_bytes).concat()),
    ];
    for target in targets {
        assert_eq!(
            places(folder.write("t", target).search("find t p.npy", "")),
            ["1 0"]
        );
    }
    folder
        .write("t", npy("|b1", false, "2, 2", &[0, 1, 1, 0]))
        .write("p.csv", "1\n0\n");
    assert_eq!(places(folder.search("find t p.csv", "")), ["1 0"]);
}

#[test]
fn floats_have_one_nan_and_one_zero() {
    let folder = Folder::new();
    let cells = [f64::NAN, 2.0, -f64::NAN, 2.0, -0.0, 2.0];
    folder.write(
        "t",
        npy("<f8", false, "3, 2", &cells.map(f64::to_le_bytes).concat()),
    );
    for (first, expected) in [(f32::NAN, &["0 0", "0 1"][..]), (0.0, &["0 2"])] {
        folder.write(
            "p",
            npy(
                "<f4",
                false,
                "1, 2",
                &[first, 2.0].map(f32::to_le_bytes).concat(),
            ),
        );
        assert_eq!(places(folder.search("find t p", "")), expected);
    }
    folder
        .write("t", npy("<f4", false, "1, 1", &0.1f32.to_le_bytes()))
        .write("p.csv", "0.1");
    folder.run("find t p.csv").says(1, &["float32"]);
}

#[test]
fn other_arrays_are_refused() {
    let folder = Folder::new();
    let nested = "(".repeat(4000);
    let cases = [
        (npy("<i4", false, "2, 2", &[0; 15]), "3 of 4 cells"),
        (npy("<c8", false, "1, 1", &[0; 8]), "c8"),
        (npy("|O", false, "1, 1", &[0; 8]), "plain integers"),
        (npy("|u1", false, "1, 1, 5", &[0; 5]), "shape"),
        (npy("|u1", false, "", &[0]), "shape"),
        (npy("|u1", false, &nested, &[0]), "plain integers"),
        (npy("|u1", false, "0x7fffffffffffffff, 9", &[0]), "damaged"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff{".to_vec(), "damaged"),
        (b"\x93NUMPY".to_vec(), "damaged"),
    ];
    for (file, cause) in cases {
        folder
            .write("t.npy", file)
            .run("dump t.npy")
            .fails(&["t.npy", cause]);
    }
}
