//! Values that carry their own typeid, and what our conventions make of them.

use std::borrow::Cow;

use super::state::{Decoder, Map, Opened, Other, OtherMap, OtherSeq, Seq, at};
use crate::de::{Piece, Scalar, Token, Want};
use crate::error::{Error, Result};
use crate::structom::conventions::VARIANT_KEY;
use crate::structom::declared::layout::wants_names;
use crate::structom::wire::{Cursor, Part, Typeid, id, is_simple};

impl<'a, 'o> Decoder<'a, 'o> {
    /// Reads the start of an `any` body.
    pub(super) fn tagged_token(&mut self, want: Want) -> Result<Opened<'a, 'o, 'static>> {
        let is_declared = self.is_converting && self.cursor.rest.starts_with(&[id::ANY]);
        if let Some(null) = self.null_token()? {
            return Ok(null);
        }
        let ty = self.cursor.typeid()?;
        if is_declared { self.open_declared(ty, want) } else { self.open(ty, want) }
    }

    /// Opens what is marked [`for_conversion`](Self::for_conversion), as its declaration would.
    #[cold]
    fn open_declared(&mut self, ty: Typeid<'a>, want: Want) -> Result<Opened<'a, 'o, 'static>> {
        match (ty.id(), want) {
            (id::STR, Want::Enum(_)) => {
                self.at = at::NO_PAYLOAD;
                Ok(Token::Variant(Cow::Borrowed(self.cursor.str()?)))
            }
            (id::MAP, _) if wants_names(want) => self.open_map(ty, true).map(Token::Map),
            (id::MAP, _) => {
                let left = self.cursor.count(Part::Count)?;
                Ok(Token::Seq(Seq::other(OtherSeq::Values { left })))
            }
            _ => self.open(ty, want),
        }
    }

    /// The same for a key.
    pub(super) fn key_token(&mut self) -> Result<Opened<'a, 'o, 'static>> {
        if let Some(null) = self.null_token()? {
            return Ok(null);
        }
        let id = self.cursor.key_id()?;
        self.cursor.scalar(id).map(Token::Scalar)
    }

    /// Reads a null marker or one `Some` of it. Before anything else, drops the redundant `any` ids.
    #[inline]
    fn null_token(&mut self) -> Result<Option<Opened<'a, 'o, 'static>>> {
        let start = self.cursor;
        let anys = self.cursor.redundant_anys()?;
        if anys == 0 || !self.cursor.null_word() {
            return Ok(None);
        }
        if anys == 1 {
            return Ok(Some(Token::Scalar(Scalar::Null)));
        }
        self.cursor = start.advanced(1);
        Ok(Some(Token::Some))
    }

    pub(super) fn is_at_marked_key(&self) -> bool {
        let mut ahead = self.cursor;
        matches!(ahead.redundant_anys(), Ok(1..))
            && ahead.rest.starts_with(&[id::STR])
            && !ahead.null_word()
    }

    #[inline(never)]
    pub(super) fn marked_option(&mut self) -> Result<bool> {
        let start = self.cursor;
        let null = self.null_token()?;
        if null.is_none() {
            self.cursor = start;
        }
        Ok(!matches!(null, Some(Token::Scalar(_))))
    }

    /// Reads the start of a body of type `ty`, which is not `any`.
    #[inline]
    pub(super) fn open(&mut self, ty: Typeid<'a>, want: Want) -> Result<Opened<'a, 'o, 'static>> {
        match (ty.id(), want) {
            (id::ARR, _) => {
                let (left, item) = (self.cursor.count(Part::Count)?, ty.inner());
                if is_simple(item.id()) {
                    self.open_simple_array(left, item.id(), want)
                } else {
                    Ok(Token::Seq(Seq::other(OtherSeq::Nested { left, item })))
                }
            }
            (id::MAP, Want::Enum(variants)) => self.open_enum(ty, variants),
            (id::MAP, _) => self.open_map(ty, false).map(Token::Map),
            (id, _) => self.cursor.scalar(id).map(Token::Scalar),
        }
    }

    /// Bytes and a sequence of `u8` are the same on the wire, as they are in JSON, so the type decides.
    #[inline]
    pub(super) fn open_simple_array(
        &mut self,
        len: usize,
        item: u8,
        want: Want,
    ) -> Result<Opened<'a, 'o, 'static>> {
        let is_bytes = match want {
            Want::Bytes => item == id::U8 || len == 0,
            _ => item == id::U8 && want.is_open(),
        };
        Ok(if is_bytes {
            Token::Scalar(Scalar::Bytes(Piece::Input(self.cursor.take(len, Part::Body(id::U8))?)))
        } else {
            Token::Seq(Seq::simple(len, item))
        })
    }

    #[inline]
    pub(super) fn open_map(&mut self, ty: Typeid<'a>, hides_variant: bool) -> Result<Map<'a, 'o>> {
        let (left, value) = (self.cursor.count(Part::Count)?, ty.inner());
        Ok(if is_simple(value.id()) && !hides_variant {
            Map::simple(left, ty.key(), value.id())
        } else {
            Map::other(ty.key(), OtherMap::Nested { left, value, hides_variant })
        })
    }

    /// Opens a map from a variant's name to its payload, or the structom crate's form of a variant.
    fn open_enum(&mut self, ty: Typeid<'a>, variants: &[&str]) -> Result<Opened<'a, 'o, 'static>> {
        match variant_among_fields(self.cursor, ty)? {
            Some(name) if !variants.contains(&VARIANT_KEY) => {
                (self.at, self.other) = (at::OTHER, Other::VariantFields(ty));
                Ok(Token::Variant(Cow::Borrowed(name)))
            }
            _ => self.open_map(ty, false).map(Token::Map),
        }
    }

    /// Passes over the entry that names the variant, if it comes next.
    pub(super) fn pass_variant_name(
        &mut self,
        left: &mut usize,
        key: u8,
        value: Typeid<'a>,
    ) -> Result<()> {
        let mut ahead = self.cursor;
        while *left > 0 && pass_key(&mut ahead, key)? {
            ahead.skip(value)?;
            (self.cursor, *left) = (ahead, *left - 1);
        }
        Ok(())
    }
}

/// The name under [`VARIANT_KEY`] in the map body at `cursor`.
fn variant_among_fields<'a>(mut cursor: Cursor<'a>, ty: Typeid<'a>) -> Result<Option<&'a str>> {
    let mut found = None;
    for left in (0..cursor.count(Part::Count)?).rev() {
        let offset = cursor.offset();
        if pass_key(&mut cursor, ty.key())? {
            if found.is_some() {
                return Err(
                    Error::data(format_args!("duplicate key `{VARIANT_KEY}`")).at_offset(offset)
                );
            }
            let mut value = cursor;
            found = at_text(&mut value, ty.inner().id()).then(|| value.str()).transpose()?;
        }
        // The last value needs no skipping, which spares our own form a second pass.
        if left > 0 {
            cursor.skip(ty.inner())?;
        }
    }
    Ok(found)
}

/// Passes over a key of type `id`, and returns whether it was [`VARIANT_KEY`].
fn pass_key(cursor: &mut Cursor<'_>, id: u8) -> Result<bool> {
    if at_text(cursor, id) {
        Ok(cursor.counted(Part::Body(id::STR))? == VARIANT_KEY.as_bytes())
    } else {
        cursor.skip_key(id).map(|()| false)
    }
}

/// Whether the body of type `id` at `cursor` is a plain string. If so, moves to the string's length.
fn at_text(cursor: &mut Cursor<'_>, id: u8) -> bool {
    let is_tagged = id == id::ANY && cursor.rest.first() == Some(&id::STR);
    *cursor = cursor.advanced(is_tagged.into());
    is_tagged || id == id::STR
}
