//! A float literal that keeps every bit in every serde format.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The value of a float literal. Two are equal when their bits are.
///
/// It serializes as a number, except for what JSON tools would change: `"inf"`, `"-inf"`, `"-0.0"`,
/// `"NaN"`, and other NaNs by their bits, as in `"NaN(0x7fc00001)"`. Formats that are not
/// human-readable get the bits as a `u32`.
#[derive(Clone, Copy, Debug)]
pub struct Float(pub f32);

const NAMED_BITS: [(&str, u32); 4] =
    [("inf", 0x7f80_0000), ("-inf", 0xff80_0000), ("-0.0", 0x8000_0000), ("NaN", 0x7fc0_0000)];

impl Float {
    fn from_bits(bits: u32) -> Self {
        Float(f32::from_bits(bits))
    }

    fn from_text(text: &str) -> Option<Self> {
        if let Some(&(_, bits)) = NAMED_BITS.iter().find(|(name, _)| *name == text) {
            return Some(Float::from_bits(bits));
        }
        let digits = text.strip_prefix("NaN(0x")?.strip_suffix(')')?;
        u32::from_str_radix(digits, 16).ok().map(Float::from_bits).filter(|float| float.0.is_nan())
    }

    /// Whether the shortest digits still give this value when a parser reads them as an `f64`, a
    /// few units in the last place off, and narrows that.
    fn has_robust_digits(self) -> bool {
        const PARSER_ERROR: f64 = 8.0 * f64::EPSILON;
        zmij::Buffer::new().format_finite(self.0).parse::<f64>().is_ok_and(|wide| {
            [1.0 - PARSER_ERROR, 1.0 + PARSER_ERROR].iter().all(|by| (wide * by) as f32 == self.0)
        })
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Float {}

impl Serialize for Float {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bits = self.0.to_bits();
        if !serializer.is_human_readable() {
            serializer.serialize_u32(bits)
        } else if let Some((name, _)) = NAMED_BITS.iter().find(|(_, named)| *named == bits) {
            serializer.serialize_str(name)
        } else if self.0.is_nan() {
            serializer.collect_str(&format_args!("NaN({bits:#010x})"))
        } else if self.has_robust_digits() {
            serializer.serialize_f32(self.0)
        } else {
            serializer.serialize_f64(self.0.into())
        }
    }
}

impl<'de> Deserialize<'de> for Float {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(FloatVisitor)
        } else {
            u32::deserialize(deserializer).map(Float::from_bits)
        }
    }
}

struct FloatVisitor;

impl de::Visitor<'_> for FloatVisitor {
    type Value = Float;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"a 32-bit float, "inf", "-inf", "-0.0", "NaN" or "NaN(0x…)""#)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Float, E> {
        Ok(Float(value as f32))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Float, E> {
        Ok(Float(value as f32))
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<Float, E> {
        Ok(Float(value as f32))
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<Float, E> {
        self.visit_f64(value as f64)
    }

    fn visit_f32<E: de::Error>(self, value: f32) -> Result<Float, E> {
        Ok(Float(value))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Float, E> {
        let narrow = value as f32;
        if value.is_finite() && narrow.is_infinite() {
            return Err(E::invalid_value(de::Unexpected::Float(value), &self));
        }
        Ok(Float(narrow))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Float, E> {
        Float::from_text(text).ok_or_else(|| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}
