//! Any serializable value as a [`Data`].

use serde::Serialize;

use super::{Data, DataMap, Integer, Regex, SignedDuration, Timestamp, Uuid};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ser::{Encoder, Null, SeqKind, Shape, Writer};

impl Data {
    /// Converts any value, keeping the rich values of [`with`](crate::with) adapters. Enums take
    /// JSON's forms.
    ///
    /// It fails if the value nests past the default depth limit, or if its `Serialize` fails.
    ///
    /// ```
    /// let data = polywire::Data::from_serialize(&(u128::MAX, f64::INFINITY))?;
    /// assert_eq!(data[1].as_f64(), Some(f64::INFINITY));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn from_serialize<T: Serialize + ?Sized>(value: &T) -> Result<Data> {
        Data::from_serialize_with(value, Limits::new())
    }

    /// [`from_serialize`](Self::from_serialize) under `limits`.
    pub fn from_serialize_with<T: Serialize + ?Sized>(value: &T, limits: Limits) -> Result<Data> {
        let mut writer = Writer::new(Builder::default(), limits);
        writer.value(value)?;
        Ok(writer.encoder.latest)
    }
}

#[derive(Default)]
struct Builder {
    /// The value that ended last, until its container takes it.
    latest: Data,
    preferred: Option<Shape>,
}

impl Builder {
    fn set(&mut self, value: impl Into<Data>) -> Result<()> {
        self.latest = value.into();
        Ok(())
    }
}

macro_rules! scalars {
    ($($method:ident($type:ty),)*) => {$(
        fn $method(&mut self, value: $type) -> Result<()> {
            self.set(value.to_owned())
        }
    )*};
}

impl Encoder for Builder {
    /// The items, and the variant that will hold them.
    type Seq = (Vec<Data>, fn(Vec<Data>) -> Data);
    /// The entries, and the key that awaits its value.
    type Map = (DataMap, Data);
    type Variant = &'static str;

    scalars! {
        bool(bool),
        u64(u64),
        i64(i64),
        big_integer(&Integer),
        f64(f64),
        str(&str),
        time(Timestamp),
        duration(SignedDuration),
        uuid(Uuid),
        regex(&Regex),
    }

    fn begin_document(&mut self) -> Result<()> {
        self.set(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Err(Error::data("`Data` has no bytes of its own"))
    }

    fn null(&mut self, _: Null) -> Result<()> {
        self.set(())
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        self.set(Data::Bytes(value.to_vec()))
    }

    fn prefer(&mut self, shape: Option<Shape>) {
        self.preferred = shape;
    }

    fn begin_variant(&mut self, name: &'static str) -> Result<&'static str> {
        Ok(name)
    }

    fn end_variant(&mut self, name: &'static str) -> Result<()> {
        let payload = self.latest.take();
        self.set(Data::from_iter([(name, payload)]))
    }

    fn begin_seq(&mut self, _: SeqKind, _: Option<usize>) -> Result<Self::Seq> {
        Ok((
            Vec::new(),
            if self.preferred.take() == Some(Shape::Set) { Data::Set } else { Data::Seq },
        ))
    }

    fn end_element(&mut self, (items, _): &mut Self::Seq) -> Result<()> {
        items.push(self.latest.take());
        Ok(())
    }

    fn end_seq(&mut self, (items, variant): Self::Seq, _: usize) -> Result<()> {
        self.set(variant(items))
    }

    fn begin_map(&mut self, _: Option<usize>) -> Result<Self::Map> {
        self.preferred = None;
        Ok(Default::default())
    }

    fn str_key(&mut self, (_, pending): &mut Self::Map, _: usize, key: &str) -> Result<()> {
        *pending = key.into();
        Ok(())
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        (_, pending): &mut Self::Map,
        _: usize,
        key: &K,
    ) -> Result<()> {
        writer.value(key)?;
        *pending = writer.encoder.latest.take();
        Ok(())
    }

    fn end_value(&mut self, (entries, pending): &mut Self::Map) -> Result<()> {
        entries.insert(pending.take(), self.latest.take());
        Ok(())
    }

    fn end_map(&mut self, (entries, _): Self::Map, _: usize) -> Result<()> {
        self.set(entries)
    }
}
