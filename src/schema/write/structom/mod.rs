//! A declaration file that keeps the numbers of its previous version.

mod evolve;
mod items;
mod lower;

use self::items::File;
use crate::error::Result;
use crate::schema::model::Model;
use crate::structom::Declarations;

pub(in crate::schema) fn write(model: &Model, previous: Option<&str>) -> Result<String> {
    let previous = previous.map(File::parse).transpose()?;
    let text = evolve::evolve(lower::types(model)?, previous.unwrap_or_default())?.to_text()?;
    // The parser knows the format's limits: on ids, tags, nesting and the length of names.
    Declarations::parse("new declarations", &text)?;
    Ok(text)
}
