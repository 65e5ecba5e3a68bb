//! The constants and primitives of a package.

use crate::error::{Error, Result};
use crate::leb128;

/// The magic, the version and the flags.
pub(super) const HEADER: [u8; 6] = *b"KPV2\x01\x00";
const MAGIC_LEN: usize = 4;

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

/// Bytes, and how far they have been read.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    rest: &'a [u8],
    len: usize,
}

impl<'a> Input<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8], offset: usize) -> Self {
        Input { rest: &bytes[offset..], len: bytes.len() }
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.len - self.rest.len()
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    #[inline]
    pub(super) fn take(&mut self, len: usize, what: &str) -> Result<&'a [u8]> {
        let (taken, rest) =
            self.rest.split_at_checked(len).ok_or_else(|| Error::eof(what, self.len))?;
        self.rest = rest;
        Ok(taken)
    }

    #[inline(always)]
    pub(super) fn uvarint(&mut self) -> Result<u64> {
        match leb128::read_unsigned(self.rest) {
            Ok((number, len)) => {
                self.rest = &self.rest[len..];
                Ok(number)
            }
            Err(fault) => Err(fault.at(self.offset(), self.len)),
        }
    }

    /// A number to look something up by. One that does not fit is out of every range.
    #[inline(always)]
    pub(super) fn index(&mut self) -> Result<usize> {
        Ok(usize::try_from(self.uvarint()?).unwrap_or(usize::MAX))
    }

    /// How many of `what` follow, each taking `least_bytes` or more.
    #[inline]
    pub(super) fn count(&mut self, what: &str, least_bytes: usize) -> Result<usize> {
        let count = self.index()?;
        if count > self.rest.len() / least_bytes {
            return Err(Error::eof(format_args!("{count} {what}"), self.len));
        }
        Ok(count)
    }

    pub(super) fn header(&mut self) -> Result<()> {
        let fault = self.rest.iter().zip(HEADER).position(|(&found, expected)| found != expected);
        let Some(offset) = fault else {
            return self.take(HEADER.len(), "the KPV2 header").map(drop);
        };
        let found = self.rest[offset];
        Err(match offset {
            ..MAGIC_LEN => Error::syntax("not a KPV2 package: it does not begin with `KPV2`", 0),
            MAGIC_LEN => Error::syntax(
                format_args!("unsupported KPV2 format version {found}, expected 1"),
                offset,
            ),
            _ => Error::syntax(format_args!("reserved KPV2 flags are set: {found:#04x}"), offset),
        })
    }

    #[inline]
    pub(super) fn symbol(&mut self) -> Result<&'a str> {
        let (offset, len) = (self.offset(), self.index()?);
        crate::utf8::check(self.take(len, "a symbol")?)
            .ok_or_else(|| Error::syntax("a symbol is not valid UTF-8", offset))
    }

    #[inline]
    pub(super) fn kind(&mut self) -> Result<Kind> {
        let (offset, code) = (self.offset(), self.take(1, "a pattern node")?[0]);
        Kind::from_code(code).ok_or_else(|| {
            Error::syntax(format_args!("unknown pattern node kind {code}, expected 0 to 4"), offset)
        })
    }
}
