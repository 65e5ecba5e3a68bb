//! A file's commands with their offsets.

use std::fmt::{Display, Write};

use super::decode::{self, Trace};
use super::{Options, c_array};
use crate::error::clip;
use crate::inspect::{Outline, Outliner};

/// Lists the header and every command of a binary, or of the bytes in a C array.
///
/// An entry's kind is Skia's name for the command. Its detail has the names, ids (`#3`) and values
/// that the command itself holds. Of a damaged file, the outline has all that came before the error.
///
/// ```
/// use polywire::sksl::{self, Options};
///
/// let outline = sksl::inspect(&[8, 0, 0, 0, 52, 1, 0, 0, 0, 0, 20], &Options::new());
/// let kinds: Vec<_> = outline.entries.iter().map(|entry| &entry.kind).collect();
/// assert_eq!(kinds, ["version", "strings", "SymbolTable", "Elements"]);
/// assert!(outline.error.is_some_and(|error| error.is_eof()));
/// ```
pub fn inspect(input: &[u8], options: &Options) -> Outline {
    let outline = outline_of(input, options);
    if outline.error.is_none() || !c_array::is_text(input) {
        return outline;
    }
    let mut bytes = Vec::new();
    let text_error = c_array::parse(input, &mut bytes).err();
    let mut outline = if bytes.is_empty() && text_error.is_some() {
        Outline::default()
    } else {
        outline_of(&bytes, options)
    };
    outline.error = text_error.or(outline.error.map(c_array::within));
    outline
}

fn outline_of(binary: &[u8], options: &Options) -> Outline {
    let mut tracer = Tracer::default();
    let error = decode::file(binary, options.limits, &mut tracer).err();
    let mut outline = tracer.outliner.finish(error);
    for (entry, detail) in outline.entries.iter_mut().zip(tracer.details) {
        entry.detail = clip(detail.trim_end()).into_owned();
    }
    outline
}

#[derive(Default)]
struct Tracer {
    outliner: Outliner,
    /// One for each entry. A command's values come between its children, so they add up here.
    details: Vec<String>,
    open: Vec<usize>,
}

impl Trace for Tracer {
    fn open(&mut self, name: &'static str, offset: usize) {
        self.outliner.open(offset, name);
        self.open.push(self.details.len());
        self.details.push(String::new());
    }

    fn close(&mut self, offset: usize) {
        self.outliner.close(offset);
        self.open.pop();
    }

    fn detail(&mut self, value: impl Display) {
        if let Some(&position) = self.open.last() {
            let _ = write!(self.details[position], "{value} ");
        }
    }
}
