//! Values as Pkl source.

mod encode;
pub(crate) mod literal;
mod model;
mod printer;

use serde::Serialize;

use self::printer::Printer;
use super::Options;
use crate::error::{Error, Result};
use crate::ser::Writer;

/// Writes `value` as a Pkl module that evaluates to it. Strings and names stay text, whatever they
/// hold.
///
/// The fields of a struct, or the entries of a map, become the module's properties. Any other value,
/// or one with a name that a module cannot have, becomes its `output.value`. No class is declared,
/// so every object is a Dynamic, also those of a [`model::Value`](super::model::Value).
///
/// It fails, with the path, where [`to_vec`](super::to_vec) does and on what has no source: an
/// integer outside `i64`, a repeated key, a function, a class, a type alias or a reference.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Config {
///     greeting: &'static str,
///     ports: Vec<u16>,
/// }
///
/// let source = polywire::pkl::to_source(&Config { greeting: r"\(hi)", ports: vec![80] })?;
/// assert_eq!(source, r#"greeting = "\\(hi)"
/// ports = new Listing {
///   80
/// }
/// "#);
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn to_source<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    Options::new().to_source(value)
}

impl Options {
    /// [`to_source`] under the limits of these options.
    pub fn to_source<T: Serialize + ?Sized>(&self, value: &T) -> Result<String> {
        let mut writer = Writer::new(Printer::default(), self.limits);
        String::from_utf8(std::mem::take(writer.document(value)?)).map_err(Error::data)
    }
}
