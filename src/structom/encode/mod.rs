//! Writing schemaless binary.

mod keys;
mod runs;
mod state;

use serde::Serialize;

use self::runs::UNDECIDED;
pub(super) use self::state::{Count, Encoder, Map};
use super::wire::{self, NULL, SCHEMALESS, id};
use super::{Integers, Options, conventions};
use crate::data::{Data, Integer, SignedDuration, Timestamp, Uuid};
use crate::error::Result;
use crate::limits::Limit;
use crate::marker;
use crate::primitives::leb128;
use crate::ser::{self, Null, SeqKind, Writer};

/// Room for a small message in one allocation.
const FIRST_CAPACITY: usize = 256;

impl Encoder {
    #[inline]
    pub(super) fn new(options: &Options) -> Self {
        Encoder {
            out: Vec::new(),
            shared: id::ANY,
            shared_at: 0,
            somes: 0,
            latest_name: 0..0,
            omitted: 0,
            open_keys: 0,
            omit_none: options.omit_none,
            integers: options.integers,
            bint_id: options.bint_id(),
            limits: options.limits,
        }
    }

    /// Empties the output and forgets all that was open.
    #[inline]
    pub(super) fn reset(&mut self) {
        self.out.clear();
        self.out.reserve(FIRST_CAPACITY);
        (self.shared, self.somes, self.latest_name, self.omitted) = (id::ANY, 0, 0..0, 0);
        self.open_keys = 0;
    }

    /// Keeps a later `None` from being taken for the value of the latest field, once bytes before
    /// the end have moved.
    #[inline]
    pub(super) fn forget_name(&mut self) {
        self.latest_name = 0..0;
    }

    /// Puts a count right, unless it was.
    #[inline]
    pub(super) fn settle(&mut self, count: Count, len: usize) {
        if len != count.claimed {
            wire::patch_count(&mut self.out, count.at, len);
            self.forget_name();
        }
    }

    #[inline(always)]
    fn fixed<const N: usize>(&mut self, id: u8, body: [u8; N]) -> Result<()> {
        if self.needs_id(id) {
            let mut whole = [id; 17];
            whole[1..=N].copy_from_slice(&body);
            self.out.extend_from_slice(&whole[..=N]);
        } else {
            self.out.extend_from_slice(&body);
        }
        Ok(())
    }

    #[inline(always)]
    fn begin_scalar(&mut self, id: u8) {
        if self.needs_id(id) {
            self.out.push(id);
        }
    }

    #[inline]
    fn vuint(&mut self, value: u64) -> Result<()> {
        self.begin_scalar(id::VUINT);
        leb128::write_unsigned(&mut self.out, value);
        Ok(())
    }

    #[inline]
    fn vint(&mut self, value: i64) -> Result<()> {
        self.begin_scalar(id::VINT);
        leb128::write_signed(&mut self.out, value);
        Ok(())
    }

    /// Writes a typeid and a count, and returns where the typeid's second byte stands.
    #[inline(always)]
    fn begin_container<const N: usize>(&mut self, typeid: [u8; N], count: usize) -> usize {
        self.end_run();
        self.somes = 0;
        let start = self.out.len();
        if count < 0x80 {
            let mut whole = [count as u8; 4];
            whole[..N].copy_from_slice(&typeid);
            self.out.extend_from_slice(&whole[..=N]);
        } else {
            self.begin_long_container(&typeid, count);
        }
        start + 1
    }

    #[inline(never)]
    fn begin_long_container(&mut self, typeid: &[u8], count: usize) {
        self.out.extend_from_slice(typeid);
        leb128::write_unsigned(&mut self.out, count as u64);
    }

    /// Writes a name that is known at compile time, which makes this one copy of a constant.
    #[inline(always)]
    fn name(&mut self, name: &'static str) {
        let mut whole = [name.len() as u8; 64];
        match whole.get_mut(1..=name.len()) {
            Some(text) => {
                text.copy_from_slice(name.as_bytes());
                self.out.extend_from_slice(&whole[..=name.len()]);
            }
            None => wire::write_counted(&mut self.out, name.as_bytes()),
        }
    }

    #[inline(never)]
    fn unusual_null(&mut self, which: Null) -> Result<()> {
        let is_field = self.latest_name.end == self.out.len();
        if self.omit_none && is_field && which == Null::None && self.somes == 0 {
            self.out.truncate(self.latest_name.start);
            self.omitted += 1;
            self.forget_name();
            return Ok(());
        }
        if self.somes > self.limits.depth() {
            return Err(self.limits.exceeded(Limit::Depth));
        }
        self.end_run();
        self.out.resize(self.out.len() + self.somes, id::ANY);
        self.out.extend_from_slice(&NULL);
        Ok(())
    }
}

macro_rules! integers {
    ($($type:ident: $id:ident, $varint:ident if $setting:pat,)*) => {$(
        #[inline]
        fn $type(&mut self, value: $type) -> Result<()> {
            match self.integers {
                $setting => self.$varint(value.into()),
                _ => self.fixed(id::$id, value.to_le_bytes()),
            }
        }
    )*};
}

impl ser::Encoder for Encoder {
    type Seq = Count;
    type Map = Map;
    type Variant = ();

    const MARKS_ITEMS: bool = false;

    #[inline]
    fn begin_document(&mut self) -> Result<()> {
        self.reset();
        self.out.push(SCHEMALESS);
        Ok(())
    }

    #[inline]
    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Ok(&mut self.out)
    }

    #[inline]
    fn null(&mut self, which: Null) -> Result<()> {
        if self.omit_none || self.somes > 0 || self.shared != id::ANY {
            return self.unusual_null(which);
        }
        self.out.extend_from_slice(&NULL);
        Ok(())
    }

    #[inline]
    fn bool(&mut self, value: bool) -> Result<()> {
        self.fixed(id::BOOL, [value.into()])
    }

    integers! {
        u8: U8, vuint if Integers::Varint,
        u16: U16, vuint if Integers::Varint,
        u32: U32, vuint if Integers::Varint,
        u64: U64, vuint if Integers::Varint | Integers::Mixed,
        i8: I8, vint if Integers::Varint,
        i16: I16, vint if Integers::Varint,
        i32: I32, vint if Integers::Varint,
        i64: I64, vint if Integers::Varint | Integers::Mixed,
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        self.begin_scalar(self.bint_id);
        wire::write_counted(&mut self.out, &value.to_signed_bytes_le());
        Ok(())
    }

    #[inline]
    fn f32(&mut self, value: f32) -> Result<()> {
        self.fixed(id::F32, value.to_le_bytes())
    }

    #[inline]
    fn f64(&mut self, value: f64) -> Result<()> {
        self.fixed(id::F64, value.to_le_bytes())
    }

    #[inline]
    fn str(&mut self, value: &str) -> Result<()> {
        self.begin_scalar(id::STR);
        wire::write_counted(&mut self.out, value.as_bytes());
        Ok(())
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        self.begin_container([id::ARR, id::U8], value.len());
        self.out.extend_from_slice(value);
        Ok(())
    }

    fn time(&mut self, value: Timestamp) -> Result<()> {
        match conventions::inst_parts(value) {
            Some((millis, 0)) => self.fixed(id::INST, millis.to_le_bytes()),
            Some((millis, nanos)) => {
                self.fixed(id::INST_N, millis.to_le_bytes())?;
                self.out.extend_from_slice(&nanos.to_le_bytes());
                Ok(())
            }
            None => self.str(&value.to_string()),
        }
    }

    fn duration(&mut self, value: SignedDuration) -> Result<()> {
        match conventions::dur_nanos(value) {
            Some(nanos) => self.fixed(id::DUR, nanos.to_le_bytes()),
            None => self.str(&value.to_string()),
        }
    }

    fn uuid(&mut self, value: Uuid) -> Result<()> {
        self.fixed(id::UUID, value.to_bytes())
    }

    fn reserved<T: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        name: &'static str,
        value: &T,
    ) -> Option<Result<()>> {
        always_big(name, value).map(|integer| writer.encoder.big_integer(&integer))
    }

    #[inline]
    fn begin_some(&mut self) -> Result<()> {
        self.somes += 1;
        Ok(())
    }

    #[inline]
    fn end_some(&mut self) -> Result<()> {
        self.somes = 0;
        Ok(())
    }

    #[inline]
    fn begin_variant(&mut self, name: &'static str) -> Result<()> {
        self.begin_container([id::MAP, id::STR, id::ANY], 1);
        wire::write_counted(&mut self.out, name.as_bytes());
        Ok(())
    }

    #[inline]
    fn end_variant(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn begin_seq(&mut self, _: SeqKind, len: Option<usize>) -> Result<Count> {
        let item_at = self.begin_container([id::ARR, id::ANY], len.unwrap_or(0));
        (self.shared, self.shared_at) = (UNDECIDED, item_at);
        Ok(Count { at: item_at + 1, claimed: len.unwrap_or(0) })
    }

    #[inline]
    fn end_seq(&mut self, count: Count, len: usize) -> Result<()> {
        self.shared = id::ANY;
        self.settle(count, len);
        Ok(())
    }

    #[inline]
    fn begin_map(&mut self, len: Option<usize>) -> Result<Map> {
        let key_at = self.begin_container([id::MAP, id::ANY, id::ANY], len.unwrap_or(0));
        Ok(Map { key_at, key: UNDECIDED, claimed: len.unwrap_or(0), omitted_before: 0 })
    }

    #[inline]
    fn str_key(&mut self, map: &mut Map, _: usize, key: &str) -> Result<()> {
        if map.key != id::STR && self.key_needs_id(map, id::STR)? {
            self.out.push(id::STR);
        }
        wire::write_counted(&mut self.out, key.as_bytes());
        Ok(())
    }

    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        map: &mut Map,
        _: usize,
        key: &K,
    ) -> Result<()> {
        let start = writer.encoder.out.len();
        writer.encoder.open_keys += 1;
        writer.value(key)?;
        writer.encoder.open_keys -= 1;
        writer.encoder.end_key(map, start, key, writer.nesting)
    }

    #[inline]
    fn end_map(&mut self, map: Map, len: usize) -> Result<()> {
        self.settle(Count { at: map.key_at + 2, claimed: map.claimed }, len);
        Ok(())
    }

    #[inline(always)]
    fn begin_struct(&mut self, _: &'static str, len: usize) -> Result<Map> {
        let key_at = self.begin_container([id::MAP, id::STR, id::ANY], len);
        Ok(Map { key_at, key: id::STR, claimed: len, omitted_before: self.omitted })
    }

    #[inline(always)]
    fn field(&mut self, _: &mut Map, _: usize, name: &'static str) -> Result<()> {
        let start = self.out.len();
        self.name(name);
        self.latest_name = start..self.out.len();
        Ok(())
    }

    #[inline(always)]
    fn end_struct(&mut self, map: Map, len: usize) -> Result<()> {
        let omitted = std::mem::replace(&mut self.omitted, map.omitted_before) - map.omitted_before;
        self.end_map(map, len - omitted)
    }
}

/// The integer inside a reserved newtype that asks for a bint whatever its size.
pub(super) fn always_big<T: Serialize + ?Sized>(name: &str, value: &T) -> Option<Integer> {
    match (name == marker::ALWAYS_BIG).then(|| Data::from_serialize(value))? {
        Ok(Data::Integer(integer)) => Some(integer),
        _ => None,
    }
}
