//! What replacing a file takes on each system.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

/// A file without a name, which [`link`] may be able to give one.
pub fn nameless_in(folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags};
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        if let Ok(file) = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)) {
            return Ok(file.into());
        }
    }
    tempfile::tempfile_in(folder)
}

#[cfg(target_os = "linux")]
pub fn link(file: &File, path: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};
    let descriptor = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(linkat(CWD, descriptor, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
pub fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

#[cfg(unix)]
pub fn create(path: &Path, is_private: bool) -> io::Result<File> {
    use std::os::unix::fs::OpenOptionsExt;
    let mode = if is_private { 0o600 } else { 0o666 };
    File::options().write(true).create_new(true).mode(mode).open(path)
}

#[cfg(not(unix))]
pub fn create(path: &Path, _is_private: bool) -> io::Result<File> {
    File::create_new(path)
}

/// Gives `new` the owner and the permissions of `old`, and fails unless it can then stand for it.
#[cfg(unix)]
pub fn resemble(new: &File, old: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let metadata = old.metadata()?;
    fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
    new.set_permissions(metadata.permissions())?;
    if metadata.nlink() > 1 || attributes(new)? != attributes(old)? {
        return Err(ErrorKind::Unsupported.into());
    }
    Ok(())
}

/// std shows neither the hard links nor the access list of a file there.
#[cfg(not(unix))]
pub fn resemble(_: &File, _: &File) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

/// The names and values of a file's extended attributes. On Linux its access list is among them.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn attributes(file: &File) -> io::Result<Vec<(Vec<u8>, Vec<u8>)>> {
    const MOST_BYTES: usize = 64 * 1024;
    let (mut names, mut value) = (vec![0_u8; MOST_BYTES], vec![0_u8; MOST_BYTES]);
    let len = match rustix::fs::flistxattr(file, &mut names[..]) {
        Err(rustix::io::Errno::NOTSUP) => 0,
        listed => listed?,
    };
    let names = names[..len].split(|&byte| byte == 0).filter(|name| !name.is_empty());
    let with_value = |name: &[u8]| {
        let len = rustix::fs::fgetxattr(file, name, &mut value[..])?;
        Ok((name.to_vec(), value[..len].to_vec()))
    };
    names.map(with_value).collect()
}

#[cfg(all(unix, not(any(target_os = "linux", target_os = "macos"))))]
fn attributes(_: &File) -> io::Result<Vec<(Vec<u8>, Vec<u8>)>> {
    Ok(Vec::new())
}
