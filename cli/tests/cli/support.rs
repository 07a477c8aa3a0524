//! A scratch folder to run the binary in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use flate2::{Compression, write::GzEncoder};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_sufflet");

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with copies of the project's samples.
    pub fn with_samples() -> Self {
        let folder = Self::new();
        for sample in
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../samples")).unwrap()
        {
            let sample = sample.unwrap();
            fs::copy(sample.path(), folder.0.path().join(sample.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Runs `sufflet` with the words of `line` as its arguments.
    pub fn run(&self, line: &str) -> Run {
        self.run_with(&line.split_whitespace().collect::<Vec<_>>(), b"")
    }

    pub fn run_with(&self, arguments: &[&str], input: &[u8]) -> Run {
        self.finish(Command::new(BINARY).args(arguments), input)
    }

    /// Runs a shell script, in which `"$0"` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        self.finish(Command::new("sh").args(["-c", script, BINARY]), b"")
    }

    /// The rows of a `count` or a `find` whose target is its second word, which must be the same
    /// on the target itself and on its index. `flags` say how to read the target.
    #[track_caller]
    pub fn search(&self, line: &str, flags: &str) -> Vec<String> {
        let target = line.split_whitespace().nth(1).unwrap();
        let direct = self.run(&format!("{line} {flags}"));
        self.run(&format!("index {target} {flags} -o both.sfx"))
            .rows();
        let indexed = self.run(&line.replacen(&format!(" {target}"), " both.sfx", 1));
        assert_eq!(
            (&direct.stdout, direct.code),
            (&indexed.stdout, indexed.code),
            "{indexed:?}"
        );
        assert!(matches!(direct.code, Some(0 | 1)), "{direct:?}");
        direct.lines()
    }

    fn finish(&self, command: &mut Command, input: &[u8]) -> Run {
        let command = command.current_dir(self.0.path()).stdin(Stdio::piped());
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The program may end without reading.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        Run {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// The rows of a run that succeeded, with spaces for tabs.
    #[track_caller]
    pub fn rows(&self) -> Vec<String> {
        assert_eq!(self.code, Some(0), "{self:?}");
        self.lines()
    }

    /// Checks for exit code 2, no rows, and one line that has all of `words`.
    #[track_caller]
    pub fn fails(&self, words: &[&str]) {
        assert_eq!(self.stdout, "");
        assert!(!self.stderr.contains("internal error"), "{self:?}");
        self.says(2, words);
    }

    /// Checks the exit code, and that standard error is one line that has all of `words`.
    #[track_caller]
    pub fn says(&self, code: i32, words: &[&str]) -> &Self {
        assert_eq!(
            (self.code, self.stderr.lines().count()),
            (Some(code), 1),
            "{self:?}"
        );
        assert!(
            words.iter().all(|word| self.stderr.contains(word)),
            "{words:?} in {self:?}"
        );
        self
    }

    fn lines(&self) -> Vec<String> {
        self.stdout
            .lines()
            .map(|row| row.replace('\t', " "))
            .collect()
    }
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text` in the ways in which any textual file gets saved.
pub fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let (first, second) = text.as_bytes().split_at(text.len() / 2);
    vec![
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end_matches('\n').into(),
        utf16(&marked, u16::to_le_bytes),
        gzip(utf16(&marked, u16::to_be_bytes)),
        marked.into(),
        [gzip(first), gzip(""), gzip(second), vec![0; 700]].concat(),
    ]
}

/// An `.npy` file of format 1.0.
pub fn npy(kind: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    let len = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &len[..], header.as_bytes(), data].concat()
}

/// The `x y` of each row of a matrix's `find`.
pub fn places(rows: Vec<String>) -> Vec<String> {
    let place = |row: &String| row.split(' ').collect::<Vec<_>>()[2..4].join(" ");
    rows.iter().map(place).collect()
}
