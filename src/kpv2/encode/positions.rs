//! The places in a value, and what has been met at each.
//!
//! A position is a path from the root in which all the elements of a list count as one. Its children
//! come after it.

use std::hash::BuildHasher;
use std::ops::{Index, IndexMut, Range};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::kpv2::wire::write::NONE;

/// The root is nobody's child, so its number also stands for no child.
pub(super) const ROOT: u32 = 0;

/// The cases of a position apart from its tags and label sets, one bit each.
pub(super) mod case {
    pub const UNIT: u8 = 1;
    pub const BOOL: u8 = 2;
    pub const INTEGER: u8 = 4;
    pub const FLOAT: u8 = 8;
    pub const TEXT: u8 = 16;
    pub const BYTES: u8 = 32;
    pub const LIST: u8 = 64;
}

/// What a position is to its parent.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Role {
    #[default]
    Element,
    Field,
    /// Under `none` or `some`.
    Option,
    Variant,
}

#[derive(Default)]
pub(super) struct Position {
    /// The name that serde last gave for it. Comparing addresses finds it again.
    pub(super) literal: Option<&'static str>,
    pub(super) parent: u32,
    pub(super) name: u32,
    pub(super) role: Role,
    pub(super) cases: u8,
    /// For a field, the one that last came after it. For a tag, the parent's previous new one.
    pub(super) next: u32,
    /// The latest product to have it in a detour.
    pub(super) owner: u32,
    pub(super) newest_tag: u32,
    pub(super) latest_variant: u32,
    /// The children under `none` and `some`, or for a pair of `#entries` its key and its value.
    pub(super) twins: [u32; 2],
    pub(super) element: u32,
    pub(super) latest_layout: u32,
    /// Where that layout's fields are listed.
    pub(super) latest_fields: Range<u32>,
    /// Under a tag, the layout of `{}`.
    pub(super) bare_layout: Option<u32>,
    pub(super) label_sets: u32,
    pub(super) newest_set: u32,
}

/// The fields of a product at one position, in the order given.
pub(super) struct Layout {
    pub(super) position: u32,
    pub(super) fields: Range<usize>,
    /// The layout with the same fields in ascending order, which stands for the set of labels.
    pub(super) set: u32,
    /// For a set, the position's previous new one.
    pub(super) earlier_set: u32,
}

#[derive(Default)]
pub(super) struct Positions {
    pub(super) all: Vec<Position>,
    pub(super) layouts: Vec<Layout>,
    pub(super) layout_fields: Vec<u32>,
    /// For each name, the first position to have it. Most have no other.
    first_uses: Vec<u32>,
    later_uses: HashTable<u32>,
    layout_table: HashTable<(u32, u64)>,
    hasher: RandomState,
}

impl Positions {
    pub(super) fn add(&mut self, parent: u32, role: Role, name: u32) -> u32 {
        let id = self.all.len() as u32;
        let mut position = Position { parent, role, name, ..Position::default() };
        if matches!(role, Role::Option | Role::Variant) {
            position.next = std::mem::replace(&mut self[parent].newest_tag, id);
        }
        self.all.push(position);
        id
    }

    #[inline]
    pub(super) fn element(&mut self, list: u32) -> u32 {
        if self[list].element == ROOT {
            self[list].element = self.add(list, Role::Element, NONE);
        }
        self[list].element
    }

    /// A field's or a variant's position, which is added if it is new.
    pub(super) fn child(&mut self, parent: u32, role: Role, name: u32) -> u32 {
        if self.first_uses.len() <= name as usize {
            self.first_uses.resize(name as usize + 1, ROOT);
        }
        let first = self.first_uses[name as usize];
        if first == ROOT {
            self.first_uses[name as usize] = self.all.len() as u32;
            return self.add(parent, role, name);
        }
        let key = |all: &[Position], id: u32| {
            let position = &all[id as usize];
            (position.parent, position.role, position.name)
        };
        let sought = (parent, role, name);
        if key(&self.all, first) == sought {
            return first;
        }
        let hash = self.hasher.hash_one(sought);
        if let Some(&id) = self.later_uses.find(hash, |&id| key(&self.all, id) == sought) {
            return id;
        }
        let id = self.add(parent, role, name);
        self.later_uses.insert_unique(hash, id, |&id| self.hasher.hash_one(key(&self.all, id)));
        id
    }

    #[inline]
    pub(super) fn fields(&self, layout: u32) -> &[u32] {
        &self.layout_fields[self.layouts[layout as usize].fields.clone()]
    }

    /// Notes a product with these fields at `position`, as its latest.
    pub(super) fn note_layout(&mut self, position: u32, fields: &[u32]) {
        let latest = &self[position].latest_fields;
        if self.layout_fields[latest.start as usize..latest.end as usize] != *fields {
            let layout = self.layout(position, fields);
            let listed = &self.layouts[layout as usize].fields;
            self[position].latest_fields = listed.start as u32..listed.end as u32;
            self[position].latest_layout = layout;
        }
    }

    pub(super) fn layout(&mut self, position: u32, fields: &[u32]) -> u32 {
        let hash = self.hasher.hash_one((position, fields));
        let is_same = |&(layout, _): &(u32, u64)| {
            self.layouts[layout as usize].position == position && self.fields(layout) == fields
        };
        let found = self.layout_table.find(hash, is_same).map(|&(layout, _)| layout);
        found.unwrap_or_else(|| self.add_layout(position, fields, hash))
    }

    fn add_layout(&mut self, position: u32, fields: &[u32], hash: u64) -> u32 {
        let (set, earlier_set) = if fields.is_sorted() {
            let set = self.layouts.len() as u32;
            self[position].label_sets += 1;
            (set, std::mem::replace(&mut self[position].newest_set, set))
        } else {
            let mut sorted = fields.to_vec();
            sorted.sort_unstable();
            (self.layout(position, &sorted), NONE)
        };
        let (layout, start) = (self.layouts.len() as u32, self.layout_fields.len());
        self.layout_fields.extend_from_slice(fields);
        self.layouts.push(Layout {
            position,
            fields: start..start + fields.len(),
            set,
            earlier_set,
        });
        self.layout_table.insert_unique(hash, (layout, hash), |&(_, hash)| hash);
        layout
    }

    pub(super) fn tags(&self, position: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(self[position].newest_tag), |&tag| Some(self[tag].next))
            .take_while(|&tag| tag != ROOT)
    }

    /// The label sets of a position, the newest first, each after its number.
    pub(super) fn sets(&self, position: u32) -> impl Iterator<Item = (u32, u32)> {
        (0..self[position].label_sets).rev().scan(self[position].newest_set, |set, number| {
            Some((number, std::mem::replace(set, self.layouts[*set as usize].earlier_set)))
        })
    }

    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.layouts.clear();
        self.layout_fields.clear();
        self.first_uses.clear();
        self.later_uses.clear();
        self.layout_table.clear();
    }

    pub(super) fn capacity_bytes(&self) -> usize {
        size_of::<Position>() * self.all.capacity()
            + size_of::<Layout>() * self.layouts.capacity()
            + size_of::<u32>() * self.layout_fields.capacity()
    }
}

impl Index<u32> for Positions {
    type Output = Position;

    #[inline]
    fn index(&self, id: u32) -> &Position {
        &self.all[id as usize]
    }
}

impl IndexMut<u32> for Positions {
    #[inline]
    fn index_mut(&mut self, id: u32) -> &mut Position {
        &mut self.all[id as usize]
    }
}
