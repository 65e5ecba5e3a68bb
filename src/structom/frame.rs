//! Finding the end of a binary document while it arrives.

use super::Options;
use super::declarations::Type;
use super::declared::header::claims_too_long_name;
use super::declared::read;
use super::wire::{Cursor, Extent, extent, id, is_simple, varint_len};
use crate::codec::{self, Frame};
use crate::primitives::leb128::{self, Fault};

pub struct Framer {
    /// Where the first piece that has not been measured starts. It may lie past what has arrived.
    offset: usize,
    /// The innermost part that is not finished.
    current: Run,
    outer: Vec<Run>,
    /// The pieces left in `outer`. Each takes at least a byte.
    outer_pieces: usize,
    options: Options,
}

/// Pieces that follow one another.
#[derive(Clone, Copy)]
struct Run {
    left: usize,
    kind: Kind,
}

/// Types are given by the offset of their typeid.
#[derive(Clone, Copy)]
enum Kind {
    /// The header, and the start of a declared root.
    Header,
    Root,
    /// The fields of a declared root, which are measured without looking inside.
    Fields,
    Items(usize),
    /// Keys and values in turn. The value type follows the key type.
    Entries(usize),
}

enum Stop {
    /// The piece lacks at least this many bytes.
    Short(usize),
    Fault,
}

/// The start of one piece, which is measured again if it has not all arrived.
struct Scan<'a> {
    received: &'a [u8],
    offset: usize,
}

impl Scan<'_> {
    fn byte(&mut self) -> Result<u8, Stop> {
        let byte = self.received.get(self.offset).ok_or(Stop::Short(1))?;
        self.offset += 1;
        Ok(*byte)
    }

    /// Fails unless all before the offset has arrived. A byte is known to follow.
    fn check_arrived(&self) -> Result<(), Stop> {
        match self.offset.checked_sub(self.received.len()) {
            Some(lacking) => Err(Stop::Short(lacking.saturating_add(1))),
            None => Ok(()),
        }
    }

    fn vuint(&mut self) -> Result<u64, Stop> {
        match leb128::read_unsigned(&self.received[self.offset..]) {
            Ok((value, len)) => {
                self.offset += len;
                Ok(value)
            }
            Err(Fault::Truncated) => Err(Stop::Short(1)),
            Err(Fault::Overflow) => Err(Stop::Fault),
        }
    }

    fn count(&mut self) -> Result<usize, Stop> {
        self.vuint().map(|count| count.try_into().unwrap_or(usize::MAX))
    }

    /// Moves past a scalar, whose last bytes need not have arrived.
    fn pass(&mut self, extent: Extent) -> Result<(), Stop> {
        let len = match extent {
            Extent::Fixed(len) => len.into(),
            Extent::Counted => self.count()?,
            Extent::Varint => {
                varint_len(&self.received[self.offset..]).map_or_else(|| self.count(), Ok)?
            }
        };
        self.offset = self.offset.saturating_add(len);
        Ok(())
    }

    /// Moves past the typeid of an `any` body, and returns where it starts.
    fn typeid(&mut self, max_depth: usize) -> Result<usize, Stop> {
        let first = self.offset;
        let mut id = self.byte()?;
        while id == id::ANY && self.offset - first - 1 <= max_depth {
            id = self.byte()?;
        }
        let start = self.offset - 1;
        for _ in 0..=max_depth.max(1) {
            match id {
                id::ARR => {}
                id::MAP if is_simple(self.byte()?) => {}
                _ if is_simple(id) => return Ok(start),
                _ => break,
            }
            id = self.byte()?;
        }
        Err(Stop::Fault)
    }
}

impl Framer {
    pub(super) fn new(options: &Options) -> Self {
        Framer {
            offset: 0,
            current: Run { left: 1, kind: Kind::Header },
            outer: Vec::new(),
            outer_pieces: 0,
            options: options.clone(),
        }
    }

    fn header(&self, scan: &mut Scan<'_>) -> Result<Run, Stop> {
        if self.options.has_header() {
            if claims_too_long_name(scan.received) {
                return Err(Stop::Fault);
            }
            let name_len = scan.count()?;
            if name_len == 0 && self.options.root.is_none() {
                return Ok(Run { left: 1, kind: Kind::Root });
            }
            scan.offset = scan.offset.saturating_add(name_len);
            if name_len > 0 {
                scan.check_arrived()?;
                scan.vuint()?;
            }
        }
        let mut cursor = Cursor::new(scan.received, 0);
        let root = self.options.read_header(&mut cursor).ok().flatten();
        let (declarations, ty) = root.ok_or(Stop::Fault)?;
        let has_fields = match ty {
            Type::Enum(index) => {
                scan.vuint()?;
                let variant = read::variant(&declarations.schema()[index], &mut cursor);
                variant.map_err(|_| Stop::Fault)?.fields.is_some()
            }
            _ => true,
        };
        Ok(Run { left: if has_fields { scan.count()? } else { 0 }, kind: Kind::Fields })
    }

    /// Measures the next piece, and returns the run that it opens.
    fn piece(&self, scan: &mut Scan<'_>) -> Result<Option<Run>, Stop> {
        let declared = match self.current.kind {
            Kind::Header => return self.header(scan).map(Some),
            Kind::Fields => {
                let header = scan.vuint()?;
                return scan.pass(Extent::of_header(header).ok_or(Stop::Fault)?).map(|()| None);
            }
            Kind::Root => None,
            Kind::Items(item) => Some(item),
            Kind::Entries(key) => Some(key + self.current.left % 2),
        };
        let ty = match declared {
            Some(ty) if scan.received[ty] != id::ANY => ty,
            _ => scan.typeid(self.options.limits.depth())?,
        };
        match scan.received[ty] {
            id::ARR => {
                let left = scan.count()?;
                let Some(Extent::Fixed(width)) = extent(scan.received[ty + 1]) else {
                    return Ok(Some(Run { left, kind: Kind::Items(ty + 1) }));
                };
                scan.offset = scan.offset.saturating_add(left.saturating_mul(width.into()));
            }
            id::MAP => {
                let left = scan.count()?.min(usize::MAX / 2) * 2;
                return Ok(Some(Run { left, kind: Kind::Entries(ty + 1) }));
            }
            id => scan.pass(extent(id).ok_or(Stop::Fault)?)?,
        }
        Ok(None)
    }

    /// Measures on until the document ends or a piece is missing.
    fn measure(&mut self, received: &[u8]) -> Result<(), Stop> {
        loop {
            while self.current.left == 0 {
                let Some(outer) = self.outer.pop() else { return Ok(()) };
                self.outer_pieces = self.outer_pieces.saturating_sub(outer.left);
                self.current = outer;
            }
            let mut scan = Scan { received, offset: self.offset };
            scan.check_arrived()?;
            let opened = self.piece(&mut scan)?;
            self.offset = scan.offset;
            self.current.left -= 1;
            match opened {
                Some(inner) if matches!(self.current.kind, Kind::Header) => self.current = inner,
                // A type may skip a value at its last level, and the skip has levels of its own.
                Some(_) if self.outer.len() / 2 > self.options.limits.depth() => {
                    return Err(Stop::Fault);
                }
                Some(inner) => {
                    self.outer_pieces = self.outer_pieces.saturating_add(self.current.left);
                    self.outer.push(std::mem::replace(&mut self.current, inner));
                }
                None => {}
            }
        }
    }
}

impl codec::Framer for Framer {
    fn advance(&mut self, received: &[u8]) -> Frame {
        match self.measure(received) {
            Ok(()) if self.offset > received.len() => Frame::Need(self.offset - received.len()),
            Ok(()) => Frame::Whole(self.offset),
            Err(Stop::Short(lacking)) => {
                let later_pieces = self.outer_pieces.saturating_add(self.current.left - 1);
                Frame::Need(lacking.saturating_add(later_pieces))
            }
            Err(Stop::Fault) => Frame::Whole(received.len()),
        }
    }
}
