//! Replaces a file all at once, so that a crash or a full disk leaves the old one intact.
//!
//! The new file is a new inode, so a process that has the old one mapped goes on reading that.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use tempfile::{Builder, TempPath};

/// Writes `bytes` to a temporary file beside `path`, and renames it once it is on the disk.
pub(crate) fn save(bytes: &[u8], path: &Path) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A rename would replace the device or the pipe itself.
        return File::options().write(true).open(path)?.write_all(bytes);
    }
    // A symbolic link stays, and its target is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let fill = |file: &mut File| {
        if let Some(old) = &old {
            // Some file systems have no permissions to set, which is no reason to fail.
            let _ = file.set_permissions(old.permissions());
        }
        file.write_all(bytes)?;
        file.sync_all()
    };
    let temporary = match write_unnamed(folder, fill)? {
        Some(temporary) => temporary,
        None => write_named(folder, fill)?,
    };
    temporary.persist(&path).map_err(|failure| failure.error)
}

fn temporary_names() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".sufflet-").suffix(".partial");
    builder
}

/// Writes a file that has no name until it is complete, so that a killed process leaves nothing.
/// Returns `None` where the system has no such files.
#[cfg(target_os = "linux")]
fn write_unnamed(
    folder: &Path,
    fill: impl Fn(&mut File) -> io::Result<()>,
) -> io::Result<Option<TempPath>> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let Ok(mut file) = open(folder, flags, Mode::from(0o666)).map(File::from) else {
        return Ok(None);
    };
    fill(&mut file)?;
    let source = std::format!("/proc/self/fd/{}", file.as_raw_fd());
    let link = |name: &Path| Ok(linkat(CWD, &source, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    let linked = temporary_names().make_in(folder, link).ok();
    Ok(linked.map(|linked| linked.into_temp_path()))
}

#[cfg(not(target_os = "linux"))]
fn write_unnamed(
    _: &Path,
    _: impl Fn(&mut File) -> io::Result<()>,
) -> io::Result<Option<TempPath>> {
    Ok(None)
}

fn write_named(folder: &Path, fill: impl Fn(&mut File) -> io::Result<()>) -> io::Result<TempPath> {
    let create = |name: &Path| File::create_new(name);
    let mut temporary = temporary_names().make_in(folder, create)?;
    fill(temporary.as_file_mut())?;
    Ok(temporary.into_temp_path())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let fail = |file: &mut File| {
            file.write_all(b"half")?;
            Err(io::ErrorKind::StorageFull.into())
        };
        assert!(write_named(folder.path(), fail).is_err());
        assert!(!matches!(write_unnamed(folder.path(), fail), Ok(Some(_))));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_and_the_permissions_outlive_a_save() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        save(b"old", &file).unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&file, &link).unwrap();
        save(b"new", &link).unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"new");
        let mode = fs::metadata(&file).unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o640);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
