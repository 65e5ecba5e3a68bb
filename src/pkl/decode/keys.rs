//! Keys that differ in Pkl and would read alike.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::state::WireDecoder;
use crate::error::{Error, Result, clip};
use crate::pkl::wire::{self, Cursor, Head, MemberKind};

/// The sorts of an entry's key: a string, and anything else.
pub(super) const ENTRY_SORTS: u8 = 4 | 8;

/// A bit for each sort of key. Two keys can only read alike if they differ in sort.
pub(super) fn sort_of(kind: MemberKind, key: &Cursor<'_>) -> u8 {
    match kind {
        MemberKind::Property => 1,
        MemberKind::Element => 2,
        MemberKind::Entry if key.rest.first().is_some_and(|&first| wire::is_str(first)) => 4,
        MemberKind::Entry => 8,
    }
}

/// An entry's key as Pkl source has it.
pub(super) fn in_brackets(key: Head<'_>) -> String {
    match key {
        Head::Int(value) => format!("[{value}]"),
        Head::Str(text) => format!("[{text:?}]"),
        other => format!("[{}]", other.type_name()),
    }
}

/// A key as the type that reads it sees it.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Text(Cow<'a, str>),
    Int(i64),
}

impl<'a> Key<'a> {
    /// `None` for a key that cannot be taken for one of another sort.
    fn of(head: Head<'a>, is_spelled: bool) -> Option<Self> {
        match head {
            Head::Str(text) => Some(Key::Text(text.into())),
            Head::Int(value) if !is_spelled => Some(Key::Int(value)),
            _ => head.spelling().filter(|_| is_spelled).map(Key::Text),
        }
    }
}

impl<'a> WireDecoder<'a, '_> {
    /// Calls `visit` at each key of the object or map at `start`.
    fn for_each_key(
        &self,
        start: usize,
        mut visit: impl FnMut(MemberKind, Cursor<'a>) -> Result<()>,
    ) -> Result<()> {
        let mut cursor = self.cursor.at(start);
        match cursor.head()? {
            Head::Object(mut object) => {
                while let Some((kind, extra)) = self.next_member(&mut cursor, &mut object.len)? {
                    visit(kind, cursor)?;
                    cursor.skip_items(2 + extra)?;
                }
                Ok(())
            }
            Head::Entries { len, .. } => (0..len).try_for_each(|_| {
                visit(MemberKind::Entry, cursor)?;
                cursor.skip_items(2)
            }),
            _ => Ok(()),
        }
    }

    /// The offsets of the entries, in the object at `start`, whose key a property or element has.
    pub(super) fn shadowed_entries(&self, start: usize) -> Result<Vec<usize>> {
        let (mut taken, mut shadowed) = (HashSet::default(), Vec::new());
        self.for_each_key(start, |kind, mut at| {
            if kind != MemberKind::Entry {
                taken.extend(Key::of(at.head()?, false));
            }
            Ok(())
        })?;
        if !taken.is_empty() {
            self.for_each_key(start, |kind, at| {
                let key = Key::of({ at }.head()?, false);
                if kind == MemberKind::Entry && key.is_some_and(|key| taken.contains(&key)) {
                    shadowed.push(at.offset());
                }
                Ok(())
            })?;
        }
        Ok(shadowed)
    }

    /// Refuses two keys of the value at `start` where one would replace the other.
    #[cold]
    pub(super) fn check_distinct(&self, start: usize, are_spelled: bool) -> Result<()> {
        let mut sorts = HashMap::default();
        self.for_each_key(start, |kind, at| {
            let (head, sort) = ({ at }.head()?, sort_of(kind, &at));
            let (key, sort) = match Key::of(head, are_spelled) {
                Some(_) if self.bracketed.contains(&at.offset()) => {
                    (Key::Text(in_brackets(head).into()), ENTRY_SORTS)
                }
                Some(key) => (key, sort),
                None => return Ok(()),
            };
            if sorts.get(&key).is_none_or(|&earlier| earlier == sort) {
                sorts.insert(key, sort);
                return Ok(());
            }
            let shown = match key {
                Key::Text(text) => format!("{:?}", clip(&text)),
                Key::Int(value) => value.to_string(),
            };
            let message = format_args!(
                "two members that differ in Pkl both read as the key {shown}; \
                 `pkl::model::Value` keeps them apart"
            );
            Err(Error::data(message).at_offset(at.offset()))
        })
    }
}
