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

/// Takes a piece of the input, and a [`Lender`]'s `original` and `copy_address`.
type Lending<'a, 'de, T> = fn(&'a T, &'de [u8], usize) -> Option<&'de T>;

/// [`Borrowed`] or [`Copied`], chosen at run time, which saves compiling every type for both.
#[derive(Clone, Copy)]
pub struct Lender<'a, 'de> {
    str: Lending<'a, 'de, str>,
    bytes: Lending<'a, 'de, [u8]>,
    /// The caller's input, where the decoder has a copy of it.
    original: &'de [u8],
    copy_address: usize,
}

impl<'de> Lender<'de, 'de> {
    pub(crate) const BORROWED: Self =
        Lender { str: |text, _, _| Some(text), bytes: |bytes, _, _| Some(bytes), ..Self::COPIED };
}

impl<'de> Lender<'_, 'de> {
    pub(crate) const COPIED: Self =
        Lender { str: |_, _, _| None, bytes: |_, _, _| None, original: &[], copy_address: 0 };

    /// Lends from `original` what the decoder finds there, or at the same place in `copy`.
    pub(super) fn of_copy(copy: &[u8], original: &'de [u8]) -> Self {
        fn find<'de>(piece: &[u8], original: &'de [u8], copy_address: usize) -> Option<&'de [u8]> {
            [copy_address, original.as_ptr().addr()].into_iter().find_map(|start| {
                original.get(piece.as_ptr().addr().checked_sub(start)?..)?.get(..piece.len())
            })
        }
        Lender {
            str: |text, original, copy| str::from_utf8(find(text.as_bytes(), original, copy)?).ok(),
            bytes: find,
            original,
            copy_address: copy.as_ptr().addr(),
        }
    }
}

impl<'a, 'de> Lend<'a, 'de> for Lender<'a, 'de> {
    #[inline]
    fn str(self, text: &'a str) -> Option<&'de str> {
        (self.str)(text, self.original, self.copy_address)
    }

    #[inline]
    fn bytes(self, bytes: &'a [u8]) -> Option<&'de [u8]> {
        (self.bytes)(bytes, self.original, self.copy_address)
    }
}
