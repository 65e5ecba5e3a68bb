//! The body of a struct, or of a variant with fields.

use super::state::{Encoder, Place};
use crate::error::{Error, Result};
use crate::primitives::leb128;
use crate::structom::declarations::{Field, Record, RecordIndex};
use crate::structom::declared::attendance::Attendance;
use crate::structom::wire::{self, RawField};

pub(in crate::structom) struct Fields<'o> {
    record: &'o Record,
    attendance: Attendance,
    count_at: usize,
    count: usize,
    /// Where the latest field starts.
    start: usize,
    /// Where its byte length goes, unless its body begins with one or needs none.
    length_at: Option<usize>,
}

impl<'o> Encoder<'o> {
    #[inline(always)]
    pub fn begin_fields(&mut self, record: RecordIndex) -> Fields<'o> {
        let record = &self.schema[record];
        let attendance = Attendance::open(record, &mut self.overflow);
        let count_at = self.schemaless.out.len();
        self.schemaless.out.push(0);
        Fields { record, attendance, count_at, count: 0, start: 0, length_at: None }
    }

    /// Begins the field called `name`, or without a name the next in order.
    #[inline(always)]
    pub fn begin_field(&mut self, fields: &mut Fields<'o>, name: Option<&str>) -> Result<()> {
        let likely = fields.attendance.likely(fields.record);
        let is_named = |field: &&Field| name.is_none_or(|name| *field.name == *name);
        let Some(field) = likely.filter(is_named) else {
            return self.begin_unlikely_field(fields, name);
        };
        fields.attendance.note_likely(field);
        self.begin_payload(fields, field);
        Ok(())
    }

    #[inline(never)]
    fn begin_unlikely_field(&mut self, fields: &mut Fields<'o>, name: Option<&str>) -> Result<()> {
        let (record, next) = (fields.record, fields.attendance.next);
        let found = match name {
            Some(name) => record.fields.by_name(name, next),
            None => record.fields.get(next).map(|field| (next, field)),
        };
        let Some((position, field)) = found else { return Err(self.undeclared(fields, name)) };
        fields.attendance.note(position, field, &mut self.overflow)?;
        self.begin_payload(fields, field);
        Ok(())
    }

    #[inline(always)]
    fn begin_payload(&mut self, fields: &mut Fields<'o>, field: &Field) {
        let out = &mut self.schemaless.out;
        fields.start = out.len();
        match u8::try_from(field.layout.header) {
            Ok(header @ ..0x80) => out.push(header),
            _ => write_long_header(out, field.layout.header),
        }
        fields.length_at = field.layout.adds_length.then(|| {
            out.push(0);
            out.len() - 1
        });
        self.ty = field.ty;
        self.place = if field.optional { Place::OptionalField } else { Place::RequiredField };
    }

    #[cold]
    fn undeclared(&self, fields: &Fields<'o>, name: Option<&str>) -> Error {
        let record = fields.record;
        Error::data(match name {
            Some(name) => record.fields.explain_unknown(&record.name, name),
            None => format!("`{}` declares only {} fields", record.name, record.fields.len()),
        })
    }

    #[inline]
    pub fn end_field(&mut self, fields: &mut Fields<'o>) {
        let out = &mut self.schemaless.out;
        if self.place == Place::LeftOut {
            out.truncate(fields.start);
            self.place = Place::Item;
            return;
        }
        if let Some(at) = fields.length_at {
            wire::patch_count(out, at, out.len() - at - 1);
        }
        fields.count += 1;
    }

    /// Adds a field that the declaration does not know, as it was read.
    pub fn unknown_field(&mut self, fields: &mut Fields<'o>, field: &RawField<'_>) -> Result<()> {
        let record = fields.record;
        if record.fields.by_tag(field.tag, 0).is_some() {
            let (owner, tag) = (&record.name, field.tag);
            return Err(Error::data(format_args!(
                "`{owner}` declares the tag {tag} of an unknown field"
            )));
        }
        fields.count += 1;
        field.write(&mut self.schemaless.out)
    }

    #[inline(always)]
    pub fn end_fields(&mut self, fields: Fields<'o>) -> Result<()> {
        let record = fields.record;
        fields.attendance.close(record, &mut self.overflow)?;
        wire::patch_count(&mut self.schemaless.out, fields.count_at, fields.count);
        Ok(())
    }
}

#[inline(never)]
fn write_long_header(out: &mut Vec<u8>, header: u64) {
    leb128::write_unsigned(out, header);
}
