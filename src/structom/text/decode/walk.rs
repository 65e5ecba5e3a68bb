//! Going through a value as the text has it, without recursion.

use super::state::{At, Decoder, Map, Seq};
use super::{Head, scalar};
use crate::de::Want;
use crate::error::{Error, Result, Segment};
use crate::limits::Limit;
use crate::structom::declarations::Type;

/// The containers that are open.
///
/// Its user reads the [`Head`] of each value and its string, if it is one, hands the head to
/// [`enter`](Self::enter), and then calls [`advance`](Self::advance).
#[derive(Default)]
pub(crate) struct Walk<'a> {
    open: Vec<Open<'a>>,
}

enum Open<'a> {
    Seq { seq: Seq, role: Option<Role> },
    Map { map: Map, role: Option<Role>, variant: Option<&'a str> },
}

/// What a value is to its container.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Item(usize),
    Key,
    Value,
}

impl<'a> Walk<'a> {
    /// Opens the container that `head` begins, and returns whether there is one.
    #[inline(always)]
    pub(crate) fn enter(&mut self, decoder: &mut Decoder<'a>, head: &Head<'a>) -> Result<bool> {
        let offset = decoder.cursor.offset();
        let map = |map, variant| Open::Map { map, role: None, variant };
        let open = match *head {
            Head::Arr(item) => Open::Seq { seq: decoder.open_seq(item), role: None },
            Head::Map(key, value) => map(decoder.open_map(key, value), None),
            Head::Struct(record) => map(decoder.open_record(record), None),
            Head::Variant { name, fields: Some(record), .. } => {
                map(decoder.open_record(record), Some(name))
            }
            _ => return Ok(false),
        };
        // Bytes take no level when they are written.
        if self.open.len() >= decoder.limits.depth() && !matches!(head, Head::Arr(Type::U8)) {
            return Err(decoder.limits.exceeded(Limit::Depth).at_offset(offset));
        }
        self.open.push(open);
        Ok(true)
    }

    /// Moves to the next value, and calls `closed` just past each container that ends on the way.
    /// `None` is the end of the walk.
    #[inline(always)]
    pub(crate) fn advance(
        &mut self,
        decoder: &mut Decoder<'a>,
        mut closed: impl FnMut(&Decoder<'a>),
    ) -> Result<Option<Role>> {
        while let Some(open) = self.open.last_mut() {
            let next = match open {
                Open::Seq { seq, role } => {
                    let index = if let Some(Role::Item(last)) = role.take() { last + 1 } else { 0 };
                    *role = decoder.advance_seq(seq)?.then_some(Role::Item(index));
                    *role
                }
                Open::Map { map, role: role @ Some(Role::Key), .. } => {
                    *role = Some(Role::Value);
                    decoder.pass_colon(map)?;
                    *role
                }
                Open::Map { map, role, .. } => {
                    *role = None;
                    *role = decoder.advance_map(map)?.then_some(Role::Key);
                    *role
                }
            };
            if next.is_some() {
                return Ok(next);
            }
            self.open.pop();
            closed(decoder);
        }
        Ok(None)
    }

    /// Adds the path of the current value to `error`.
    #[cold]
    pub(crate) fn blame(&self, decoder: &Decoder<'a>, mut error: Error) -> Error {
        for open in self.open.iter().rev() {
            match open {
                Open::Seq { role: Some(Role::Item(index)), .. } => error = error.at_index(*index),
                Open::Seq { .. } => {}
                Open::Map { map, role, variant } => {
                    let key = (*role == Some(Role::Value)).then(|| decoder.describe_key(map));
                    let variant = variant.map(|name| Segment::Name(name.to_owned()));
                    error = key.into_iter().chain(variant).fold(error, Error::inside);
                }
            }
        }
        error
    }
}

impl<'a> Decoder<'a> {
    /// Passes over a value, with every check that reading it would make.
    pub(super) fn skip_value(&mut self) -> Result<()> {
        let mut walk = Walk::default();
        self.skip_all(&mut walk).map_err(|error| walk.blame(self, error))
    }

    #[inline(always)]
    fn skip_all(&mut self, walk: &mut Walk<'a>) -> Result<()> {
        loop {
            match (self.at, self.cursor.peek()) {
                (At::Name, _) => drop(self.cursor.name()),
                (At::Untyped, b'"') => drop(self.string()?),
                (At::Untyped, b'[') => drop(walk.enter(self, &Head::Arr(Type::Any))?),
                (At::Untyped, b'{') => drop(walk.enter(self, &Head::Map(Type::Any, Type::Any))?),
                _ if self.untyped(|cursor| scalar::plain(cursor, Want::Ignored)).is_some() => {}
                _ => match self.head(Want::Ignored)? {
                    Head::Str { .. } => drop(self.string()?),
                    head => drop(walk.enter(self, &head)?),
                },
            }
            if walk.advance(self, |_| {})?.is_none() {
                return Ok(());
            }
        }
    }
}
