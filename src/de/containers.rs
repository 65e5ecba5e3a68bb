//! Sequences and maps while a visitor reads them.

use super::parts::Part;
use super::{Decoder, Reader};
use crate::error::{Error, Result, Segment};

pub(super) struct Elements<'r, 'a, D: Decoder<'a>, L> {
    pub(super) reader: &'r mut Reader<'a, D, L>,
    /// `None` once it is closed, and for the bytes of a scalar.
    seq: Option<D::Seq>,
    count: usize,
    /// Whether it is the bytes of a scalar, which take no level.
    is_bytes: bool,
}

impl<'r, 'a, D: Decoder<'a>, L> Elements<'r, 'a, D, L> {
    #[inline(always)]
    pub(super) fn new(reader: &'r mut Reader<'a, D, L>, seq: Option<D::Seq>) -> Self {
        Elements { reader, is_bytes: seq.is_none(), seq, count: 0 }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self) -> Result<()> {
        if self.is_bytes { Ok(()) } else { self.reader.enter() }
    }

    /// Moves to the next element, if there is one.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Result<bool> {
        let Some(seq) = &mut self.seq else {
            let found = self.is_bytes && self.reader.parts.move_to_byte(self.count);
            self.count += usize::from(found);
            return Ok(found);
        };
        match self.reader.decoder.next_element(seq) {
            Ok(true) => {
                self.count += 1;
                Ok(true)
            }
            Ok(false) => {
                self.seq = None;
                Ok(false)
            }
            Err(error) => Err(self.reader.fatal(error)),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn blame(&mut self, error: Error, offset: usize) -> Error {
        let offset = (D::HAS_OFFSETS && !self.is_bytes).then_some(offset);
        self.reader.failures.blame(error, offset, Some(Segment::Index(self.count - 1)))
    }

    #[inline]
    pub(super) fn len(&self) -> Option<usize> {
        match &self.seq {
            Some(seq) => self.reader.decoder.seq_len(seq),
            None if self.is_bytes => Some(self.reader.parts.byte_count() - self.count),
            None => Some(0),
        }
    }

    /// Ends the sequence. If the visitor `succeeded`, it must have taken every element.
    #[inline(always)]
    pub(super) fn end(&mut self, succeeded: bool) -> Result<()> {
        if !self.is_bytes {
            self.reader.nesting.leave();
        }
        self.reader.progress += self.count;
        if succeeded && !self.advance()? { Ok(()) } else { self.abandon(succeeded) }
    }

    /// The same, for code that is compiled for every type.
    #[inline(never)]
    pub(super) fn end_apart(&mut self, succeeded: bool) -> Result<()> {
        self.end(succeeded)
    }

    /// Passes over a sequence that no visitor gets.
    pub(super) fn refuse(mut self) -> Result<()> {
        self.enter().and_then(|()| self.end_apart(false))
    }

    /// Moves past the rest, since a `Deserialize` implementation may go on after the error.
    #[cold]
    #[inline(never)]
    fn abandon(&mut self, at_surplus: bool) -> Result<()> {
        self.reader.parts.current = None;
        if let Some(seq) = self.seq.as_mut().filter(|_| !self.reader.failures.has_fatal()) {
            // A fault is kept as fatal, and comes out at the root.
            let _ = self.reader.step(|decoder| {
                if at_surplus {
                    decoder.skip()?;
                }
                decoder.abandon_seq(seq)
            });
        }
        if at_surplus { Err(too_long(self.count - 1)) } else { Ok(()) }
    }
}

fn too_long(expected: usize) -> Error {
    Error::data(format_args!("invalid length: found more than the {expected} elements expected"))
}

/// A `Result<bool>` that comes back in registers.
pub(super) enum Next {
    Key,
    End,
    Failed(Error),
}

/// How far a map has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    BeforeKey,
    AtKey,
    BeforeValue,
    Closed,
}

pub(super) struct Entries<'r, 'a, D: Decoder<'a>, L> {
    pub(super) reader: &'r mut Reader<'a, D, L>,
    /// `None` for the named parts of a scalar, which take no level.
    map: Option<D::Map>,
    /// A struct's fields that are still to come.
    pub(super) fields: &'static [&'static str],
    count: usize,
    /// Where the current key or value starts.
    offset: usize,
    stage: Stage,
}

impl<'r, 'a, D: Decoder<'a>, L> Entries<'r, 'a, D, L> {
    #[inline(always)]
    pub(super) fn new(
        reader: &'r mut Reader<'a, D, L>,
        map: Option<D::Map>,
        fields: &'static [&'static str],
    ) -> Self {
        Entries { reader, map, fields, count: 0, offset: 0, stage: Stage::BeforeKey }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self) -> Result<()> {
        if self.map.is_some() { self.reader.enter() } else { Ok(()) }
    }

    /// Opens and enters the struct at the cursor, if a shortcut can.
    #[inline(never)]
    pub(super) fn quick_struct(&mut self) -> bool {
        if self.reader.parts.current.is_some() || !self.reader.nesting.has_room() {
            return false;
        }
        self.map = self.reader.decoder.quick_struct(self.fields);
        self.map.is_some() && self.reader.nesting.enter().is_ok()
    }

    /// Passes over a map that no visitor gets.
    pub(super) fn refuse(mut self) -> Result<()> {
        self.enter().and_then(|()| self.end(false))
    }

    /// Moves to the next key, if there is one.
    #[inline(always)]
    pub(super) fn next_key(&mut self) -> Result<bool> {
        let found = match (&mut self.map, self.stage) {
            (Some(map), Stage::BeforeKey) => match self.reader.decoder.next_key(map) {
                Ok(found) => found,
                Err(error) => return Err(self.reader.fatal(error)),
            },
            _ => self.next_other_key()?,
        };
        if !found {
            self.stage = Stage::Closed;
            return Ok(false);
        }
        self.stage = Stage::BeforeValue;
        self.count += 1;
        self.offset = self.reader.decoder.offset();
        Ok(true)
    }

    /// The same in a struct. A key that is the field expected next is consumed, and stands ready as a part.
    #[inline(never)]
    pub(super) fn next_field(&mut self) -> Next {
        match self.next_key() {
            Ok(true) => {}
            Ok(false) => return Next::End,
            Err(error) => return Next::Failed(error),
        }
        if let Some((&name, rest)) = self.fields.split_first()
            && self.map.is_some()
            && self.reader.decoder.quick_name(name)
        {
            self.fields = rest;
            self.reader.parts.current = Some(Part::Name(name));
        }
        Next::Key
    }

    #[cold]
    #[inline(never)]
    fn next_other_key(&mut self) -> Result<bool> {
        match self.stage {
            Stage::BeforeKey => Ok(self.reader.parts.move_to_name(self.count)),
            Stage::Closed => Ok(false),
            Stage::AtKey | Stage::BeforeValue => Err(self.reader.fatal(out_of_turn())),
        }
    }

    /// Moves to the value of the key just read.
    #[inline(always)]
    pub(super) fn next_value(&mut self) -> Result<()> {
        let (Some(map), Stage::BeforeValue) = (&mut self.map, self.stage) else {
            return self.next_other_value();
        };
        self.stage = Stage::BeforeKey;
        let moved = self.reader.decoder.next_value(map);
        self.offset = self.reader.decoder.offset();
        match moved {
            Ok(()) => Ok(()),
            Err(error) => Err(self.no_value(error)),
        }
    }

    #[cold]
    #[inline(never)]
    fn next_other_value(&mut self) -> Result<()> {
        if self.stage != Stage::BeforeValue {
            return Err(self.reader.fatal(out_of_turn()));
        }
        self.stage = Stage::BeforeKey;
        self.reader.parts.move_to_value(self.count - 1);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn no_value(&mut self, error: Error) -> Error {
        let error = self.reader.fatal(error);
        self.blame(error)
    }

    fn segment(&self) -> Option<Segment> {
        match &self.map {
            Some(map) => Some(self.reader.decoder.key_segment(map)),
            None => self.reader.parts.segment(self.count - 1),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn blame(&mut self, error: Error) -> Error {
        let (offset, step) =
            ((D::HAS_OFFSETS && self.map.is_some()).then_some(self.offset), self.segment());
        self.reader.failures.blame(error, offset, step)
    }

    /// A key that breaks the format's rules cannot be shown.
    #[cold]
    #[inline(never)]
    pub(super) fn blame_key(&mut self, error: Error) -> Error {
        if self.reader.failures.has_fatal() {
            self.reader.blame(error, self.offset, None)
        } else {
            self.blame(error)
        }
    }

    #[inline]
    pub(super) fn len(&self) -> Option<usize> {
        self.reader.decoder.map_len(self.map.as_ref()?)
    }

    /// Ends the map. If the visitor `succeeded`, it must have taken every entry.
    #[inline]
    pub(super) fn end(&mut self, succeeded: bool) -> Result<()> {
        if self.map.is_some() {
            self.reader.nesting.leave();
        }
        self.reader.progress += self.count;
        if self.stage == Stage::Closed { Ok(()) } else { self.close(succeeded) }
    }

    /// Ends a map that the visitor left open.
    #[inline(never)]
    fn close(&mut self, must_be_empty: bool) -> Result<()> {
        if must_be_empty && self.stage == Stage::BeforeKey {
            if !self.next_key()? {
                return Ok(());
            }
            self.stage = Stage::AtKey;
        }
        let surplus = must_be_empty.then(|| {
            let error = Error::data("invalid length: the map has more entries than expected");
            self.segment().into_iter().fold(error, Error::inside)
        });
        self.reader.parts.current = None;
        let stage = self.stage;
        if let Some(map) = self.map.as_mut().filter(|_| !self.reader.failures.has_fatal()) {
            // A fault is kept as fatal, and comes out at the root.
            let _ = self.reader.step(|decoder| {
                if stage == Stage::AtKey {
                    decoder.skip()?;
                }
                if stage != Stage::BeforeKey {
                    decoder.next_value(map)?;
                    decoder.skip()?;
                }
                decoder.abandon_map(map)
            });
        }
        surplus.map_or(Ok(()), Err)
    }
}

fn out_of_turn() -> Error {
    Error::data("a `Deserialize` implementation did not ask for a map's keys and values in turn")
}
