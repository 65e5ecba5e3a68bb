//! Struct and enum declarations, from `.stomd` files or the preamble of a notation document.

mod link;
mod members;
mod parse;
mod resolver;
mod schema;
mod scope;
mod types;

use std::fmt::{self, Debug};
use std::sync::Arc;

pub(crate) use link::{Linker, resolve_type};
pub(crate) use members::{Field, FieldLayout, Members, Variant};
pub(crate) use parse::{DEEPEST_TYPE, is_item_keyword, parse_items, parse_type};
pub use resolver::{Directory, Resolver};
pub(crate) use schema::{Enum, Identity, Record, Schema, Scope};
pub(super) use types::simple_id;
pub(crate) use types::{EnumIndex, RecordIndex, Type};

use crate::error::{Error, Result};

/// The checked types of one declaration file and of all that it imports. Clones share them.
///
/// ```
/// use polywire::structom::Declarations;
///
/// let shapes = Declarations::parse("shapes.stomd", "struct Point { x: i32, y: i32 }")?;
/// assert!(shapes.type_names().eq(["Point"]));
///
/// let error = Declarations::parse("shapes.stomd", "struct Point { x: i33 }").unwrap_err();
/// assert!(error.to_string().starts_with("shapes.stomd:1:19: unknown type `i33`"));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone)]
pub struct Declarations {
    schema: Arc<Schema>,
    root: types::FileIndex,
}

impl Declarations {
    /// Parses a file that imports nothing. `name` is what documents call it: its path below the
    /// declarations directory, such as `shop/order.stomd`.
    ///
    /// It fails if the text is not a valid declaration file, with the line, column and cause.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Declarations::build(name, None, |linker, name| linker.add_file(name, text.as_bytes()))
    }

    /// Reads the file `name`, and each file that it imports once, through `resolver`.
    ///
    /// It fails as [`parse`](Self::parse) does, with the resolver's own error, on an import cycle,
    /// or on a name that leads out of the declarations directory.
    ///
    /// ```
    /// use polywire::structom::{Declarations, Directory};
    ///
    /// let folder = tempfile::tempdir()?;
    /// std::fs::write(folder.path().join("money.stomd"), "struct Price { cents: vint }")?;
    /// std::fs::write(
    ///     folder.path().join("order.stomd"),
    ///     r#"import "money.stomd" struct Order { total: Price }"#,
    /// )?;
    ///
    /// let orders = Declarations::load("order.stomd", &Directory::new(folder.path()))?;
    /// assert!(orders.type_names().eq(["Order"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load(name: &str, resolver: &dyn Resolver) -> Result<Self> {
        Declarations::build(name, Some(resolver), |linker, name| {
            let bytes = resolver.read(name).map_err(|error| Error::io(error).with_origin(name))?;
            linker.add_file(name, &bytes)
        })
    }

    fn build(
        name: &str,
        resolver: Option<&dyn Resolver>,
        add_root: impl FnOnce(&mut Linker<'_>, &str) -> Result<types::FileIndex>,
    ) -> Result<Self> {
        let name = resolver::normalize(name, "").map_err(Error::data)?;
        let mut schema = Schema::default();
        let root = add_root(&mut Linker::new(&mut schema, resolver), &name)?;
        Ok(Declarations { schema: Arc::new(schema), root })
    }

    /// The file's path below the declarations directory.
    pub fn file_name(&self) -> &str {
        &self.schema[self.root].name
    }

    /// The names of the structs and enums that the file itself declares, in order.
    pub fn type_names(&self) -> impl Iterator<Item = &str> {
        self.schema[self.root].scope.own_names()
    }

    #[inline]
    pub(crate) fn schema(&self) -> &Schema {
        &self.schema
    }

    pub(crate) fn shared_schema(&self) -> Arc<Schema> {
        Arc::clone(&self.schema)
    }

    /// The file that declares `ty`, unless that is the preamble of a document.
    pub(crate) fn of_imported(schema: &Arc<Schema>, ty: Type) -> Option<Self> {
        let (name, _) = schema.header_of(ty).filter(|(name, _)| !name.is_empty())?;
        Some(Declarations { root: schema.file_index(name)?, schema: Arc::clone(schema) })
    }

    /// The struct or enum that the file knows as `Name` or `namespace.Name`.
    pub(crate) fn find(&self, path: &str) -> Result<Type> {
        let scope = &self.schema[self.root].scope;
        let (namespace, name) = match path.split_once('.') {
            Some((namespace, name)) => (Some(namespace), name),
            None => (None, path),
        };
        scope.find(&self.schema, namespace, name).ok_or_else(|| {
            Error::data(scope.explain_unknown(&self.schema, namespace, name))
                .with_origin(self.file_name())
        })
    }
}

impl Debug for Declarations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Declarations")
            .field("file", &self.file_name())
            .field("types", &self.type_names().collect::<Vec<_>>())
            .finish()
    }
}
