//! A folder that has a file for each value, as Docker and Kubernetes mount secrets.

use std::fs;
use std::path::{Path, PathBuf};

use super::overrides::{Override, Value};
use crate::config::file;
use crate::data::Data;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::text::encoding;

/// Its files. Kubernetes keeps the real ones in hidden folders, and links to them.
pub(super) fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(Error::io)? {
        let entry = entry.map_err(Error::io)?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        // A link that leads nowhere is kept, so that reading it fails.
        if !is_hidden && fs::metadata(entry.path()).ok().is_none_or(|target| target.is_file()) {
            files.push(entry.path());
        }
    }
    Ok(files)
}

pub(super) fn read(path: &Path, limits: &Limits) -> Result<Option<Override>> {
    let name = path.file_name().and_then(|name| name.to_str());
    let name = name.ok_or_else(|| Error::data("the file's name is not valid UTF-8"))?;
    let bytes = file::read(path, limits)?;
    // Without a byte order mark, a zero is more likely a key's than UTF-16's.
    let is_marked = encoding::Encoding::detect(&bytes).is_ok_and(|(_, mark)| mark > 0);
    let text = if is_marked {
        encoding::decode(&bytes).ok()
    } else {
        str::from_utf8(&bytes).ok().map(Into::into)
    };
    let Some(text) = text else {
        let secret = Override::variable(name, "", "");
        return Ok(secret
            .map(|secret| Override { value: Value::Data(Data::Bytes(bytes.clone())), ..secret }));
    };
    let line = text.strip_suffix('\n').map(|line| line.strip_suffix('\r').unwrap_or(line));
    Ok(Override::variable(name, "", line.unwrap_or(&text)))
}
