//! The fields of a struct and the variants of an enum, found by position, tag or name.

use std::ops::Deref;

use foldhash::HashMap;

use super::types::{RecordIndex, Type, simple_id};
use crate::error::{clip, nearest};
use crate::primitives::bytes;
use crate::structom::wire::{Extent, extent, field_header, mlen};

/// A field or a variant.
pub(crate) trait Member {
    /// What messages call it.
    const KIND: &'static str;

    fn name(&self) -> &str;

    fn tag(&self) -> u32;
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) name: Box<str>,
    pub(crate) tag: u32,
    pub(crate) optional: bool,
    pub(crate) ty: Type,
    pub(crate) layout: FieldLayout,
}

#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub(crate) name: Box<str>,
    pub(crate) tag: u32,
    pub(crate) fields: Option<RecordIndex>,
}

macro_rules! impl_member {
    ($type:ty, $kind:literal) => {
        impl Member for $type {
            const KIND: &'static str = $kind;

            #[inline]
            fn name(&self) -> &str {
                &self.name
            }

            #[inline]
            fn tag(&self) -> u32 {
                self.tag
            }
        }
    };
}

impl_member!(Field, "field");
impl_member!(Variant, "variant");

/// Members in the order of their declaration, which is also that of their tags.
#[derive(Clone, Debug)]
pub(crate) struct Members<M> {
    list: Box<[M]>,
    positions: HashMap<Box<str>, usize>,
}

impl<M: Member> Members<M> {
    pub(super) fn new(list: Vec<M>) -> Self {
        let positions = list.iter().map(|member| member.name().into()).zip(0..).collect();
        Members { list: list.into(), positions }
    }

    /// The member called `name`, and its position. It looks at the position `likely` first.
    #[inline]
    pub(crate) fn by_name(&self, name: &str, likely: usize) -> Option<(usize, &M)> {
        match self.list.get(likely) {
            Some(member) if bytes::same(member.name().as_bytes(), name.as_bytes()) => {
                Some((likely, member))
            }
            _ => self.positions.get(name).map(|&position| (position, &self.list[position])),
        }
    }

    /// The member with `tag`, and its position. It looks at the position `likely` first.
    #[inline]
    pub(crate) fn by_tag(&self, tag: u64, likely: usize) -> Option<(usize, &M)> {
        let tag_of = |member: &M| u64::from(member.tag());
        match self.list.get(likely) {
            Some(member) if tag_of(member) == tag => Some((likely, member)),
            _ => {
                let position = self.list.binary_search_by_key(&tag, tag_of).ok()?;
                Some((position, &self.list[position]))
            }
        }
    }

    /// The message for a `name` that is not among the members of the type called `owner`.
    #[cold]
    pub(crate) fn explain_unknown(&self, owner: &str, name: &str) -> String {
        const LISTED: usize = 12;
        let names = || self.list.iter().map(Member::name);
        let shown = |name| format!("`{}`", clip(name).escape_debug());
        let advice = match nearest(name, names()) {
            Some(guess) => format!(" (did you mean {}?)", shown(guess)),
            None if self.list.len() > LISTED => String::new(),
            None => format!("; it has {}", names().map(shown).collect::<Vec<_>>().join(", ")),
        };
        format!("`{owner}` declares no {} {}{advice}", M::KIND, shown(name))
    }
}

impl<M> Deref for Members<M> {
    type Target = [M];

    #[inline]
    fn deref(&self) -> &[M] {
        &self.list
    }
}

/// How a field is written, worked out once for all its values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldLayout {
    pub header: u64,
    /// Its type's [`simple_id`].
    pub id: Option<u8>,
    /// Whether a byte length comes before a body that does not begin with one.
    pub adds_length: bool,
}

impl FieldLayout {
    pub fn new(tag: u32, ty: Type) -> Self {
        let mlen = mlen_for(ty);
        let adds_length = mlen == mlen::COUNTED && !matches!(ty, Type::Str | Type::Bint);
        FieldLayout { header: field_header(tag.into(), mlen), id: simple_id(ty), adds_length }
    }
}

/// The length code that a field of type `ty` is written with.
fn mlen_for(ty: Type) -> u8 {
    match simple_id(ty).and_then(extent) {
        Some(Extent::Fixed(width @ ..=8)) => width.ilog2() as u8,
        Some(Extent::Varint) => mlen::VARINT,
        _ => mlen::COUNTED,
    }
}
