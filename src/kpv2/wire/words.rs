//! Words of bits on the wire.
//!
//! Each field of a word refers to one of two nodes, and a float has 63 such fields. So the two
//! references are encoded once, and then copied or compared four at a time.

use crate::primitives::leb128;

pub(crate) const MAX_WORD_BITS: usize = 64;
/// How many bytes past a word's end [`BitReferences::write`] may touch.
pub(crate) const SLACK: usize = size_of::<u128>();

const GROUP: usize = 4;
const MAX_STRIDE: usize = SLACK / GROUP;

/// For each length of a reference and each four bits, the bytes of the references to set bits.
static LANES: [[u128; 1 << GROUP]; MAX_STRIDE + 1] = {
    let mut lanes = [[0; 1 << GROUP]; MAX_STRIDE + 1];
    let mut entry = 0;
    while entry < (MAX_STRIDE + 1) << GROUP {
        let (stride, bits) = (entry >> GROUP, entry % (1 << GROUP));
        let mut byte = 0;
        while byte < GROUP * stride {
            lanes[stride][bits] |= (0xff * (bits >> (byte / stride) & 1) as u128) << (8 * byte);
            byte += 1;
        }
        entry += 1;
    }
    lanes
};

/// Calls `run` with the first bit, the first field and the length of each run of a word that is in
/// order on the wire, where labels sort as `0`, `1`, `10`, ..., `19`, `2`, `20`, ...
#[inline(always)]
fn each_run(width: usize, mut run: impl FnMut(usize, usize, usize)) {
    run(0, 0, 1);
    let (mut digit, mut field) = (1, 1);
    while 10 * digit < width {
        let len = (width - 10 * digit).min(10);
        run(digit, field, 1);
        run(10 * digit, field + 1, len);
        (digit, field) = (digit + 1, field + 1 + len);
    }
    run(digit, field % MAX_WORD_BITS, width - field);
}

/// A word's bits in the order of its fields.
#[inline]
pub(crate) fn to_wire_order(word: u64, width: usize) -> u64 {
    if width <= 10 {
        return word & ((1 << width) - 1);
    }
    let mut fields = 0;
    each_run(width, |bit, field, len| fields |= (word >> bit & ((1 << len) - 1)) << field);
    fields
}

/// The word whose fields hold these bits.
#[inline]
pub(crate) fn from_wire_order(fields: u64, width: usize) -> u64 {
    if width <= 10 {
        return fields & ((1 << width) - 1);
    }
    let mut word = 0;
    each_run(width, |bit, field, len| word |= (fields >> field & ((1 << len) - 1)) << bit);
    word
}

/// The references to the bits 0 and 1, when they are equally long.
pub(crate) struct BitReferences {
    /// Four references to 0.
    zeros: u128,
    /// What turns each into a reference to 1.
    flips: u128,
    stride: usize,
}

impl BitReferences {
    #[inline]
    pub(crate) fn new(distances: [u32; 2]) -> Option<Self> {
        let ((zero, stride), (one, other)) =
            (leb128::packed(distances[0]), leb128::packed(distances[1]));
        if stride != other || stride > MAX_STRIDE || zero == one {
            return None;
        }
        let repeat = |bytes: u64| {
            let twice = u128::from(bytes | bytes << (8 * stride));
            twice | twice << (16 * stride)
        };
        Some(BitReferences { zeros: repeat(zero), flips: repeat(zero ^ one), stride })
    }

    /// How many bytes a word takes.
    #[inline]
    pub(crate) fn len(&self, width: usize) -> usize {
        width * self.stride
    }

    /// The references for the four lowest of `fields`.
    #[inline(always)]
    fn group(&self, fields: u64) -> u128 {
        self.zeros ^ LANES[self.stride][fields as usize % (1 << GROUP)] & self.flips
    }

    #[inline]
    pub(crate) fn write(&self, fields: u64, width: usize, out: &mut [u8]) {
        for group in 0..width.div_ceil(GROUP) {
            let bytes = self.group(fields >> (GROUP * group)).to_le_bytes();
            out[GROUP * group * self.stride..][..SLACK].copy_from_slice(&bytes);
        }
    }

    /// The fields of the word that `bytes` begin with, if it has only these references.
    #[inline]
    pub(crate) fn read(&self, bytes: &[u8], width: usize) -> Option<u64> {
        match self.stride {
            1 => self.read_by::<1>(bytes, width),
            2 => self.read_by::<2>(bytes, width),
            3 => self.read_by::<3>(bytes, width),
            _ => self.read_by::<4>(bytes, width),
        }
    }

    #[inline]
    fn read_by<const STRIDE: usize>(&self, bytes: &[u8], width: usize) -> Option<u64> {
        let bytes = bytes.get(..width * STRIDE + SLACK)?;
        // One bit in which the references differ gives the guess, and all the bytes then confirm it.
        let telling_bit = (self.flips as u32).trailing_zeros() % 32;
        let (mut fields, mut faults) = (0, 0);
        for group in 0..width.div_ceil(GROUP) {
            let found = u128::from_le_bytes(*bytes[GROUP * group * STRIDE..].first_chunk()?);
            let (flipped, present) = (found ^ self.zeros, (width - GROUP * group).min(GROUP));
            let bit =
                |lane: usize| ((flipped >> (8 * STRIDE * lane)) as u32 >> telling_bit & 1) << lane;
            let used = (1 << present) - 1;
            let bits = (bit(0) | bit(1) | bit(2) | bit(3)) as usize & used;
            faults |= flipped & LANES[STRIDE][used] ^ self.flips & LANES[STRIDE][bits];
            fields |= (bits as u64) << (GROUP * group);
        }
        (faults == 0).then_some(fields)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kpv2::conventions::wire_place;

    #[test]
    fn each_bit_goes_to_the_field_with_its_label() {
        for (width, bit) in
            (1..=MAX_WORD_BITS).flat_map(|width| (0..width).map(move |bit| (width, bit)))
        {
            let field = 1 << wire_place(bit, width);
            assert_eq!(to_wire_order(1 << bit, width), field);
            assert_eq!(from_wire_order(field, width), 1 << bit);
        }
    }

    #[test]
    fn references_are_plain_varints_and_any_other_byte_is_declined() {
        let (fields, width) = (0x4_d2c6_9a31_f07b, 51);
        for distances in [[1, 0], [255, 256], [20_000, 70_000], [3_000_001, 3_000_000]] {
            let mut expected = Vec::new();
            for field in 0..width {
                leb128::write_unsigned(
                    &mut expected,
                    distances[(fields >> field & 1) as usize].into(),
                );
            }
            let references = BitReferences::new(distances).unwrap();
            let mut bytes = vec![0; expected.len() + SLACK];
            references.write(fields, width, &mut bytes);
            assert_eq!(bytes[..expected.len()], expected);
            assert_eq!(references.read(&bytes, width), Some(fields));
            for damaged in 0..expected.len() {
                let mut bytes = bytes.clone();
                bytes[damaged] ^= 0x40;
                assert_eq!(references.read(&bytes, width), None);
            }
        }
    }
}
