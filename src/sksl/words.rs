//! The words that source gives a meaning, and which names are left.

use super::ast::{ModifierFlags, Version};
use super::types::value_type::ValueType;

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "break", "case", "continue", "default", "discard", "do", "else", "false", "for", "if", "layout",
    "return", "struct", "switch", "true", "while",
];

/// In the order of printing: Skia's extensions, then what GLSL has too.
pub(super) const MODIFIERS: [(ModifierFlags, &str); 18] = [
    (ModifierFlags::ES3, "$es3"),
    (ModifierFlags::HAS_SIDE_EFFECTS, "sk_has_side_effects"),
    (ModifierFlags::INLINE, "inline"),
    (ModifierFlags::NO_INLINE, "noinline"),
    (ModifierFlags::READ_ONLY, "readonly"),
    (ModifierFlags::WRITE_ONLY, "writeonly"),
    (ModifierFlags::BUFFER, "buffer"),
    (ModifierFlags::THREADGROUP, "threadgroup"),
    (ModifierFlags::FLAT, "flat"),
    (ModifierFlags::NO_PERSPECTIVE, "noperspective"),
    (ModifierFlags::CONST, "const"),
    (ModifierFlags::UNIFORM, "uniform"),
    (ModifierFlags::IN.union(ModifierFlags::OUT), "inout"),
    (ModifierFlags::IN, "in"),
    (ModifierFlags::OUT, "out"),
    (ModifierFlags::HIGHP, "highp"),
    (ModifierFlags::MEDIUMP, "mediump"),
    (ModifierFlags::LOWP, "lowp"),
];

/// What GLSL ES keeps for later use, and Skia therefore refuses.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "asm", "attribute", "cast", "class", "double", "dvec2", "dvec3", "dvec4", "enum", "extern",
    "external", "fixed", "fvec2", "fvec3", "fvec4", "goto", "hvec2", "hvec3", "hvec4", "input",
    "interface", "invariant", "long", "namespace", "output", "packed", "precision", "public",
    "sampler1DShadow", "sampler2DRectShadow", "sampler2DShadow", "sampler3DRect", "samplerCube",
    "sizeof", "static", "superp", "template", "this", "typedef", "union", "unsigned", "using",
    "varying", "volatile",
];

/// The start of all the names that GLSL keeps to itself.
pub(super) const GLSL_PREFIX: &str = "gl_";

pub(super) fn is_identifier(name: &str) -> bool {
    name.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$'))
}

/// The flags that `word` stands for, if it is a modifier in this version.
pub(super) fn modifier(word: &str, version: Version) -> Option<ModifierFlags> {
    let (flags, _) = MODIFIERS.iter().find(|row| row.1 == word)?;
    (!version.dialect().missing_modifiers.contains(*flags)).then_some(*flags)
}

pub(super) fn is_keyword(name: &str, version: Version) -> bool {
    KEYWORDS.contains(&name) || modifier(name, version).is_some()
}

/// Whether `name` is no keyword and still cannot be declared.
pub(super) fn is_reserved(name: &str) -> bool {
    RESERVED.contains(&name) || name.starts_with(GLSL_PREFIX) || ValueType::named(name).is_some()
}

/// Why a program cannot declare `name`, if it cannot.
pub(super) fn objection(name: &str, version: Version) -> Option<&'static str> {
    if !is_identifier(name) {
        Some("is not an identifier")
    } else if is_keyword(name, version) {
        Some("is a keyword")
    } else if is_reserved(name) || name.contains('$') {
        Some("is reserved")
    } else if name.len() > usize::from(u8::MAX) {
        Some("is longer than 255 bytes")
    } else {
        None
    }
}
