//! The model as the input of a `Deserialize` type, which sees what it would see in the bytes.

use std::borrow::Cow;
use std::{slice, vec};

use serde::de::{Deserialize, Visitor};

use super::tuple::by_position;
use super::value::known;
use super::{Field, Value, Variant};
use crate::de::{Borrowed, Decoder, EmbeddedKey, Lend, Piece, Scalar, Token, Want, read_root};
use crate::error::{Error, Result, Segment};
use crate::limits::Limits;
use crate::structom::conventions::VARIANT_KEY;
use crate::structom::declared::layout;
use crate::structom::text;

/// The value is in memory already, perhaps read under a raised limit.
const LIMITS: Limits = Limits::new().max_depth(512);

impl Value {
    /// Converts this value to a `T`, which may borrow from it. It fails, with the path, where the
    /// value does not fit.
    pub fn deserialize_into<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        read_root(|| Ok(At::of(self)), Borrowed, LIMITS).map(|(value, _)| value)
    }
}

/// What the cursor is at.
#[derive(Clone, Copy)]
enum At<'a> {
    Value(&'a Value),
    Null {
        somes: usize,
    },
    Byte(u8),
    Name(&'a str),
    Fields(&'a [Field]),
    /// The entries of a map, less the one that names a variant.
    VariantFields(&'a [(Value, Value)]),
    NoPayload,
}

enum Seq<'a> {
    Items(slice::Iter<'a, Value>),
    Bytes(slice::Iter<'a, u8>),
    Tuple(vec::IntoIter<&'a Value>),
}

struct Map<'a> {
    rest: Entries<'a>,
    current: (At<'a>, At<'a>),
}

enum Entries<'a> {
    All(slice::Iter<'a, (Value, Value)>),
    ButVariant(slice::Iter<'a, (Value, Value)>),
    Fields(slice::Iter<'a, Field>),
    One(Option<(At<'a>, At<'a>)>),
}

type Opened<'a> = Token<'a, 'static, Seq<'a>, Map<'a>>;

fn map(rest: Entries<'_>) -> Opened<'_> {
    Token::Map(Map { rest, current: (At::NoPayload, At::NoPayload) })
}

fn names_variant((key, _): &&(Value, Value)) -> bool {
    matches!(key, Value::Str(key) if key == VARIANT_KEY)
}

impl<'a> At<'a> {
    fn of(value: &'a Value) -> Self {
        match *value.unwrapped() {
            Value::Null { somes } => At::Null { somes },
            Value::Struct(ref record) => At::Fields(&record.fields),
            ref value => At::Value(value),
        }
    }

    fn open(&mut self, value: &'a Value, want: Want) -> Opened<'a> {
        match (value, want) {
            (Value::Bytes(bytes), _) if !want.is_open() && want != Want::Bytes => {
                Token::Seq(Seq::Bytes(bytes.iter()))
            }
            (Value::Arr(array), Want::Bytes) if array.items.is_empty() => {
                Token::Scalar(Scalar::Bytes(Piece::Input(&[])))
            }
            (Value::Arr(array), _) => Token::Seq(Seq::Items(array.items.iter())),
            (Value::Map(tagged), Want::Enum(variants)) if !variants.contains(&VARIANT_KEY) => {
                let mut names = tagged.entries.iter().filter(names_variant);
                let (Some((_, Value::Str(name))), None) = (names.next(), names.next()) else {
                    return map(Entries::All(tagged.entries.iter()));
                };
                *self = At::VariantFields(&tagged.entries);
                Token::Variant(Cow::Borrowed(name))
            }
            (Value::Map(plain), _) => map(Entries::All(plain.entries.iter())),
            (Value::Variant(variant), _) => self.open_variant(variant, want),
            _ => Token::Scalar(value.to_scalar().unwrap_or(Scalar::Null)),
        }
    }

    fn open_variant(&mut self, variant: &'a Variant, want: Want) -> Opened<'a> {
        match (&variant.fields, want) {
            (Some(fields), _) => {
                let payload = match by_position(fields).as_deref() {
                    Some([only]) => At::of(only),
                    _ => At::Fields(fields),
                };
                map(Entries::One(Some((At::Name(&variant.name), payload))))
            }
            (None, Want::Enum(_)) => {
                *self = At::NoPayload;
                Token::Variant(Cow::Borrowed(&variant.name))
            }
            (None, _) => Token::Scalar(Scalar::Str(Piece::Input(&variant.name))),
        }
    }
}

impl<'a> Decoder<'a> for At<'a> {
    type Seq = Seq<'a>;
    type Map = Map<'a>;

    const HAS_OFFSETS: bool = false;

    fn offset(&self) -> usize {
        0
    }

    fn token<'s>(&'s mut self, want: Want) -> Result<Token<'a, 's, Seq<'a>, Map<'a>>> {
        Ok(match (*self, want) {
            (At::Value(value), _) => self.open(value, want),
            (At::Null { somes: somes @ 1.. }, _) => {
                *self = At::Null { somes: somes - 1 };
                Token::Some
            }
            (At::Byte(byte), _) => Token::Scalar(Scalar::U64(byte.into())),
            (At::Name(name), _) => Token::Scalar(Scalar::Str(Piece::Input(name))),
            (At::Fields(fields), _) => {
                match by_position(fields).filter(|_| !layout::wants_names(want)) {
                    Some(items) => Token::Seq(Seq::Tuple(items.into_iter())),
                    None => map(Entries::Fields(fields.iter())),
                }
            }
            (At::VariantFields(entries), _) => map(Entries::ButVariant(entries.iter())),
            (At::NoPayload, Want::Seq | Want::Tuple(_)) => Token::Seq(Seq::Items([].iter())),
            (At::NoPayload, Want::Map | Want::Struct(..)) => map(Entries::One(None)),
            (At::Null { .. } | At::NoPayload, _) => Token::Scalar(Scalar::Null),
        })
    }

    fn option(&mut self) -> Result<bool> {
        Ok(match self {
            At::Null { somes: 0 } | At::NoPayload => false,
            At::Null { somes } => {
                *somes -= 1;
                true
            }
            _ => true,
        })
    }

    fn skip(&mut self) -> Result<()> {
        Ok(())
    }

    fn next_element(&mut self, seq: &mut Seq<'a>) -> Result<bool> {
        let next = match seq {
            Seq::Items(items) => items.next().map(At::of),
            Seq::Bytes(bytes) => bytes.next().copied().map(At::Byte),
            Seq::Tuple(items) => items.next().map(At::of),
        };
        Ok(next.map(|next| *self = next).is_some())
    }

    fn next_key(&mut self, map: &mut Map<'a>) -> Result<bool> {
        let entry = |(key, value): &'a (Value, Value)| (At::of(key), At::of(value));
        let next = match &mut map.rest {
            Entries::All(entries) => entries.next().map(entry),
            Entries::ButVariant(entries) => entries.find(|entry| !names_variant(entry)).map(entry),
            Entries::Fields(fields) => {
                fields.find_map(known).map(|(name, value)| (At::Name(name), At::of(value)))
            }
            Entries::One(entry) => entry.take(),
        };
        Ok(next.map(|next| (*self, map.current) = (next.0, next)).is_some())
    }

    fn next_value(&mut self, map: &mut Map<'a>) -> Result<()> {
        *self = map.current.1;
        Ok(())
    }

    fn key_segment(&self, map: &Map<'a>) -> Segment {
        match map.current.0 {
            At::Name(name) => Segment::Name(name.to_owned()),
            At::Value(key) => key.key_segment(),
            _ => Value::Null { somes: 0 }.key_segment(),
        }
    }

    fn finish(&mut self) -> Result<usize> {
        Ok(0)
    }

    fn seq_len(&self, seq: &Seq<'a>) -> Option<usize> {
        Some(match seq {
            Seq::Items(items) => items.len(),
            Seq::Bytes(bytes) => bytes.len(),
            Seq::Tuple(items) => items.len(),
        })
    }

    fn at_embedded_key(&mut self, want: Want) -> bool {
        matches!(self, At::Value(Value::MarkedKey(_))) && !want.is_text()
    }

    fn embedded_key<'de, L: Lend<'a, 'de>, V: Visitor<'de>>(
        &mut self,
        key: EmbeddedKey<L, V>,
    ) -> Result<V::Value> {
        let text = if let At::Value(Value::MarkedKey(text)) = *self { text } else { "" };
        text::key::read(text, 0, LIMITS, key).map_err(Error::without_offset)
    }
}
