//! What a scalar without quotes means under YAML 1.2's core schema.

use crate::config::tree::{Kind, Node, Spot, Text};
use crate::data::{Data, Integer};

/// `None` for a string.
pub(super) fn resolve(text: &str) -> Option<Data> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Data::Null),
        "true" | "True" | "TRUE" => Some(true.into()),
        "false" | "False" | "FALSE" => Some(false.into()),
        _ => integer(text).map(Data::Integer).or_else(|| float(text).map(Data::Float)),
    }
}

/// The value under a tag such as `!!float`, if it fits.
pub(super) fn tagged(text: &str, tag: &str) -> Option<Data> {
    match (tag, resolve(text)?) {
        ("null", value @ Data::Null)
        | ("bool", value @ Data::Bool(_))
        | ("int", value @ Data::Integer(_)) => Some(value),
        ("float", _) => float(text).map(Data::Float),
        _ => None,
    }
}

pub(super) fn value(text: &str, typed: Option<&Data>, spot: Spot) -> Node {
    match typed {
        None => spot.node(Kind::Scalar(text.into())),
        Some(Data::Null) => spot.node(Kind::Scalar(Data::Null)),
        Some(typed) => Text::typed(text, typed.clone(), spot),
    }
}

/// Layers match keys by their text, so a key such as `1.10` stays as it is written.
pub(super) fn key(text: &str, typed: Option<&Data>, spot: Spot) -> Node {
    let typed = typed.filter(|typed| typed.to_string().as_str() == text);
    spot.node(Kind::Scalar(typed.cloned().unwrap_or_else(|| text.into())))
}

fn integer(text: &str) -> Option<Integer> {
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        _ => (text.strip_prefix(['+', '-']).unwrap_or(text), 10),
    };
    digits.starts_with(|c: char| c.is_digit(radix)).then_some(())?;
    Integer::from_digits(text.starts_with('-'), digits.as_bytes(), radix).ok()
}

fn float(text: &str) -> Option<f64> {
    match text.strip_prefix(['+', '-']).unwrap_or(text) {
        ".inf" | ".Inf" | ".INF" => {
            Some(if text.starts_with('-') { -f64::INFINITY } else { f64::INFINITY })
        }
        ".nan" | ".NaN" | ".NAN" if text.starts_with('.') => Some(f64::NAN),
        // Rust's other words, such as `inf`, and digits that overflow, such as the hash `1e999`, are strings.
        _ => text.parse().ok().filter(|float: &f64| float.is_finite()),
    }
}
