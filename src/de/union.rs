//! A value that may be a variant's payload as it stands, as in Pkl's `String|Int`.
//!
//! serde does not say which variants hold data. So a variant that the value spells is tried first and
//! must turn out to be a unit, and the one named after the value's type must turn out not to be.

use std::borrow::Cow;

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, Unexpected, VariantAccess,
    Visitor,
};

use super::{Decoder, Lend, Reader, UnionMember};
use crate::error::{Error, Result, Segment};

pub(super) struct Union<'r, 'a, D, L> {
    reader: &'r mut Reader<'a, D, L>,
    member: UnionMember<'a>,
    variants: &'static [&'static str],
    /// Whether the variant was chosen by the value's spelling, and not by its type.
    is_spelled: bool,
}

impl<'r, 'a, D: Decoder<'a>, L> Union<'r, 'a, D, L> {
    pub(super) fn new(
        reader: &'r mut Reader<'a, D, L>,
        member: UnionMember<'a>,
        variants: &'static [&'static str],
    ) -> Self {
        let is_spelled = member.spelling.as_deref().is_some_and(|name| variants.contains(&name));
        Union { reader, member, variants, is_spelled }
    }

    fn name(&self) -> &str {
        self.member.spelling.as_deref().filter(|_| self.is_spelled).unwrap_or(self.member.variant)
    }

    /// Passes over the value, so that a type may go on after the error.
    #[cold]
    fn refuse(self, error: Error) -> Error {
        self.reader.skip().err().unwrap_or(error)
    }

    fn payload<T>(self, read: impl FnOnce(&mut Reader<'a, D, L>) -> Result<T>) -> Result<T> {
        let (variant, offset) = (self.member.variant, self.reader.decoder.offset());
        if self.name() != variant {
            let error = de::Error::invalid_value(
                Unexpected::Str(self.name()),
                &"anything but the name of a variant that holds data",
            );
            return Err(self.refuse(error));
        }
        let read = self.reader.wrapped(read);
        read.map_err(|error| self.reader.blame(error, offset, Some(Segment::Name(variant.into()))))
    }
}

impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>> EnumAccess<'de> for Union<'_, 'a, D, L> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        match seed.deserialize(StrDeserializer::new(self.name())) {
            Ok(variant) => Ok((variant, self)),
            Err(error) => Err(self.refuse(error)),
        }
    }

    /// A type, unlike a seed, can be asked twice, which lets `#[serde(other)]` have its names.
    fn variant<V: Deserialize<'de>>(self) -> Result<(V, Self)> {
        let spelled: Option<Result<V>> = self.member.spelling.as_ref().map(|name| match name {
            Cow::Borrowed(name) if let Some(lent) = self.reader.lender.str(name) => {
                V::deserialize(BorrowedStrDeserializer::new(lent))
            }
            _ => V::deserialize(StrDeserializer::new(name)),
        });
        match spelled {
            Some(Ok(variant)) => Ok((variant, Union { is_spelled: true, ..self })),
            _ => self.variant_seed(std::marker::PhantomData),
        }
    }
}

impl<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>> VariantAccess<'de> for Union<'_, 'a, D, L> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        if self.is_spelled {
            return self.reader.skip();
        }
        let error = match &self.member.spelling {
            Some(name) => de::Error::unknown_variant(name, self.variants),
            None => de::Error::invalid_type(
                Unexpected::Other(self.member.variant),
                &"the name of a variant",
            ),
        };
        Err(self.refuse(error))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.payload(|reader| seed.deserialize(reader.value()))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.payload(|reader| reader.value().deserialize_tuple(len, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.payload(|reader| reader.value().deserialize_struct("", fields, visitor))
    }
}
