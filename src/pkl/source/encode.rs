//! serde's data model as Pkl source, with the same types as in pkl-binary.

use serde::Serialize;

use super::literal::{self, beyond_int};
use super::printer::{Form, Open, Printer};
use crate::data::{Integer, Regex, SignedDuration};
use crate::error::Result;
use crate::pkl::native;
use crate::pkl::types::Duration;
use crate::ser::{Encoder, Null, SeqKind, Shape, Writer};

impl Printer {
    pub(super) fn scalar(&mut self, source: &str) -> Result<()> {
        self.put(source);
        Ok(())
    }
}

impl Encoder for Printer {
    type Seq = Open;
    type Map = Open;
    type Variant = Open;

    fn begin_document(&mut self) -> Result<()> {
        *self = Printer::default();
        Ok(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Ok(self.finish())
    }

    fn null(&mut self, _: Null) -> Result<()> {
        self.scalar("null")
    }

    fn bool(&mut self, value: bool) -> Result<()> {
        self.scalar(if value { "true" } else { "false" })
    }

    fn u64(&mut self, value: u64) -> Result<()> {
        self.i64(i64::try_from(value).map_err(|_| beyond_int(&value.to_string()))?)
    }

    fn i64(&mut self, value: i64) -> Result<()> {
        self.scalar(itoa::Buffer::new().format(value))
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        Err(beyond_int(&value.to_string()))
    }

    /// By its shortest digits, so that `0.1` is not `0.10000000149011612`, if they read back as it.
    fn f32(&mut self, value: f32) -> Result<()> {
        let short = zmij::Buffer::new().format(value).parse().ok();
        self.f64(short.filter(|&short: &f64| short as f32 == value).unwrap_or(value.into()))
    }

    fn f64(&mut self, value: f64) -> Result<()> {
        self.scalar(&literal::float(value))
    }

    fn str(&mut self, value: &str) -> Result<()> {
        self.scalar(&literal::string(value))
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        self.scalar(&literal::bytes(value))
    }

    fn duration(&mut self, value: SignedDuration) -> Result<()> {
        match Duration::try_from(value) {
            Ok(Duration { amount, unit }) => self.scalar(&literal::quantity(amount, unit.symbol())),
            Err(_) => self.str(&value.to_string()),
        }
    }

    fn regex(&mut self, value: &Regex) -> Result<()> {
        match value.flags() {
            None => self.scalar(&format!("Regex({})", literal::string(value.source()))),
            Some(_) => self.str(&value.to_string()),
        }
    }

    fn prefer(&mut self, shape: Option<Shape>) {
        self.preferred = shape;
    }

    fn reserved<T: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        name: &'static str,
        value: &T,
    ) -> Option<Result<()>> {
        Some(native::capture(name, value)?.and_then(|native| super::model::print(writer, &native)))
    }

    fn begin_variant(&mut self, name: &'static str) -> Result<Open> {
        let mut open = self.open(Form::Block("Mapping"));
        self.named(&mut open, name).map(|()| open)
    }

    fn end_variant(&mut self, variant: Open) -> Result<()> {
        self.end_map(variant, 1)
    }

    fn begin_seq(&mut self, kind: SeqKind, len: Option<usize>) -> Result<Open> {
        if self.preferred == Some(Shape::Pair) && (kind == SeqKind::Tuple || len == Some(2)) {
            return Ok(self.open_pair());
        }
        Ok(self.open(match (self.preferred, kind) {
            (Some(Shape::Set), _) => Form::Call("Set"),
            (_, SeqKind::Tuple) => Form::Call("List"),
            (_, SeqKind::Seq) => Form::Block("Listing"),
        }))
    }

    fn begin_element(&mut self, seq: &mut Open, _: usize) -> Result<()> {
        self.element(seq)
    }

    fn end_seq(&mut self, seq: Open, len: usize) -> Result<()> {
        self.end_map(seq, len)
    }

    fn begin_map(&mut self, _: Option<usize>) -> Result<Open> {
        Ok(self.open(match self.preferred {
            Some(Shape::Map) => Form::Call("Map"),
            _ if self.is_at_root() => Form::Root,
            _ => Form::Block("Mapping"),
        }))
    }

    fn str_key(&mut self, map: &mut Open, _: usize, key: &str) -> Result<()> {
        self.named(map, key)
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        map: &mut Open,
        _: usize,
        key: &K,
    ) -> Result<()> {
        let start = writer.encoder.begin_key(map);
        writer.value(key)?;
        writer.encoder.end_key(map, start)
    }

    fn end_map(&mut self, map: Open, _: usize) -> Result<()> {
        self.close(map);
        Ok(())
    }

    fn begin_struct(&mut self, _: &'static str, _: usize) -> Result<Open> {
        Ok(self.open(Form::Dynamic))
    }
}
