//! Text, bytes and large integers, which span many nodes.

use crate::data::Integer;
use crate::error::{Error, Result};
use crate::kpv2::wire::package::{Meaning, Node, Package};

/// How many bytes of UTF-8 a text has.
#[inline]
pub(super) fn text_len(package: &Package<'_>, mut text: Node) -> usize {
    let mut len = 0;
    while text.text_len() == Node::LONG_TEXT {
        len += char::from_u32(text.code_point()).map_or(0, char::len_utf8);
        text = package.node(text.second());
    }
    len + text.text_len() as usize
}

/// The characters of a text of `len` bytes.
#[inline(always)]
pub(super) fn text(package: &Package<'_>, mut text: Node, len: usize) -> Result<String> {
    let mut string = String::with_capacity(len);
    while text.is(Meaning::Text) {
        string.push(character(text.code_point())?);
        text = package.node(text.second());
    }
    Ok(string)
}

#[inline]
pub(super) fn character(code_point: u32) -> Result<char> {
    char::from_u32(code_point).ok_or_else(|| not_a_character(code_point))
}

#[cold]
fn not_a_character(code_point: u32) -> Error {
    Error::data(format_args!("the code point U+{code_point:04X} is not a character"))
}

/// The bytes of a list of 8-bit words or of a chain.
pub(super) fn bytes(package: &Package<'_>, mut node: Node) -> Vec<u8> {
    let mut bytes = Vec::new();
    loop {
        match node.meaning() {
            Meaning::ByteList => bytes.push(package.node(node.first()).payload as u8),
            Meaning::LongChain => bytes.push(node.first() as u8),
            _ => break bytes.extend(&node.payload.to_le_bytes()[..node.last_chain_bytes()]),
        }
        node = package.node(node.second());
    }
    bytes
}

/// The integer in long bits or a long chain, and how many nodes that took.
pub(super) fn big_integer(
    package: &Package<'_>,
    negative: bool,
    mut digits: Node,
) -> Result<(Integer, usize)> {
    if digits.is(Meaning::LongChain) {
        let magnitude = bytes(package, digits);
        return Ok((Integer::from_magnitude_le(negative, &magnitude)?, magnitude.len()));
    }
    let mut high_bits = Vec::new();
    while digits.is(Meaning::LongBits) {
        high_bits.push(digits.first() as u8);
        digits = package.node(digits.second());
    }
    let mut magnitude = digits.payload.to_le_bytes().to_vec();
    magnitude
        .extend(high_bits.rchunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)));
    Ok((Integer::from_magnitude_le(negative, &magnitude)?, high_bits.len()))
}
