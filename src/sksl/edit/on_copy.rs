//! An edit is made on a copy, so that a refusal leaves the file as it was.

use crate::error::Result;
use crate::limits::Limits;
use crate::sksl::ast::File;
use crate::sksl::encode;

/// Applies `change` to a valid file, unless that fails or leaves it invalid.
pub(super) fn edit(
    file: &mut File,
    limits: Limits,
    change: &mut dyn FnMut(&File, &mut File) -> Result<()>,
) -> Result<()> {
    encode::file(file, limits)?;
    let mut changed = file.clone();
    change(file, &mut changed)?;
    encode::file(&changed, limits)?;
    *file = changed;
    Ok(())
}
