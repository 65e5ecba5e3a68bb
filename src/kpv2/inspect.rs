//! The sections and records of a package, with their offsets.

use super::Options;
use super::model::Package;
use super::wire::{Cursor, HEADER, Kind};
use crate::error::{Error, clip};
use crate::inspect::{Outline, Outliner};

/// Lists the symbols, pattern nodes and value nodes of a package as they lie on the wire.
///
/// Of a damaged package it gives all that could be read, and the error.
///
/// ```
/// use polywire::kpv2::{self, Options};
///
/// let outline = kpv2::inspect(&kpv2::to_vec(&true)?, &Options::new());
/// let root = outline.entries.last().unwrap();
/// assert_eq!((root.label.as_str(), root.detail.as_str()), ("V1", "V0|true at P0"));
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn inspect(bytes: &[u8], options: &Options) -> Outline {
    let error = Package::open_with(bytes, options).err();
    let mut walk = Walk {
        cursor: Cursor::new(bytes, 0),
        fault: error.as_ref().and_then(Error::offset).unwrap_or(bytes.len()),
        outliner: Outliner::default(),
        symbols: Vec::new(),
        patterns: Vec::new(),
    };
    // Where it stops, `error` says why.
    let _ = walk.package();
    walk.outliner.finish(error)
}

struct Walk<'a> {
    cursor: Cursor<'a>,
    /// The offset of the first fault.
    fault: usize,
    outliner: Outliner,
    symbols: Vec<&'a str>,
    /// Each node's kind and labels.
    patterns: Vec<(Kind, Vec<&'a str>)>,
}

impl Walk<'_> {
    fn package(&mut self) -> Option<()> {
        self.open("header", String::new());
        self.cursor.header().ok()?;
        self.close(format!("KPV2 version {}", HEADER[4]))?;
        self.section("symbol table", Self::symbol)?;
        self.section("pattern section", Self::pattern_node)?;
        self.section("value section", Self::value_node)
    }

    fn open(&mut self, kind: &'static str, label: String) {
        self.outliner.open(self.cursor.offset(), kind).label = label;
    }

    fn close(&mut self, detail: String) -> Option<()> {
        let end = Some(self.cursor.offset()).filter(|&end| end <= self.fault)?;
        self.outliner.close(end)?.detail = detail;
        Some(())
    }

    fn section(
        &mut self,
        kind: &'static str,
        record: fn(&mut Self, u64) -> Option<()>,
    ) -> Option<()> {
        self.open(kind, String::new());
        let count = self.cursor.uvarint().ok()?;
        (0..count).try_for_each(|number| record(self, number))?;
        self.close(format!("count {count}"))
    }

    fn symbol(&mut self, number: u64) -> Option<()> {
        self.open("symbol", number.to_string());
        let symbol = self.cursor.symbol().ok()?;
        self.symbols.push(symbol);
        self.close(clip(symbol).into_owned())
    }

    fn pattern_node(&mut self, number: u64) -> Option<()> {
        self.open("pattern node", format!("P{number}"));
        let (kind, mut labels) = (self.cursor.kind().ok()?, Vec::new());
        for _ in 0..self.cursor.uvarint().ok()? {
            let offset = self.cursor.offset();
            let label = *self.symbols.get(self.cursor.index().ok()?)?;
            self.outliner.open(offset, "edge").label = clip(label).into_owned();
            let target = self.cursor.uvarint().ok()?;
            self.close(format!("P{target}"))?;
            labels.push(label);
        }
        self.patterns.push((kind, labels));
        self.close(kind.notation().to_owned())
    }

    fn value_node(&mut self, number: u64) -> Option<()> {
        const SHOWN_FIELDS: usize = 8;
        let (offset, pattern) = (self.cursor.offset(), self.cursor.index().ok()?);
        let (kind, labels) = self.patterns.get(pattern)?;
        let name = if kind.is_union() { "union" } else { "product" };
        self.outliner.open(offset, name).label = format!("V{number}");
        let child =
            |cursor: &mut Cursor<'_>| number.checked_sub(cursor.uvarint().ok()?)?.checked_sub(1);
        let value = if kind.is_union() {
            let tag = labels.get(self.cursor.index().ok()?)?;
            format!("V{}|{}", child(&mut self.cursor)?, clip(tag))
        } else {
            let mut fields = Vec::new();
            for (index, label) in labels.iter().enumerate() {
                let child = child(&mut self.cursor)?;
                match index {
                    ..SHOWN_FIELDS => fields.push(format!("V{child} {}", clip(label))),
                    SHOWN_FIELDS => fields.push("…".to_owned()),
                    _ => {}
                }
            }
            format!("{{{}}}", fields.join(", "))
        };
        self.close(format!("{value} at P{pattern}"))
    }
}
