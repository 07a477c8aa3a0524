//! From the paths on a command line to the files that they stand for.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use same_file::Handle;
use walkdir::WalkDir;

/// `paths`, with each directory replaced by the files below it, in sorted order.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path == Path::new("-") || !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        for entry in WalkDir::new(path).follow_links(true).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_file() && is_named_as_index(entry.path()) => {
                    super::warn(entry.path(), "it is an index, and is left out");
                }
                // Pipes and devices are read only when they are named.
                Ok(entry) => files.extend(entry.file_type().is_file().then(|| entry.into_path())),
                Err(error) => {
                    let place = error.path().unwrap_or(path);
                    match error.io_error() {
                        Some(cause) if cause.kind() != std::io::ErrorKind::NotFound => {
                            return Err(anyhow!("{}: {cause}", place.display()));
                        }
                        _ => super::warn(place, "the link dangles or loops, and is left out"),
                    }
                }
            }
        }
        if files.len() == before {
            super::warn(path, "the directory has no files");
        }
    }
    Ok(files)
}

/// Refuses, before any long work, an output that cannot be written or would destroy an input.
pub fn check_output(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    ensure!(!output.is_dir(), "it is a directory; name a file");
    let folder = output
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    ensure!(
        folder.is_none_or(Path::is_dir),
        "its directory does not exist"
    );
    // Opening a named pipe to identify it would wait for its other end.
    let identity = |path: &Path| match path == Path::new("-") {
        true => Handle::stdin().ok(),
        false => path.is_file().then(|| Handle::from_path(path).ok())?,
    };
    if let Some(output) = identity(output) {
        let is_output = |input: &PathBuf| identity(input).is_some_and(|input| input == output);
        ensure!(
            !inputs.iter().any(is_output),
            "the output is also an input, and would be overwritten; name another file"
        );
    }
    Ok(())
}

pub(super) fn is_named_as_index(path: &Path) -> bool {
    super::format::extension(path) == "sfx"
}

/// The bytes of all `files`, or 0 if some have no known size.
pub(super) fn total_size(files: &[PathBuf]) -> u64 {
    let size = |path| fs::metadata(path).ok().filter(|file| file.is_file());
    let sizes = files.iter().map(|path| size(path).map(|file| file.len()));
    sizes.sum::<Option<u64>>().unwrap_or(0)
}

/// A path as messages name it.
pub fn shown(path: &Path) -> String {
    match path == Path::new("-") {
        true => "standard input".into(),
        false => path.display().to_string(),
    }
}

/// Several paths as messages name them.
pub fn shown_together(paths: &[PathBuf]) -> String {
    match paths {
        [] => "no input".into(),
        [path] => shown(path),
        [path, rest @ ..] => format!("{} and {} more", shown(path), rest.len()),
    }
}
