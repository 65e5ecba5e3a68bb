//! Sequences and maps while a visitor reads them.

use super::{Decoder, Reader};
use crate::error::{Error, Result, Segment};

pub(super) struct Elements<'r, 'a, D: Decoder<'a>, L> {
    pub(super) reader: &'r mut Reader<'a, D, L>,
    /// `None` for the bytes of a scalar, which take no level.
    seq: Option<D::Seq>,
    count: usize,
    closed: bool,
}

impl<'r, 'a, D: Decoder<'a>, L> Elements<'r, 'a, D, L> {
    #[inline]
    pub(super) fn begin(reader: &'r mut Reader<'a, D, L>, seq: Option<D::Seq>) -> Result<Self> {
        if seq.is_some() {
            reader.enter()?;
        }
        Ok(Elements { reader, seq, count: 0, closed: false })
    }

    /// Moves to the next element, if there is one.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<bool> {
        let found = match &mut self.seq {
            _ if self.closed => false,
            Some(seq) => {
                let found = self.reader.decoder.next_element(seq);
                self.reader.checked(found)?
            }
            None => self.reader.parts.move_to_byte(self.count),
        };
        self.closed = !found;
        self.count += usize::from(found);
        Ok(found)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn blame(&mut self, error: Error, offset: usize) -> Error {
        let offset = (D::HAS_OFFSETS && self.seq.is_some()).then_some(offset);
        self.reader.failures.blame(error, offset, Some(Segment::Index(self.count - 1)))
    }

    #[inline]
    pub(super) fn len(&self) -> Option<usize> {
        match &self.seq {
            Some(seq) => self.reader.decoder.seq_len(seq),
            None => Some(self.reader.parts.byte_count() - self.count),
        }
    }

    /// Ends the sequence. If the visitor `succeeded`, it must have taken every element.
    #[inline]
    pub(super) fn end(&mut self, succeeded: bool) -> Result<()> {
        if self.seq.is_some() {
            self.reader.nesting.leave();
        }
        self.reader.progress += self.count;
        if self.closed || (succeeded && !self.advance()?) {
            Ok(())
        } else {
            self.abandon(succeeded)
        }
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
    #[inline]
    pub(super) fn begin(
        reader: &'r mut Reader<'a, D, L>,
        map: Option<D::Map>,
        fields: &'static [&'static str],
    ) -> Result<Self> {
        if map.is_some() {
            reader.enter()?;
        }
        Ok(Entries { reader, map, fields, count: 0, offset: 0, stage: Stage::BeforeKey })
    }

    /// Moves to the next key, if there is one.
    #[inline]
    pub(super) fn next_key(&mut self) -> Result<bool> {
        let found = match (&mut self.map, self.stage) {
            (Some(map), Stage::BeforeKey) => {
                let found = self.reader.decoder.next_key(map);
                self.reader.checked(found)?
            }
            _ => self.next_other_key()?,
        };
        self.stage = if found { Stage::BeforeValue } else { Stage::Closed };
        self.count += usize::from(found);
        self.offset = self.reader.decoder.offset();
        Ok(found)
    }

    /// The same, for code that is compiled once for every struct.
    #[inline(never)]
    pub(super) fn next_field(&mut self) -> Result<bool> {
        self.next_key()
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
    #[inline]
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
