//! Finding the end of a package, which only its last value node shows.

use super::wire::{HEADER, Kind};
use crate::codec::{self, Frame};
use crate::primitives::leb128::{self, Fault};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Section {
    #[default]
    Header,
    Symbols,
    Patterns,
    Values,
}

/// Counts its way through the three sections.
#[derive(Default)]
pub struct Framer {
    /// It passes the bytes received while a symbol is incomplete.
    offset: usize,
    section: Section,
    /// The section's records not yet begun; `None` before its count has been read.
    records: Option<u64>,
    /// The numbers left in the current record.
    numbers: u64,
    /// For each pattern node, how many numbers a value node has after its first.
    body_lengths: Vec<u32>,
}

enum Stop {
    Incomplete,
    /// The package is whole, or has a fault.
    Ended(usize),
}

impl Framer {
    fn number(&mut self, received: &[u8], skip: usize) -> Result<u64, Stop> {
        let rest = received.get(self.offset.saturating_add(skip)..).ok_or(Stop::Incomplete)?;
        match leb128::read_unsigned(rest) {
            Ok((number, len)) => {
                self.offset += skip + len;
                Ok(number)
            }
            Err(Fault::Truncated) => Err(Stop::Incomplete),
            Err(Fault::Overflow) => Err(Stop::Ended(received.len())),
        }
    }

    /// Reads the start of a record, up to where its length is known.
    fn begin_record(&mut self, received: &[u8]) -> Result<(), Stop> {
        let fault = Stop::Ended(received.len());
        match self.section {
            Section::Header | Section::Symbols => {
                let len = usize::try_from(self.number(received, 0)?).unwrap_or(usize::MAX);
                self.offset = self.offset.saturating_add(len);
            }
            Section::Patterns => {
                let code = *received.get(self.offset).ok_or(Stop::Incomplete)?;
                let kind = Kind::from_code(code).ok_or(fault)?;
                let edges = u32::try_from(self.number(received, 1)?).unwrap_or(u32::MAX);
                self.body_lengths.push(if kind.is_union() { 2 } else { edges });
                self.numbers = 2 * u64::from(edges);
            }
            Section::Values => {
                let pattern = usize::try_from(self.number(received, 0)?).unwrap_or(usize::MAX);
                self.numbers = (*self.body_lengths.get(pattern).ok_or(fault)?).into();
            }
        }
        Ok(())
    }

    fn step(&mut self, received: &[u8]) -> Result<(), Stop> {
        while self.numbers > 0 {
            self.number(received, 0)?;
            self.numbers -= 1;
        }
        match (self.section, self.records) {
            (Section::Header, _) if received.starts_with(&HEADER) => {
                (self.section, self.offset) = (Section::Symbols, HEADER.len());
            }
            (Section::Header, _) if HEADER.starts_with(received) => return Err(Stop::Incomplete),
            (Section::Header, _) => return Err(Stop::Ended(received.len())),
            (_, None) => self.records = Some(self.number(received, 0)?),
            (Section::Symbols, Some(0)) => (self.section, self.records) = (Section::Patterns, None),
            (Section::Patterns, Some(0)) => (self.section, self.records) = (Section::Values, None),
            (Section::Values, Some(0)) => return Err(Stop::Ended(self.offset)),
            (_, Some(records)) => {
                self.begin_record(received)?;
                self.records = Some(records - 1);
            }
        }
        Ok(())
    }

    /// The least length that the package can have: a byte for each number and record to come.
    fn least_len(&self) -> usize {
        let later_sections = match self.section {
            Section::Header => HEADER.len() as u64 + 3,
            Section::Symbols => 2,
            Section::Patterns => 1,
            Section::Values => 0,
        };
        let to_come = self.records.unwrap_or(0).saturating_add(self.numbers + later_sections);
        self.offset.saturating_add(usize::try_from(to_come).unwrap_or(usize::MAX))
    }
}

impl codec::Framer for Framer {
    fn advance(&mut self, received: &[u8]) -> Frame {
        loop {
            match self.step(received) {
                Ok(()) => {}
                Err(Stop::Ended(len)) => return Frame::Whole(len),
                Err(Stop::Incomplete) => {
                    return Frame::Need(self.least_len().saturating_sub(received.len()).max(1));
                }
            }
        }
    }
}
