//! Any format's decoder behind one type, so that a `Deserialize` is compiled once for all.

use std::any::Any;
use std::borrow::Cow;
use std::marker::PhantomData;

use serde::de::Visitor;

use super::one_of::{Family, OneOf, Settings, dispatch};
use crate::codec::{Body, Codec, ReadCodec};
use crate::de::{Claim, Decoder, EmbeddedKey, Kind, Piece, Token, UnionMember, Want};
use crate::error::{Result, Segment};
use crate::limits::Nesting;

pub struct Decoders<'a, 'o>(PhantomData<(&'a (), &'o ())>);

impl<'a, 'o> Family for Decoders<'a, 'o> {
    type Of<C: Codec> = C::Decoder<'a, 'o>;
}

pub struct Seqs<'a, 'o>(Decoders<'a, 'o>);

impl<'a, 'o> Family for Seqs<'a, 'o> {
    type Of<C: Codec> = <C::Decoder<'a, 'o> as Decoder<'a>>::Seq;
}

pub struct Maps<'a, 'o>(Decoders<'a, 'o>);

impl<'a, 'o> Family for Maps<'a, 'o> {
    type Of<C: Codec> = <C::Decoder<'a, 'o> as Decoder<'a>>::Map;
}

pub struct AnyDecoder<'a, 'o> {
    chosen: OneOf<Decoders<'a, 'o>>,
    takes_shortcuts: bool,
}

impl<'a, 'o> AnyDecoder<'a, 'o> {
    pub(super) fn new(
        settings: &'o OneOf<Settings>,
        body: Body<'a>,
        takes_shortcuts: bool,
    ) -> Result<Self> {
        let chosen = dispatch!(settings, |options, wrap| wrap(options.open(body)?));
        Ok(AnyDecoder { chosen, takes_shortcuts })
    }

    #[inline]
    fn quick(&mut self) -> Option<&mut OneOf<Decoders<'a, 'o>>> {
        self.takes_shortcuts.then_some(&mut self.chosen)
    }
}

fn rewrap<'a, 's, S, M, AnySeq, AnyMap>(
    token: Token<'a, 's, S, M>,
    seq: impl FnOnce(S) -> AnySeq,
    map: impl FnOnce(M) -> AnyMap,
) -> Token<'a, 's, AnySeq, AnyMap> {
    match token {
        Token::Scalar(scalar) => Token::Scalar(scalar),
        Token::Seq(open) => Token::Seq(seq(open)),
        Token::Set(open) => Token::Set(seq(open)),
        Token::Map(open) => Token::Map(map(open)),
        Token::Some => Token::Some,
        Token::Variant(name) => Token::Variant(name),
    }
}

macro_rules! forward {
    ($(fn $method:ident(&mut self $(, $argument:ident: $type:ty)*) -> $output:ty;)*) => {$(
        fn $method(&mut self $(, $argument: $type)*) -> $output {
            dispatch!(&mut self.chosen, |decoder| decoder.$method($($argument),*))
        }
    )*};
}

/// Each format's code stays `apart`, so that the choice saves no registers for the others.
macro_rules! forward_with_container {
    ($(fn $method:ident(&mut self, &mut Self::$open:ident) -> $output:ty;)*) => {$(
        fn $method(&mut self, open: &mut Self::$open) -> $output {
            #[inline(never)]
            fn apart<'a, D: Decoder<'a>>(decoder: &mut D, open: &mut D::$open) -> $output {
                decoder.$method(open)
            }
            dispatch!(&mut self.chosen, open, |decoder, open| apart(decoder, open))
        }
    )*};
}

macro_rules! forward_shortcuts {
    ($($method:ident -> $output:ty;)*) => {$(
        fn $method(&mut self) -> Option<$output> {
            dispatch!(self.quick()?, |decoder| decoder.$method())
        }
    )*};
}

/// Every method of the trait is passed on, those with a default too.
#[warn(clippy::missing_trait_methods)]
impl<'a, 'o> Decoder<'a> for AnyDecoder<'a, 'o> {
    type Seq = OneOf<Seqs<'a, 'o>>;
    type Map = OneOf<Maps<'a, 'o>>;

    const HAS_UNIONS: bool = true;

    forward! {
        fn option(&mut self) -> Result<bool>;
        fn skip(&mut self) -> Result<()>;
        fn finish(&mut self) -> Result<usize>;
        fn note_enum_name(&mut self, name: &'static str) -> ();
        fn claim(&mut self, name: &'static str, nesting: Nesting) -> Result<Option<Claim<'a>>>;
        fn hide_undefined(&mut self) -> ();
        fn json_text(&mut self) -> Option<Result<Cow<'a, str>>>;
        fn release(&mut self, note: Box<dyn Any>) -> Result<()>;
        fn at_embedded_key(&mut self, want: Want) -> bool;
    }

    forward_with_container! {
        fn next_element(&mut self, &mut Self::Seq) -> Result<bool>;
        fn next_key(&mut self, &mut Self::Map) -> Result<bool>;
        fn next_value(&mut self, &mut Self::Map) -> Result<()>;
        fn abandon_seq(&mut self, &mut Self::Seq) -> Result<()>;
        fn abandon_map(&mut self, &mut Self::Map) -> Result<()>;
    }

    forward_shortcuts! {
        quick_bool -> bool;
        quick_u64 -> u64;
        quick_i64 -> i64;
        quick_f32 -> f32;
        quick_f64 -> f64;
        quick_str -> Piece<'a, '_, str>;
    }

    fn offset(&self) -> usize {
        dispatch!(&self.chosen, |decoder| decoder.offset())
    }

    fn token<'s>(&'s mut self, want: Want) -> Result<Token<'a, 's, Self::Seq, Self::Map>> {
        dispatch!(&mut self.chosen, |decoder, seq, map| Ok(rewrap(decoder.token(want)?, seq, map)))
    }

    fn key_segment(&self, map: &Self::Map) -> Segment {
        dispatch!(&self.chosen, map, |decoder, map| decoder.key_segment(map))
    }

    fn passes_unfit_values(&self) -> bool {
        dispatch!(&self.chosen, |decoder| decoder.passes_unfit_values())
    }

    fn undefined_hidden(&self) -> usize {
        dispatch!(&self.chosen, |decoder| decoder.undefined_hidden())
    }

    fn may_hold_undefined(&self) -> bool {
        dispatch!(&self.chosen, |decoder| decoder.may_hold_undefined())
    }

    fn number_text(&self) -> Option<Cow<'a, str>> {
        dispatch!(&self.chosen, |decoder| decoder.number_text())
    }

    fn seq_len(&self, seq: &Self::Seq) -> Option<usize> {
        dispatch!(&self.chosen, seq, |decoder, seq| decoder.seq_len(seq))
    }

    fn map_len(&self, map: &Self::Map) -> Option<usize> {
        dispatch!(&self.chosen, map, |decoder, map| decoder.map_len(map))
    }

    fn union_member(
        &self,
        variants: &'static [&'static str],
        is_key: bool,
    ) -> Option<UnionMember<'a>> {
        dispatch!(&self.chosen, |decoder| decoder.union_member(variants, is_key))
    }

    fn quick_kind(&self) -> Option<Kind> {
        dispatch!(self.takes_shortcuts.then_some(&self.chosen)?, |decoder| decoder.quick_kind())
    }

    fn quick_name(&mut self, name: &'static str) -> bool {
        #[inline(never)]
        fn apart<'a>(decoder: &mut impl Decoder<'a>, name: &'static str) -> bool {
            decoder.quick_name(name)
        }
        self.takes_shortcuts && dispatch!(&mut self.chosen, |decoder| apart(decoder, name))
    }

    fn quick_seq(&mut self) -> Option<Self::Seq> {
        dispatch!(self.quick()?, |decoder, wrap| decoder.quick_seq().map(wrap))
    }

    fn quick_map(&mut self) -> Option<Self::Map> {
        dispatch!(self.quick()?, |decoder, wrap| decoder.quick_map().map(wrap))
    }

    fn quick_struct(&mut self, fields: &'static [&'static str]) -> Option<Self::Map> {
        dispatch!(self.quick()?, |decoder, wrap| decoder.quick_struct(fields).map(wrap))
    }

    fn embedded_key<'de, V: Visitor<'de>>(&mut self, key: EmbeddedKey<V>) -> Result<V::Value> {
        dispatch!(&mut self.chosen, |decoder| decoder.embedded_key(key))
    }
}
