//! A walk from a message's root, following references.
//!
//! A cell's text is checked as it is read, and the cells that the walk missed are checked at the end.

mod cell;
mod containers;
mod costs;
mod describe;
mod expansion;
mod graph_size;
mod spelled_out;

use std::any::Any;

use self::containers::{Open, Walk};
pub(super) use self::expansion::check_readable;
use self::spelled_out::{Item, SpelledOut};
use super::Options;
use super::shared::{ChainLink, Chains, Posted, Registry, Ticket};
use super::wire::{self, CellNumber, Kind, MAX_SAFE_INTEGER, Message, Slot, Visit};
use crate::allowance::Allowance;
use crate::de::{Claim, Decoder, Piece, Scalar, Token, Want};
use crate::error::{Result, Segment};
use crate::limits::{Budget, Nesting};
use crate::marker;
use crate::text::json::{Cursor, Number, literal_shortcuts};
use crate::text::scan::find_special;

/// Reads all three dialects.
pub struct CellDecoder<'a, 'o> {
    cursor: Cursor<'a>,
    place: Place,
    message: Message<'a>,
    allowance: Allowance,
    /// The only properties of the root that the type reads, if it is a struct.
    root_fields: Option<&'static [&'static str]>,
    /// The open sequences whose elements are not in the text, innermost last.
    spelled_out: Vec<SpelledOut<'a>>,
    /// The value at [`Place::Item`].
    item: Option<Item<'a>>,
    scratch: String,
    registry: Option<Registry>,
    chains: Chains,
    /// Whether the number at the cursor was asked for as an `Integer`, which reads it as `Data`.
    long_integers: bool,
    hides_undefined: bool,
    undefined_hidden: usize,
    options: &'o Options,
}

/// What the cursor is at. Once a value has been consumed it is `Slot` again.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Slot,
    /// A property's name, which is literal text.
    Name,
    /// A Map's entry, to be read as a sequence of two.
    Pair,
    /// A value with no slot of its own. The cursor rests on a comma, which no shortcut takes.
    Item,
}

/// A `Shared` or a `Weak` that is being read.
struct OpenPointer {
    link: Option<ChainLink>,
    _ticket: Posted<Ticket>,
}

type Found<'a, 's> = Token<'a, 's, Open, Open>;

impl<'a, 'o> CellDecoder<'a, 'o> {
    #[inline]
    pub(super) fn new(text: &'a str, options: &'o Options) -> Result<Self> {
        let message = Message::open(text)?;
        let mut decoder = CellDecoder {
            cursor: Cursor::new(message.text, 0),
            place: Place::Slot,
            allowance: expansion::allowance(&options.limits, message.len),
            root_fields: None,
            message,
            spelled_out: Vec::new(),
            item: None,
            scratch: String::new(),
            registry: None,
            chains: Chains::default(),
            long_integers: false,
            hides_undefined: false,
            undefined_hidden: 0,
            options,
        };
        match decoder.message.root() {
            Some(root) => decoder.move_to_item(root, Item::Cell(root)),
            None => decoder.cursor = decoder.message.bare_scalar(),
        }
        Ok(decoder)
    }

    /// `owner` is the cell that errors will point to.
    #[inline]
    fn move_to_item(&mut self, owner: CellNumber, item: Item<'a>) {
        self.cursor.at = self.message.end(owner - 1);
        (self.place, self.item) = (Place::Item, Some(item));
    }

    /// The cell that the value at the cursor is, if it is one.
    fn target(&self) -> Option<CellNumber> {
        match (self.place, &self.item) {
            (Place::Item, Some(Item::Cell(cell))) => Some(*cell),
            (Place::Slot, _) if self.cursor.peek() == Some(b'"') => {
                match self.message.slot(&mut self.cursor.clone()) {
                    Ok(Slot::Reference(cell)) => Some(cell),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// A short reference at the cursor to a cell outside the key map: the cell, how far it has been
    /// read, and where the reference ends.
    #[inline(always)]
    fn plain_target(&self) -> Option<(CellNumber, Visit, usize)> {
        let (cell, end) = wire::peek_reference(self.cursor.text.as_bytes(), self.cursor.at)?;
        let status = self.message.find(cell)?;
        (self.place == Place::Slot && matches!(status.kind, Kind::Plain)).then_some((
            cell,
            status.visit,
            end,
        ))
    }

    #[inline(always)]
    fn quick_open(&mut self, bracket: u8, walk: Walk) -> Option<Open> {
        let (cell, Visit::Unread, end) = self.plain_target()? else { return None };
        let start = self.message.start(cell);
        if start.peek() != Some(bracket) {
            return None;
        }
        self.cursor.at = end;
        Some(self.open(cell, start, walk))
    }

    fn quick_string_cell(&mut self) -> Option<Piece<'a, '_, str>> {
        let (cell, visit, end) = self.plain_target()?;
        // The white space around it counts, since every reading passes over it.
        let whole =
            self.message.text.get(self.message.end(cell - 1) + 1..self.message.end(cell))?;
        let text = match whole.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(text) if find_special(text.as_bytes(), 0) == text.len() => Piece::Input(text),
            _ => string_cell(whole, &mut self.scratch)?,
        };
        if visit != Visit::Unread {
            self.allowance.try_charge(Budget::VALUE + whole.len() as u64)?;
        }
        self.message.set_visit(cell, Visit::Read);
        self.cursor.at = end;
        Some(text)
    }

    /// Whether the value at the cursor, which is not the word `null`, reads as null.
    fn is_null_in_effect(&self) -> bool {
        if let Some(cell) = self.target() {
            return self.message.find(cell).is_some_and(|status| status.is_null);
        }
        match self.place {
            Place::Slot if self.cursor.peek() != Some(b'"') => false,
            Place::Slot => {
                matches!(self.message.slot(&mut self.cursor.clone()), Ok(Slot::Undefined))
            }
            Place::Item => matches!(self.item, Some(Item::Scalar(Scalar::Null))),
            Place::Name | Place::Pair => false,
        }
    }

    fn skip_slot(&mut self) -> Result<()> {
        let start = self.cursor;
        match self.message.slot(&mut self.cursor) {
            Ok(_) => {}
            Err(_) if self.message.kind(self.message.cell_at(start.at)) == Kind::Instance => {
                // A custom payload may hold any JSON.
                self.cursor = start;
                self.cursor.skip_value()?;
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// `Data` would write an integer past 2^53 back as a BigInt, so there it stays a double.
    fn scalar<'s>(&self, slot: Slot<'a>, want: Want) -> Result<Scalar<'a, 's>> {
        let keeps_doubles = want == Want::Data && !self.long_integers;
        Ok(match scalar(slot, want)? {
            Scalar::U64(value) if keeps_doubles && value > MAX_SAFE_INTEGER => {
                Scalar::F64(value as f64)
            }
            Scalar::I64(value) if keeps_doubles && value.unsigned_abs() > MAX_SAFE_INTEGER => {
                Scalar::F64(value as f64)
            }
            other => other,
        })
    }

    fn ticket(&mut self) -> Option<Ticket> {
        let cell = self.target()?;
        Some(Ticket { registry: self.registry.get_or_insert_default().clone(), cell })
    }
}

/// The string that is all of a cell's text, apart from white space before it.
#[inline(never)]
fn string_cell<'a, 's>(cell: &'a str, scratch: &'s mut String) -> Option<Piece<'a, 's, str>> {
    let mut cursor = Cursor::new(cell, 0);
    cursor.skip_blank().filter(|&first| first == b'"')?;
    cursor.string(scratch).ok().filter(|_| cursor.at == cell.len())
}

/// A slot other than a reference.
fn scalar<'a, 's>(slot: Slot<'a>, want: Want) -> Result<Scalar<'a, 's>> {
    // JavaScript has one type of number, so an integer may come in any spelling.
    let wants_integer = matches!(want, Want::Integer);
    Ok(match slot {
        Slot::Null | Slot::Undefined | Slot::Reference(_) => Scalar::Null,
        Slot::Bool(value) => Scalar::Bool(value),
        Slot::Number(Number::U64(value)) => Scalar::U64(value),
        Slot::Number(Number::I64(value)) => Scalar::I64(value),
        Slot::Number(Number::Big(digits)) if wants_integer => Scalar::Integer(digits.parse()?),
        Slot::Number(Number::Big(digits)) => Scalar::F64(wire::to_f64(digits)),
        Slot::Number(Number::F64(value))
            if wants_integer && value.fract() == 0.0 && value.abs() < i128::MAX as f64 =>
        {
            Scalar::Integer((value as i128).into())
        }
        Slot::Number(Number::F64(value)) => Scalar::F64(value),
        Slot::BigInt(digits) => Scalar::Integer(digits.parse()?),
    })
}

impl<'a> Decoder<'a> for CellDecoder<'a, '_> {
    type Seq = Open;
    type Map = Open;

    #[inline(always)]
    fn offset(&self) -> usize {
        self.cursor.at + usize::from(self.place == Place::Item)
    }

    fn token<'s>(&'s mut self, want: Want) -> Result<Found<'a, 's>> {
        let value = match std::mem::replace(&mut self.place, Place::Slot) {
            Place::Slot => {
                let slot_start = self.cursor.at;
                match self.message.slot(&mut self.cursor)? {
                    Slot::Reference(cell) => return self.cell(cell, want, Some(slot_start)),
                    slot => self.scalar(slot, want)?,
                }
            }
            Place::Name => Scalar::Str(self.cursor.string(&mut self.scratch)?),
            Place::Pair => return self.open_pair().map(Token::Seq),
            Place::Item => match self.item.take() {
                Some(Item::Cell(cell)) => return self.cell(cell, want, None),
                Some(Item::Scalar(value)) => value,
                None => Scalar::Null,
            },
        };
        Ok(Token::Scalar(value))
    }

    #[inline]
    fn option(&mut self) -> Result<bool> {
        match self.cursor.rest() {
            [b'n', b'u', b'l', b'l', ..] => {
                self.cursor.at += 4;
                Ok(false)
            }
            [b'"', b'1'..=b'9', ..] if !self.message.has_null_cells => Ok(true),
            [b'0'..=b'9' | b't' | b'f', ..] => Ok(true),
            _ if self.is_null_in_effect() => self.skip().map(|()| false),
            _ => Ok(true),
        }
    }

    fn skip(&mut self) -> Result<()> {
        match std::mem::replace(&mut self.place, Place::Slot) {
            Place::Slot => self.skip_slot(),
            Place::Name => self.cursor.skip_string(),
            Place::Pair => {
                let mut pair = self.open_pair()?;
                self.abandon_seq(&mut pair)
            }
            Place::Item => Ok(()),
        }
    }

    #[inline(always)]
    fn next_element(&mut self, seq: &mut Open) -> Result<bool> {
        self.advance_in_seq(seq)
    }

    #[inline(always)]
    fn next_key(&mut self, map: &mut Open) -> Result<bool> {
        self.advance_in_map(map)
    }

    #[inline(always)]
    fn next_value(&mut self, map: &mut Open) -> Result<()> {
        self.advance_to_value(map)
    }

    fn key_segment(&self, map: &Open) -> Segment {
        describe::key(&self.message, map)
    }

    #[inline]
    fn finish(&mut self) -> Result<usize> {
        self.message.check_unread().map(|()| self.message.len)
    }

    #[inline]
    fn seq_len(&self, seq: &Open) -> Option<usize> {
        if seq.walk == Walk::SpelledOut { self.spelled_out.last()?.backed_len() } else { None }
    }

    fn abandon_seq(&mut self, seq: &mut Open) -> Result<()> {
        if seq.walk == Walk::SpelledOut {
            // The cell has been checked, and may stand for any number of holes.
            self.spelled_out.pop();
            self.leave(seq);
            return Ok(());
        }
        while self.next_element(seq)? {
            self.skip()?;
        }
        Ok(())
    }

    fn hide_undefined(&mut self) {
        self.hides_undefined = true;
    }

    fn undefined_hidden(&self) -> usize {
        self.undefined_hidden
    }

    fn may_hold_undefined(&self) -> bool {
        self.message.text.contains(r#""-""#)
    }

    literal_shortcuts!();

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        if self.place != Place::Name {
            return self.quick_string_cell();
        }
        let name = self.cursor.plain_string()?;
        self.place = Place::Slot;
        Some(Piece::Input(name))
    }

    #[inline(always)]
    fn quick_name(&mut self, name: &'static str) -> bool {
        let is_name = self.place == Place::Name && self.cursor.eat_plain_string(name);
        if is_name {
            self.place = Place::Slot;
        }
        is_name
    }

    #[inline]
    fn quick_seq(&mut self) -> Option<Open> {
        self.quick_open(b'[', Walk::Slots)
    }

    #[inline]
    fn quick_map(&mut self) -> Option<Open> {
        self.quick_open(b'{', Walk::Properties)
    }

    fn claim(&mut self, name: &'static str, nesting: Nesting) -> Result<Option<Claim<'a>>> {
        if name == marker::BIG_INTEGER && matches!(self.cursor.peek(), Some(b'-' | b'0'..=b'9')) {
            self.long_integers = true;
            return Ok(Some(Claim::Content(Box::new(()))));
        }
        if !matches!(name, marker::SHARED | marker::WEAK) || self.place == Place::Name {
            return Ok(None);
        }
        let ticket = self.ticket();
        let owned = ticket.as_ref().filter(|_| name == marker::SHARED);
        let link = owned.map(|ticket| self.chains.enter(ticket.cell as usize, nesting.depth()));
        Ok(Some(Claim::Content(Box::new(OpenPointer { link, _ticket: Ticket::issue(ticket) }))))
    }

    fn release(&mut self, note: Box<dyn Any>) -> Result<()> {
        self.long_integers = false;
        let link = note.downcast::<OpenPointer>().ok().and_then(|pointer| pointer.link);
        link.map_or(Ok(()), |link| self.chains.leave(link, &self.options.limits))
    }
}
