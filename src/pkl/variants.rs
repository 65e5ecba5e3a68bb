//! Which of an enum's variants is named after a Pkl class or type.

use super::options::{DEFAULT_MODULE_NAME, Options};
use super::wire::DYNAMIC_CLASS;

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
        let wider = if is_dynamic { "pkl.base#Dynamic" } else { "pkl.base#Typed" };
        if variants.contains(&wider) {
            return Some(wider);
        }
        // No variant fits. This picks the name for the error, or for `#[serde(other)]`.
        let is_wrapper = is_dynamic || (has_sole_key && module == self.module_name());
        (!is_wrapper).then_some(name)
    }
}

/// The variant that a value of the base module's type `type_name`, such as `Int` or `Listing`, is the
/// payload of: the one named after that type, else the one named after its supertype.
pub(crate) fn variant_for_type(
    type_name: &str,
    variants: &'static [&'static str],
) -> Option<&'static str> {
    let named = |name: &str| {
        // This runs for every enum, and nearly all are ruled out by their last letters.
        let last = |name: &str| name.bytes().next_back().map(|byte| byte.to_ascii_lowercase());
        variants.iter().find(|variant| last(variant) == last(name))?;
        let is_whole_name = |variant: &&str| variant.strip_prefix("pkl.base#") == Some(name);
        variants.iter().copied().find(is_whole_name).or_else(|| find_variant(name, name, variants))
    };
    named(type_name).or_else(|| match type_name {
        "Int" | "Float" => named("Number"),
        "List" | "Set" => named("Collection"),
        _ => None,
    })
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
    let is_module = |variant: &&str| variant.strip_suffix("#ModuleClass") == Some(class);
    let whole = called(class).or_else(|| variants.iter().copied().find(is_module));
    whole.or_else(|| called(name)).or_else(|| {
        let mut alike = variants.iter().filter(|variant| letters(variant).eq(letters(name)));
        alike.next().copied().filter(|_| alike.next().is_none())
    })
}
