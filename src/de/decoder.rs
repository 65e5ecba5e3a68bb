//! What a format implements to be read.

use std::any::Any;
use std::borrow::{Borrow, Cow};
use std::ops::Deref;

use serde::de::Visitor;

use super::{EmbeddedKey, Want};
use crate::data::{Integer, Regex, SignedDuration, Timestamp, Uuid};
use crate::error::{Error, Result, Segment};
use crate::limits::Nesting;

/// Text or bytes, by how long they live.
pub enum Piece<'a, 's, T: ToOwned + ?Sized> {
    /// Whole in the input, so that it can be lent.
    Input(&'a T),
    /// In the decoder's own memory, until its next call.
    Scratch(&'s T),
    Owned(T::Owned),
}

impl<T: ToOwned + ?Sized> Deref for Piece<'_, '_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Piece::Input(piece) => piece,
            Piece::Scratch(piece) => piece,
            Piece::Owned(piece) => piece.borrow(),
        }
    }
}

impl<'a, T: ToOwned + ?Sized> Piece<'a, '_, T> {
    #[inline]
    pub(crate) fn into_cow(self) -> Cow<'a, T> {
        match self {
            Piece::Input(piece) => Cow::Borrowed(piece),
            Piece::Scratch(piece) => Cow::Owned(piece.to_owned()),
            Piece::Owned(piece) => Cow::Owned(piece),
        }
    }
}

/// A value with nothing inside it. The core converts it to what the type asks for.
pub enum Scalar<'a, 's> {
    Null,
    Bool(bool),
    U64(u64),
    /// Of either sign.
    I64(i64),
    /// Of any size, small ones included.
    Integer(Integer),
    F32(f32),
    F64(f64),
    Str(Piece<'a, 's, str>),
    Bytes(Piece<'a, 's, [u8]>),
    Time(Timestamp),
    Duration(SignedDuration),
    Uuid(Uuid),
    Regex(Box<Regex>),
}

/// The start of a value.
pub enum Token<'a, 's, S, M> {
    /// The cursor is past it.
    Scalar(Scalar<'a, 's>),
    Seq(S),
    Set(S),
    Map(M),
    /// A `Some` around a null, or around more of these; the cursor is at its content. A `Some`
    /// around anything else must be stepped through, as JSON would not show it.
    Some,
    /// Only for [`Want::Enum`]: a variant's name found some other way than as a string or a
    /// one-entry map. The cursor is at the payload, which a unit variant skips.
    Variant(Cow<'a, str>),
}

/// A value that is the payload of the variant named after its type, unless it names a variant itself.
pub struct UnionMember<'a> {
    /// The variant that is named after the value's type.
    pub variant: &'static str,
    /// The unit variant that the value would be in a format without unions.
    pub spelling: Option<Cow<'a, str>>,
}

/// How a format reads a newtype with a reserved name of its own.
pub enum Claim<'a> {
    /// It has consumed the value. The type gets these bytes, in a variant of the same name.
    Encoded(Cow<'a, [u8]>),
    /// The type reads the value as usual. Afterwards [`Decoder::release`] gets this back.
    Content(Box<dyn Any>),
}

/// Which shortcut reads a value as it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// [`Decoder::option`] will consume it.
    Null,
    Bool,
    U64,
    I64,
    F64,
    Str,
    Seq,
    Map,
}

/// A cursor over one document, which the input outlives by `'a`.
///
/// The cursor is at a value. Exactly one of `token`, `option`, `skip` or a successful `quick_*`
/// consumes it. In a container, `next_element`, `next_key` and `next_value` move to the next value.
/// The [`Reader`](super::Reader) enforces the depth limit, and adds paths and offsets to errors. After a decoder
/// has returned an error the document fails, but further calls may come and must not panic.
pub trait Decoder<'a>: Sized {
    /// What an open sequence needs to remember. It lives on the caller's stack.
    type Seq;
    /// The same for a map.
    type Map;

    /// Whether [`offset`](Self::offset) means anything.
    const HAS_OFFSETS: bool = true;
    /// Whether [`union_member`](Self::union_member) is asked.
    const HAS_UNIONS: bool = false;

    /// Where the value at the cursor starts. It is asked before every value, so keep it cheap.
    fn offset(&self) -> usize;

    /// Reads a scalar or opens a container. It returns what is there, even if that is not what is
    /// wanted; `want` only picks between readings. It is never `Ignored`, `Option` or `Newtype`.
    fn token<'s>(&'s mut self, want: Want) -> Result<Token<'a, 's, Self::Seq, Self::Map>>;

    /// Consumes a `None` and returns false, or moves to the content of a `Some`, which in most
    /// formats is the value itself.
    fn option(&mut self) -> Result<bool>;

    /// Passes over the value, without unbounded recursion.
    fn skip(&mut self) -> Result<()>;

    /// Moves to the next element, or closes the sequence and returns false, after which it is
    /// not called again.
    fn next_element(&mut self, seq: &mut Self::Seq) -> Result<bool>;

    /// Likewise for a map's next key.
    fn next_key(&mut self, map: &mut Self::Map) -> Result<bool>;

    /// Moves to the value of the key just consumed.
    fn next_value(&mut self, map: &mut Self::Map) -> Result<()>;

    /// Names the current entry for an error's path; see [`describe_key`](super::describe_key).
    fn key_segment(&self, map: &Self::Map) -> Segment;

    /// The root has been consumed. Returns the length of the document.
    fn finish(&mut self) -> Result<usize>;

    /// Whether a data error from [`token`](Self::token) leaves the cursor past the value, so that a
    /// type may go on after it.
    #[inline]
    fn passes_unfit_values(&self) -> bool {
        false
    }

    /// Tells the name of the enum that the next [`Want::Enum`] is for.
    #[inline]
    fn note_enum_name(&mut self, _name: &'static str) {}

    /// The elements left, if that is known and backed by the input.
    #[inline]
    fn seq_len(&self, _seq: &Self::Seq) -> Option<usize> {
        None
    }

    #[inline]
    fn map_len(&self, _map: &Self::Map) -> Option<usize> {
        None
    }

    /// Closes a sequence that the type gave up on. Formats that need not walk the rest override it.
    #[cold]
    fn abandon_seq(&mut self, seq: &mut Self::Seq) -> Result<()> {
        while self.next_element(seq)? {
            self.skip()?;
        }
        Ok(())
    }

    /// Likewise for a map, between two entries.
    #[cold]
    fn abandon_map(&mut self, map: &mut Self::Map) -> Result<()> {
        while self.next_key(map)? {
            self.skip()?;
            self.next_value(map)?;
            self.skip()?;
        }
        Ok(())
    }

    /// The one of `variants` that takes the value at the cursor by its type. It consumes nothing.
    #[inline(always)]
    fn union_member(
        &self,
        _variants: &'static [&'static str],
        _is_key: bool,
    ) -> Option<UnionMember<'a>> {
        None
    }

    /// From now on, passes over the properties that JSON would leave out.
    fn hide_undefined(&mut self) {}

    /// How many it has passed over.
    fn undefined_hidden(&self) -> usize {
        0
    }

    /// Whether the document may have such a property. It is asked only after an error.
    fn may_hold_undefined(&self) -> bool {
        false
    }

    /// Consumes the value at the cursor and returns its text, if the format is JSON.
    fn json_text(&mut self) -> Option<Result<Cow<'a, str>>> {
        None
    }

    /// The digits of the number at the cursor, if the format has them and they are more than a
    /// small integer's. It consumes nothing.
    fn number_text(&self) -> Option<Cow<'a, str>> {
        None
    }

    // Shortcuts for the common case, tried before `token` when the type asks for that kind. Each
    // either consumes what `token` would have returned, or changes nothing and declines.

    /// For a type that takes whatever is there, the shortcut to try. It may still decline.
    #[inline]
    fn quick_kind(&self) -> Option<Kind> {
        None
    }

    #[inline]
    fn quick_bool(&mut self) -> Option<bool> {
        None
    }

    #[inline]
    fn quick_u64(&mut self) -> Option<u64> {
        None
    }

    #[inline]
    fn quick_i64(&mut self) -> Option<i64> {
        None
    }

    #[inline]
    fn quick_f32(&mut self) -> Option<f32> {
        None
    }

    #[inline]
    fn quick_f64(&mut self) -> Option<f64> {
        None
    }

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        None
    }

    /// Consumes the key if it is the string `name`, the field that the struct expects next.
    #[inline]
    fn quick_name(&mut self, _name: &'static str) -> bool {
        false
    }

    /// For [`Want::Seq`] and [`Want::Tuple`].
    #[inline]
    fn quick_seq(&mut self) -> Option<Self::Seq> {
        None
    }

    /// For [`Want::Map`] and [`Want::Struct`].
    #[inline]
    fn quick_map(&mut self) -> Option<Self::Map> {
        None
    }

    /// For [`Want::Struct`], in a format that can use the order of `fields`.
    #[inline]
    fn quick_struct(&mut self, _fields: &'static [&'static str]) -> Option<Self::Map> {
        self.quick_map()
    }

    /// Offers the value at the cursor, asked for as a newtype whose reserved `name` the core does
    /// not know. With `None` it is a newtype like any other.
    #[inline]
    fn claim(&mut self, _name: &'static str, _nesting: Nesting) -> Result<Option<Claim<'a>>> {
        Ok(None)
    }

    /// The value of a [`Claim::Content`] has been read, or has failed.
    #[inline]
    fn release(&mut self, _note: Box<dyn Any>) -> Result<()> {
        Ok(())
    }

    /// Whether the key at the cursor is a document of its own, and should be read as one for `want`.
    #[inline]
    fn at_embedded_key(&mut self, _want: Want) -> bool {
        false
    }

    /// Consumes that key, by handing a decoder for it to `key`.
    fn embedded_key<'de, V: Visitor<'de>>(&mut self, _key: EmbeddedKey<V>) -> Result<V::Value> {
        Err(Error::data("this format has no embedded keys"))
    }
}
