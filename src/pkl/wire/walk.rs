//! The one validating pass over a value, behind skipping, the model and `inspect`.

use super::cursor::Cursor;
use super::head::{Head, MemberKind};
use super::layout::REFERENCE_PARTS;
use crate::error::{Error, Result};
use crate::limits::Nesting;

/// What a value is to its parent.
#[derive(Clone, Copy)]
pub enum Label<'a> {
    Root,
    Property(&'a str),
    /// The value of an entry whose key is this string.
    Entry(&'a str),
    /// Any other key, and then its value.
    Key,
    Value,
    /// An item or an element.
    Index(u64),
    /// A part of a Reference.
    Part(&'static str),
}

impl Label<'_> {
    #[cold]
    fn blame(self, error: Error) -> Error {
        match self {
            Label::Property(name) | Label::Entry(name) | Label::Part(name) => error.at_name(name),
            Label::Index(index) => error.at_index(index as usize),
            Label::Root | Label::Key | Label::Value => error,
        }
    }
}

/// Is told of every value, each before those inside it.
pub trait Observer<'a> {
    fn open(&mut self, _label: Label<'a>, _offset: usize, _head: &Head<'a>) {}

    fn close(&mut self, _label: Label<'a>, _end: usize) {}
}

impl Observer<'_> for () {}

/// Consumes the value at `cursor`. It recurses no deeper than `nesting` allows.
pub fn walk<'a>(
    cursor: &mut Cursor<'a>,
    nesting: Nesting,
    observer: &mut impl Observer<'a>,
) -> Result<()> {
    Walk { cursor, nesting, observer }.value(Label::Root)
}

struct Walk<'w, 'a, O> {
    cursor: &'w mut Cursor<'a>,
    nesting: Nesting,
    observer: &'w mut O,
}

impl<'a, O: Observer<'a>> Walk<'_, 'a, O> {
    fn value(&mut self, label: Label<'a>) -> Result<()> {
        let offset = self.cursor.offset();
        let walked = self.cursor.head().and_then(|head| {
            self.observer.open(label, offset, &head);
            self.content(&head)
        });
        walked.map_err(|error| label.blame(error.at_offset(offset)))?;
        self.observer.close(label, self.cursor.offset());
        Ok(())
    }

    fn content(&mut self, head: &Head<'a>) -> Result<()> {
        match *head {
            Head::Object(object) => {
                self.container(object.len, object.extra, |walk, _| walk.member())
            }
            Head::Entries { len, extra, .. } => self.container(len, extra, |walk, _| walk.entry()),
            Head::Items { len, extra, .. } => self.container(len, extra, Self::item),
            Head::Pair { extra } => self.container(2, extra, Self::item),
            Head::Reference { extra } => self.container(1, extra, |walk, _| walk.reference()),
            _ => Ok(()),
        }
    }

    fn container(
        &mut self,
        len: u32,
        extra: u32,
        part: impl Fn(&mut Self, u32) -> Result<()>,
    ) -> Result<()> {
        self.nesting.enter()?;
        for index in 0..len {
            part(self, index)?;
        }
        self.nesting.leave();
        self.cursor.skip_items(extra)
    }

    fn item(&mut self, index: u32) -> Result<()> {
        self.value(Label::Index(index.into()))
    }

    fn entry(&mut self) -> Result<()> {
        match self.cursor.try_str() {
            Some(key) => self.value(Label::Entry(key)),
            None => self.value(Label::Key).and_then(|()| self.value(Label::Value)),
        }
    }

    fn member(&mut self) -> Result<()> {
        let (kind, extra) = self.cursor.member()?;
        match kind {
            MemberKind::Property => {
                let name = self.cursor.property_name()?;
                self.value(Label::Property(name))?;
            }
            MemberKind::Entry => self.entry()?,
            MemberKind::Element => {
                let index = self.cursor.element_index()?;
                self.value(Label::Index(index))?;
            }
        }
        self.cursor.skip_items(extra)
    }

    fn reference(&mut self) -> Result<()> {
        let [domain, data, path] = REFERENCE_PARTS;
        self.value(Label::Part(domain))?;
        self.value(Label::Part(data))?;
        for index in 0..self.cursor.reference_path()? {
            self.item(index).map_err(|error| error.at_name(path))?;
        }
        Ok(())
    }
}
