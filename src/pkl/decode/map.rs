//! What reads as a map: objects, Map, Mapping and Reference.

use std::mem;

use super::keys;
use super::state::{Implied, WireDecoder};
use crate::de::{Decoder, describe_key};
use crate::error::{Error, Result, Segment};
use crate::pkl::Options;
use crate::pkl::wire::{self, Cursor, MemberKind, REFERENCE_PARTS, code, tag};

pub struct OpenMap {
    /// The offsets of the whole value, and of the current key.
    start: usize,
    key: usize,
    left: u32,
    /// The slots to pass after the content, and after the current member.
    extra: u32,
    member_extra: u32,
    form: Form,
    /// The sorts of key met so far.
    sorts: u8,
    /// Whether the type takes whatever is there: elements keyed by their index, and entries in
    /// brackets where their key is taken.
    is_open: bool,
    is_abandoned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// An object with nothing but ordinary properties so far.
    Properties,
    Members,
    Entries,
    Reference,
}

impl WireDecoder<'_, '_> {
    #[inline(always)]
    pub(super) fn members(&self, start: usize, len: u32, extra: u32, is_open: bool) -> OpenMap {
        let is_ordinary = extra == 0 && !self.options.null_is_absent;
        let form = if is_ordinary { Form::Properties } else { Form::Members };
        OpenMap { form, is_open, ..OpenMap::entries(start, len, extra) }
    }

    /// Moves to the key of the next of `left` members that counts as present.
    pub(super) fn next_member(
        &self,
        cursor: &mut Cursor<'_>,
        left: &mut u32,
    ) -> Result<Option<(MemberKind, u32)>> {
        while *left > 0 {
            *left -= 1;
            let (kind, extra) = cursor.member()?;
            let mut ahead = *cursor;
            let may_be_absent = self.options.null_is_absent && kind == MemberKind::Property;
            if !(may_be_absent && ahead.try_raw_str().is_some() && ahead.eat([tag::NIL])) {
                return Ok(Some((kind, extra)));
            }
            cursor.skip_items(2 + extra)?;
        }
        Ok(None)
    }
}

impl OpenMap {
    #[inline(always)]
    pub(super) fn entries(start: usize, left: u32, extra: u32) -> Self {
        let (form, key) = (Form::Entries, start);
        OpenMap {
            start,
            key,
            left,
            extra,
            member_extra: 0,
            form,
            sorts: 0,
            is_open: false,
            is_abandoned: false,
        }
    }

    pub(super) fn reference(start: usize, extra: u32) -> Self {
        OpenMap { form: Form::Reference, ..OpenMap::entries(start, 3, extra) }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.left as usize
    }

    #[inline(always)]
    pub(super) fn next_key(&mut self, decoder: &mut WireDecoder<'_, '_>) -> Result<bool> {
        if self.form == Form::Properties {
            if self.left == 0 {
                return Ok(false);
            }
            if let [tag::SLOTS3, code::PROPERTY, name @ ..] = decoder.cursor.rest
                && name.first().is_some_and(|&first| wire::is_str(first))
            {
                decoder.cursor.rest = name;
                self.left -= 1;
                self.key = decoder.cursor.offset();
                return Ok(true);
            }
        }
        self.next_other_key(decoder)
    }

    #[inline(always)]
    pub(super) fn next_value(&self, decoder: &mut WireDecoder<'_, '_>) {
        if self.form == Form::Reference && self.left == 0 {
            decoder.imply(Implied::Path);
        }
    }

    #[inline(never)]
    fn next_other_key(&mut self, decoder: &mut WireDecoder<'_, '_>) -> Result<bool> {
        let kind = match self.form {
            Form::Entries | Form::Reference if self.left == 0 => None,
            Form::Entries => {
                self.left -= 1;
                Some(MemberKind::Entry)
            }
            Form::Reference => {
                self.left -= 1;
                decoder.imply(Implied::Name(self.reference_part()));
                return Ok(true);
            }
            Form::Properties | Form::Members => self.next_member(decoder)?,
        };
        let Some(kind) = kind else { return self.close(decoder).map(|()| false) };
        self.key = decoder.cursor.offset();
        let sort = keys::sort_of(kind, &decoder.cursor);
        if kind == MemberKind::Entry && self.is_open && !self.is_abandoned {
            self.set_entry_apart(decoder);
        }
        self.sorts |= sort;
        Ok(true)
    }

    /// Shows the key at the cursor in brackets if a property or an element has it too.
    fn set_entry_apart(&self, decoder: &mut WireDecoder<'_, '_>) {
        if self.sorts & keys::ENTRY_SORTS == 0 {
            // The reading itself finds a fault, and knows its path.
            let shadowed = decoder.shadowed_entries(self.start).unwrap_or_default();
            decoder.bracketed.extend(shadowed);
        }
        if decoder.bracketed.contains(&self.key) {
            decoder.imply(Implied::Bracketed);
        }
    }

    #[inline(never)]
    fn next_member(&mut self, decoder: &mut WireDecoder<'_, '_>) -> Result<Option<MemberKind>> {
        let mut cursor = decoder.cursor;
        if mem::replace(&mut self.form, Form::Members) == Form::Properties && self.key != self.start
        {
            self.sorts = keys::sort_of(MemberKind::Property, &cursor);
        }
        cursor.skip_items(mem::take(&mut self.member_extra))?;
        let member = decoder.next_member(&mut cursor, &mut self.left)?;
        decoder.cursor = cursor;
        let Some((kind, extra)) = member else { return Ok(None) };
        if kind == MemberKind::Element && !self.is_open {
            let message = "the object mixes elements with other members, and a struct or map has \
                           no place for an element";
            return Err(Error::data(message).at_offset(cursor.offset()));
        }
        self.member_extra = extra;
        Ok(Some(kind))
    }

    fn close(&self, decoder: &mut WireDecoder<'_, '_>) -> Result<()> {
        let are_spelled = decoder.spelled_until > self.start;
        let may_clash = self.sorts.count_ones() > 1 && (are_spelled || self.form == Form::Members);
        if may_clash && !self.is_abandoned {
            decoder.check_distinct(self.start, are_spelled)?;
        }
        decoder.cursor.skip_items(self.extra)
    }

    /// Passes over the rest, which may be anything since nothing takes it.
    pub(super) fn abandon(&mut self, decoder: &mut WireDecoder<'_, '_>) -> Result<()> {
        (self.is_open, self.is_abandoned) = (true, true);
        while self.next_key(decoder)? {
            decoder.skip()?;
            self.next_value(decoder);
            decoder.skip()?;
        }
        Ok(())
    }

    fn reference_part(&self) -> &'static str {
        REFERENCE_PARTS[2_usize.saturating_sub(self.len())]
    }

    pub(super) fn key_segment(&self, cursor: Cursor<'_>) -> Segment {
        /// Enough of a range to show in a message.
        const SHOWN_EXPANSION: u64 = 1024;
        if self.form == Form::Reference {
            return Segment::Name(self.reference_part().to_owned());
        }
        let options = Options::new().max_expansion(SHOWN_EXPANSION);
        describe_key(WireDecoder::new(cursor.at(self.key).rest, &options))
    }
}
