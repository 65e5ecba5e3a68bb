//! Sparing a package the checks of a pattern that this thread has read before.

use std::cell::RefCell;
use std::ops::Range;

use super::{Edge, Package, PatternNode};
use crate::kpv2::conventions::Tag;
use crate::kpv2::wire::{MAX_KEPT_LEN, Recent};
use crate::primitives::utf8;

/// What was made of the bytes before a value section.
struct Known {
    bytes: Box<[u8]>,
    /// Where each symbol lies in them.
    symbols: Box<[Range<u16>]>,
    patterns: Box<[PatternNode]>,
    edges: Box<[Edge]>,
}

thread_local!(static KNOWN: RefCell<Recent<Known>> = const { RefCell::new(Recent::new()) });

impl<'a> Package<'a> {
    /// Takes the symbols and the pattern from an earlier package, and returns where they end.
    pub(super) fn recall_pattern(&mut self) -> Option<usize> {
        let recall = |recent: &RefCell<Recent<Known>>| {
            let recent = recent.borrow();
            let known = recent.find(|known| self.bytes.starts_with(&known.bytes))?;
            let text = self.symbol_text(&known.symbols)?;
            let symbol = |span: &Range<u16>| &text[span.start.into()..span.end.into()];
            self.symbols = known.symbols.iter().map(symbol).collect();
            self.tables.patterns.extend_from_slice(&known.patterns);
            self.tables.edges.extend_from_slice(&known.edges);
            Some(known.bytes.len())
        };
        KNOWN.try_with(recall).ok().flatten()
    }

    /// Keeps the symbols and the pattern, which end at `len`, if they are likely to come again.
    pub(super) fn remember_pattern(&self, len: usize) {
        // The compact profile puts each string into the pattern.
        if len > MAX_KEPT_LEN || self.tables.tags.contains(&Tag::CompactText) {
            return;
        }
        let span = |symbol: &&str| {
            let start = symbol.as_ptr().addr() - self.bytes.as_ptr().addr();
            start as u16..(start + symbol.len()) as u16
        };
        let symbols: Box<[_]> = self.symbols.iter().map(span).collect();
        if self.symbol_text(&symbols).is_some() {
            let (patterns, edges) = (self.tables.patterns[..].into(), self.tables.edges[..].into());
            let known = Known { bytes: self.bytes[..len].into(), symbols, patterns, edges };
            // This fails only while the thread is ending.
            let _ = KNOWN.try_with(|recent| recent.borrow_mut().keep(known));
        }
    }

    /// The package up to the end of its symbols, as one text. It is none if a count or a length is
    /// over 127.
    fn symbol_text(&self, symbols: &[Range<u16>]) -> Option<&'a str> {
        utf8::check(&self.bytes[..symbols.last()?.end.into()])
    }
}
