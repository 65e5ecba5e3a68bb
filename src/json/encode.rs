//! Writing JSON.

use serde::Serialize;

use crate::data::Integer;
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};
use crate::ser::{self, JsonPrivate, Null, SeqKind, Writer};
use crate::text::json::{quote_key, write_string};

pub struct Encoder {
    out: Vec<u8>,
    pretty: bool,
    depth: usize,
    limits: Limits,
}

impl Encoder {
    pub(super) fn new(pretty: bool, limits: Limits) -> Self {
        Encoder { out: Vec::with_capacity(128), pretty, depth: 0, limits }
    }

    #[inline]
    fn raw(&mut self, text: &str) -> Result<()> {
        self.out.extend_from_slice(text.as_bytes());
        Ok(())
    }

    #[inline]
    fn float<F: zmij::Float + Into<f64>>(&mut self, value: F) -> Result<()> {
        if !value.into().is_finite() {
            return Err(Error::data(format_args!("JSON cannot hold the float {}", value.into())));
        }
        self.raw(zmij::Buffer::new().format_finite(value))
    }

    #[inline]
    fn open(&mut self, bracket: &str) -> Result<()> {
        self.depth += 1;
        self.raw(bracket)
    }

    #[inline]
    fn close(&mut self, bracket: &str, len: usize) -> Result<()> {
        self.depth -= 1;
        if self.pretty && len > 0 {
            self.new_line();
        }
        self.raw(bracket)
    }

    #[inline]
    fn begin_item(&mut self, index: usize) {
        if index > 0 {
            self.out.push(b',');
        }
        if self.pretty {
            self.new_line();
        }
    }

    #[inline]
    fn colon(&mut self) -> Result<()> {
        if self.pretty { self.raw(": ") } else { self.raw(":") }
    }

    fn new_line(&mut self) {
        self.out.push(b'\n');
        self.out.resize(self.out.len() + 2 * self.depth, b' ');
    }
}

impl ser::Encoder for Encoder {
    type Seq = ();
    type Map = ();
    type Variant = ();

    fn begin_document(&mut self) -> Result<()> {
        self.out.clear();
        self.depth = 0;
        Ok(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Ok(&mut self.out)
    }

    #[inline]
    fn null(&mut self, _: Null) -> Result<()> {
        self.raw("null")
    }

    #[inline]
    fn bool(&mut self, value: bool) -> Result<()> {
        if value { self.raw("true") } else { self.raw("false") }
    }

    #[inline]
    fn u64(&mut self, value: u64) -> Result<()> {
        self.raw(itoa::Buffer::new().format(value))
    }

    #[inline]
    fn i64(&mut self, value: i64) -> Result<()> {
        self.raw(itoa::Buffer::new().format(value))
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        self.raw(&value.to_string())
    }

    #[inline]
    fn f32(&mut self, value: f32) -> Result<()> {
        self.float(value)
    }

    #[inline]
    fn f64(&mut self, value: f64) -> Result<()> {
        self.float(value)
    }

    #[inline]
    fn str(&mut self, value: &str) -> Result<()> {
        write_string(&mut self.out, value);
        Ok(())
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        // They are an array here, and a reader will count its level.
        if self.depth >= self.limits.depth() {
            return Err(self.limits.exceeded(Limit::Depth));
        }
        self.open("[")?;
        for (index, &byte) in value.iter().enumerate() {
            self.begin_item(index);
            self.u8(byte)?;
        }
        self.close("]", value.len())
    }

    fn json_text(&mut self, _: JsonPrivate, text: &str) -> Option<Result<()>> {
        Some(self.raw(text))
    }

    #[inline]
    fn begin_variant(&mut self, name: &'static str) -> Result<()> {
        self.open("{")?;
        self.str_key(&mut (), 0, name)
    }

    #[inline]
    fn end_variant(&mut self, (): ()) -> Result<()> {
        self.close("}", 1)
    }

    #[inline]
    fn begin_seq(&mut self, _: SeqKind, _: Option<usize>) -> Result<()> {
        self.open("[")
    }

    #[inline]
    fn begin_element(&mut self, (): &mut (), index: usize) -> Result<()> {
        self.begin_item(index);
        Ok(())
    }

    #[inline]
    fn end_seq(&mut self, (): (), len: usize) -> Result<()> {
        self.close("]", len)
    }

    #[inline]
    fn begin_map(&mut self, _: Option<usize>) -> Result<()> {
        self.open("{")
    }

    #[inline]
    fn str_key(&mut self, (): &mut (), index: usize, key: &str) -> Result<()> {
        self.begin_item(index);
        write_string(&mut self.out, key);
        self.colon()
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        (): &mut (),
        index: usize,
        key: &K,
    ) -> Result<()> {
        writer.encoder.begin_item(index);
        let start = writer.encoder.out.len();
        writer.value(key)?;
        quote_key(&mut writer.encoder.out, start)?;
        writer.encoder.colon()
    }

    #[inline]
    fn end_map(&mut self, (): (), len: usize) -> Result<()> {
        self.close("}", len)
    }
}
