//! Limits on memory, and inputs that are large in one way.

use crate::pictures::{GREY, Png, RGBA};
use crate::support::{Folder, gzip, npy};

#[test]
fn a_memory_limit_is_refused_with_one_that_is_enough() {
    let folder = Folder::with_samples();
    for input in ["harbour.txt", "button.png"] {
        let build = |limit: &str| {
            folder.run(&format!(
                "index {input} -o {input}.sfx --memory-limit {limit}"
            ))
        };
        let refusal = build("1K");
        refusal.fails(&[input, "1024", "--memory-limit"]);
        assert!(!folder.path(&format!("{input}.sfx")).exists());
        let enough = refusal.stderr.split("--memory-limit ").nth(1).unwrap();
        build(enough.split('`').next().unwrap()).rows();
    }
}

#[test]
fn each_limit_has_a_flag() {
    let folder = Folder::new();
    folder
        .write("image", Png::new(4, 4, GREY).with(&[0; 16]))
        .write("packed", gzip([b'a'; 16]));
    folder.write("array", npy("|u1", false, "4, 4", &[0; 16]));
    for (file, flag) in [
        ("image", "--max-pixels"),
        ("array", "--max-cells"),
        ("packed", "--max-decompressed"),
    ] {
        folder
            .run(&format!("dump {file} {flag} 15"))
            .fails(&[file, "15", flag]);
        assert_eq!(
            folder.run(&format!("dump {file} {flag} 16")).rows().len(),
            16
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_file_that_declares_much_takes_no_memory() {
    let folder = Folder::new();
    let cases = [
        (
            "a.png",
            Png::new(60_000, 60_000, RGBA).with(&[]),
            "--max-pixels",
        ),
        ("a.ppm", b"P6 60000 60000 255\n".to_vec(), "--max-pixels"),
        (
            "a.gif",
            b"GIF89a\xff\xff\xff\xff\0\0\0,\0\0\0\0\x01\0\x01\0\x80\0\0\0\0\0\0\x02\x02\x44\x01\0;"
                .to_vec(),
            "--max-pixels",
        ),
        (
            "a.npy",
            npy("<f8", false, "100000, 100000", &[]),
            "--max-cells",
        ),
        (
            "b.npy",
            npy("<f8", false, "4294967296, 4294967296, 4", &[]),
            "--max-cells",
        ),
        // These are within the limits, but not within the memory.
        (
            "b.png",
            Png::new(16_000, 16_000, RGBA).with(&[]),
            "out of memory",
        ),
        ("c.npy", npy("<f8", false, "30000, 30000", &[]), "cut short"),
    ];
    for (name, file, cause) in cases {
        let script = format!(r#"ulimit -v 300000; exec "$0" dump {name}"#);
        folder
            .write(name, file)
            .shell(&script)
            .fails(&[name, cause]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_file_that_expands_past_the_limit_takes_no_memory() {
    let folder = Folder::new();
    folder.write("a.gz", gzip(vec![b'a'; 1 << 20]).repeat(300));
    let script = r#"ulimit -v 150000; exec "$0" dump a.gz --max-decompressed 256M"#;
    folder.shell(script).fails(&["a.gz", "--max-decompressed"]);
}

#[test]
fn long_lines_and_many_records_are_read() {
    let folder = Folder::new();
    folder.write("run.fa", format!(">r\n{}ACGT", "N".repeat(1_000_000)));
    assert_eq!(folder.run("find run.fa NACGT").rows(), ["NACGT r 999999"]);
    let records: String = (0..50_000)
        .map(|record| format!(">{record}\nAC\n"))
        .collect();
    let rows = folder
        .write("many.fa", records)
        .run("count many.fa -f many.fa")
        .rows();
    assert_eq!((rows.len(), &*rows[49_999]), (50_000, "49999 50000"));
}
