//! The fields of a declared struct or variant.

use super::state::{At, Decoder, Entries, Map, OpenRecord, Types};
use crate::error::{Error, Result};
use crate::structom::declarations::{Field, RecordIndex};
use crate::structom::declared::attendance::Attendance;

impl Decoder<'_> {
    /// The cursor is at the brace.
    pub(super) fn open_record(&mut self, index: RecordIndex) -> Map {
        let (offset, Types { schema, overflow, .. }) = (self.cursor.offset(), self.types_mut());
        let attendance = Attendance::open(&schema[index], overflow);
        self.open_entries(Entries::Record(OpenRecord { index, offset, attendance }))
    }

    pub(super) fn current_field(&self, record: &OpenRecord) -> &Field {
        &self.schema()[record.index].fields[record.position()]
    }

    /// Moves to the name of the next field, or closes the record. Commas are optional here.
    pub(super) fn next_field(&mut self, record: &mut OpenRecord, started: bool) -> Result<bool> {
        self.cursor.skip_blanks()?;
        if started && self.cursor.eat(b',') {
            self.cursor.skip_blanks()?;
        }
        let has_ended = self.cursor.eat(b'}');
        let (offset, mut ahead) = (self.cursor.offset(), self.cursor);
        let Types { schema, overflow, .. } = self.types_mut();
        let (declared, attendance) = (&schema[record.index], &mut record.attendance);
        if has_ended {
            attendance.close(declared, overflow).map_err(|e| Error::syntax(e, record.offset))?;
            return Ok(false);
        }
        let name = match ahead.name() {
            Some(name) => name.into(),
            None => ahead.expect_string("a field name or `}`")?,
        };
        let noted = match declared.fields.by_name(&name, attendance.next) {
            Some((position, field)) => attendance.note(position, field, overflow),
            None => Err(Error::data(declared.fields.explain_unknown(&declared.name, &name))),
        };
        noted.map_err(|error| ahead.bad_or_cut("a field", error, offset))?;
        self.at = if self.cursor.at_string() { At::Untyped } else { At::Name };
        Ok(true)
    }
}
