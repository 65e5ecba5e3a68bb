//! A value kept as the calls that it made, for a `Serialize` that can run only once.

use serde::ser::{Serialize, SerializeStruct, SerializeTuple, Serializer};

use super::{Encoder, Null, SeqKind, Writer, key};
use crate::data::Integer;
use crate::error::{Error, Result, Segment};
use crate::limits::Nesting;

/// Any encoder makes the same bytes of this as of the original.
#[derive(Default)]
pub(super) enum Recorded {
    #[default]
    Unit,
    None,
    Some(Box<Recorded>),
    Bool(bool),
    U8(u8),
    U16(u16),
    U32(u32),
    U64(u64),
    I8(i8),
    I16(i16),
    I32(i32),
    I64(i64),
    Big(Integer),
    F32(f32),
    F64(f64),
    Str(String),
    Bytes(Vec<u8>),
    UnitVariant(&'static str),
    Variant(&'static str, Box<Recorded>),
    Seq(SeqKind, Vec<Recorded>),
    Map(Vec<(Recorded, Recorded)>),
    Struct(&'static str, Vec<(&'static str, Recorded)>),
}

impl Recorded {
    /// `None` if `value` holds one of this crate's own types, which must meet the real encoder.
    pub(super) fn of<T: Serialize + ?Sized>(value: &T, nesting: Nesting) -> Result<Option<Self>> {
        let mut writer = Writer::within(Recorder::default(), nesting);
        writer.value(value)?;
        let Recorder { latest, met_reserved } = writer.encoder;
        Ok((!met_reserved).then_some(latest))
    }

    pub(super) fn into_segment(self, nesting: &Nesting) -> Segment {
        match self {
            Recorded::Str(name) => Segment::Name(name),
            other => key::segment(&other, nesting),
        }
    }
}

impl Serialize for Recorded {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Recorded::Unit => serializer.serialize_unit(),
            Recorded::None => serializer.serialize_none(),
            Recorded::Some(content) => serializer.serialize_some(content),
            Recorded::Bool(value) => value.serialize(serializer),
            Recorded::U8(value) => value.serialize(serializer),
            Recorded::U16(value) => value.serialize(serializer),
            Recorded::U32(value) => value.serialize(serializer),
            Recorded::U64(value) => value.serialize(serializer),
            Recorded::I8(value) => value.serialize(serializer),
            Recorded::I16(value) => value.serialize(serializer),
            Recorded::I32(value) => value.serialize(serializer),
            Recorded::I64(value) => value.serialize(serializer),
            Recorded::Big(value) => value.serialize(serializer),
            Recorded::F32(value) => value.serialize(serializer),
            Recorded::F64(value) => value.serialize(serializer),
            Recorded::Str(text) => serializer.serialize_str(text),
            Recorded::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Recorded::UnitVariant(name) => serializer.serialize_unit_variant("", 0, name),
            Recorded::Variant(name, payload) => {
                serializer.serialize_newtype_variant("", 0, name, payload)
            }
            Recorded::Seq(SeqKind::Seq, items) => serializer.collect_seq(items),
            Recorded::Seq(SeqKind::Tuple, items) => {
                let mut tuple = serializer.serialize_tuple(items.len())?;
                items.iter().try_for_each(|item| tuple.serialize_element(item))?;
                tuple.end()
            }
            Recorded::Map(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
            Recorded::Struct(name, fields) => {
                let mut open = serializer.serialize_struct(name, fields.len())?;
                fields.iter().try_for_each(|(name, value)| open.serialize_field(name, value))?;
                open.end()
            }
        }
    }
}

#[derive(Default)]
struct Recorder {
    /// The value that ended last, until its container takes it.
    latest: Recorded,
    met_reserved: bool,
}

/// An open map, or an open struct if it has a name.
#[derive(Default)]
struct Open {
    name: Option<&'static str>,
    fields: Vec<&'static str>,
    keys: Vec<Recorded>,
    values: Vec<Recorded>,
}

impl Recorder {
    fn set(&mut self, value: Recorded) -> Result<()> {
        self.latest = value;
        Ok(())
    }

    fn take(&mut self) -> Recorded {
        std::mem::take(&mut self.latest)
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty) => $variant:ident,)*) => {$(
        fn $method(&mut self, value: $type) -> Result<()> {
            self.set(Recorded::$variant(value.to_owned()))
        }
    )*};
}

impl Encoder for Recorder {
    type Seq = (SeqKind, Vec<Recorded>);
    type Map = Open;
    type Variant = &'static str;

    scalars! {
        bool(bool) => Bool, f32(f32) => F32, f64(f64) => F64, big_integer(&Integer) => Big,
        u8(u8) => U8, u16(u16) => U16, u32(u32) => U32, u64(u64) => U64,
        i8(i8) => I8, i16(i16) => I16, i32(i32) => I32, i64(i64) => I64,
        str(&str) => Str, bytes(&[u8]) => Bytes,
    }

    fn begin_document(&mut self) -> Result<()> {
        Ok(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Err(Error::data("a recorded value has no bytes of its own"))
    }

    fn null(&mut self, which: Null) -> Result<()> {
        self.set(if which == Null::None { Recorded::None } else { Recorded::Unit })
    }

    fn reserved<T: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        _: &'static str,
        _: &T,
    ) -> Option<Result<()>> {
        writer.encoder.met_reserved = true;
        Some(Ok(()))
    }

    fn end_some(&mut self) -> Result<()> {
        let content = Box::new(self.take());
        self.set(Recorded::Some(content))
    }

    fn unit_variant(&mut self, name: &'static str) -> Result<()> {
        self.set(Recorded::UnitVariant(name))
    }

    fn begin_variant(&mut self, name: &'static str) -> Result<&'static str> {
        Ok(name)
    }

    fn end_variant(&mut self, name: &'static str) -> Result<()> {
        let payload = Box::new(self.take());
        self.set(Recorded::Variant(name, payload))
    }

    fn begin_seq(&mut self, kind: SeqKind, _: Option<usize>) -> Result<Self::Seq> {
        Ok((kind, Vec::new()))
    }

    fn end_element(&mut self, (_, items): &mut Self::Seq) -> Result<()> {
        items.push(self.take());
        Ok(())
    }

    fn end_seq(&mut self, (kind, items): Self::Seq, _: usize) -> Result<()> {
        self.set(Recorded::Seq(kind, items))
    }

    fn begin_map(&mut self, _: Option<usize>) -> Result<Open> {
        Ok(Open::default())
    }

    fn begin_struct(&mut self, name: &'static str, _: usize) -> Result<Open> {
        Ok(Open { name: Some(name), ..Open::default() })
    }

    fn str_key(&mut self, map: &mut Open, _: usize, key: &str) -> Result<()> {
        map.keys.push(Recorded::Str(key.to_owned()));
        Ok(())
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        map: &mut Open,
        _: usize,
        key: &K,
    ) -> Result<()> {
        writer.value(key)?;
        map.keys.push(writer.encoder.take());
        Ok(())
    }

    fn field(&mut self, map: &mut Open, _: usize, name: &'static str) -> Result<()> {
        map.fields.push(name);
        Ok(())
    }

    fn end_value(&mut self, map: &mut Open) -> Result<()> {
        map.values.push(self.take());
        Ok(())
    }

    fn end_map(&mut self, Open { name, fields, keys, values }: Open, _: usize) -> Result<()> {
        self.set(match name {
            Some(name) => Recorded::Struct(name, fields.into_iter().zip(values).collect()),
            None => Recorded::Map(keys.into_iter().zip(values).collect()),
        })
    }
}
