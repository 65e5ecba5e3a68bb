//! Numbering new declarations so that what the previous ones wrote still reads.

use std::collections::BTreeSet;

use super::items::{File, Item, Shape};
use crate::error::{Error, Result};
use crate::schema::model::refuse;

/// `types` with the numbers of `previous`. A type that is gone stays, as documents may name its id.
pub(super) fn evolve(mut types: Vec<Item>, previous: File) -> Result<File> {
    let gone = previous.types.iter().filter(|old| types.iter().all(|new| new.name != old.name));
    types.extend(gone.cloned().collect::<Vec<_>>());
    let mut retired = previous.retired;
    number(&mut types, Some(&previous.types), "", &mut retired)?;
    Ok(File { types, retired })
}

fn breaks(place: &str, change: &str, cure: &str) -> Error {
    refuse(place, format_args!("{change}, so stored data would no longer read; {cure}"))
}

/// `old` is `None` if the items' owner is new as well.
fn number(
    items: &mut [Item],
    old: Option<&[Item]>,
    owner: &str,
    retired: &mut BTreeSet<(String, u64)>,
) -> Result<()> {
    let place = |name: &str| if owner.is_empty() { name.into() } else { format!("{owner}.{name}") };
    let earlier = old.unwrap_or_default();
    for gone in earlier.iter().filter(|old| items.iter().all(|new| new.name != old.name)) {
        let Shape::Field { .. } = gone.shape else {
            return Err(breaks(&place(&gone.name), "this variant is gone", "put it back"));
        };
        retired.insert((owner.to_owned(), gone.number));
    }
    let taken = retired.iter().filter(|(name, _)| name == owner).map(|&(_, tag)| tag);
    let mut next = earlier.iter().map(|it| it.number).chain(taken).max().map_or(0, |last| last + 1);
    for item in items.iter_mut() {
        let before = earlier.iter().find(|old| old.name == item.name);
        item.number = before.map_or(next, |before| before.number);
        next += u64::from(before.is_none());
        let (place, before) = (place(&item.name), before.map(|before| &before.shape));
        if let (Shape::Field { is_optional: false, .. }, None, Some(_)) = (&item.shape, before, old)
        {
            let cure = "make it an `Option`, or give it a default";
            return Err(breaks(&place, "this required field is new", cure));
        }
        follow(&mut item.shape, before, &place, retired)?;
    }
    items.sort_by_key(|item| item.number);
    Ok(())
}

fn follow(
    shape: &mut Shape,
    before: Option<&Shape>,
    place: &str,
    retired: &mut BTreeSet<(String, u64)>,
) -> Result<()> {
    match (shape, before) {
        (Shape::Fields(new) | Shape::Variants(new), None) => number(new, None, place, retired),
        (Shape::Fields(new), Some(Shape::Fields(old)))
        | (Shape::Variants(new), Some(Shape::Variants(old))) => {
            number(new, Some(old), place, retired)
        }
        (_, None) | (Shape::Unit, Some(Shape::Unit)) => Ok(()),
        (Shape::Field { ty, is_optional }, Some(Shape::Field { ty: old, is_optional: was })) => {
            if in_rust(ty) != in_rust(old) {
                let change = format!("its type was `{old}` and is now `{ty}`");
                return Err(breaks(place, &change, "add a field of another name"));
            }
            if *was && !*is_optional {
                return Err(breaks(
                    place,
                    "it was optional and is now required",
                    "give it a default",
                ));
            }
            ty.clone_from(old);
            Ok(())
        }
        _ => Err(breaks(place, "it is now of another kind", "give the new one another name")),
    }
}

/// The words of a type, with one word for the wire types that are one type in Rust.
fn in_rust(ty: &str) -> Vec<&str> {
    let words = ty.split(['<', '>', ',', ' ']).map(|word| match word {
        "u64" => "vuint",
        "i64" => "vint",
        "inst" => "instN",
        word => word,
    });
    words.collect()
}
