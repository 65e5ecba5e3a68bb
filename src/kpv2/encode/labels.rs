//! The labels of a document that is being written, with fixed numbers for the commonest.

use crate::kpv2::conventions::{ENTRIES, ESCAPE};
use crate::kpv2::wire::write::Names;

macro_rules! fixed_labels {
    ($($name:ident = $text:expr,)*) => {
        /// A label whose name has the same number in every document.
        #[derive(Clone, Copy)]
        pub(super) enum Fixed {
            $($name,)*
        }

        const FIXED: &[&str] = &[$($text,)*];
    };
}

fixed_labels! {
    False = "false",
    True = "true",
    Plus = "+",
    Minus = "-",
    Nil = "nil",
    Cons = "cons",
    Null = "null",
    Bytes = "bytes",
    ListWrapper = "#list",
    FloatWrapper = "#float",
    CompactUnsigned = "#u",
    CompactNegative = "#n",
    CompactText = "#s",
    CompactFloat = "#f",
    CompactBytes = "#b",
    End = "_",
    None = "none",
    Some = "some",
    Entries = ENTRIES,
    Car = "car",
    Cdr = "cdr",
}

impl Fixed {
    /// How many come first, as the tags that a scalar or a list can have in a union.
    pub(super) const CASES: usize = Fixed::End as usize;

    #[inline]
    pub(super) fn name(self) -> u32 {
        self as u32
    }
}

/// Labels and string values, which the compact profile makes into labels too.
#[derive(Default)]
pub(super) struct Labels {
    pub(super) names: Names,
    /// The names of `0`, `1` and so on.
    indexes: Vec<u32>,
}

impl Labels {
    pub(super) fn begin(&mut self) {
        for label in FIXED {
            self.names.intern(label);
        }
    }

    #[inline(always)]
    pub(super) fn index(&mut self, index: usize) -> u32 {
        self.indexes.get(index).copied().unwrap_or_else(|| self.new_index(index))
    }

    fn new_index(&mut self, index: usize) -> u32 {
        for index in self.indexes.len()..=index {
            self.indexes.push(self.names.intern(itoa::Buffer::new().format(index)));
        }
        self.indexes[index]
    }

    #[inline]
    pub(super) fn escaped(&mut self, name: &str, needs_escape: bool) -> u32 {
        if needs_escape {
            self.names.intern(&format!("{ESCAPE}{name}"))
        } else {
            self.names.intern(name)
        }
    }

    pub(super) fn clear(&mut self) {
        self.names.clear();
        self.indexes.clear();
    }
}
