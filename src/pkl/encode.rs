//! serde's data model as pkl-binary.

use std::sync::Arc;

use serde::Serialize;

use super::options::{DEFAULT_MODULE_NAME, DEFAULT_MODULE_URI, Module};
use super::types::Duration;
use super::wire::write::{self, ARRAY, Counted, MAP};
use super::wire::{code, tag};
use super::{model, native};
use crate::data::{Integer, Regex, SignedDuration};
use crate::error::Result;
use crate::marker;
use crate::ser::{Encoder, Null, SeqKind, Writer};

const FIRST_CAPACITY: usize = 512;

pub struct WireEncoder {
    out: Vec<u8>,
    module: Option<Arc<Module>>,
}

/// An open collection or object.
pub struct Open {
    header_end: usize,
    /// The length in the header.
    claimed: usize,
}

/// A claim that no header can hold is put right at the end, like any other.
#[inline]
fn believable(len: usize) -> usize {
    if u32::try_from(len).is_ok() { len } else { 0 }
}

impl WireEncoder {
    #[inline]
    pub(super) fn new(module: Option<Arc<Module>>) -> Self {
        WireEncoder { out: Vec::new(), module }
    }

    #[inline(always)]
    fn open(&mut self, counted: Counted, code: u8, len: Option<usize>) -> Result<Open> {
        let claimed = believable(len.unwrap_or(0));
        counted.collection(&mut self.out, code, claimed)?;
        Ok(Open { header_end: self.out.len(), claimed })
    }

    #[inline(always)]
    fn close(&mut self, counted: Counted, open: Open, len: usize) -> Result<()> {
        if len == open.claimed {
            return Ok(());
        }
        counted.amend(&mut self.out, open.header_end, open.claimed, len)
    }

    #[inline(never)]
    fn any_object(&mut self, name: &str, len: usize) -> Result<()> {
        let out = &mut self.out;
        match self.module.as_deref() {
            None => write::object(out, &[DEFAULT_MODULE_NAME, "#", name], DEFAULT_MODULE_URI, len),
            Some(module) if name == module.name || name.contains('#') => {
                write::object(out, &[name], &module.uri, len)
            }
            Some(module) => write::object(out, &[&module.name, "#", name], &module.uri, len),
        }
    }

    /// Gives the collection at `start` the type that the marker `name` asks for, if it can be one.
    /// Doing so afterwards spares every other collection a check.
    fn reshape(&mut self, start: usize, name: &str) {
        match (name, &mut self.out[start..]) {
            (marker::SET, [tag::SLOTS2, kind @ (code::LIST | code::LISTING), ..]) => {
                *kind = code::SET;
            }
            (marker::MAP, [tag::SLOTS2, kind @ code::MAPPING, ..]) => *kind = code::MAP,
            (marker::PAIR, [tag::SLOTS2, code::LIST | code::LISTING, tag::SLOTS2, ..]) => {
                self.out.splice(start..start + 3, [tag::SLOTS3, code::PAIR]);
            }
            _ => {}
        }
    }
}

impl Encoder for WireEncoder {
    type Seq = Open;
    type Map = Open;
    type Variant = ();

    const MARKS_ITEMS: bool = false;

    #[inline]
    fn begin_document(&mut self) -> Result<()> {
        self.out.clear();
        self.out.reserve(FIRST_CAPACITY);
        Ok(())
    }

    #[inline]
    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Ok(&mut self.out)
    }

    #[inline]
    fn null(&mut self, _: Null) -> Result<()> {
        self.out.push(tag::NIL);
        Ok(())
    }

    #[inline]
    fn bool(&mut self, value: bool) -> Result<()> {
        write::bool(&mut self.out, value);
        Ok(())
    }

    #[inline]
    fn u64(&mut self, value: u64) -> Result<()> {
        match i64::try_from(value) {
            Ok(value) => self.i64(value),
            Err(_) => write::big_integer(&mut self.out, itoa::Buffer::new().format(value)),
        }
    }

    #[inline]
    fn i64(&mut self, value: i64) -> Result<()> {
        write::int(&mut self.out, value);
        Ok(())
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        write::big_integer(&mut self.out, &value.to_string())
    }

    #[inline]
    fn f64(&mut self, value: f64) -> Result<()> {
        write::float(&mut self.out, value);
        Ok(())
    }

    #[inline]
    fn str(&mut self, value: &str) -> Result<()> {
        write::str(&mut self.out, value)
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        write::bytes(&mut self.out, value)
    }

    fn duration(&mut self, value: SignedDuration) -> Result<()> {
        match Duration::try_from(value) {
            Ok(Duration { amount, unit }) => {
                write::quantity(&mut self.out, code::DURATION, amount, unit.symbol())
            }
            Err(_) => self.str(&value.to_string()),
        }
    }

    fn regex(&mut self, value: &Regex) -> Result<()> {
        match value.flags() {
            None => write::regex(&mut self.out, value.source()),
            Some(_) => self.str(&value.to_string()),
        }
    }

    fn reserved<T: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        name: &'static str,
        value: &T,
    ) -> Option<Result<()>> {
        if matches!(name, marker::SET | marker::PAIR | marker::MAP) {
            let start = writer.encoder.out.len();
            return Some(writer.wrapped(value).map(|()| writer.encoder.reshape(start, name)));
        }
        let native = native::capture(name, value)?;
        Some(
            native
                .and_then(|native| model::encode(&mut writer.encoder.out, &native, writer.nesting)),
        )
    }

    #[inline]
    fn begin_variant(&mut self, name: &'static str) -> Result<()> {
        MAP.collection(&mut self.out, code::MAPPING, 1)?;
        self.str(name)
    }

    #[inline]
    fn end_variant(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    #[inline(always)]
    fn begin_seq(&mut self, kind: SeqKind, len: Option<usize>) -> Result<Open> {
        self.open(ARRAY, if kind == SeqKind::Tuple { code::LIST } else { code::LISTING }, len)
    }

    #[inline(always)]
    fn end_seq(&mut self, seq: Open, len: usize) -> Result<()> {
        self.close(ARRAY, seq, len)
    }

    #[inline]
    fn begin_map(&mut self, len: Option<usize>) -> Result<Open> {
        self.open(MAP, code::MAPPING, len)
    }

    #[inline]
    fn str_key(&mut self, _: &mut Open, _: usize, key: &str) -> Result<()> {
        self.str(key)
    }

    #[inline]
    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        _: &mut Open,
        _: usize,
        key: &K,
    ) -> Result<()> {
        writer.value(key)
    }

    #[inline]
    fn end_map(&mut self, map: Open, len: usize) -> Result<()> {
        self.close(MAP, map, len)
    }

    #[inline(always)]
    fn begin_struct(&mut self, name: &'static str, len: usize) -> Result<Open> {
        let len = believable(len);
        let class_len = DEFAULT_MODULE_NAME.len() + 1 + name.len();
        if self.module.is_some() || class_len >= 32 || len >= 16 {
            return self
                .any_object(name, len)
                .map(|()| Open { header_end: self.out.len(), claimed: len });
        }
        // For a derived type all of this folds into a store of constants.
        let (mut header, mut filled) = ([0; 48], 0);
        let mut put = |part: &[u8]| {
            header[filled..][..part.len()].copy_from_slice(part);
            filled += part.len();
        };
        put(&[tag::SLOTS4, code::OBJECT, tag::FIX_STR | class_len as u8]);
        put(DEFAULT_MODULE_NAME.as_bytes());
        put(b"#");
        put(name.as_bytes());
        put(&[tag::FIX_STR | DEFAULT_MODULE_URI.len() as u8]);
        put(DEFAULT_MODULE_URI.as_bytes());
        put(&[tag::FIX_ARRAY | len as u8]);
        self.out.extend_from_slice(&header[..filled]);
        Ok(Open { header_end: self.out.len(), claimed: len })
    }

    #[inline(always)]
    fn field(&mut self, _: &mut Open, _: usize, name: &'static str) -> Result<()> {
        write::property(&mut self.out, name)
    }

    #[inline(always)]
    fn end_struct(&mut self, object: Open, len: usize) -> Result<()> {
        self.close(ARRAY, object, len)
    }
}
