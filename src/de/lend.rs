//! Whether what a decoder finds in its input (`'a`) can be lent to the caller (`'de`).

pub trait Lend<'a, 'de>: Copy {
    fn str(self, text: &'a str) -> Option<&'de str>;

    fn bytes(self, bytes: &'a [u8]) -> Option<&'de [u8]>;
}

/// The input is the caller's.
#[derive(Clone, Copy)]
pub struct Borrowed;

impl<'de> Lend<'de, 'de> for Borrowed {
    #[inline]
    fn str(self, text: &'de str) -> Option<&'de str> {
        Some(text)
    }

    #[inline]
    fn bytes(self, bytes: &'de [u8]) -> Option<&'de [u8]> {
        Some(bytes)
    }
}

/// The input is a buffer of ours.
#[derive(Clone, Copy)]
pub struct Copied;

impl<'a, 'de> Lend<'a, 'de> for Copied {
    #[inline]
    fn str(self, _: &'a str) -> Option<&'de str> {
        None
    }

    #[inline]
    fn bytes(self, _: &'a [u8]) -> Option<&'de [u8]> {
        None
    }
}

/// [`Borrowed`] or [`Copied`], chosen at run time, which saves compiling every type for both.
#[derive(Clone, Copy)]
pub struct Lender<'a, 'de> {
    str: fn(&'a str) -> Option<&'de str>,
    bytes: fn(&'a [u8]) -> Option<&'de [u8]>,
}

impl<'de> Lender<'de, 'de> {
    pub(crate) const BORROWED: Self = Lender { str: Some, bytes: Some };
}

impl Lender<'_, '_> {
    pub(crate) const COPIED: Self = Lender { str: |_| None, bytes: |_| None };
}

impl<'a, 'de> Lend<'a, 'de> for Lender<'a, 'de> {
    #[inline]
    fn str(self, text: &'a str) -> Option<&'de str> {
        (self.str)(text)
    }

    #[inline]
    fn bytes(self, bytes: &'a [u8]) -> Option<&'de [u8]> {
        (self.bytes)(bytes)
    }
}
