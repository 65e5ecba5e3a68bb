//! The bytes of a package, free of serde: `package` checks and indexes them, and `write` lays them out.

mod cursor;
pub(super) mod package;
mod recent;
pub(super) mod words;
pub(super) mod write;

pub(super) use self::cursor::Cursor;
pub(super) use self::recent::{MAX_KEPT_LEN, Recent};
use crate::error::Error;

/// The magic, the version and the flags.
pub(super) const HEADER: [u8; 6] = *b"KPV2\x01\x00";

/// Offsets and node numbers are held in 32 bits.
pub(super) const MAX_PACKAGE_LEN: usize = u32::MAX as usize;
/// A value node's pattern number shares 32 bits with its meaning.
pub(super) const MAX_PATTERN_NODES: usize = 1 << 27;

/// The five kinds of pattern node.
///
/// An open kind matches types with further fields or tags, but a value in a package has only
/// those that its pattern lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `(...)`: any type. It has no edges, and no value can be written at it.
    Any = 0,
    /// `{A x, ...}`.
    OpenProduct = 1,
    /// `<A s, ...>`.
    OpenUnion = 2,
    /// `{A x, B y}`. With no edges it is the unit type.
    Product = 3,
    /// `<A s, B t>`. With no edges it is the empty type.
    Union = 4,
}

impl Kind {
    pub(super) fn from_code(code: u8) -> Option<Kind> {
        [Kind::Any, Kind::OpenProduct, Kind::OpenUnion, Kind::Product, Kind::Union]
            .get(usize::from(code))
            .copied()
    }

    pub(super) fn notation(self) -> &'static str {
        ["(...)", "{...}", "<...>", "{}", "<>"][self as usize]
    }

    /// Whether it is a product, open or closed.
    #[inline]
    pub fn is_product(self) -> bool {
        matches!(self, Kind::Product | Kind::OpenProduct)
    }

    /// Whether it is a union, open or closed.
    #[inline]
    pub fn is_union(self) -> bool {
        matches!(self, Kind::Union | Kind::OpenUnion)
    }
}

#[cold]
pub(super) fn too_large() -> Error {
    Error::data(format_args!(
        "a KPV2 package may have at most {MAX_PACKAGE_LEN} bytes and {MAX_PATTERN_NODES} pattern nodes"
    ))
}
