//! Any serializable value as a [`Value`], with the checks that every format's writing gets.

use serde::Serialize;
use serde_json::{Map, Value};

use crate::data::{Integer, LARGEST_RESERVATION};
use crate::error::{Error, Result};
use crate::json;
use crate::limits::Limits;
use crate::ser::{Encoder, JsonPrivate, Null, SeqKind, Writer};
use crate::text::json::quote_key;

pub(super) fn value_of<T: Serialize>(value: &T) -> Result<Value> {
    let mut writer = Writer::new(Builder::default(), Limits::new());
    writer.value(value)?;
    Ok(writer.encoder.latest)
}

#[derive(Default)]
struct Builder {
    /// The value that ended last, until its container takes it.
    latest: Value,
}

impl Builder {
    #[inline]
    fn set(&mut self, value: impl Into<Value>) -> Result<()> {
        self.latest = value.into();
        Ok(())
    }
}

macro_rules! as_serde_json_has_them {
    ($($method:ident: $type:ty),*) => {$(
        #[inline]
        fn $method(&mut self, value: $type) -> Result<()> {
            self.set(value)
        }
    )*};
}

impl Encoder for Builder {
    type Seq = Vec<Value>;
    /// The entries, and the key that awaits its value.
    type Map = (Map<String, Value>, String);
    type Variant = &'static str;

    as_serde_json_has_them!(bool: bool, u64: u64, i64: i64, f32: f32, f64: f64, str: &str, bytes: &[u8]);

    fn begin_document(&mut self) -> Result<()> {
        Ok(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Err(Error::data("a `Value` has no bytes of its own"))
    }

    #[inline]
    fn null(&mut self, _: Null) -> Result<()> {
        self.set(())
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        self.set(serde_json::to_value(value).map_err(|_| {
            Error::data(format_args!("a `Value` cannot hold the integer {value}, but `Data` can"))
        })?)
    }

    /// Rich values take their plain forms, as they do with any serializer outside this crate.
    fn reserved<T: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        _: &'static str,
        value: &T,
    ) -> Option<Result<()>> {
        Some(writer.wrapped(value))
    }

    fn json_text(&mut self, _: JsonPrivate, text: &str) -> Option<Result<()>> {
        Some(serde_json::from_str(text).map(|value| self.latest = value).map_err(Error::data))
    }

    fn begin_variant(&mut self, name: &'static str) -> Result<&'static str> {
        Ok(name)
    }

    fn end_variant(&mut self, name: &'static str) -> Result<()> {
        let entry = (name.to_owned(), self.latest.take());
        self.set(Map::from_iter([entry]))
    }

    #[inline]
    fn begin_seq(&mut self, _: SeqKind, claimed: Option<usize>) -> Result<Vec<Value>> {
        Ok(Vec::with_capacity(claimed.unwrap_or(0).min(LARGEST_RESERVATION)))
    }

    #[inline]
    fn end_element(&mut self, items: &mut Vec<Value>) -> Result<()> {
        items.push(self.latest.take());
        Ok(())
    }

    #[inline]
    fn end_seq(&mut self, items: Vec<Value>, _: usize) -> Result<()> {
        self.set(Value::Array(items))
    }

    #[inline]
    fn begin_map(&mut self, claimed: Option<usize>) -> Result<Self::Map> {
        Ok((Map::with_capacity(claimed.unwrap_or(0).min(LARGEST_RESERVATION)), String::new()))
    }

    #[inline]
    fn str_key(&mut self, map: &mut Self::Map, _: usize, key: &str) -> Result<()> {
        map.1 = key.to_owned();
        Ok(())
    }

    fn other_key<K: Serialize + ?Sized>(
        _: &mut Writer<Self>,
        map: &mut Self::Map,
        _: usize,
        key: &K,
    ) -> Result<()> {
        let mut text = json::to_vec(key)?;
        quote_key(&mut text, 0)?;
        map.1 = json::from_slice(&text)?;
        Ok(())
    }

    #[inline]
    fn end_value(&mut self, (entries, key): &mut Self::Map) -> Result<()> {
        entries.insert(std::mem::take(key), self.latest.take());
        Ok(())
    }

    #[inline]
    fn end_map(&mut self, map: Self::Map, _: usize) -> Result<()> {
        self.set(map.0)
    }
}
