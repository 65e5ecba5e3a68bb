//! Keeping rustfmt and clippy, both at their defaults, quiet about what a schema dictates.

use crate::schema::model::Type;
use crate::schema::names::words;

const WIDEST_LINE: usize = 100;
/// rustfmt breaks what stands between parentheses sooner.
const WIDEST_TUPLE: usize = 60;
/// The most that rustfmt leaves on one line between a variant's braces.
pub(super) const WIDEST_VARIANT: usize = 35;

/// Whether rustfmt might break a line of `item`. How it would is too intricate to copy.
pub(super) fn is_too_wide(item: &str) -> bool {
    item.lines().any(|line| match line.trim_start() {
        comment if comment.starts_with("///") => false,
        attribute if attribute.starts_with("#[") => line.len() >= WIDEST_LINE,
        code => {
            let tuple = code.find('(').zip(code.rfind(')')).map(|(start, end)| end - start - 1);
            line.len() >= WIDEST_LINE || tuple.is_some_and(|width| width > WIDEST_TUPLE)
        }
    })
}

/// Whether `clippy::type_complexity` may fire. It scores each part by its depth, up to 250.
pub(super) fn is_complex(ty: &Type) -> bool {
    fn score(ty: &Type, depth: usize) -> usize {
        10 * depth + ty.parts().iter().map(|part| score(part, depth + 1)).sum::<usize>()
    }
    // That leaves room for a `Box` and an `Option`.
    score(ty, 1) > 150
}

/// Whether `clippy::enum_variant_names` may fire.
pub(super) fn repeats_words(name: &str, variants: &[String]) -> bool {
    let words: Vec<_> = variants.iter().map(|variant| words(variant)).collect();
    let share = |word: fn(&[String]) -> Option<&String>| {
        words.windows(2).all(|pair| word(&pair[0]) == word(&pair[1]))
    };
    let has_name = |it: &String| it.starts_with(name) || it.ends_with(name);
    variants.len() >= 3
        && (share(<[_]>::first) || share(<[_]>::last) || variants.iter().any(has_name))
}

/// Whether `clippy::upper_case_acronyms` fires.
pub(super) fn is_acronym(name: &str) -> bool {
    name.len() > 2 && name.chars().all(|c| c.is_ascii_uppercase())
}
