//! The structure of a document as it lies on the wire, from each format's `inspect` function.

use std::borrow::Cow;

use crate::error::Error;

/// All that could be read of a document, in wire order.
///
/// ```
/// let outline = polywire::json::inspect(b"[1, tru", &Default::default());
/// assert_eq!((outline.entries[1].offset, outline.entries[1].depth), (1, 1));
/// assert!(outline.error.is_some());
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Outline {
    /// The parts, each before those inside it.
    pub entries: Vec<Entry>,
    /// What stopped the reading, if the document is damaged.
    pub error: Option<Error>,
}

#[cfg(any(feature = "json", feature = "preszr", feature = "structom"))]
impl Outline {
    /// Lets `list` outline the decoded text, and gives the result its positions in `bytes`.
    pub(crate) fn of_text(
        bytes: &[u8],
        list: impl Fn(&str, &mut Outliner) -> crate::Result<()>,
    ) -> Outline {
        use crate::text::encoding;

        let (mut outliner, mut is_decoded) = (Outliner::default(), false);
        let listed = encoding::with_text(bytes, |text| {
            is_decoded = true;
            list(text, &mut outliner)
        });
        let mark = encoding::utf8_mark_len(bytes);
        if !is_decoded && let Some(chunk) = bytes[mark..].utf8_chunks().next() {
            // The text before a bad byte still has an outline. Its own error is only that it ends.
            let _ = list(chunk.valid(), &mut outliner);
        }
        outliner.entries.iter_mut().for_each(|entry| entry.offset += mark);
        outliner.finish(listed.err())
    }
}

/// One part of a document. Its texts come from the input, so escape them for display.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Where it starts, in bytes.
    pub offset: usize,
    /// Its length in bytes; `None` if the reading stopped inside it.
    pub size: Option<usize>,
    /// How many entries enclose it.
    pub depth: usize,
    /// Its name, key or number within its parent; may be empty.
    pub label: String,
    /// Its wire type, in the format's own words.
    pub kind: Cow<'static, str>,
    /// Its value or a summary, shortened; may be empty.
    pub detail: String,
}

/// Builds an [`Outline`] as a format walks a document.
#[derive(Default)]
pub(crate) struct Outliner {
    entries: Vec<Entry>,
    open: Vec<usize>,
}

impl Outliner {
    /// Starts an entry inside the innermost open one, and returns it for its label and detail.
    pub(crate) fn open(&mut self, offset: usize, kind: impl Into<Cow<'static, str>>) -> &mut Entry {
        let (index, depth, kind) = (self.entries.len(), self.open.len(), kind.into());
        self.open.push(index);
        self.entries.push(Entry {
            offset,
            size: None,
            depth,
            label: String::new(),
            kind,
            detail: String::new(),
        });
        &mut self.entries[index]
    }

    /// Ends the innermost open entry just before `end`, and returns it.
    pub(crate) fn close(&mut self, end: usize) -> Option<&mut Entry> {
        let entry = &mut self.entries[self.open.pop()?];
        entry.size = Some(end.saturating_sub(entry.offset));
        Some(entry)
    }

    pub(crate) fn finish(self, error: Option<Error>) -> Outline {
        Outline { entries: self.entries, error }
    }
}
