//! Which fields of an open struct have come, so that none is repeated or missing.

use crate::error::{Error, Result, clip};
use crate::structom::declarations::{Field, Record};

const WORD_BITS: usize = u64::BITS as usize;

/// The marks of the fields past the 64th, for all open structs, the innermost last.
#[derive(Default)]
pub(in crate::structom) struct Overflow(Vec<u64>);

#[derive(Clone, Copy)]
pub(in crate::structom) struct Attendance {
    first_marks: u64,
    required_left: usize,
    /// The position after the latest field's, where the next one most likely is.
    pub next: usize,
}

fn overflow_words(record: &Record) -> usize {
    record.fields.len().saturating_sub(1) / WORD_BITS
}

impl Attendance {
    #[inline]
    pub fn open(record: &Record, overflow: &mut Overflow) -> Self {
        if record.fields.len() > WORD_BITS {
            overflow.0.resize(overflow.0.len() + overflow_words(record), 0);
        }
        Attendance { first_marks: 0, required_left: record.required, next: 0 }
    }

    /// Marks a field and returns whether it was marked before.
    #[inline(always)]
    fn test_and_mark(&mut self, position: usize, overflow: &mut Overflow) -> bool {
        let marks = match position / WORD_BITS {
            0 => Some(&mut self.first_marks),
            word => overflow.0.iter_mut().nth_back(word - 1),
        };
        let mark = 1 << (position % WORD_BITS);
        marks.is_some_and(|marks| std::mem::replace(marks, *marks | mark) & mark != 0)
    }

    /// The field after the latest, if [`note_likely`](Self::note_likely) may take it.
    #[inline(always)]
    pub fn likely<'r>(&self, record: &'r Record) -> Option<&'r Field> {
        let is_free = self.next < WORD_BITS && self.first_marks >> self.next & 1 == 0;
        record.fields.get(self.next).filter(|_| is_free)
    }

    #[inline(always)]
    pub fn note_likely(&mut self, field: &Field) {
        self.first_marks |= 1 << self.next;
        self.required_left -= usize::from(!field.optional);
        self.next += 1;
    }

    pub fn note(&mut self, position: usize, field: &Field, overflow: &mut Overflow) -> Result<()> {
        if self.test_and_mark(position, overflow) {
            return Err(duplicate(field));
        }
        self.required_left = self.required_left.saturating_sub((!field.optional).into());
        self.next = position + 1;
        Ok(())
    }

    #[inline]
    pub fn close(self, record: &Record, overflow: &mut Overflow) -> Result<()> {
        if self.required_left > 0 {
            return Err(self.missing(record, overflow));
        }
        overflow.0.truncate(overflow.0.len().saturating_sub(overflow_words(record)));
        Ok(())
    }

    #[cold]
    fn missing(mut self, record: &Record, overflow: &mut Overflow) -> Error {
        let mut required = record.fields.iter().enumerate().filter(|(_, field)| !field.optional);
        let missing = required.find(|(position, _)| !self.test_and_mark(*position, overflow));
        let name = missing.map(|(_, field)| clip(&field.name)).unwrap_or_default();
        let owner = &record.name;
        Error::data(format_args!(
            "missing field `{}`, which `{owner}` requires",
            name.escape_debug()
        ))
    }
}

#[cold]
fn duplicate(field: &Field) -> Error {
    Error::data(format_args!("duplicate field `{}`", clip(&field.name).escape_debug()))
}
