//! What a document in notation declares, and the names that its types have there.

use std::sync::Arc;

use super::Value;
use crate::structom::declarations::{self, Schema, Scope};
use crate::structom::text::lex::KEYWORDS;

/// The imports and declarations that stand before a document's value.
#[derive(Clone, Debug, Default)]
pub(in crate::structom) struct Preamble {
    /// As it was written, with its comments.
    pub source: String,
    pub schema: Arc<Schema>,
    pub scope: Scope,
}

impl Preamble {
    /// The declared type that a struct or a variant names.
    pub fn type_of(&self, value: &Value) -> Option<declarations::Type> {
        let path = match value {
            Value::Struct(record) => &record.name,
            Value::Variant(variant) => &variant.enum_name,
            _ => return None,
        };
        let mut found = self.scope.spellings(path.rsplit('.').next()?, &self.schema);
        found.find(|(spelling, _)| spelling == path || !path.contains('.')).map(|(_, ty)| ty)
    }
}

/// Whether a value that begins with `word` is not read as one of a type of that name.
pub(in crate::structom) fn is_reserved(word: &str) -> bool {
    KEYWORDS.contains(&word) || word == "as"
}

/// What notation calls the struct or enum `ty` in `scope`, if it can be named there.
pub(in crate::structom) fn path_of(
    ty: declarations::Type,
    name: &str,
    schema: &Schema,
    scope: &Scope,
) -> Option<String> {
    let paths = scope.spellings(name, schema).filter(|&(_, found)| found == ty);
    paths.map(|(path, _)| path).min_by_key(|path| is_reserved(path))
}
