//! A sequence of numbers as the bytes of a typed array.

use serde::Serialize;

use crate::data::Integer;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::preszr::wire::ViewKind;
use crate::primitives::float;
use crate::ser::{Encoder, Null, SeqKind, Writer};

pub(super) fn kind_of(element: &str) -> Option<ViewKind> {
    Some(match element {
        "u8" => ViewKind::U8,
        "u16" => ViewKind::U16,
        "u32" => ViewKind::U32,
        "u64" => ViewKind::U64,
        "i8" => ViewKind::I8,
        "i16" => ViewKind::I16,
        "i32" => ViewKind::I32,
        "i64" => ViewKind::I64,
        "f32" => ViewKind::F32,
        "f64" => ViewKind::F64,
        _ => return None,
    })
}

/// `None` unless `value` is a sequence of numbers that `kind` holds exactly.
pub(super) fn pack<T: Serialize + ?Sized>(kind: ViewKind, value: &T) -> Option<Vec<u8>> {
    let packer = Packer { kind, bytes: Vec::new(), in_seq: false };
    Writer::new(packer, Limits::new().max_depth(1)).document(value).ok().map(std::mem::take)
}

struct Packer {
    kind: ViewKind,
    bytes: Vec<u8>,
    in_seq: bool,
}

fn misfit<T>() -> Result<T> {
    Err(Error::data("the value does not fit the typed array"))
}

impl Packer {
    /// Appends as much of `bits` as one element takes.
    #[inline]
    fn element(&mut self, fits: bool, bits: u64) -> Result<()> {
        if !(fits && self.in_seq) {
            return misfit();
        }
        let end = self.bytes.len() + self.kind.element_size();
        self.bytes.extend_from_slice(&bits.to_le_bytes());
        self.bytes.truncate(end);
        Ok(())
    }

    #[inline]
    fn integer(&mut self, value: i128) -> Result<()> {
        let half = 1 << (8 * self.kind.element_size() - 1);
        let range = match self.kind {
            ViewKind::F32 | ViewKind::F64 => return misfit(),
            ViewKind::I8 | ViewKind::I16 | ViewKind::I32 | ViewKind::I64 => -half..half,
            _ => 0..2 * half,
        };
        self.element(range.contains(&value), value as u64)
    }
}

macro_rules! misfits {
    ($($method:ident($($argument:ty),*);)*) => {$(
        fn $method(&mut self, $(_: $argument),*) -> Result<()> {
            misfit()
        }
    )*};
}

impl Encoder for Packer {
    type Seq = ();
    type Map = ();
    type Variant = ();

    misfits! {
        null(Null);
        bool(bool);
        big_integer(&Integer);
        str(&str);
        begin_variant(&'static str);
        end_variant(());
        begin_map(Option<usize>);
        str_key(&mut (), usize, &str);
        end_map((), usize);
    }

    fn other_key<K: Serialize + ?Sized>(
        _: &mut Writer<Self>,
        _: &mut (),
        _: usize,
        _: &K,
    ) -> Result<()> {
        misfit()
    }

    fn begin_document(&mut self) -> Result<()> {
        Ok(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Ok(&mut self.bytes)
    }

    #[inline]
    fn u64(&mut self, value: u64) -> Result<()> {
        self.integer(value.into())
    }

    #[inline]
    fn i64(&mut self, value: i64) -> Result<()> {
        self.integer(value.into())
    }

    #[inline]
    fn f32(&mut self, value: f32) -> Result<()> {
        match self.kind {
            ViewKind::F32 => self.element(true, value.to_bits().into()),
            _ => self.f64(float::widen(value)),
        }
    }

    #[inline]
    fn f64(&mut self, value: f64) -> Result<()> {
        self.element(self.kind == ViewKind::F64, value.to_bits())
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        if self.in_seq || self.kind != ViewKind::U8 {
            return misfit();
        }
        self.bytes.extend_from_slice(value);
        Ok(())
    }

    fn begin_seq(&mut self, _: SeqKind, _: Option<usize>) -> Result<()> {
        self.in_seq = true;
        Ok(())
    }

    fn end_seq(&mut self, (): (), _: usize) -> Result<()> {
        Ok(())
    }
}
