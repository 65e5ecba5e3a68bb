//! One reading of the type from the layers, and the cap on how many a load may take.

use std::cell::{Cell, RefCell};

use serde::de::DeserializeOwned;

use super::cursor::Cursor;
use super::pkl_values::RangeAllowance;
use crate::config::merge::{Decoy, Hints, Stack, Trace};
use crate::config::tree::Layers;
use crate::de::{Copied, read_root};
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};

/// The most times that one load runs the type's `Deserialize`.
const MOST_READINGS: usize = 4096;
/// The share of them for a choice that no error narrows down.
pub(super) const MOST_GUESSES: usize = MOST_READINGS / 16;

type Open<'o, 'a, 't> = &'o mut dyn FnMut() -> Result<Cursor<'a, 't>>;

/// The type that is loaded. Nothing else is generic over it.
pub(crate) trait Target {
    fn read(&self, open: Open<'_, '_, '_>, limits: Limits, keeps_value: bool) -> Result<()>;
}

impl<T: DeserializeOwned> Target for Cell<Option<T>> {
    fn read(&self, open: Open<'_, '_, '_>, limits: Limits, keeps_value: bool) -> Result<()> {
        let (value, _) = read_root(open, Copied, limits)?;
        if keeps_value {
            self.set(Some(value));
        }
        Ok(())
    }
}

pub(super) struct Attempts<'l> {
    pub(super) layers: &'l Layers,
    target: &'l dyn Target,
    limits: Limits,
    ranges: RangeAllowance,
    count: Cell<usize>,
}

impl<'l> Attempts<'l> {
    pub(super) fn new(layers: &'l Layers, target: &'l dyn Target, limits: Limits) -> Self {
        let ranges = RangeAllowance::new(layers, Budget::for_document(&limits, layers.size()));
        Attempts { layers, target, limits, ranges, count: Cell::new(0) }
    }

    /// Reads the target's value.
    pub(super) fn read<'a>(&'a self, hints: &'a Hints) -> (Result<()>, Trace<'a>) {
        self.run(hints, true)
    }

    /// Reads only to see whether the type refuses.
    pub(super) fn refusal(&self, hints: &Hints) -> Option<Error> {
        self.run(hints, false).0.err()
    }

    /// Fails once a reading has been refused for the cap.
    pub(super) fn check_cap(&self) -> Result<()> {
        if self.count.get() <= MOST_READINGS {
            return Ok(());
        }
        Err(Error::data(format_args!(
            "the overrides under `flatten`, `tag` or `untagged` take more than {MOST_READINGS} \
             readings to place; give their keys in `Loader::defaults` or a file"
        )))
    }

    fn run<'a>(&'a self, hints: &'a Hints, keeps_value: bool) -> (Result<()>, Trace<'a>) {
        let trees = self.layers.trees().filter(|tree| !hints.dropped.contains(&tree.spot.layer));
        let root = trees.fold(None, |stack, tree| Some(Stack::pushed(stack, tree)));
        let root = root.unwrap_or(Stack::new(Decoy::EmptyMap.node()));
        let trace = RefCell::default();
        let mut open = || {
            let cursor = Cursor::new(root.clone(), self.layers, hints, &trace, self.ranges);
            self.count.update(|count| count + 1);
            self.check_cap().map(|()| cursor)
        };
        let result = self.target.read(&mut open, self.limits, keeps_value);
        (result, trace.into_inner())
    }
}
