//! What a slot holds.

use std::fmt::{self, Display};

use crate::data::Integer;
use crate::preszr::wire::{CellNumber, MAX_SAFE_INTEGER};

/// The identity of a node within its document. It prints as `#3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(super) CellNumber);

impl NodeId {
    /// The number of its cell, from 1. A custom payload refers to it by this number in quotes.
    pub fn number(self) -> u32 {
        self.0
    }

    pub(super) fn at(position: usize) -> Self {
        NodeId(CellNumber::try_from(position + 1).unwrap_or(CellNumber::MAX))
    }

    pub(super) fn position(self) -> usize {
        self.0 as usize - 1
    }
}

impl Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// A scalar, or a reference to a node. Strings are nodes.
///
/// Floats are equal when their bits are, or when both are NaN.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Value {
    /// `null`.
    #[default]
    Null,
    /// `undefined`.
    Undefined,
    /// A boolean.
    Bool(bool),
    /// A number written as an integer that fits `u64` or `i64`. JavaScript rounds it past 2^53.
    Integer(i128),
    /// Any other number.
    Float(f64),
    /// A BigInt.
    BigInt(Integer),
    /// A string, an object or a symbol.
    Node(NodeId),
}

impl Value {
    /// The node that it refers to, if it is a reference.
    pub fn as_node(&self) -> Option<NodeId> {
        if let Value::Node(id) = self { Some(*id) } else { None }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Value::Null, Value::Null) | (Value::Undefined, Value::Undefined) => true,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Integer(a), Value::Integer(b)) => a == b,
            (Value::Float(a), Value::Float(b)) => {
                a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
            }
            (Value::BigInt(a), Value::BigInt(b)) => a == b,
            (Value::Node(a), Value::Node(b)) => a == b,
            _ => false,
        }
    }
}

/// As in JavaScript source, with `#3` for a reference.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Null => f.write_str("null"),
            Value::Undefined => f.write_str("undefined"),
            Value::Bool(value) => value.fmt(f),
            Value::Integer(value) => value.fmt(f),
            Value::Float(f64::INFINITY) => f.write_str("Infinity"),
            Value::Float(f64::NEG_INFINITY) => f.write_str("-Infinity"),
            Value::Float(value) => f.write_str(zmij::Buffer::new().format(*value)),
            Value::BigInt(value) => write!(f, "{value}n"),
            Value::Node(id) => id.fmt(f),
        }
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Value::Bool(value)
    }
}

/// A BigInt where a number would not be exact.
impl From<i64> for Value {
    fn from(value: i64) -> Self {
        if value.unsigned_abs() <= MAX_SAFE_INTEGER {
            Value::Integer(value.into())
        } else {
            Value::BigInt(value.into())
        }
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Value::Float(value)
    }
}

impl From<NodeId> for Value {
    fn from(id: NodeId) -> Self {
        Value::Node(id)
    }
}
