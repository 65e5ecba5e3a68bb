//! Reading a config file's bytes.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::de::read_limited;
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};
use crate::text::encoding;

/// The whole file. The caller adds its name to an error.
pub(super) fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    if path.is_dir() {
        let cause = io::Error::new(io::ErrorKind::IsADirectory, "this is a directory, not a file");
        return Err(Error::io(cause));
    }
    let file = File::open(path).map_err(Error::io)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > limits.document_size()) {
        return Err(limits.exceeded(Limit::DocumentSize));
    }
    read_limited(file, limits)
}

/// Decodes a file's text. A blank file is more often a failed write than a config, so it is refused.
pub(super) fn text(bytes: &[u8]) -> Result<String> {
    let text = encoding::decode(bytes)?;
    if text.trim().is_empty() { Err(empty()) } else { Ok(text.into_owned()) }
}

pub(super) fn empty() -> Error {
    Error::data("the file is empty")
}
