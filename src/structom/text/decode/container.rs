//! The brackets, commas and keys of arrays and maps.

use super::head::{self, Head};
use super::state::{At, Decoder, Entries, Items, Map, Seq};
use crate::de::{self, Scalar, Want};
use crate::error::{Result, Segment};
use crate::structom::declarations::Type;
use crate::structom::text::lex::is_name_start;

impl<'a> Decoder<'a> {
    /// The cursor is at the bracket.
    #[inline(always)]
    pub(super) fn open_seq(&mut self, item: Type) -> Seq {
        self.cursor.advance(1);
        let items = if matches!(item, Type::Any) { Items::Untyped } else { Items::Typed(item) };
        Seq { items, started: false }
    }

    /// The cursor is at the brace.
    #[inline(always)]
    pub(super) fn open_map(&mut self, key: Type, value: Type) -> Map {
        self.open_entries(match (key, value) {
            (Type::Any, Type::Any) => Entries::Untyped,
            _ => Entries::Typed(key, value),
        })
    }

    #[inline(always)]
    pub(super) fn open_entries(&mut self, entries: Entries) -> Map {
        self.cursor.advance(1);
        Map::new(entries, self.cursor.offset())
    }

    #[inline(always)]
    pub(super) fn advance_seq(&mut self, seq: &mut Seq) -> Result<bool> {
        match seq.items {
            Items::Untyped => self.at = At::Untyped,
            Items::Typed(item) => self.at = At::Typed(item),
            Items::Slots => return Ok(self.next_slot()),
        }
        self.cursor.next_in_list(std::mem::replace(&mut seq.started, true), b']')
    }

    #[inline(always)]
    pub(super) fn advance_map(&mut self, map: &mut Map) -> Result<bool> {
        if !matches!(map.entries, Entries::Untyped) {
            return self.advance_special_map(map);
        }
        if !self.cursor.next_in_list(std::mem::replace(&mut map.started, true), b'}')? {
            return Ok(false);
        }
        map.key_offset = self.cursor.offset();
        match self.cursor.peek() {
            byte if is_name_start(byte) => self.at = At::Name,
            b'"' => self.at = At::Untyped,
            _ => self.begin_key(map, Type::Any)?,
        }
        Ok(true)
    }

    #[inline(never)]
    fn advance_special_map(&mut self, map: &mut Map) -> Result<bool> {
        let started = std::mem::replace(&mut map.started, true);
        match &mut map.entries {
            Entries::Record(record) => {
                let found = self.next_field(record, started)?;
                map.key_offset = self.cursor.offset();
                Ok(found)
            }
            Entries::Variant { end, .. } => {
                self.cursor = self.cursor.at(end.unwrap_or(self.cursor.offset()));
                self.at = At::Name;
                Ok(!started)
            }
            Entries::Tagged => self.next_untagged_key(map, started),
            &mut Entries::Typed(key, _) => self.next_key_of(map, key, started),
            Entries::Untyped => self.next_key_of(map, Type::Any, started),
            Entries::None => Ok(false),
        }
    }

    pub(super) fn next_key_of(&mut self, map: &mut Map, ty: Type, started: bool) -> Result<bool> {
        let found = self.cursor.next_in_list(started, b'}')?;
        if found {
            map.key_offset = self.cursor.offset();
            self.begin_key(map, ty)?;
        }
        Ok(found)
    }

    /// Moves into the key at the cursor, which must be a `ty`.
    #[inline(never)]
    fn begin_key(&mut self, map: &mut Map, ty: Type) -> Result<()> {
        if self.cursor.eat(b'[') {
            map.in_brackets = true;
            self.cursor.skip_blanks()?;
            let is_plain = matches!(ty, Type::Any) && self.cursor.peek().is_ascii_digit();
            self.at = if is_plain { At::Untyped } else { At::Key(ty) };
        } else if !self.cursor.at_string() && !is_name_start(self.cursor.peek()) {
            return Err(self.cursor.no_key());
        } else if matches!(ty, Type::Any | Type::Str) {
            self.at = if self.cursor.at_string() { At::Untyped } else { At::Name };
        } else {
            let found = "a string key; other keys stand in brackets, as in `[80]`";
            return Err(self.mismatch(ty, found, map.key_offset));
        }
        Ok(())
    }

    /// Moves from the end of a key to its value.
    #[inline(always)]
    pub(super) fn pass_colon(&mut self, map: &mut Map) -> Result<()> {
        if matches!(map.entries, Entries::Untyped) && !map.in_brackets && self.cursor.eat(b':') {
            self.at = At::Untyped;
            return self.cursor.skip_blanks();
        }
        self.pass_any_colon(map)
    }

    #[inline(never)]
    fn pass_any_colon(&mut self, map: &mut Map) -> Result<()> {
        self.at = match &mut map.entries {
            Entries::Untyped | Entries::Tagged | Entries::None => At::Untyped,
            Entries::Typed(_, value) => At::expecting(*value),
            Entries::Record(record) => At::expecting(self.current_field(record).ty),
            Entries::Variant { fields, end } => {
                *end = self.enter_payload(*fields)?;
                return Ok(());
            }
        };
        if std::mem::take(&mut map.in_brackets) {
            self.cursor.expect(b']', "`]` after the key")?;
        }
        self.cursor.colon(map.key_offset)
    }

    /// Reads an `arr<u8>` from its bracket on.
    pub(crate) fn bytes(&mut self) -> Result<Vec<u8>> {
        let (mut bytes, mut seq) = (Vec::new(), self.open_seq(Type::U8));
        while self.advance_seq(&mut seq)? {
            let start = self.cursor;
            if let Some(Ok(byte)) = self.cursor.plain_u64().map(u8::try_from) {
                bytes.push(byte);
                continue;
            }
            self.cursor = start;
            match self.head(Want::Integer).map_err(|error| error.at_index(bytes.len()))? {
                Head::Scalar(Type::U8, Scalar::U64(byte)) => bytes.push(byte as u8),
                _ => return Err(self.mismatch(Type::U8, "another value", start.offset())),
            }
        }
        Ok(bytes)
    }

    #[cold]
    pub(super) fn describe_key(&self, map: &Map) -> Segment {
        let mut key = self.cursor.at(map.key_offset);
        if let Some(name) = key.name() {
            return Segment::Name(name.to_owned());
        }
        if key.eat(b'[')
            && key.skip_blanks().is_ok()
            && let Some(Ok(text)) = head::marked_key(key).map(|mut text| text.expect_string(""))
        {
            return Segment::Key(text.replace(char::is_control, " "));
        }
        de::describe_key(Decoder { at: At::Key(Type::Any), ..Decoder::new(key, self.limits) })
    }
}
