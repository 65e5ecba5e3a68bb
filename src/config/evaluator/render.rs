//! Passing a value through one of Pkl's renderers, which alone can apply converters.

use super::version::Version;
use crate::error::{Error, Result};
use crate::pkl::Options;
use crate::pkl::model::{Document, Value};

/// The modules that [`expression`] imports.
pub(super) fn module(name: &str) -> Option<&'static str> {
    match name {
        "binary" => Some(include_str!("render_binary.pkl")),
        "json" => Some(include_str!("render_json.pkl")),
        _ => None,
    }
}

/// The expression that renders the one in `value`, with or without the module's converters.
pub(super) fn expression(value: &str, converts: bool, version: Version) -> String {
    let route = if version < Version::BINARY_RENDERER { "json" } else { "binary" };
    let converters = if converts { "module.output.renderer.converters" } else { "new Mapping {}" };
    // The value may end in a comment.
    format!("import(\"polywire:{route}\").render({converters},\n{value}\n)")
}

/// The document in the result of that expression.
pub(super) fn document(result: Vec<u8>, version: Version) -> Result<Vec<u8>> {
    if version < Version::BINARY_RENDERER {
        return Ok(result);
    }
    match Document::from_slice_with(&result, &Options::new().max_depth(1))?.root {
        Value::Bytes(document) => Ok(document),
        _ => Err(Error::data("pkl's renderer gave no bytes")),
    }
}
