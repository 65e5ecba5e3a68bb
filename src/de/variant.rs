//! Enums: a name alone, a map of one entry, or a name that the format knows another way.

use std::borrow::Cow;

use serde::de::value::{BorrowedStrDeserializer, CowStrDeserializer, StrDeserializer};
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, Expected, MapAccess, Unexpected,
    VariantAccess, Visitor,
};

use super::access::Items;
use super::coerce::{self, Form, Role};
use super::containers::{Elements, Entries};
use super::union::Union;
use super::{Decoder, Lend, Piece, Reader, Token, UnionMember, Want};
use crate::error::{Error, Result, Segment};

/// How an enum's value begins.
enum Start<'a, 's, M> {
    Name(Piece<'a, 's, str>),
    Entry(M),
    /// With the offset of the value that gave the name.
    Named(Cow<'a, str>, usize),
}

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    pub(super) fn read_enum<'de, V: Visitor<'de>>(
        &mut self,
        variants: &'static [&'static str],
        role: Role,
        visitor: V,
    ) -> Result<V::Value>
    where
        L: Lend<'a, 'de>,
    {
        if D::HAS_UNIONS
            && let Some(member) = self.union_member(variants, role)
        {
            return visitor.visit_enum(Union::new(self, member, variants));
        }
        let lender = self.lender;
        let start = match self.quick().and_then(D::quick_str) {
            Some(name) => Start::Name(name),
            None => self.start_enum(variants, role, &visitor)?,
        };
        match start {
            Start::Name(name) => visit_name(lender, name, visitor),
            Start::Entry(map) => {
                let mut entries = Entries::new(self, Some(map), &[]);
                entries.enter()?;
                let result = visitor.visit_enum(Tagged::Entry(&mut entries));
                entries.end(result.is_ok()).and(result)
            }
            Start::Named(name, offset) => visitor.visit_enum(Tagged::Named(self, name, offset)),
        }
    }

    #[inline(never)]
    fn union_member(
        &self,
        variants: &'static [&'static str],
        role: Role,
    ) -> Option<UnionMember<'a>> {
        self.decoder
            .union_member(variants, role != Role::Value)
            .filter(|_| self.parts.current.is_none())
    }

    #[inline(never)]
    fn start_enum(
        &mut self,
        variants: &'static [&'static str],
        role: Role,
        expected: &dyn Expected,
    ) -> Result<Start<'a, 'static, D::Map>> {
        let want = Want::Enum(variants);
        loop {
            let offset = self.decoder.offset();
            return match Self::token(&mut self.decoder, &mut self.parts, &mut self.failures, want)?
            {
                Token::Scalar(scalar) => match coerce::to_form(scalar, want, role, expected)? {
                    Form::Str(Piece::Input(name)) => Ok(Start::Name(Piece::Input(name))),
                    Form::Str(name) => Ok(Start::Name(Piece::Owned(name.into_cow().into_owned()))),
                    other => Err(de::Error::invalid_type(other.unexpected(), expected)),
                },
                Token::Map(map) => Ok(Start::Entry(map)),
                Token::Variant(name) => Ok(Start::Named(name, offset)),
                Token::Seq(seq) | Token::Set(seq) => {
                    Elements::new(self, Some(seq)).refuse()?;
                    Err(de::Error::invalid_type(Unexpected::Seq, expected))
                }
                Token::Some => continue,
            };
        }
    }
}

#[inline]
fn visit_name<'a, 'de, L: Lend<'a, 'de>, V: Visitor<'de>>(
    lender: L,
    name: Piece<'a, '_, str>,
    visitor: V,
) -> Result<V::Value> {
    if let Piece::Input(name) = name
        && let Some(lent) = lender.str(name)
    {
        return visitor.visit_enum(BorrowedStrDeserializer::new(lent));
    }
    visitor.visit_enum(StrDeserializer::new(&name))
}

/// A variant whose payload is still to be read from the decoder.
enum Tagged<'e, 'r, 'a, D: Decoder<'a>, L> {
    Entry(&'e mut Entries<'r, 'a, D, L>),
    /// With the offset of the value that gave the name.
    Named(&'e mut Reader<'a, D, L>, Cow<'a, str>, usize),
}

impl<'a, D: Decoder<'a>, L> Tagged<'_, '_, 'a, D, L> {
    #[inline]
    fn payload<T>(self, read: impl FnOnce(&mut Reader<'a, D, L>) -> Result<T>) -> Result<T> {
        match self {
            Tagged::Entry(entries) => {
                entries.next_value()?;
                read(entries.reader).map_err(|error| entries.blame(error))
            }
            // It takes no level on the wire, and a newtype variant may hand the same value on.
            Tagged::Named(reader, name, offset) => reader.wrapped(read).map_err(|error| {
                reader.blame(error, offset, Some(Segment::Name(name.into_owned())))
            }),
        }
    }
}

impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>> EnumAccess<'de> for Tagged<'_, '_, 'a, D, L> {
    type Error = Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<(S::Value, Self)> {
        let variant = match &mut self {
            Tagged::Entry(entries) => {
                Items::<_, true>(&mut **entries).next_key_seed(seed)?.ok_or_else(|| {
                    <Error as de::Error>::invalid_length(
                        0,
                        &"a map with one entry, from a variant's name to its content",
                    )
                })?
            }
            Tagged::Named(reader, name, _) => {
                seed.deserialize(StrDeserializer::new(name)).or_else(|error: Error| {
                    reader.skip()?;
                    Err(error)
                })?
            }
        };
        Ok((variant, self))
    }
}

impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>> VariantAccess<'de> for Tagged<'_, '_, 'a, D, L> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        match self {
            Tagged::Entry(entries) => Items::<_, true>(entries).next_value(),
            Tagged::Named(reader, ..) => reader.skip(),
        }
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.payload(|reader| seed.deserialize(reader.value()))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.payload(|reader| reader.value().deserialize_tuple(len, visitor))
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.payload(|reader| reader.value().deserialize_struct("", fields, visitor))
    }
}

/// A variant made of a name and any deserializer for its payload.
pub(crate) struct Variant<'n, P> {
    name: Cow<'n, str>,
    payload: P,
}

impl<'n, P> Variant<'n, P> {
    pub(crate) fn new(name: impl Into<Cow<'n, str>>, payload: P) -> Self {
        Variant { name: name.into(), payload }
    }
}

impl<'de, P: Deserializer<'de, Error = Error>> EnumAccess<'de> for Variant<'_, P> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<(S::Value, Self)> {
        let name = CowStrDeserializer::<Error>::new(std::mem::take(&mut self.name));
        Ok((seed.deserialize(name)?, self))
    }
}

impl<'de, P: Deserializer<'de, Error = Error>> VariantAccess<'de> for Variant<'_, P> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Deserialize::deserialize(self.payload)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.payload)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.payload.deserialize_tuple(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.payload.deserialize_struct("", fields, visitor)
    }
}
