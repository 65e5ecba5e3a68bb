//! serde's values as cells and slots.

mod cells;
mod field_names;
mod key_map;
mod postponed;
mod reserved;
mod typed_array;

use serde::Serialize;

use self::cells::Cells;
use self::key_map::KeyMap;
use self::postponed::Postponed;
pub(super) use self::postponed::Target;
use super::Options;
use super::decode::check_readable;
use super::shared::{Chains, Identities};
use super::wire::{self, CellNumber, Kind, ViewKind};
use crate::data::{Integer, Regex, Timestamp};
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::primitives::scratch::Scratch;
use crate::ser::{Encoder, Null, SeqKind, Shape, Writer};
use crate::text::json::{Cursor, write_string};

/// Writes the current dialect.
pub struct CellEncoder {
    cells: Scratch<Cells>,
    key_map: KeyMap,
    identities: Identities,
    chains: Chains,
    postponed: Option<Box<Postponed>>,
    /// The latest slot that must be known at once, and so is not postponed: the root, or all that a
    /// `Shared` or an instance holds.
    needs_cell: (usize, usize),
    preferred: Option<Shape>,
    /// The struct or map that ended last, or that a `Shared` has referred to since.
    last_object: CellNumber,
    /// Charged for repeated strings as a reader will be.
    budget: Budget,
    options: Options,
    output: Vec<u8>,
}

/// An open struct or map.
pub struct OpenMap {
    cell: CellNumber,
    /// Where its text starts in its level.
    start: usize,
    /// `Plain`, `NullPrototype` or `Map`.
    kind: Kind,
    /// A struct's name.
    name: Option<&'static str>,
}

/// An open variant.
pub enum OpenVariant {
    Wrapper(OpenMap),
    /// It is tied to a class.
    Instance(&'static str),
}

impl CellEncoder {
    pub(super) fn new(options: &Options) -> Self {
        CellEncoder {
            cells: Scratch::default(),
            key_map: KeyMap::default(),
            identities: Identities::default(),
            chains: Chains::default(),
            postponed: None,
            needs_cell: (0, 0),
            preferred: None,
            last_object: 0,
            budget: Budget::new(&options.limits),
            options: options.clone(),
            output: Vec::new(),
        }
    }

    #[inline(always)]
    fn slot(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        let out = self.cells.slots();
        write(out);
        out.push(b',');
        Ok(())
    }

    #[inline(always)]
    fn token(&mut self, with_comma: &[u8]) -> Result<()> {
        self.cells.slots().extend_from_slice(with_comma);
        Ok(())
    }

    #[inline]
    fn reference(&mut self, cell: CellNumber) -> Result<()> {
        wire::write_reference(self.cells.slots(), cell);
        Ok(())
    }

    fn add_cell(&mut self, kind: Kind, write: impl FnOnce(&mut Vec<u8>)) -> CellNumber {
        let cell = self.cells.add(write);
        self.key_map.mark(cell, kind);
        cell
    }

    fn view(&mut self, kind: ViewKind, bytes: &[u8]) -> Result<()> {
        let buffer = self.add_cell(Kind::Buffer, |out| wire::write_base64(out, bytes));
        let len = bytes.len() / kind.element_size();
        let view = self.add_cell(Kind::View(kind), |out| wire::write_view(out, buffer, 0, len));
        self.reference(view)
    }

    #[inline(always)]
    fn open_map(&mut self, name: Option<&'static str>) -> OpenMap {
        let is_map = self.preferred.take() == Some(Shape::Map);
        self.cells.open(if is_map { b'[' } else { b'{' });
        let kind = if is_map { Kind::Map } else { Kind::Plain };
        OpenMap { cell: self.cells.count(), start: self.cells.slots().len() - 1, kind, name }
    }

    #[inline(never)]
    fn map_key(&mut self, key: &str) -> Result<()> {
        self.cells.slots().push(b'[');
        self.str(key)
    }

    #[inline(never)]
    fn new_field(&mut self, map: &mut OpenMap, index: usize, name: &'static str) -> Result<()> {
        let start = self.cells.slots().len();
        self.str_key(map, index, name)?;
        if name != wire::PROTO_KEY {
            self.cells.remember_field(name, start);
        }
        Ok(())
    }

    /// Makes the innermost open object a Map, because a key that is no string has come.
    fn turn_into_map(&mut self, map: &mut OpenMap) -> Result<()> {
        map.kind = Kind::Map;
        self.cells.slots()[map.start] = b'[';
        let properties = self.cells.slots().split_off(map.start + 1);
        let properties = String::from_utf8(properties).map_err(Error::data)?;
        let (mut cursor, mut scratch) = (Cursor::new(&properties, 0), String::new());
        while cursor.peek().is_some() {
            self.map_key(&cursor.string(&mut scratch)?)?;
            cursor.colon()?;
            let start = cursor.at;
            cursor.skip_scalar()?;
            cursor.at += 1;
            self.token(&properties.as_bytes()[start..cursor.at])?;
            self.end_value(map)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn end_marked_map(&mut self, map: OpenMap) -> Result<()> {
        self.cells.close(if map.kind == Kind::Map { b']' } else { b'}' });
        self.key_map.mark(map.cell, map.kind);
        match map.name.and_then(|name| self.options.classes.class_of(name)) {
            Some(class) => self.key_map.mark_instance(map.cell, class),
            None => Ok(()),
        }
    }

    #[inline(never)]
    fn end_instance(&mut self, name: &str) -> Result<()> {
        let object = self.cells.last_reference().filter(|&cell| cell == self.last_object);
        match (object, self.options.classes.class_of(name)) {
            (Some(cell), Some(class)) => self.key_map.mark_instance(cell, class),
            _ => Err(Error::data("a variant that is tied to a class must hold a struct or a map")),
        }
    }

    fn assemble(&mut self, root: CellNumber) -> Result<()> {
        // The root's slot has been read, and the header takes over its buffer.
        let mut header = std::mem::take(self.cells.slots());
        header.clear();
        self.key_map.write_header(&mut header, root)?;
        if header.len() + self.cells.text_len() > wire::MAX_LEN {
            return Err(wire::too_large());
        }
        self.cells.merge_into(&header, &mut self.output);
        *self.cells.slots() = header;
        self.output.pop();
        self.output.push(b']');
        if let Some(postponed) = self.postponed.take() {
            self.output = postponed.fill_in(&self.output);
        }
        if self.output.len() > wire::MAX_LEN { Err(wire::too_large()) } else { Ok(()) }
    }
}

impl Encoder for CellEncoder {
    type Seq = ();
    type Map = OpenMap;
    type Variant = OpenVariant;

    fn begin_document(&mut self) -> Result<()> {
        self.cells.begin();
        self.last_object = 0;
        self.key_map.clear();
        self.identities.clear();
        self.chains = Chains::default();
        (self.postponed, self.needs_cell) = Default::default();
        self.output.clear();
        self.preferred = None;
        self.budget = Budget::new(&self.options.limits);
        Ok(())
    }

    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        if self.postponed.is_some() {
            self.write_postponed()?;
        }
        self.identities.clear();
        match self.cells.last_reference() {
            Some(root) => self.assemble(root)?,
            None => {
                self.output.extend_from_slice(self.cells.slots());
                self.output.pop();
            }
        }
        if self.options.pretty {
            self.output = wire::indent(&self.output)?;
        }
        check_readable(&self.output, self.budget.spent(), &self.options.limits)?;
        Ok(&mut self.output)
    }

    fn null(&mut self, _: Null) -> Result<()> {
        self.token(b"null,")
    }

    fn bool(&mut self, value: bool) -> Result<()> {
        if value { self.token(b"true,") } else { self.token(b"false,") }
    }

    fn u64(&mut self, value: u64) -> Result<()> {
        self.slot(|out| wire::write_u64(out, value))
    }

    #[inline]
    fn i64(&mut self, value: i64) -> Result<()> {
        self.slot(|out| wire::write_i64(out, value))
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        self.slot(|out| wire::write_big_int(out, &value.to_string()))
    }

    fn f32(&mut self, value: f32) -> Result<()> {
        self.slot(|out| wire::write_f32(out, value))
    }

    #[inline]
    fn f64(&mut self, value: f64) -> Result<()> {
        self.slot(|out| wire::write_f64(out, value))
    }

    fn str(&mut self, value: &str) -> Result<()> {
        let Some(repeated_len) = self.cells.intern(value) else { return Ok(()) };
        // A reader counts the line breaks and the indent around a cell too.
        let layout = if self.options.pretty { "\n  \n".len() } else { 0 };
        self.budget.charge(Budget::VALUE + (repeated_len + layout) as u64)
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        self.view(ViewKind::U8, value)
    }

    fn time(&mut self, value: Timestamp) -> Result<()> {
        match value.to_unix_millis().filter(|ms| ms.unsigned_abs() <= wire::MAX_DATE_MILLIS) {
            Some(millis) => {
                let date = self.add_cell(Kind::Date, |out| {
                    wire::write_i64(out, millis);
                    out.push(b',');
                });
                self.reference(date)
            }
            None => self.str(&value.to_string()),
        }
    }

    fn regex(&mut self, value: &Regex) -> Result<()> {
        if !value.flags().is_none_or(wire::are_regexp_flags) {
            return self.str(&value.to_string());
        }
        let regexp = self.add_cell(Kind::RegExp, |out| {
            wire::write_regexp(out, value.flags(), |out| write_string(out, value.source()));
        });
        self.reference(regexp)
    }

    #[inline]
    fn prefer(&mut self, shape: Option<Shape>) {
        self.preferred = shape;
    }

    fn reserved<T: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        name: &'static str,
        value: &T,
    ) -> Option<Result<()>> {
        reserved::write(writer, name, value)
    }

    fn begin_variant(&mut self, name: &'static str) -> Result<OpenVariant> {
        self.preferred = None;
        if !self.options.classes.is_empty() && self.options.classes.class_of(name).is_some() {
            self.needs_cell = self.cells.position();
            return Ok(OpenVariant::Instance(name));
        }
        let mut wrapper = self.open_map(None);
        self.field(&mut wrapper, 0, name)?;
        Ok(OpenVariant::Wrapper(wrapper))
    }

    fn end_variant(&mut self, variant: OpenVariant) -> Result<()> {
        match variant {
            OpenVariant::Wrapper(wrapper) => self.end_map(wrapper, 1),
            OpenVariant::Instance(name) => self.end_instance(name),
        }
    }

    #[inline]
    fn begin_seq(&mut self, _: SeqKind, _: Option<usize>) -> Result<()> {
        self.cells.open(b'[');
        if self.preferred.take() == Some(Shape::Set) {
            self.key_map.mark(self.cells.count(), Kind::Set);
        }
        Ok(())
    }

    #[inline]
    fn end_seq(&mut self, (): (), _: usize) -> Result<()> {
        self.cells.close(b']');
        Ok(())
    }

    #[inline]
    fn begin_map(&mut self, _: Option<usize>) -> Result<OpenMap> {
        Ok(self.open_map(None))
    }

    fn str_key(&mut self, map: &mut OpenMap, _: usize, key: &str) -> Result<()> {
        if map.kind == Kind::Map {
            return self.map_key(key);
        }
        if key == wire::PROTO_KEY {
            map.kind = Kind::NullPrototype;
        }
        write_string(self.cells.slots(), key);
        self.token(b":")
    }

    #[inline]
    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        map: &mut OpenMap,
        _: usize,
        key: &K,
    ) -> Result<()> {
        if map.kind != Kind::Map {
            writer.encoder.turn_into_map(map)?;
        }
        writer.encoder.token(b"[")?;
        writer.value(key)
    }

    #[inline(always)]
    fn end_value(&mut self, map: &mut OpenMap) -> Result<()> {
        if map.kind == Kind::Map {
            wire::close(self.cells.slots(), b']');
        }
        Ok(())
    }

    #[inline]
    fn end_map(&mut self, map: OpenMap, _: usize) -> Result<()> {
        self.last_object = map.cell;
        if map.kind != Kind::Plain || !self.options.classes.is_empty() {
            return self.end_marked_map(map);
        }
        self.cells.close(b'}');
        Ok(())
    }

    #[inline]
    fn begin_struct(&mut self, name: &'static str, _: usize) -> Result<OpenMap> {
        self.preferred = None;
        Ok(self.open_map(Some(name)))
    }

    fn field(&mut self, map: &mut OpenMap, index: usize, name: &'static str) -> Result<()> {
        if self.cells.write_known_field(name) { Ok(()) } else { self.new_field(map, index, name) }
    }
}
