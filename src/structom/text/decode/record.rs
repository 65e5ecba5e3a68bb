//! The fields of a declared struct or variant.

use super::container::{Entries, Map};
use super::{At, Decoder};
use crate::error::{Error, Result, clip};
use crate::structom::declarations::{Field, RecordIndex};

/// How far a record has been read.
#[derive(Clone, Copy)]
pub(super) struct OpenRecord {
    index: RecordIndex,
    /// Where its brace is.
    offset: usize,
    /// The position after that of the current field.
    pub(super) next: u32,
    required_seen: u32,
    /// Which of the first 64 fields have been read.
    seen: u64,
}

impl Decoder<'_> {
    /// The cursor is at the brace.
    pub(super) fn open_record(&mut self, index: RecordIndex) -> Map {
        let offset = self.cursor.offset();
        let record = OpenRecord { index, offset, next: 0, required_seen: 0, seen: 0 };
        self.open_entries(Entries::Record(record))
    }

    pub(super) fn current_field(&self, record: &OpenRecord) -> &Field {
        &self.schema()[record.index].fields[record.next.saturating_sub(1) as usize]
    }

    /// Moves to the name of the next field, or closes the record. Commas are optional here.
    pub(super) fn next_field(&mut self, record: &mut OpenRecord, started: bool) -> Result<bool> {
        self.cursor.skip_blanks()?;
        if started && self.cursor.eat(b',') {
            self.cursor.skip_blanks()?;
        }
        if self.cursor.eat(b'}') {
            return self.check_complete(record).map(|()| false);
        }
        let (offset, mut ahead) = (self.cursor.offset(), self.cursor);
        let name = match ahead.name() {
            Some(name) => name.into(),
            None => ahead.expect_string("a field name or `}`")?,
        };
        let declared = &self.schema()[record.index];
        let Some((position, field)) = declared.fields.by_name(&name, record.next as usize) else {
            let message = declared.fields.explain_unknown(&declared.name, &name);
            return Err(ahead.bad_or_cut("a field", message, offset));
        };
        record.required_seen += u32::from(!field.optional);
        record.next = position as u32 + 1;
        if self.has_seen(record, position) {
            let message = format!("the field `{}` is given twice", clip(&name).escape_debug());
            return Err(ahead.bad_or_cut("a field", message, offset));
        }
        match bit(position) {
            Some(bit) => record.seen |= bit,
            None => drop(self.types_mut().late_fields.insert((record.offset, position))),
        }
        self.at = if self.cursor.at_string() { At::Untyped } else { At::Name };
        Ok(true)
    }

    fn has_seen(&self, record: &OpenRecord, position: usize) -> bool {
        match bit(position) {
            Some(bit) => record.seen & bit != 0,
            None => self.types().late_fields.contains(&(record.offset, position)),
        }
    }

    fn check_complete(&self, record: &OpenRecord) -> Result<()> {
        let declared = &self.schema()[record.index];
        if record.required_seen as usize == declared.required {
            return Ok(());
        }
        let mut fields = declared.fields.iter().enumerate();
        let missing = fields.find(|&(at, field)| !field.optional && !self.has_seen(record, at));
        let name = clip(missing.map_or("", |(_, field)| &field.name));
        let message = format!("missing field `{}` of `{}`", name.escape_debug(), declared.name);
        Err(Error::syntax(message, record.offset))
    }
}

fn bit(position: usize) -> Option<u64> {
    1_u64.checked_shl(position.try_into().ok()?)
}
