//! The labels and shapes that stand for numbers, text, lists and options.

/// Put before a name that would otherwise be taken for a convention's label.
pub(super) const ESCAPE: char = '\'';

pub(super) const ENTRIES: &str = "#entries";
pub(super) const EXPONENT_BITS: usize = 11;
pub(super) const FRACTION_BITS: usize = 52;
/// A float's labels, in wire order.
pub(super) const FLOAT_FIELDS: [&str; 3] = ["exponent", "fraction", "sign"];

/// What a label means to the conventions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Plain,
    Bit(bool),
    /// `00` to `ff`, in a compact chain.
    Byte(u8),
    /// `_`, which ends bits and chains.
    End,
    /// `+` or `-`; true if negative.
    Sign(bool),
    Bool(bool),
    Null,
    None,
    Some,
    Nil,
    Cons,
    Bytes,
    /// An index into [`CHAR_CLASSES`].
    CharClass(u8),
    /// `#list`, `#float` or `#0`, `#1`, ...: it only lets its payload stand in a union.
    Wrapper,
    Entries,
    CompactText,
    /// `#u` or `#n`; true if negative.
    CompactSign(bool),
    CompactFloat,
    CompactBytes,
}

impl Tag {
    pub(super) fn of(label: &str) -> Tag {
        let hex = |digit: u8| if digit <= b'9' { digit - b'0' } else { digit - b'a' + 10 };
        match label.as_bytes() {
            [bit @ (b'0' | b'1')] => Tag::Bit(*bit == b'1'),
            [high @ (b'0'..=b'9' | b'a'..=b'f'), low @ (b'0'..=b'9' | b'a'..=b'f')] => {
                Tag::Byte(hex(*high) << 4 | hex(*low))
            }
            b"_" => Tag::End,
            b"+" => Tag::Sign(false),
            b"-" => Tag::Sign(true),
            b"false" => Tag::Bool(false),
            b"true" => Tag::Bool(true),
            b"null" => Tag::Null,
            b"none" => Tag::None,
            b"some" => Tag::Some,
            b"nil" => Tag::Nil,
            b"cons" => Tag::Cons,
            b"bytes" => Tag::Bytes,
            b"#entries" => Tag::Entries,
            b"#s" => Tag::CompactText,
            b"#u" => Tag::CompactSign(false),
            b"#n" => Tag::CompactSign(true),
            b"#f" => Tag::CompactFloat,
            b"#b" => Tag::CompactBytes,
            b"#list" | b"#float" => Tag::Wrapper,
            [b'#', ..] if parse_index(&label[1..]).is_some() => Tag::Wrapper,
            _ => (0..)
                .zip(&CHAR_CLASSES)
                .find(|(_, class)| class.tag == label)
                .map_or(Tag::Plain, |(index, _)| Tag::CharClass(index)),
        }
    }
}

#[inline]
pub(super) fn field_needs_escape(name: &str) -> bool {
    matches!(name.as_bytes(), [b'\'' | b'#', ..] | b"0")
}

pub(super) fn variant_needs_escape(name: &str) -> bool {
    name.starts_with([ESCAPE, '#'])
        || !matches!(Tag::of(name), Tag::Plain | Tag::Bit(_) | Tag::Byte(_) | Tag::End)
}

#[inline]
pub(super) fn unescape(label: &str) -> &str {
    label.strip_prefix(ESCAPE).unwrap_or(label)
}

/// The number that a tuple's label spells, in its shortest decimal form.
pub(super) fn parse_index(label: &str) -> Option<usize> {
    match label.as_bytes() {
        [b'0'] => Some(0),
        [b'1'..=b'9', ..] => label.parse().ok(),
        _ => None,
    }
}

/// Where the label `index` stands among the labels `0` to `len - 1`, which sort as text.
#[inline]
pub(super) const fn wire_place(index: usize, len: usize) -> usize {
    if len <= 10 || index == 0 {
        return index;
    }
    let (index, len) = (index as u64, len as u64);
    let own_least = 10_u64.pow(index.ilog10());
    // `0` comes first. Then count, among the labels of each length, those that sort before.
    let (mut place, mut least) = (1, 1);
    while least < len {
        let bound = if least < own_least {
            index / (own_least / least) + 1
        } else {
            index * (least / own_least)
        };
        place += if bound < len { bound } else { len } - least;
        least *= 10;
    }
    place as usize
}

/// One of k's six classes of character.
pub(super) struct CharClass {
    pub(super) tag: &'static str,
    pub(super) payload: CharPayload,
}

pub(super) enum CharPayload {
    /// The code point, in a word of this width.
    Word(usize),
    /// A product: its parts in wire order, and the bits of the code point that none of them holds.
    Parts(&'static [CharPart], u32),
}

/// A field that holds one byte of a code point.
pub(super) struct CharPart {
    pub(super) label: &'static str,
    pub(super) shift: u32,
    /// With none the field is an 8-bit word; else it is a union of these, which are in wire order.
    pub(super) ranges: &'static [ByteRange],
}

/// A tag, the first byte of its range, and the width of the word that counts from there.
pub(super) type ByteRange = (&'static str, u32, usize);

const LO: CharPart = CharPart { label: "lo", shift: 0, ranges: &[] };
const MID: CharPart = CharPart { label: "mid", shift: 8, ranges: &[] };
const COMMON_HI: CharPart = CharPart {
    label: "hi",
    shift: 8,
    ranges: &[
        ("h08_0F", 0x08, 3),
        ("h10_7F", 0x10, 7),
        ("h80_CF", 0x80, 7),
        ("hD0_D7", 0xd0, 3),
        ("hF9", 0xf9, 0),
        ("hFA_FB", 0xfa, 1),
        ("hFC_FD", 0xfc, 1),
        ("hFE_FF", 0xfe, 1),
    ],
};
const PRIVATE_HI: CharPart = CharPart {
    label: "hi",
    shift: 8,
    ranges: &[("hE0_EF", 0xe0, 4), ("hF0_F7", 0xf0, 3), ("hF8", 0xf8, 0)],
};
const PLANE: CharPart = CharPart {
    label: "plane",
    shift: 16,
    ranges: &[("p02_03", 2, 1), ("p04_07", 4, 2), ("p08_0F", 8, 3), ("p10", 16, 0)],
};

/// In wire order.
pub(super) const CHAR_CLASSES: [CharClass; 6] = [
    CharClass { tag: "ascii", payload: CharPayload::Word(7) },
    CharClass { tag: "bmp_common", payload: CharPayload::Parts(&[COMMON_HI, LO], 0) },
    CharClass { tag: "bmp_private_use", payload: CharPayload::Parts(&[PRIVATE_HI, LO], 0) },
    CharClass { tag: "plane0", payload: CharPayload::Word(11) },
    CharClass { tag: "supplementary_plane1", payload: CharPayload::Parts(&[LO, MID], 0x1_0000) },
    CharClass {
        tag: "supplementary_planes2_16",
        payload: CharPayload::Parts(&[LO, MID, PLANE], 0),
    },
];

/// The index of a character's class in [`CHAR_CLASSES`].
pub(super) fn class_of(character: char) -> usize {
    match u32::from(character) {
        ..0x80 => 0,
        0x80..0x800 => 3,
        0xe000..0xf900 => 2,
        0x800..0x1_0000 => 1,
        0x1_0000..0x2_0000 => 4,
        _ => 5,
    }
}

#[cfg(test)]
mod tests {
    use super::wire_place;

    #[test]
    fn wire_places_follow_the_order_of_the_labels() {
        for len in (1..=130).chain([999, 1000, 1001, 2345]) {
            let mut indexes: Vec<usize> = (0..len).collect();
            indexes.sort_by_cached_key(usize::to_string);
            for (place, &index) in indexes.iter().enumerate() {
                assert_eq!(wire_place(index, len), place, "label {index} of {len}");
            }
        }
    }
}
