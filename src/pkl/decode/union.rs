//! Choosing an enum's variant by the type of a value that is no object.

use crate::de::UnionMember;
use crate::pkl::variants::variant_for_type;
use crate::pkl::wire::{Cursor, Head, tag};

type Variants = &'static [&'static str];

/// `None` also for damaged input, which the reading itself reports.
pub(super) fn member<'a>(
    mut cursor: Cursor<'a>,
    variants: Variants,
    is_key: bool,
) -> Option<UnionMember<'a>> {
    if { cursor }.try_raw_str().is_some() {
        // Most enums are no unions, and their names need not be checked for UTF-8 twice.
        variant_for_type("String", variants)?;
    }
    match cursor.head().ok()? {
        Head::Object(_) => None,
        head @ Head::Entries { len: 1, .. } => {
            let key = cursor.head().ok()?.spelling();
            if key.as_deref().is_some_and(|key| variants.contains(&key)) {
                return None;
            }
            let variant = variant_for_type(head.type_name(), variants)?;
            Some(UnionMember { variant, spelling: key.filter(|_| cursor.eat([tag::NIL])) })
        }
        head => leaf(head, variants, is_key),
    }
}

pub(super) fn leaf<'a>(
    head: Head<'a>,
    variants: Variants,
    is_key: bool,
) -> Option<UnionMember<'a>> {
    let type_name = if let Head::BigInteger(_) = head { "Int" } else { head.type_name() };
    let variant = variant_for_type(type_name, variants)?;
    let spelling = match head {
        Head::Class(Some((name, _))) | Head::TypeAlias(Some((name, _))) => Some(name.into()),
        Head::Str(_) | Head::Regex(_) => head.spelling(),
        _ => head.spelling().filter(|_| is_key),
    };
    Some(UnionMember { variant, spelling })
}
