//! Any format's encoder behind one type, so that a `Serialize` is compiled once for all.

use serde::Serialize;

use super::one_of::{Family, OneOf, Settings, dispatch};
use crate::codec::Codec;
use crate::data::{Integer, Regex, SignedDuration, Timestamp, Uuid};
use crate::error::Result;
use crate::limits::Nesting;
use crate::ser::{Encoder, JsonPrivate, Null, SeqKind, Shape, Writer};

macro_rules! families {
    ($($family:ident => $of:ty;)*) => {$(
        pub struct $family;

        impl Family for $family {
            type Of<C: Codec> = $of;
        }
    )*};
}

families! {
    Writers => Writer<C::Encoder>;
    Seqs => <C::Encoder as Encoder>::Seq;
    Maps => <C::Encoder as Encoder>::Map;
    Variants => <C::Encoder as Encoder>::Variant;
}

/// It holds a whole `Writer`, for the two calls in which a format writes a value by itself. There
/// the value goes through erased-serde.
pub struct AnyEncoder(OneOf<Writers>);

impl AnyEncoder {
    pub(super) fn writer(settings: &OneOf<Settings>) -> Writer<Self> {
        dispatch!(settings, |options, wrap| {
            let limits = *options.current_limits();
            Writer::new(AnyEncoder(wrap(Writer::new(options.encoder(), limits))), limits)
        })
    }

    fn erased_reserved(
        &mut self,
        nesting: Nesting,
        name: &'static str,
        value: &dyn erased_serde::Serialize,
    ) -> Option<Result<()>> {
        dispatch!(&mut self.0, |writer| {
            writer.nesting = nesting;
            Encoder::reserved(writer, name, value)
        })
    }

    fn erased_key(
        &mut self,
        nesting: Nesting,
        map: &mut OneOf<Maps>,
        index: usize,
        key: &dyn erased_serde::Serialize,
    ) -> Result<()> {
        dispatch!(&mut self.0, map, |writer, map| {
            writer.nesting = nesting;
            Encoder::other_key(writer, map, index, key)
        })
    }
}

macro_rules! forward {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $method(&mut self $(, $argument: $type)*) -> Result<()> {
            dispatch!(&mut self.0, |writer| writer.encoder.$method($($argument),*))
        }
    )*};
}

macro_rules! forward_opening {
    ($($method:ident($($argument:ident: $type:ty),*) -> $open:ty;)*) => {$(
        fn $method(&mut self $(, $argument: $type)*) -> Result<$open> {
            dispatch!(&mut self.0, |writer, wrap| writer.encoder.$method($($argument),*).map(wrap))
        }
    )*};
}

macro_rules! forward_with_container {
    ($($method:ident($open:ty $(, $argument:ident: $type:ty)*);)*) => {$(
        fn $method(&mut self, open: $open $(, $argument: $type)*) -> Result<()> {
            dispatch!(&mut self.0, open, |writer, open| writer.encoder.$method(open $(, $argument)*))
        }
    )*};
}

/// Every method of the trait is passed on, those with a default too.
#[warn(clippy::missing_trait_methods)]
impl Encoder for AnyEncoder {
    type Seq = OneOf<Seqs>;
    type Map = OneOf<Maps>;
    type Variant = OneOf<Variants>;

    forward! {
        begin_document();
        null(which: Null);
        bool(value: bool);
        u8(value: u8);
        u16(value: u16);
        u32(value: u32);
        u64(value: u64);
        i8(value: i8);
        i16(value: i16);
        i32(value: i32);
        i64(value: i64);
        big_integer(value: &Integer);
        f32(value: f32);
        f64(value: f64);
        str(value: &str);
        bytes(value: &[u8]);
        time(value: Timestamp);
        duration(value: SignedDuration);
        uuid(value: Uuid);
        regex(value: &Regex);
        begin_some();
        end_some();
        unit_variant(name: &'static str);
    }

    forward_opening! {
        begin_variant(name: &'static str) -> Self::Variant;
        begin_seq(kind: SeqKind, len: Option<usize>) -> Self::Seq;
        begin_map(len: Option<usize>) -> Self::Map;
        begin_struct(name: &'static str, len: usize) -> Self::Map;
    }

    forward_with_container! {
        end_variant(Self::Variant);
        begin_element(&mut Self::Seq, index: usize);
        end_element(&mut Self::Seq);
        end_seq(Self::Seq, len: usize);
        str_key(&mut Self::Map, index: usize, key: &str);
        field(&mut Self::Map, index: usize, name: &'static str);
        end_value(&mut Self::Map);
        end_map(Self::Map, len: usize);
        end_struct(Self::Map, len: usize);
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        dispatch!(&mut self.0, |writer| writer.encoder.end_document())
    }

    fn prefer(&mut self, shape: Option<Shape>) {
        dispatch!(&mut self.0, |writer| writer.encoder.prefer(shape));
    }

    fn json_text(&mut self, kind: JsonPrivate, text: &str) -> Option<Result<()>> {
        dispatch!(&mut self.0, |writer| writer.encoder.json_text(kind, text))
    }

    fn reserved<T: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        name: &'static str,
        value: &T,
    ) -> Option<Result<()>> {
        writer.encoder.erased_reserved(writer.nesting, name, &value)
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        map: &mut Self::Map,
        index: usize,
        key: &K,
    ) -> Result<()> {
        writer.encoder.erased_key(writer.nesting, map, index, &key)
    }
}
