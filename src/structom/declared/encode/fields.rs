//! The body of a struct, or of a variant with fields.

use super::{Encoder, Place};
use crate::error::{Error, Result};
use crate::structom::declarations::{RecordIndex, Type};
use crate::structom::declared::attendance::Attendance;
use crate::structom::declared::layout;
use crate::structom::wire::{self, RawField, mlen};

pub(in crate::structom) struct Fields {
    record: RecordIndex,
    attendance: Attendance,
    count_at: usize,
    count: usize,
    /// Where the latest field starts.
    start: usize,
    /// Where its byte length goes, unless its body begins with one or needs none.
    length_at: Option<usize>,
}

impl Encoder {
    #[inline]
    pub fn begin_fields(&mut self, record: RecordIndex) -> Fields {
        let attendance =
            Attendance::open(&self.root.declarations.schema()[record], &mut self.overflow);
        let count_at = self.schemaless.out.len();
        self.schemaless.out.push(0);
        Fields { record, attendance, count_at, count: 0, start: 0, length_at: None }
    }

    /// Begins the field called `name`, or without a name the next in order.
    #[inline]
    pub fn begin_field(&mut self, fields: &mut Fields, name: Option<&str>) -> Result<()> {
        let (record, next) =
            (&self.root.declarations.schema()[fields.record], fields.attendance.next);
        let found = match name {
            Some(name) => record.fields.by_name(name, next),
            None => record.fields.get(next).map(|field| (next, field)),
        };
        let Some((position, field)) = found else { return Err(self.undeclared(fields, name)) };
        fields.attendance.note(position, field, &mut self.overflow)?;

        let (out, mlen) = (&mut self.schemaless.out, layout::mlen_for(field.ty));
        fields.start = out.len();
        wire::write_field_header(out, field.tag.into(), mlen);
        fields.length_at = None;
        if mlen == mlen::COUNTED && !matches!(field.ty, Type::Str | Type::Bint) {
            fields.length_at = Some(out.len());
            out.push(0);
        }
        self.ty = field.ty;
        self.place = if field.optional { Place::OptionalField } else { Place::RequiredField };
        Ok(())
    }

    #[cold]
    fn undeclared(&self, fields: &Fields, name: Option<&str>) -> Error {
        let record = &self.schema()[fields.record];
        Error::data(match name {
            Some(name) => record.fields.explain_unknown(&record.name, name),
            None => format!("`{}` declares only {} fields", record.name, record.fields.len()),
        })
    }

    #[inline]
    pub fn end_field(&mut self, fields: &mut Fields) {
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
    pub fn unknown_field(&mut self, fields: &mut Fields, field: &RawField<'_>) -> Result<()> {
        let record = &self.schema()[fields.record];
        if record.fields.by_tag(field.tag, 0).is_some() {
            let (owner, tag) = (&record.name, field.tag);
            return Err(Error::data(format_args!(
                "`{owner}` declares the tag {tag} of an unknown field"
            )));
        }
        fields.count += 1;
        field.write(&mut self.schemaless.out)
    }

    #[inline]
    pub fn end_fields(&mut self, fields: Fields) -> Result<()> {
        let record = &self.root.declarations.schema()[fields.record];
        fields.attendance.close(record, &mut self.overflow)?;
        wire::patch_count(&mut self.schemaless.out, fields.count_at, fields.count);
        Ok(())
    }
}
