//! Writing JSON.

use serde::Serialize;

use crate::data::Integer;
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};
use crate::ser::{self, JsonPrivate, Null, SeqKind, Writer};
use crate::text::json::{Origin, Origins, quote_key, write_string};
use crate::text::short::{SHORT, copy_plain};

pub struct Encoder {
    out: Vec<u8>,
    pretty: bool,
    depth: usize,
    limits: Limits,
    /// Kept only for a formatter.
    pub(super) origins: Option<Origins>,
}

impl Encoder {
    pub(super) fn new(pretty: bool, limits: Limits) -> Self {
        Encoder { out: Vec::with_capacity(128), pretty, depth: 0, limits, origins: None }
    }

    /// Notes where the next value comes from.
    #[inline]
    fn note(&mut self, origin: Origin) {
        #[cold]
        #[inline(never)]
        fn push(origins: &mut Origins, offset: usize, origin: Origin) {
            origins.push((offset, origin));
        }
        if let Some(origins) = &mut self.origins {
            push(origins, self.out.len(), origin);
        }
    }

    /// Notes that the key at `start` has been put in quotes.
    fn note_quoted_key(&mut self, start: usize) {
        if let Some(origins) = &mut self.origins {
            let of_key = origins.iter_mut().rev().take_while(|(offset, _)| *offset == start);
            of_key.for_each(|(offset, _)| *offset += 1);
            origins.push((start + 1, Origin::Unquoted));
        }
    }

    #[inline]
    fn signed(&mut self, value: i64) -> Result<()> {
        self.raw(itoa::Buffer::new().format(value))
    }

    #[inline]
    fn raw(&mut self, text: &str) -> Result<()> {
        self.out.extend_from_slice(text.as_bytes());
        Ok(())
    }

    #[inline]
    fn float<F: zmij::Float + Into<f64>>(&mut self, value: F) -> Result<()> {
        if !value.into().is_finite() {
            return Err(not_finite(value.into()));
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

    fn colon(&mut self) {
        self.out.extend_from_slice(if self.pretty { b": " } else { b":" });
    }

    /// Writes all that comes before an entry's value.
    #[inline(never)]
    fn key(&mut self, index: usize, key: &str) {
        let (start, comma) = (self.out.len(), usize::from(index > 0));
        self.out.extend_from_slice(&[b'"'; SHORT + r#","":"#.len()]);
        let room = &mut self.out[start..][..SHORT + r#","":"#.len()];
        if self.pretty || !copy_plain(&mut room[comma + 1..], key.as_bytes()) {
            self.out.truncate(start);
            return self.any_key(index, key);
        }
        if index > 0 {
            room[0] = b',';
        }
        let colon = comma + key.len() + 2;
        room[colon] = b':';
        self.out.truncate(start + colon + 1);
    }

    #[inline(never)]
    fn any_key(&mut self, index: usize, key: &str) {
        self.begin_item(index);
        write_string(&mut self.out, key);
        self.colon();
    }

    #[cold]
    fn new_line(&mut self) {
        self.out.push(b'\n');
        self.out.resize(self.out.len() + 2 * self.depth, b' ');
    }
}

#[cold]
fn not_finite(value: f64) -> Error {
    Error::data(format_args!("JSON cannot hold the float {value}"))
}

macro_rules! noted_integers {
    ($($type:ident: $origin:ident => $write:ident,)*) => {$(
        #[inline]
        fn $type(&mut self, value: $type) -> Result<()> {
            self.note(Origin::$origin);
            self.$write(value.into())
        }
    )*};
}

impl ser::Encoder for Encoder {
    type Seq = ();
    type Map = ();
    type Variant = ();

    fn begin_document(&mut self) -> Result<()> {
        self.out.clear();
        self.depth = 0;
        self.origins.iter_mut().for_each(Vec::clear);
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

    noted_integers! {
        u8: U8 => u64, u16: U16 => u64, u32: U32 => u64,
        i8: I8 => signed, i16: I16 => signed, i32: I32 => signed, i64: I64 => signed,
    }

    fn note_128_bits(&mut self, is_signed: bool) {
        self.note(if is_signed { Origin::I128 } else { Origin::U128 });
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        self.raw(&value.to_string())
    }

    #[inline]
    fn f32(&mut self, value: f32) -> Result<()> {
        self.note(Origin::F32);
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
        self.note(Origin::Bytes);
        self.open("[")?;
        for (index, &byte) in value.iter().enumerate() {
            self.begin_item(index);
            self.u64(byte.into())?;
        }
        self.close("]", value.len())
    }

    fn json_text(&mut self, kind: JsonPrivate, text: &str) -> Option<Result<()>> {
        self.note(if kind == JsonPrivate::Number { Origin::Digits } else { Origin::RawValue });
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
        self.key(index, key);
        Ok(())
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
        if quote_key(&mut writer.encoder.out, start)? {
            writer.encoder.note_quoted_key(start);
        }
        writer.encoder.colon();
        Ok(())
    }

    #[inline]
    fn end_map(&mut self, (): (), len: usize) -> Result<()> {
        self.close("}", len)
    }
}
