//! Reading the numbers, symbols and codes that a package is made of.

use super::{HEADER, Kind};
use crate::error::{Error, Result};
use crate::primitives::leb128;

const MAGIC_LEN: usize = 4;

/// Bytes, and how far they have been read.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    rest: &'a [u8],
    len: usize,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], offset: usize) -> Self {
        Cursor { rest: &bytes[offset..], len: bytes.len() }
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.len - self.rest.len()
    }

    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    #[inline]
    pub(crate) fn take(&mut self, len: usize, what: &str) -> Result<&'a [u8]> {
        let (taken, rest) =
            self.rest.split_at_checked(len).ok_or_else(|| Error::eof(what, self.len))?;
        self.rest = rest;
        Ok(taken)
    }

    #[inline(always)]
    pub(crate) fn uvarint(&mut self) -> Result<u64> {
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
    pub(crate) fn index(&mut self) -> Result<usize> {
        Ok(usize::try_from(self.uvarint()?).unwrap_or(usize::MAX))
    }

    /// How many of `what` follow, each taking `least_bytes` or more.
    #[inline]
    pub(crate) fn count(&mut self, what: &str, least_bytes: usize) -> Result<usize> {
        let count = self.index()?;
        if count > self.rest.len() / least_bytes {
            return Err(Error::eof(format_args!("{count} {what}"), self.len));
        }
        Ok(count)
    }

    pub(crate) fn header(&mut self) -> Result<()> {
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
    pub(crate) fn symbol(&mut self) -> Result<&'a str> {
        let (offset, len) = (self.offset(), self.index()?);
        crate::primitives::utf8::check(self.take(len, "a symbol")?)
            .ok_or_else(|| Error::syntax("a symbol is not valid UTF-8", offset))
    }

    #[inline]
    pub(crate) fn kind(&mut self) -> Result<Kind> {
        let (offset, code) = (self.offset(), self.take(1, "a pattern node")?[0]);
        Kind::from_code(code).ok_or_else(|| {
            Error::syntax(format_args!("unknown pattern node kind {code}, expected 0 to 4"), offset)
        })
    }
}
