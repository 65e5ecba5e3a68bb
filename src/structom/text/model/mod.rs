//! The lossless model, read from notation and printed as notation.

mod inferred;
mod print;
mod read;

use std::sync::Arc;

use serde::Serialize;

use super::Options;
use super::decode::Decoder;
use super::encode::literal;
use super::lex::Cursor;
use crate::de::{Decoder as _, check_end};
use crate::error::{Error, Result};
use crate::structom::declarations::Scope;
use crate::structom::model::preamble::{Preamble, is_reserved};
use crate::structom::model::{Document, Value};
use crate::structom::{self, Declared};
use crate::text::encoding;

impl Document {
    /// Reads a document in notation, with the wire type that its text or declarations give each
    /// value.
    ///
    /// The imports and declarations are kept for [`to_notation`](Self::to_notation); comments and
    /// metadata within the value are not. If the value is of an imported type,
    /// [`declared`](Self::declared) is that type. It fails if any part is invalid or passes a limit.
    ///
    /// ```
    /// use polywire::structom::model::{Document, Value};
    ///
    /// let text = b"struct Size { width: u16 } Size { width: 0x280 }";
    /// let document = Document::from_notation(text)?;
    /// assert_eq!(document.root.get("width"), Some(&Value::U16(640)));
    /// assert_eq!(document.to_notation()?, "struct Size { width: u16 }\nSize {width:640}");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn from_notation(bytes: &[u8]) -> Result<Self> {
        Document::from_notation_with(bytes, &Options::new())
    }

    /// [`from_notation`](Self::from_notation) with these options, whose resolver serves imports.
    pub fn from_notation_with(bytes: &[u8], options: &Options) -> Result<Self> {
        encoding::with_text(bytes, |text| read::document(text, options))
    }

    /// Prints the document as compact notation.
    ///
    /// Containers keep their types, through a prefix where one is needed. A number that stands
    /// where any type may has no spelling for its width, so it reads back as a vuint, a vint or an
    /// f64 of the same value. It fails, with the path, where a value is not of the type that its
    /// container or declaration gives, on an unknown field, or past the depth limit.
    pub fn to_notation(&self) -> Result<String> {
        self.to_notation_with(&Options::new())
    }

    /// [`to_notation`](Self::to_notation) with the style and the limits of these options.
    pub fn to_notation_with(&self, options: &Options) -> Result<String> {
        match (&self.declared, self.preamble.as_deref()) {
            (None, None) => Preamble::default().print(&self.root, options),
            (None, Some(preamble)) => preamble.print(&self.root, options),
            (Some(declared), Some(preamble)) if preamble.leads_to(declared, &self.root) => {
                preamble.print(&self.root, options)
            }
            (Some(declared), _) => {
                let bytes = self.to_vec_with(&structom::Options::new().limits(options.limits))?;
                declared.print(&bytes, options)
            }
        }
    }
}

impl Declared {
    /// Writes `value` as notation that imports this type's file and names the type.
    ///
    /// It fails as [`to_vec`](Self::to_vec) does. Reading the text back takes a
    /// [resolver](Options::resolver).
    ///
    /// ```
    /// use polywire::structom::{Declarations, Declared};
    ///
    /// let source = "struct Job { every: dur, level: enum { Low, High } }";
    /// let job = Declared::new(&Declarations::parse("job.stomd", source)?, "Job")?;
    ///
    /// let value = std::collections::BTreeMap::from([("every", "90s"), ("level", "High")]);
    /// assert_eq!(
    ///     job.to_notation(&value)?,
    ///     "import \"job.stomd\"\nJob {every:dur \"1m 30s\",level:High}"
    /// );
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn to_notation<T: Serialize + ?Sized>(&self, value: &T) -> Result<String> {
        self.to_notation_with(value, &Options::new())
    }

    /// [`to_notation`](Self::to_notation) with the style and the limits of these options.
    pub fn to_notation_with<T: Serialize + ?Sized>(
        &self,
        value: &T,
        options: &Options,
    ) -> Result<String> {
        self.print(&self.to_vec(value)?, options)
    }

    /// Prints a binary document of this type.
    fn print(&self, bytes: &[u8], options: &Options) -> Result<String> {
        let reading = self.reading_options().clone().limits(options.limits);
        let document = Document::from_slice_with(bytes, &reading)?;
        Preamble::importing(self).print(&document.root, options)
    }
}

impl Preamble {
    /// The one import that gives a name to `declared`.
    fn importing(declared: &Declared) -> Preamble {
        let (schema, ty) = (declared.root.declarations.shared_schema(), declared.root.ty);
        let (file, _) = declared.root.header();
        let namespace = is_reserved(&schema.spell(ty)).then_some("types");
        let mut source = b"import ".to_vec();
        literal::string(&mut source, file);
        let mut source = String::from_utf8_lossy(&source).into_owned();
        source.extend(namespace.map(|namespace| format!(" as {namespace}")));
        Preamble { source, scope: Scope::importing(&schema, file, namespace), schema }
    }

    /// Whether `root`, printed under this preamble, is a value of `declared`.
    fn leads_to(&self, declared: &Declared, root: &Value) -> bool {
        Arc::ptr_eq(&self.schema, &declared.root.declarations.shared_schema())
            && self.type_of(root) == Some(declared.root.ty)
    }

    fn print(&self, root: &Value, options: &Options) -> Result<String> {
        let value = print::value(root, self, options)?;
        // One reading makes every check on a model that was built or changed by hand.
        let mut reader = Decoder::new(Cursor::new(&value), options.limits);
        reader.adopt(Arc::clone(&self.schema), self.scope.clone());
        reader
            .skip()
            .and_then(|()| check_end::<Options>(value.as_bytes(), reader.offset()))
            .map_err(Error::on_writing)?;
        Ok(match (&*self.source, options.style.pretty) {
            ("", _) => value,
            (source, false) => format!("{source}\n{value}"),
            (source, true) => format!("{source}\n\n{value}"),
        })
    }
}
