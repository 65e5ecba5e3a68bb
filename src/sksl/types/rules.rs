//! Implicit conversions, and the types that operators take and give.

use std::ops::Add;

use super::value_type::{Base, Numbers, Scalar, ValueType};
use crate::error::{Error, Result};
use crate::sksl::ast::{BinaryOperator, Component, Expression, Precedence, PrefixOperator};
use crate::sksl::fault::ensure;

/// How far a conversion goes. The lowest picks an overload, and the type of an operation.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::sksl) struct Cost {
    narrowing: u32,
    widening: u32,
}

impl Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        Cost {
            narrowing: self.narrowing + other.narrowing,
            widening: self.widening + other.widening,
        }
    }
}

/// The cost of using a `from` as a `to`, if SkSL does that without a cast.
pub(in crate::sksl) fn cost(from: &ValueType, to: &ValueType) -> Option<Cost> {
    if from == to || from.is_unknown() || to.is_unknown() {
        return Some(Cost::default());
    }
    let (Base::Numbers(source), Base::Numbers(target)) = (&from.base, &to.base) else {
        return None;
    };
    (from.count == to.count && source.has_shape_of(*target)).then_some(())?;
    if source.scalar == Scalar::IntLiteral && target.scalar != Scalar::Bool {
        return Some(Cost::default());
    }
    let [(family, from), (to_family, to)] = [source.scalar, target.scalar].map(family_and_rank);
    (family == to_family)
        .then(|| Cost { narrowing: from.saturating_sub(to), widening: to.saturating_sub(from) })
}

/// Scalars convert within their family, at the cost of the distance between their ranks.
fn family_and_rank(scalar: Scalar) -> (Scalar, u32) {
    match scalar {
        Scalar::FloatLiteral => (Scalar::Float, 0),
        Scalar::Half => (Scalar::Float, 1),
        Scalar::Float => (Scalar::Float, 2),
        Scalar::Short => (Scalar::Int, 0),
        Scalar::IntLiteral => (Scalar::Int, 1),
        Scalar::Int => (Scalar::Int, 3),
        Scalar::UShort => (Scalar::UInt, 0),
        Scalar::UInt => (Scalar::UInt, 3),
        Scalar::Bool => (Scalar::Bool, 0),
    }
}

pub(in crate::sksl) fn expect(found: &ValueType, wanted: &ValueType) -> Result<()> {
    ensure(cost(found, wanted).is_some(), format_args!("expected `{wanted}`, found `{found}`"))
}

/// The one of two types that the other converts to more cheaply.
fn common(left: &ValueType, right: &ValueType) -> Option<ValueType> {
    match (cost(right, left), cost(left, right)) {
        (Some(leftward), Some(rightward)) if leftward < rightward => Some(left.clone()),
        (_, Some(_)) => Some(right.clone()),
        (leftward, None) => leftward.map(|_| left.clone()),
    }
}

/// The types that an operator's operands are converted to, and that of its result.
pub(in crate::sksl) fn binary(
    left: &ValueType,
    op: BinaryOperator,
    right: &ValueType,
) -> Result<[ValueType; 3]> {
    binary_types(left, op, right)
        .ok_or_else(|| Error::data(format_args!("`{op}` cannot take `{left}` and `{right}`")))
}

fn binary_types(left: &ValueType, op: BinaryOperator, right: &ValueType) -> Option<[ValueType; 3]> {
    let boolean = ValueType::from(Scalar::Bool);
    match op.precedence() {
        Precedence::Sequence => {
            let is_opaque = |ty: &ValueType| matches!(ty.base, Base::Opaque(_));
            (!is_opaque(left) && !is_opaque(right)).then(|| [left, right, right].map(Clone::clone))
        }
        _ if op == BinaryOperator::Assign => {
            cost(right, left).filter(|_| left.is_data()).map(|_| [left; 3].map(Clone::clone))
        }
        Precedence::Equality => {
            common(left, right).filter(ValueType::is_data).map(|ty| [ty.clone(), ty, boolean])
        }
        Precedence::And | Precedence::Xor | Precedence::Or => {
            cost(left, &boolean).and(cost(right, &boolean)).map(|_| [&boolean; 3].map(Clone::clone))
        }
        _ if left.is_unknown() || right.is_unknown() => Some([ValueType::UNKNOWN; 3]),
        _ => Some(arithmetic(left.numbers()?, op, right.numbers()?)?.map(ValueType::from)),
    }
}

fn arithmetic(left: Numbers, op: BinaryOperator, right: Numbers) -> Option<[Numbers; 3]> {
    use BinaryOperator::{Add, Div, Mul, Sub};
    let [first, second] = [left, right].map(|side| ValueType::from(side.scalar));
    let scalar = if op.is_assignment() {
        cost(&second, &first).and(Some(left.scalar))?
    } else {
        common(&first, &second)?.as_scalar()?
    };
    let is_comparison = op.precedence() == Precedence::Relational;
    let operation = op.without_assignment();
    let takes_floats = is_comparison || matches!(operation, Add | Sub | Mul | Div);
    (scalar.is_integer() || scalar.is_float() && takes_floats).then_some(())?;

    let scalar = if left.is_scalar() && right.is_scalar() { scalar } else { scalar.concrete() };
    let (left, right) = (left.of(scalar), right.of(scalar));
    let result = if is_comparison {
        (left.is_scalar() && right.is_scalar()).then_some(Scalar::Bool.vector(1))?
    } else if left.is_scalar() || right.is_scalar() {
        if left.is_scalar() { right } else { left }
    } else if operation == Mul && right.is_matrix() {
        (left.columns == right.rows).then_some(Numbers { columns: right.columns, ..left })?
    } else if operation == Mul && left.is_matrix() {
        (left.columns == right.columns).then_some(scalar.vector(left.rows))?
    } else {
        (left == right).then_some(left)?
    };
    (!op.is_assignment() || result == left).then_some([left, right, result])
}

/// Checks the operand of a prefix or postfix operator, whose type is also the result's.
pub(in crate::sksl) fn unary(op: PrefixOperator, operand: &ValueType) -> Result<()> {
    let fits = operand.numbers().is_some_and(|numbers| match op {
        PrefixOperator::Not => numbers == Scalar::Bool.vector(1),
        PrefixOperator::BitNot => numbers.scalar.is_integer(),
        _ => numbers.scalar != Scalar::Bool,
    });
    ensure(fits || operand.is_unknown(), format_args!("`{op}` cannot take `{operand}`"))
}

/// The type that both values of a ternary are converted to.
pub(in crate::sksl) fn ternary(if_true: &ValueType, if_false: &ValueType) -> Result<ValueType> {
    common(if_true, if_false).filter(ValueType::is_data).ok_or_else(|| {
        Error::data(format_args!("`?:` cannot choose between `{if_true}` and `{if_false}`"))
    })
}

/// The type of `base[index]`, and how many elements `base` has, if that is known.
pub(in crate::sksl) fn index(
    base: &ValueType,
    index: &ValueType,
) -> Result<(ValueType, Option<u8>)> {
    let is_integer = index.is_unknown() || index.as_scalar().is_some_and(Scalar::is_integer);
    ensure(is_integer, format_args!("an index must be an integer, found `{index}`"))?;
    match (base.count, &base.base) {
        (Some(count), _) => Ok((base.element(), count.try_into().ok())),
        (None, Base::Unknown) => Ok((ValueType::UNKNOWN, None)),
        (None, Base::Numbers(numbers)) if !numbers.is_scalar() => {
            Ok((numbers.scalar.vector(numbers.rows).into(), Some(numbers.columns)))
        }
        _ => Err(Error::data(format_args!("`{base}` cannot be indexed"))),
    }
}

pub(in crate::sksl) fn swizzle(base: &ValueType, components: &[Component]) -> Result<ValueType> {
    if base.is_unknown() {
        return Ok(ValueType::UNKNOWN);
    }
    let vector = base.numbers().filter(|numbers| !numbers.is_matrix());
    let vector = vector.ok_or_else(|| Error::data(format_args!("`{base}` cannot be swizzled")))?;
    match components.iter().find(|&&component| component as u8 >= vector.columns) {
        Some(&missing) => {
            let nth = ["first", "second", "third", "fourth"][missing as usize];
            Err(Error::data(format_args!("`{base}` has no {nth} component")))
        }
        None => Ok(vector.scalar.concrete().vector(components.len() as u8).into()),
    }
}

/// The type that an expression of literals alone has in source.
pub(in crate::sksl) fn literal_type(node: &Expression) -> Option<Scalar> {
    match node {
        Expression::Int { .. } => Some(Scalar::IntLiteral),
        Expression::Float { .. } => Some(Scalar::FloatLiteral),
        Expression::Prefix { operand, .. }
        | Expression::Binary { op: BinaryOperator::Comma, right: operand, .. } => {
            literal_type(operand)
        }
        Expression::Binary { op, .. }
            if matches!(op.precedence(), Precedence::Relational | Precedence::Equality) =>
        {
            None
        }
        Expression::Binary { left, right, .. }
        | Expression::Ternary { if_true: left, if_false: right, .. } => {
            let (left, right) = (literal_type(left)?, literal_type(right)?);
            Some(if left.is_float() { left } else { right })
        }
        _ => None,
    }
}
