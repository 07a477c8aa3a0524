//! OpenCV's `matchTemplate`, in a Python process that times each call itself.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// A process that has one image loaded. It needs the package `opencv-python-headless`.
pub struct OpenCv(Child);

impl OpenCv {
    pub fn start(image: &Path) -> Self {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/peers/match_template.py");
        let mut python = Command::new("python3");
        python.arg(script).arg(image);
        let process = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        Self(process.expect("python3"))
    }

    /// The time of one search for this crop of the image.
    pub fn search(&mut self, x: usize, y: usize, width: usize, height: usize) -> Duration {
        const HINT: &str = "an answer from OpenCV: pip install opencv-python-headless";
        let input = self.0.stdin.as_mut().expect("a pipe");
        writeln!(input, "{x} {y} {width} {height}").expect(HINT);
        let (output, mut line) = (self.0.stdout.as_mut().expect("a pipe"), String::new());
        BufReader::new(output).read_line(&mut line).expect(HINT);
        Duration::from_nanos(line.trim().parse().expect(HINT))
    }
}

impl Drop for OpenCv {
    fn drop(&mut self) {
        // Waiting closes the script's input, which ends it.
        let _ = self.0.wait();
    }
}
