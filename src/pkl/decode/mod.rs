//! pkl-binary as serde's data model.

mod class;
mod keys;
mod map;
mod scalar;
mod seq;
mod state;
mod union;

use std::borrow::Cow;

use self::map::OpenMap;
use self::seq::OpenSeq;
use self::state::Implied;
pub(super) use self::state::WireDecoder;
use super::wire::{self, Head, ObjectHead, code, tag};
use crate::de::{Claim, Decoder, Kind, Piece, Scalar, Token, UnionMember, Want};
use crate::error::{Result, Segment};
use crate::limits::Nesting;
use crate::marker;
use crate::primitives::bytes;

type WireToken<'a> = Token<'a, 'static, OpenSeq, OpenMap>;

impl<'a> WireDecoder<'a, '_> {
    #[cold]
    fn implied_token(&mut self, implied: Implied) -> Result<WireToken<'a>> {
        Ok(match implied {
            Implied::Int(value) => Token::Scalar(Scalar::I64(value)),
            Implied::Name(name) => Token::Scalar(Scalar::Str(Piece::Input(name))),
            Implied::Path => Token::Seq(OpenSeq::items(self.cursor.reference_path()?, 0)),
            Implied::Bracketed => {
                Token::Scalar(Scalar::Str(Piece::Owned(keys::in_brackets(self.cursor.head()?))))
            }
        })
    }

    /// Reads the value at the cursor, whatever it is.
    #[inline(never)]
    fn any_token(&mut self, want: Want) -> Result<WireToken<'a>> {
        if let Some(implied) = self.take_implied() {
            return self.implied_token(implied);
        }
        let start = self.cursor.offset();
        Ok(match self.cursor.head()? {
            Head::Object(object) => return self.object(object, start, want),
            Head::Entries { len, extra, .. } => Token::Map(OpenMap::entries(start, len, extra)),
            Head::Items { code: code::SET, len, extra } => Token::Set(OpenSeq::items(len, extra)),
            Head::Items { len, extra, .. } => Token::Seq(OpenSeq::items(len, extra)),
            Head::Pair { extra } => Token::Seq(OpenSeq::items(2, extra)),
            Head::Reference { extra } => Token::Map(OpenMap::reference(start, extra)),
            Head::IntSeq(range) => Token::Seq(match want {
                Want::Struct(name @ ("Range" | "RangeInclusive"), ["start", "end"]) => {
                    OpenSeq::bounds(range, name == "RangeInclusive")?
                }
                _ => self.range(range)?,
            }),
            head => {
                if want.is_text() && !matches!(head, Head::Str(_)) {
                    self.spelled_until = self.cursor.offset();
                }
                Token::Scalar(scalar::convert(head, want)?)
            }
        })
    }

    fn object(
        &mut self,
        object: ObjectHead<'a>,
        start: usize,
        want: Want,
    ) -> Result<WireToken<'a>> {
        if let Want::Enum(variants) = want
            && let Some(variant) = self.variant_of(&object, variants)?
        {
            self.cursor = self.cursor.at(start);
            return Ok(Token::Variant(Cow::Borrowed(variant)));
        }
        let is_seq = match object.len {
            0 if want == Want::Unit => {
                return self.cursor.skip_items(object.extra).map(|()| Token::Scalar(Scalar::Null));
            }
            0 => object.is_dynamic() && matches!(want, Want::Seq | Want::Tuple(_) | Want::Bytes),
            len => seq::holds_only_elements(self.cursor, len)?,
        };
        Ok(if is_seq {
            Token::Seq(OpenSeq::elements(object.len, object.extra))
        } else {
            Token::Map(self.members(start, object.len, object.extra, want.is_open()))
        })
    }

    /// Opens an object that begins with a property, whatever its class.
    #[inline(always)]
    fn quick_object(&mut self, is_open: bool) -> Option<OpenMap> {
        let mut ahead = self.cursor;
        if !ahead.eat([tag::SLOTS4, code::OBJECT]) {
            return None;
        }
        let (class, uri) = (ahead.try_raw_str()?, ahead.try_raw_str()?);
        let len = ahead.try_array()?;
        if !(bytes::is_some_ascii(class) && bytes::is_some_ascii(uri))
            || uri == wire::BIG_INTEGER_URI.as_bytes()
            || !ahead.rest.starts_with(&[tag::SLOTS3, code::PROPERTY])
        {
            return None;
        }
        let start = self.cursor.offset();
        self.cursor.rest = ahead.rest;
        Some(self.members(start, len, 0, is_open))
    }
}

impl<'a> Decoder<'a> for WireDecoder<'a, '_> {
    type Seq = OpenSeq;
    type Map = OpenMap;

    const HAS_UNIONS: bool = true;

    #[inline(always)]
    fn offset(&self) -> usize {
        self.cursor.offset()
    }

    #[inline]
    fn token<'s>(&'s mut self, want: Want) -> Result<Token<'a, 's, OpenSeq, OpenMap>> {
        // `quick_kind` leaves objects out, since `quick_map` would refuse their elements.
        if want.is_open()
            && let Some(map) = self.quick_object(true)
        {
            return Ok(Token::Map(map));
        }
        self.any_token(want)
    }

    #[inline(always)]
    fn option(&mut self) -> Result<bool> {
        Ok(!self.cursor.eat([tag::NIL]))
    }

    fn skip(&mut self) -> Result<()> {
        let count = match self.take_implied() {
            Some(Implied::Path) => self.cursor.reference_path()?,
            Some(Implied::Int(_) | Implied::Name(_)) => 0,
            Some(Implied::Bracketed) | None => 1,
        };
        let nesting = Nesting::new(self.options.limits);
        (0..count).try_for_each(|_| wire::walk(&mut self.cursor, nesting, &mut ()))
    }

    #[inline(always)]
    fn next_element(&mut self, seq: &mut OpenSeq) -> Result<bool> {
        seq.next(self)
    }

    #[inline(always)]
    fn next_key(&mut self, map: &mut OpenMap) -> Result<bool> {
        map.next_key(self)
    }

    #[inline(always)]
    fn next_value(&mut self, map: &mut OpenMap) -> Result<()> {
        map.next_value(self);
        Ok(())
    }

    fn key_segment(&self, map: &OpenMap) -> Segment {
        map.key_segment(self.cursor)
    }

    #[inline]
    fn finish(&mut self) -> Result<usize> {
        Ok(self.cursor.offset())
    }

    #[inline]
    fn passes_unfit_values(&self) -> bool {
        true
    }

    #[inline]
    fn seq_len(&self, seq: &OpenSeq) -> Option<usize> {
        seq.len()
    }

    #[inline]
    fn map_len(&self, map: &OpenMap) -> Option<usize> {
        Some(map.len()).filter(|_| !self.options.null_is_absent)
    }

    fn abandon_seq(&mut self, seq: &mut OpenSeq) -> Result<()> {
        seq.drop_range();
        while seq.next(self)? {
            self.skip()?;
        }
        Ok(())
    }

    fn abandon_map(&mut self, map: &mut OpenMap) -> Result<()> {
        map.abandon(self)
    }

    #[inline]
    fn union_member(
        &self,
        variants: &'static [&'static str],
        is_key: bool,
    ) -> Option<UnionMember<'a>> {
        match self.implied {
            None => union::member(self.cursor, variants, is_key),
            Some(Implied::Int(value)) => union::leaf(Head::Int(value), variants, is_key),
            Some(_) => None,
        }
    }

    #[inline(always)]
    fn quick_kind(&self) -> Option<Kind> {
        Some(match self.cursor.rest {
            [first, ..] if wire::is_str(*first) => Kind::Str,
            [0..=0x7f | tag::UINT8..=tag::UINT64, ..] => Kind::U64,
            [0xe0..=0xff | tag::INT8..=tag::INT64, ..] => Kind::I64,
            [tag::FLOAT64, ..] => Kind::F64,
            [tag::FALSE | tag::TRUE, ..] => Kind::Bool,
            [tag::NIL, ..] => Kind::Null,
            [tag::SLOTS2, code::LIST | code::LISTING, ..] => Kind::Seq,
            [tag::SLOTS2, code::MAP | code::MAPPING, ..] => Kind::Map,
            _ => return None,
        })
    }

    #[inline(always)]
    fn quick_bool(&mut self) -> Option<bool> {
        self.cursor.try_bool()
    }

    #[inline(always)]
    fn quick_u64(&mut self) -> Option<u64> {
        self.cursor.try_unsigned()
    }

    #[inline]
    fn quick_i64(&mut self) -> Option<i64> {
        self.cursor.try_int()
    }

    #[inline]
    fn quick_f32(&mut self) -> Option<f32> {
        let mut ahead = self.cursor;
        let value = crate::primitives::float::narrow(ahead.try_float64()?)?;
        self.cursor.rest = ahead.rest;
        Some(value)
    }

    #[inline(always)]
    fn quick_f64(&mut self) -> Option<f64> {
        self.cursor.try_float64()
    }

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        self.cursor.try_str().map(Piece::Input)
    }

    #[inline(always)]
    fn quick_name(&mut self, name: &'static str) -> bool {
        let mut ahead = self.cursor;
        let found = ahead.try_raw_str().is_some_and(|key| bytes::same(key, name.as_bytes()));
        if found {
            self.cursor.rest = ahead.rest;
        }
        found
    }

    #[inline(always)]
    fn quick_seq(&mut self) -> Option<OpenSeq> {
        let mut ahead = self.cursor;
        let [tag::SLOTS2, code::LIST | code::LISTING, rest @ ..] = ahead.rest else { return None };
        ahead.rest = rest;
        let len = ahead.try_array()?;
        self.cursor.rest = ahead.rest;
        Some(OpenSeq::items(len, 0))
    }

    #[inline]
    fn quick_map(&mut self) -> Option<OpenMap> {
        let mut ahead = self.cursor;
        let [tag::SLOTS2, code::MAP | code::MAPPING, rest @ ..] = ahead.rest else {
            return self.quick_object(false);
        };
        ahead.rest = rest;
        let map = OpenMap::entries(self.cursor.offset(), ahead.try_map()?, 0);
        self.cursor.rest = ahead.rest;
        Some(map)
    }

    #[inline(always)]
    fn quick_struct(&mut self, _: &'static [&'static str]) -> Option<OpenMap> {
        self.quick_object(false)
    }

    fn claim(&mut self, name: &'static str, nesting: Nesting) -> Result<Option<Claim<'a>>> {
        if name != marker::PKL_VALUE || self.implied.is_some() {
            return Ok(None);
        }
        let before = self.cursor.rest;
        wire::walk(&mut self.cursor, nesting, &mut ())?;
        let encoded = &before[..before.len() - self.cursor.rest.len()];
        Ok(Some(Claim::Encoded(Cow::Borrowed(encoded))))
    }
}
