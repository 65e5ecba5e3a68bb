//! Choosing an enum's variant by an object's class.

use super::WireDecoder;
use crate::error::Result;
use crate::pkl::Options;
use crate::pkl::options::DEFAULT_MODULE_NAME;
use crate::pkl::wire::{DYNAMIC_CLASS, ObjectHead};

impl<'a> WireDecoder<'a, '_> {
    /// The variant that `object`, whose members are at the cursor, is the payload of. `None` if it
    /// should be read as JSON would have it: a map from one variant's name to its payload.
    pub(super) fn variant_of(
        &self,
        object: &ObjectHead<'a>,
        variants: &'static [&'static str],
    ) -> Result<Option<&'a str>> {
        let sole_key = self.sole_key(object.len)?;
        if sole_key.is_some_and(|key| variants.is_empty() || variants.contains(&key)) {
            return Ok(self.options.variant_before_key(object.class, variants));
        }
        let has_sole_key = sole_key.is_some();
        Ok(self.options.variant_for_class(
            object.class,
            object.is_dynamic(),
            has_sole_key,
            variants,
        ))
    }

    /// The key of the only one of `len` members that is present, if that key is a string.
    fn sole_key(&self, mut len: u32) -> Result<Option<&'a str>> {
        if len > 1 && !self.options.null_is_absent {
            return Ok(None);
        }
        let mut cursor = self.cursor;
        let Some((_, extra)) = self.next_member(&mut cursor, &mut len)? else { return Ok(None) };
        let key = { cursor }.try_str();
        if len > 0 {
            cursor.skip_items(2 + extra)?;
        }
        Ok(if self.next_member(&mut cursor, &mut len)?.is_none() { key } else { None })
    }
}

impl Options {
    /// The variant that an object of `class` is the payload of although its one key names a
    /// variant too, as in `class Url { url: String }`. What this crate wrote reads as in JSON.
    pub(crate) fn variant_before_key(
        &self,
        class: &str,
        variants: &'static [&'static str],
    ) -> Option<&'static str> {
        let (module, name) = split_class(class);
        let is_ours =
            [module, class].contains(&self.module_name()) || module == DEFAULT_MODULE_NAME;
        find_variant(class, name, variants).filter(|_| !is_ours && class != DYNAMIC_CLASS)
    }

    /// The variant that an object of `class` is the payload of, given that no key of it names one.
    pub(crate) fn variant_for_class<'c>(
        &self,
        class: &'c str,
        is_dynamic: bool,
        has_sole_key: bool,
        variants: &'static [&'static str],
    ) -> Option<&'c str> {
        let (module, name) = split_class(class);
        if let Some(variant) = find_variant(class, name, variants) {
            return Some(variant);
        }
        // No variant fits. This picks the name for the error, or for `#[serde(other)]`.
        let is_wrapper = is_dynamic || (has_sole_key && module == self.module_name());
        (!is_wrapper).then_some(name)
    }
}

/// A class's module and its own name. A module is a class too.
fn split_class(class: &str) -> (&str, &str) {
    class.split_once('#').unwrap_or_else(|| ("", class.rsplit('.').next().unwrap_or(class)))
}

/// The variant called by the class's whole name, else by its own `name`, else the only one that
/// `rename_all` could have made of it.
fn find_variant(class: &str, name: &str, variants: &[&'static str]) -> Option<&'static str> {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| !b"_-".contains(byte)).map(|byte| byte.to_ascii_lowercase())
    }
    let called = |wanted: &str| variants.iter().copied().find(|&variant| variant == wanted);
    called(class).or_else(|| called(name)).or_else(|| {
        let mut alike = variants.iter().filter(|variant| letters(variant).eq(letters(name)));
        alike.next().copied().filter(|_| alike.next().is_none())
    })
}
