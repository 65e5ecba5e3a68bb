//! The header that names a document's type, and finding that type.

use std::fmt::{self, Debug};

use elsa::sync::FrozenMap;

use crate::error::{Error, Hint, Result, clip};
use crate::primitives::leb128;
use crate::structom::declarations::Type;
use crate::structom::wire::{self, Cursor, Part};
use crate::structom::{Declarations, Resolver};

/// No path is longer. Without a bound, most other data would pass for the start of a header.
const LONGEST_NAME: usize = 4096;

/// The one type that documents must have.
#[derive(Clone, Debug)]
pub(in crate::structom) struct Root {
    pub declarations: Declarations,
    pub ty: Type,
    pub has_header: bool,
}

impl Root {
    /// The file name and the type id.
    pub fn header(&self) -> (&str, u16) {
        self.declarations.schema().header_of(self.ty).unwrap_or_default()
    }

    pub fn write_header(&self, out: &mut Vec<u8>) -> Result<()> {
        if self.has_header {
            let (file, id) = self.header();
            if file.len() > LONGEST_NAME {
                return Err(Error::data(name_too_long()));
            }
            wire::write_counted(out, file.as_bytes());
            leb128::write_unsigned(out, id.into());
        }
        Ok(())
    }

    fn check_header(&self, found: Option<(&str, u64)>) -> Result<()> {
        let (file, id) = self.header();
        let found = match found {
            Some(found) if found == (file, id.into()) => return Ok(()),
            Some((file, id)) => format!("holds type {id} of {:?}", clip(file)),
            None => "is schemaless".to_owned(),
        };
        let name = self.declarations.schema().spell(self.ty);
        let message =
            format_args!("the document {found}, expected `{name}`, type {id} of {file:?}");
        Err(Error::data(message).at_offset(0))
    }
}

/// A resolver, with each file that a header has named, parsed once.
pub(in crate::structom) struct Library {
    resolver: Box<dyn Resolver>,
    files: FrozenMap<String, Box<Declarations>>,
}

impl Library {
    pub fn new(resolver: impl Resolver + 'static) -> Self {
        Library { resolver: Box::new(resolver), files: FrozenMap::new() }
    }

    fn file(&self, name: &str) -> Result<&Declarations> {
        if let Some(known) = self.files.get(name) {
            return Ok(known);
        }
        // The name is input: a file that is not there is the document's fault, not a failed read.
        let loaded =
            Declarations::load(name, &*self.resolver).map_err(|error| match error.line() {
                0 => Error::data(format_args!("cannot load the document's declarations: {error}"))
                    .at_offset(0),
                _ => error,
            })?;
        // Under its one true name, so that other spellings cannot fill the memory.
        Ok(self.files.insert(loaded.file_name().to_owned(), Box::new(loaded)))
    }
}

impl Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Library").finish_non_exhaustive()
    }
}

/// Checks a header against `root`, or else finds its type in `library`.
pub(in crate::structom) fn read<'o>(
    cursor: &mut Cursor<'_>,
    root: Option<&'o Root>,
    library: Option<&'o Library>,
) -> Result<Option<(&'o Declarations, Type)>> {
    if let Some(root) = root {
        if root.has_header {
            root.check_header(read_names(cursor)?)?;
        }
        return Ok(Some((&root.declarations, root.ty)));
    }
    let Some((file, id)) = read_names(cursor)? else { return Ok(None) };
    let Some(library) = library else {
        let message = format_args!("the document needs the declaration file {:?}", clip(file));
        return Err(Error::syntax(message, 0).with_hint(Hint::Resolver));
    };
    let declarations = library.file(file)?;
    let file = declarations.file_name();
    match declarations.schema().file(file).and_then(|file| file.type_by_id(id)) {
        Some(ty) => Ok(Some((declarations, ty))),
        None => {
            Err(Error::data(format_args!("{file:?} declares no type with id {id}")).at_offset(0))
        }
    }
}

/// Whether the length that `header` begins with, whole or not, is past that of any file's name.
pub(in crate::structom) fn claims_too_long_name(header: &[u8]) -> bool {
    let digits = &header[..wire::varint_len(header).unwrap_or(header.len().min(leb128::MAX_LEN))];
    let groups = digits.iter().rev().map(|digit| usize::from(digit & 0x7f));
    groups.fold(0_usize, |len, group| len.saturating_mul(0x80) | group) > LONGEST_NAME
}

fn name_too_long() -> String {
    format!("a header cannot name a file of more than {LONGEST_NAME} bytes")
}

fn read_names<'a>(cursor: &mut Cursor<'a>) -> Result<Option<(&'a str, u64)>> {
    if claims_too_long_name(cursor.rest) {
        return Err(Error::syntax(name_too_long(), 0));
    }
    match cursor.counted(Part::Header)? {
        [] => Ok(None),
        file => Ok(Some((cursor.text(file)?, cursor.vuint(Part::Header)?))),
    }
}
