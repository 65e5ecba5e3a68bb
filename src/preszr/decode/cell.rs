//! What each kind of cell is to serde.

use std::borrow::Cow;
use std::ops::Range;

use super::containers::Walk;
use super::costs::Cost;
use super::spelled_out::{Item, SpelledOut};
use super::{CellDecoder, Found};
use crate::data::{Regex, Timestamp};
use crate::de::{Piece, Scalar, Token, Want};
use crate::error::{Error, Hint, Result, clip};
use crate::preszr::wire::{CellNumber, Date, Key, Kind, Payload, Slot, Visit};
use crate::text::json::Cursor;

impl<'a> CellDecoder<'a, '_> {
    /// Reads or opens a cell. `slot_start` is where the reference to it is; the root has none.
    pub(super) fn cell<'s>(
        &'s mut self,
        cell: CellNumber,
        want: Want,
        slot_start: Option<usize>,
    ) -> Result<Found<'a, 's>> {
        let kind = self.message.kind(cell);
        if let (Kind::Instance, Want::Enum(variants)) = (kind, want)
            && let Some(variant) = self.variant_of(cell, variants)?
        {
            // The instance is the variant's payload too.
            match slot_start {
                Some(start) => self.cursor.at = start,
                None => self.move_to_item(cell, Item::Cell(cell)),
            }
            return Ok(Token::Variant(variant));
        }
        match self.message.visit(cell) {
            Visit::Unread => {}
            Visit::Open => return Err(cycle(cell)),
            Visit::Read => self.charge(Cost::of_cell(&self.message, cell))?,
        }
        if let (Want::Struct(_, fields), None) = (want, slot_start) {
            self.root_fields = Some(fields);
        }
        let start = self.message.start(cell);
        Ok(match (kind, start.peek()) {
            (Kind::Plain, Some(b'[')) => Token::Seq(self.open(cell, start, Walk::Slots)),
            (Kind::Set, Some(b'[')) => Token::Set(self.open(cell, start, Walk::Slots)),
            (Kind::Plain | Kind::Instance, Some(b'{')) => {
                Token::Map(self.open(cell, start, Walk::Properties))
            }
            (Kind::Plain, Some(b'"')) => {
                let mut cursor = start;
                let text = cursor.string(&mut self.scratch)?;
                self.message.check_end(cell, cursor)?;
                self.message.set_visit(cell, Visit::Read);
                Token::Scalar(Scalar::Str(text))
            }
            (Kind::Map, Some(b'[')) if matches!(want, Want::Seq | Want::Tuple(_)) => {
                Token::Seq(self.open(cell, start, Walk::Entries))
            }
            (Kind::Map, Some(b'[')) => Token::Map(self.open(cell, start, Walk::Entries)),
            _ => return self.checked_cell(cell, kind, want),
        })
    }

    /// Reads a cell that is checked as a whole first.
    fn checked_cell<'s>(
        &'s mut self,
        cell: CellNumber,
        kind: Kind,
        want: Want,
    ) -> Result<Found<'a, 's>> {
        let payload = self.message.payload(cell)?;
        if let Payload::Bytes(bytes) | Payload::View { bytes, .. } = &payload {
            let buffer = if let Payload::View { buffer, .. } = payload { buffer } else { cell };
            return self.bytes(cell, buffer, bytes.clone(), want);
        }
        self.message.set_visit(cell, Visit::Read);
        let value = match payload {
            Payload::Text(text)
                if self.message.overridden(cell).is_some()
                    && matches!(self.message.slot(&mut { text }), Ok(Slot::Reference(_))) =>
            {
                return Err(self.message.custom_payload(cell, "it may be text or a reference"));
            }
            Payload::Text(mut text) => Scalar::Str(text.string(&mut self.scratch)?),
            Payload::Properties { names, .. } if kind == Kind::SparseArray && want != Want::Map => {
                let sparse = SpelledOut::sparse(names)?;
                self.charge(Cost::of_values(sparse.holes()))?;
                return Ok(self.open_spelled_out(cell, sparse));
            }
            Payload::Properties { names, .. } => {
                return Ok(Token::Map(self.open(cell, names, Walk::NamedPart)));
            }
            Payload::Slots(start) => return Ok(Token::Seq(self.open(cell, start, Walk::Slots))),
            Payload::RegExp { mut source, flags } => {
                let source = source.string(&mut self.scratch)?.to_owned();
                if want == Want::Tuple(2) {
                    let parts = SpelledOut::texts([source, flags.unwrap_or_default()]);
                    return Ok(self.open_spelled_out(cell, parts));
                }
                Scalar::Regex(Box::new(match flags {
                    Some(flags) => Regex::with_flags(source, flags),
                    None => Regex::new(source),
                }))
            }
            Payload::Date(Date::Millis(millis)) => date(millis, want),
            // The reference library writes every boxed number that JSON lacks as null.
            Payload::Scalar(Slot::Null) if kind == Kind::BoxedNumber => Scalar::F64(f64::NAN),
            Payload::Scalar(slot) => self.scalar(slot, want)?,
            Payload::Empty if kind.is_symbol() => Scalar::Str(self.symbol_name(cell)?),
            _ => Scalar::Null,
        };
        Ok(Token::Scalar(value))
    }

    fn bytes<'s>(
        &'s mut self,
        cell: CellNumber,
        buffer: CellNumber,
        bytes: Range<usize>,
        want: Want,
    ) -> Result<Found<'a, 's>> {
        let view = if let Kind::View(view) = self.message.kind(cell) { Some(view) } else { None };
        let numbers = view.filter(|view| !view.is_bytes() && want != Want::Bytes);
        let is_repeat = self.message.visit(buffer) == Visit::Read;
        self.message.set_visit(buffer, Visit::Read);
        self.message.set_visit(cell, Visit::Read);
        if is_repeat {
            self.charge(match numbers {
                Some(view) => Cost::of_values((bytes.len() / view.element_size()) as u64),
                None if want.keeps_bytes() => Cost::of_bytes(bytes.len()),
                None => Cost::of_values(bytes.len() as u64),
            })?;
        }
        Ok(match numbers {
            Some(view) => self.open_spelled_out(cell, SpelledOut::Numbers(view, bytes)),
            None => Token::Scalar(Scalar::Bytes(Piece::Scratch(self.message.decoded(bytes)))),
        })
    }

    /// A registered symbol's name, or another's description.
    fn symbol_name(&mut self, cell: CellNumber) -> Result<Piece<'a, '_, str>> {
        self.charge(Cost::of_symbol(&self.message, cell))?;
        let name = match (self.message.key(cell), self.message.metadata(cell)) {
            (Some(Key::Symbol(name)), _) => name.to_string(),
            (_, Some(mut text)) if text.peek() == Some(b'"') => {
                text.string(&mut self.scratch)?.to_owned()
            }
            _ => String::new(),
        };
        Ok(Piece::Owned(name))
    }

    /// The variant that an instance's class stands for. `None` if its payload names one instead.
    fn variant_of(
        &mut self,
        cell: CellNumber,
        variants: &[&'static str],
    ) -> Result<Option<Cow<'a, str>>> {
        let Some(Key::Class(class)) = self.message.key(cell) else { return Ok(None) };
        let variant = |name: &str| variants.iter().copied().find(|variant| *variant == name);
        let by_class = (self.options.classes.names_of(class).find_map(variant))
            .or_else(|| variants.iter().copied().find(|variant| class.is_spelled(variant)))
            .or_else(|| variant(class.name()));
        if let Some(variant) = by_class {
            return Ok(Some(Cow::Borrowed(variant)));
        }
        if first_text(self.message.start(cell)).and_then(variant).is_some() {
            return Ok(None);
        }
        // `#[serde(other)]` takes this name and skips the payload that was just looked at.
        let unknown = clip(class.name()).into_owned();
        if self.message.visit(cell) == Visit::Unread {
            self.message.payload(cell)?;
            self.message.set_visit(cell, Visit::Read);
        } else {
            self.charge(Cost::of_cell(&self.message, cell))?;
        }
        Ok(Some(Cow::Owned(unknown)))
    }
}

/// The string at the cursor, or the key of the object there if that is its only one.
fn first_text(mut cursor: Cursor<'_>) -> Option<&str> {
    let is_object = cursor.eat(b'{');
    let text = (cursor.skip_blank() == Some(b'"')).then(|| cursor.plain_string())??;
    let is_alone = !is_object
        || (cursor.colon().and_then(|()| cursor.skip_scalar()).is_ok() && cursor.eat(b'}'));
    is_alone.then_some(text)
}

fn date<'a, 's>(millis: i64, want: Want) -> Scalar<'a, 's> {
    let time = Timestamp::from_unix_millis(millis);
    match want {
        Want::Any | Want::Str | Want::Identifier => Scalar::Str(Piece::Owned(format!("{time:.3}"))),
        Want::F64 => Scalar::I64(millis),
        _ => Scalar::Time(time),
    }
}

#[cold]
fn cycle(cell: CellNumber) -> Error {
    Error::data(format_args!("the data has a cycle: cell {cell} contains itself"))
        .with_hint(Hint::AvoidCycle)
}
