//! `Weak` pointers whose targets have not been written yet.
//!
//! Writing such a target in place would nest once for each link of a chain. So the pointer leaves
//! a placeholder, which is filled in once the root has ended.

use std::any::Any;
use std::collections::VecDeque;

use serde::Serialize;

use super::CellEncoder;
use crate::error::Result;
use crate::ser::Writer;

/// How a placeholder begins. A number and a quote follow. It is valid JSON that we never write
/// otherwise, since we do not escape a slash.
const PLACEHOLDER: &[u8] = br#""\/"#;

type Write = dyn FnOnce(&mut Writer<CellEncoder>) -> Result<()>;

/// Writes what a `Weak` points to. Only a program that has a `Weak` pays for its code.
pub(crate) struct Target(Box<Write>);

impl Target {
    /// In the form that an offer carries.
    pub(crate) fn of(shared: impl Serialize + 'static) -> Box<dyn Any> {
        Box::new(Target(Box::new(move |writer| writer.value(&shared))))
    }
}

#[derive(Default)]
pub(super) struct Postponed {
    count: usize,
    waiting: VecDeque<Target>,
    /// What stands for each target that has left `waiting`.
    slots: Vec<Vec<u8>>,
}

impl Postponed {
    /// `message` with each placeholder replaced.
    pub(super) fn fill_in(&self, message: &[u8]) -> Vec<u8> {
        let (mut filled, mut copied) = (Vec::with_capacity(message.len()), 0);
        for start in memchr::memmem::find_iter(message, PLACEHOLDER) {
            let digits =
                message[start + PLACEHOLDER.len()..].iter().take_while(|&&byte| byte != b'"');
            let (number, len) = digits.fold((0, 0), |(number, len), digit| {
                (10 * number + usize::from(digit - b'0'), len + 1)
            });
            filled.extend_from_slice(&message[copied..start]);
            filled.extend_from_slice(&self.slots[number]);
            copied = start + PLACEHOLDER.len() + len + 1;
        }
        filled.extend_from_slice(&message[copied..]);
        filled
    }
}

impl CellEncoder {
    pub(super) fn postpone(&mut self, target: Target) -> Result<()> {
        let postponed = self.postponed.get_or_insert_default();
        let number = postponed.count;
        postponed.count += 1;
        postponed.waiting.push_back(target);
        self.token(PLACEHOLDER)?;
        self.token(format!("{number}\",").as_bytes())
    }

    /// Finds each target's slot. One that no `Shared` has led to is written now, beside the root.
    #[cold]
    pub(super) fn write_postponed(&mut self) -> Result<()> {
        let (spare, limits) = (CellEncoder::new(&self.options), self.options.limits);
        let mut writer = Writer::new(std::mem::replace(self, spare), limits);
        while let Some(target) =
            writer.encoder.postponed.get_or_insert_default().waiting.pop_front()
        {
            let start = writer.encoder.cells.slots().len();
            target.0(&mut writer)?;
            let mut slot = writer.encoder.cells.slots().split_off(start);
            slot.pop();
            writer.encoder.postponed.get_or_insert_default().slots.push(slot);
        }
        *self = writer.encoder;
        Ok(())
    }
}
