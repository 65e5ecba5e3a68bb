//! The state of one read, and the general path from a token to a visitor.

use std::marker::PhantomData;

use serde::de::value::{SeqAccessDeserializer, StringDeserializer};
use serde::de::{Deserialize, Visitor};

use super::access::Elements;
use super::coerce::{self, Role};
use super::value::{InKey, InValue, Value};
use super::{Copied, Decoder, Lend, Scalar, Token, Variant, Want};
use crate::data::Data;
use crate::error::{Error, Result, Segment};
use crate::limits::{Limits, Nesting};
use crate::marker;

/// A decoder, with all that serde needs besides.
pub struct Reader<'a, D, L> {
    pub(crate) decoder: D,
    pub(super) lender: L,
    pub(crate) nesting: Nesting,
    /// Show keys as strings and hide `Some`, as JSON would.
    as_json: bool,
    /// Whether that would have changed anything so far.
    beyond_json: bool,
    failures: Option<Box<Failures>>,
    input: PhantomData<&'a ()>,
}

#[derive(Default)]
struct Failures {
    /// The error on its way out. erased-serde hands it back to us as mere text at every level.
    latest: Option<Error>,
    /// An error after which the cursor cannot be trusted, kept in case a visitor swallows it.
    fatal: Option<Error>,
}

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    #[inline]
    pub(crate) fn new(decoder: D, lender: L, limits: Limits) -> Self {
        let nesting = Nesting::new(limits);
        Reader {
            decoder,
            lender,
            nesting,
            as_json: false,
            beyond_json: false,
            failures: None,
            input: PhantomData,
        }
    }

    /// The `serde::Deserializer` for the value at the cursor.
    #[inline]
    pub(crate) fn value(&mut self) -> Value<'_, 'a, D, L, InValue> {
        Value { reader: self, place: InValue }
    }

    /// Reads the map key at the cursor, which may be a document of its own.
    #[cfg(feature = "config")]
    pub(crate) fn key<'de>(&mut self) -> Result<Data>
    where
        L: Lend<'a, 'de>,
    {
        Data::deserialize(Value { reader: self, place: InKey(&mut None) })
    }

    /// Lets `read` consume the root. Returns its result and the document's length.
    #[inline]
    pub(crate) fn root<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, usize)> {
        let offset = self.decoder.offset();
        let result = read(self);
        if let Some(fatal) = self.failures.as_mut().and_then(|failures| failures.fatal.take())
            && !matches!(&result, Err(error) if error.grew_from(&fatal))
        {
            return Err(self.blame(fatal, offset, None));
        }
        let value = result.map_err(|error| self.blame(error, offset, None))?;
        Ok((value, self.decoder.finish()?))
    }

    /// Adds a step and the failed value's offset to an error on its way out.
    #[cold]
    #[inline(never)]
    pub(super) fn blame(
        &mut self,
        mut error: Error,
        offset: usize,
        step: Option<Segment>,
    ) -> Error {
        let failures = self.failures.get_or_insert_default();
        if let Some(latest) = failures.latest.take().filter(|latest| error.is_text_of(latest)) {
            error = latest;
        }
        if D::HAS_OFFSETS {
            error = error.at_offset(offset);
        }
        if let Some(step) = step {
            error = error.inside(step);
        }
        failures.latest = Some(error.duplicate());
        error
    }

    /// Marks an error as the end of this document, whatever visitors make of it.
    #[cold]
    #[inline(never)]
    pub(crate) fn fatal(&mut self, error: Error) -> Error {
        let (failures, offset) = (self.failures.get_or_insert_default(), self.decoder.offset());
        let kept = error.duplicate();
        failures.fatal.get_or_insert(if D::HAS_OFFSETS { kept.at_offset(offset) } else { kept });
        failures.latest = Some(error.duplicate());
        error
    }

    /// Takes an error from [`Decoder::token`].
    #[cold]
    pub(super) fn no_token(&mut self, error: Error) -> Error {
        if D::PASSES_UNFIT_VALUES && error.is_data() { error } else { self.fatal(error) }
    }

    /// Runs a step of the decoder, whose errors are fatal.
    #[inline(always)]
    pub(super) fn step<T>(&mut self, step: impl FnOnce(&mut D) -> Result<T>) -> Result<T> {
        match step(&mut self.decoder) {
            Ok(value) => Ok(value),
            Err(error) => Err(self.fatal(error)),
        }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failures.as_ref().is_some_and(|failures| failures.fatal.is_some())
    }

    #[inline(always)]
    pub(super) fn enter(&mut self) -> Result<()> {
        self.nesting.enter().map_err(|error| self.fatal(error))
    }

    /// Runs `read` on the content of an option or a newtype.
    #[inline(always)]
    pub(super) fn wrapped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.nesting.enter_wrapper().map_err(|error| self.fatal(error))?;
        let result = read(self);
        self.nesting.leave_wrapper();
        result
    }

    #[inline]
    pub(crate) fn newtype<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        self.wrapped(|reader| visitor.visit_newtype_struct(reader.value()))
    }

    /// Reads the value at the cursor for any `want` but an option, a newtype, an enum or `Data`.
    #[inline(never)]
    pub(super) fn read<'de, V: Visitor<'de>>(
        &mut self,
        want: Want,
        role: Role,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let lender = self.lender;
        loop {
            let token = match self.decoder.token(want) {
                Ok(token) => token,
                Err(error) => return Err(self.no_token(error)),
            };
            return match token {
                Token::Scalar(scalar) => {
                    if role.keeps_key_type(want) && !matches!(scalar, Scalar::Str(_)) {
                        self.beyond_json = true;
                        // serde's buffer takes a `u8` or a `u64` for the position of a field.
                        if let Some(small) = coerce::small_key(&scalar).filter(|_| !self.as_json) {
                            return visitor.visit_u16(small);
                        }
                        let (want, role) = if self.as_json {
                            (Want::Str, Role::Key)
                        } else {
                            (Want::Any, Role::Value)
                        };
                        return coerce::to_plain(scalar, want, role, &visitor)?
                            .visit(lender, visitor);
                    }
                    coerce::to_plain(scalar, want, role, &visitor)?.visit(lender, visitor)
                }
                Token::Seq(seq) | Token::Set(seq) => self.visit_seq(seq, visitor),
                Token::Map(map) => match want {
                    Want::Struct(_, fields) => self.visit_map(map, Some(fields), visitor),
                    _ => self.visit_map(map, None, visitor),
                },
                Token::Some if want == Want::Any && !self.as_json => {
                    self.beyond_json = true;
                    self.wrapped(|reader| visitor.visit_some(reader.value()))
                }
                Token::Some | Token::Variant(_) => continue,
            };
        }
    }

    /// Reads the value at the cursor with rich values marked; see [`marker`].
    #[inline(never)]
    pub(super) fn read_data<'de, V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        let lender = self.lender;
        loop {
            let token = match self.decoder.token(Want::Data) {
                Ok(token) => token,
                Err(error) => return Err(self.no_token(error)),
            };
            return match token {
                Token::Scalar(scalar) => match scalar {
                    Scalar::Null => visitor.visit_unit(),
                    Scalar::U64(number) => visitor.visit_u64(number),
                    Scalar::F64(number) => visitor.visit_f64(number),
                    Scalar::Str(text) => lender.visit_str(text, visitor),
                    Scalar::Bytes(bytes) => lender.visit_bytes(bytes, visitor),
                    scalar => match coerce::to_marked(&scalar) {
                        Some((name, text)) => {
                            visitor.visit_enum(Variant::new(name, StringDeserializer::new(text)))
                        }
                        None => coerce::to_plain(scalar, Want::Any, Role::Value, &visitor)?
                            .visit(lender, visitor),
                    },
                },
                Token::Seq(seq) => self.visit_seq(seq, visitor),
                Token::Set(seq) => Elements::visit(self, seq, |elements| {
                    visitor
                        .visit_enum(Variant::new(marker::SET, SeqAccessDeserializer::new(elements)))
                }),
                Token::Map(map) => self.visit_map(map, None, visitor),
                Token::Some | Token::Variant(_) => continue,
            };
        }
    }

    /// Reads a key that is a document of its own.
    #[cold]
    pub(super) fn read_embedded_key<'de, V: Visitor<'de>>(
        &mut self,
        want: Want,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        // A key may hold a key, each level taking a wrapper's share of the stack.
        self.wrapped(|reader| {
            reader.beyond_json |= want == Want::Any;
            let key = EmbeddedKey { want, visitor, lender: reader.lender, nesting: reader.nesting };
            reader.decoder.embedded_key(key).map_err(|error| reader.fatal(error))
        })
    }

    pub(super) fn shows_json(&self) -> bool {
        self.as_json
    }
}

/// Reads a whole document as a `T`, and returns its length too.
///
/// Under `flatten`, `untagged` and `tag`, serde buffers values before it knows their types, so it
/// must be given either `1` or `"1"` for a number key, and converts neither to the other. Keys keep
/// their type first. If that fails, a second reading shows them as JSON would.
#[inline]
pub(crate) fn read_root<'a, 'de, T: Deserialize<'de>, D: Decoder<'a>, L: Lend<'a, 'de>>(
    mut open: impl FnMut() -> Result<D>,
    lender: L,
    limits: Limits,
) -> Result<(T, usize)> {
    let mut first_error = None;
    loop {
        let mut reader = Reader::new(open()?, lender, limits);
        reader.as_json = first_error.is_some();
        match reader.root(|reader| T::deserialize(reader.value())) {
            Ok(read) => return Ok(read),
            Err(error) if first_error.is_none() && reader.beyond_json && error.is_data() => {
                first_error = Some(error)
            }
            Err(error) => return Err(first_error.unwrap_or(error)),
        }
    }
}

/// The key at `decoder`'s cursor, as a step in an error's path.
#[cold]
pub(crate) fn describe_key<'a, D: Decoder<'a>>(decoder: D) -> Segment {
    let mut reader = Reader::new(decoder, Copied, Limits::new().max_depth(Data::SHOWN_KEY_DEPTH));
    Data::key_segment(Data::deserialize(reader.value()))
}

/// A request for a map key, to be served from a decoder other than the map's.
pub struct EmbeddedKey<L, V> {
    want: Want,
    visitor: V,
    lender: L,
    nesting: Nesting,
}

impl<L, V> EmbeddedKey<L, V> {
    /// Reads the root of `decoder` as a key, and returns its length too.
    pub(crate) fn read<'a, 'de, D: Decoder<'a>>(self, decoder: D) -> Result<(V::Value, usize)>
    where
        L: Lend<'a, 'de>,
        V: Visitor<'de>,
    {
        let mut reader = Reader::new(decoder, self.lender, Limits::new());
        reader.nesting = self.nesting;
        reader.root(|reader| {
            Value { reader, place: InKey(&mut None) }.dispatch(self.want, self.visitor)
        })
    }

    /// The same request, for a decoder whose input is a temporary copy.
    pub(crate) fn copied(self) -> EmbeddedKey<Copied, V> {
        EmbeddedKey {
            want: self.want,
            visitor: self.visitor,
            lender: Copied,
            nesting: self.nesting,
        }
    }
}
