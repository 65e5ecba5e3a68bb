//! The type of a container that has no prefix.

use crate::structom::model::{Type, Value};

/// The type that all of `values` have, if it is one scalar type, or else `any`.
pub(super) fn shared_type<'v>(values: impl Iterator<Item = &'v Value>) -> Type {
    common_type(values.map(scalar_type))
}

pub(super) fn scalar_type(value: &Value) -> Type {
    match value {
        Value::Bytes(_) | Value::Arr(_) | Value::Map(_) => Type::Any,
        scalar => scalar.wire_type(),
    }
}

pub(super) fn common_type(mut types: impl Iterator<Item = Type>) -> Type {
    types.next().filter(|first| types.all(|ty| ty == *first)).unwrap_or(Type::Any)
}
