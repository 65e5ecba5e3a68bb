//! A Pkl module's types, by way of `pkl:reflect`.

mod classes;
mod convert;
mod description;
mod union;

use std::collections::BTreeSet;
use std::path::Path;

use self::description::Description;
use crate::config::Evaluator;
use crate::error::Result;
use crate::schema::model::Model;

pub(in crate::schema) fn read(path: &Path, evaluator: &Evaluator) -> Result<Model> {
    let first = convert::model(&Description::of(path, evaluator, &BTreeSet::new())?)?;
    if !first.may_lack_subclasses {
        return Ok(first.model);
    }
    let imports = match description::imports(path, evaluator) {
        Err(_) if has_byte_order_mark(path) => return Ok(first.model),
        imports => imports?,
    };
    Ok(convert::model(&Description::of(path, evaluator, &imports)?)?.model)
}

/// We can evaluate such a file, but pkl cannot open it to list its imports.
fn has_byte_order_mark(path: &Path) -> bool {
    std::fs::read(path).is_ok_and(|bytes| matches!(bytes[..], [0xef | 0xfe | 0xff, ..]))
}
