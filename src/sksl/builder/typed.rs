//! Making expressions as Skia does: choosing constructors and overloads, and adding the casts.

use super::Builder;
use crate::error::{Error, Result};
use crate::sksl::ast::*;
use crate::sksl::fault::ensure;
use crate::sksl::types::rules;
use crate::sksl::types::signature::{self, Signature};
use crate::sksl::types::value_type::{Base, Numbers, Scalar, ValueType};

/// An expression with its type.
pub(in crate::sksl) struct Typed {
    pub(in crate::sksl) node: Expression,
    pub(in crate::sksl) ty: ValueType,
    /// At least the number of levels that it has.
    pub(in crate::sksl) depth: usize,
}

impl Typed {
    pub(in crate::sksl) fn leaf(node: Expression, ty: ValueType) -> Self {
        Typed { node, ty, depth: 1 }
    }

    /// The node that `make` puts around this one.
    pub(in crate::sksl) fn wrap(
        self,
        ty: ValueType,
        make: impl FnOnce(Expression) -> Expression,
    ) -> Self {
        Typed { node: make(self.node), ty, depth: self.depth + 1 }
    }

    /// A literal of this type, which a cast of `value` would give.
    pub(in crate::sksl) fn literal(scalar: Scalar, value: f64) -> Result<Self> {
        let node = match scalar {
            Scalar::Bool => Expression::Bool(value != 0.0),
            _ if scalar.is_float() => Expression::float(scalar.name(), value as f32),
            _ => {
                let fits = scalar == Scalar::IntLiteral || scalar.holds(value as i64);
                ensure(fits, format_args!("{value} is out of range for `{}`", scalar.name()))?;
                Expression::int(scalar.name(), value as i64)
            }
        };
        Ok(Typed::leaf(node, scalar.into()))
    }
}

/// The nodes of `parts`, and the depth of a node that has them.
fn gather(parts: Vec<Typed>) -> (Vec<Expression>, usize) {
    let depth = parts.iter().map(|part| part.depth).max().unwrap_or(0) + 1;
    (parts.into_iter().map(|part| part.node).collect(), depth)
}

pub(in crate::sksl) fn types_of(values: &[Typed]) -> Vec<ValueType> {
    values.iter().map(|value| value.ty.clone()).collect()
}

/// Gives an expression of literals the type `to`, in its literals wherever that keeps its value.
fn retype(node: &mut Expression, from: Scalar, to: Scalar) -> Result<()> {
    let stays_float = from == Scalar::FloatLiteral && to.is_float();
    match node {
        Expression::Bool(value) => *node = Typed::literal(to, f64::from(*value))?.node,
        Expression::Int { value, .. } => *node = Typed::literal(to, *value as f64)?.node,
        Expression::Float { value, .. } => *node = Typed::literal(to, value.0.into())?.node,
        Expression::Binary { op: BinaryOperator::Comma, right, .. } => retype(right, from, to)?,
        Expression::Ternary { if_true: left, if_false: right, .. } => {
            retype(left, from, to).and_then(|()| retype(right, from, to))?;
        }
        Expression::Binary { left, right, .. } if stays_float => {
            retype(left, from, to).and_then(|()| retype(right, from, to))?;
        }
        Expression::Prefix { operand, .. } if stays_float => retype(operand, from, to)?,
        Expression::Constructor { ty, .. } if stays_float => *ty = to.name().into(),
        _ => {
            let value = std::mem::replace(node, Expression::Bool(false));
            *node = Expression::construct(ConstructorKind::ScalarCast, to.name(), [value]);
        }
    }
    Ok(())
}

impl Builder {
    /// The node that stands for `ty` in this program.
    pub(in crate::sksl) fn type_node(&mut self, ty: &ValueType) -> Type {
        let element = match (&ty.base, ty.element().as_scalar()) {
            (Base::Struct(id, _), _) => Type::Ref(*id),
            (_, Some(scalar)) => scalar.name().into(),
            _ => Type::Builtin(ty.element().to_string().into()),
        };
        match ty.count {
            Some(count) => self.array(element, count),
            None => element,
        }
    }

    fn constructor(&mut self, kind: ConstructorKind, ty: ValueType, parts: Vec<Typed>) -> Typed {
        let (arguments, depth) = gather(parts);
        Typed { node: Expression::construct(kind, self.type_node(&ty), arguments), ty, depth }
    }

    /// Converts `value` as SkSL does without being asked.
    pub(in crate::sksl) fn coerce(&mut self, value: Typed, to: &ValueType) -> Result<Typed> {
        rules::expect(&value.ty, to)?;
        self.cast(value, to.clone())
    }

    /// Converts `value` to a type of its own shape.
    fn cast(&mut self, mut value: Typed, to: ValueType) -> Result<Typed> {
        use Expression::{Bool, Float, Int};
        let is_literal = matches!(value.node, Bool(_) | Int { .. } | Float { .. });
        // `half(1) + half(2)` prints as `1.0 + 2.0`, and so converts as that does.
        let literal = match value.ty.as_scalar() {
            _ if value.ty == to => return Ok(value),
            Some(from) if is_literal || from != from.concrete() => Some(from),
            Some(Scalar::Float | Scalar::Half | Scalar::Int) => rules::literal_type(&value.node),
            _ => None,
        };
        let kind = match (literal, to.as_scalar()) {
            (Some(from), Some(scalar)) => {
                retype(&mut value.node, from, scalar)?;
                return Ok(Typed {
                    ty: to,
                    depth: value.depth + usize::from(!is_literal),
                    ..value
                });
            }
            (_, Some(_)) => ConstructorKind::ScalarCast,
            _ if to.count.is_some() => ConstructorKind::ArrayCast,
            _ => ConstructorKind::CompoundCast,
        };
        Ok(self.constructor(kind, to, vec![value]))
    }

    fn coerce_all(&mut self, values: Vec<Typed>, types: &[ValueType]) -> Result<Vec<Typed>> {
        values.into_iter().zip(types).map(|(value, ty)| self.coerce(value, ty)).collect()
    }

    /// `ty(parts)`
    pub(in crate::sksl) fn typed_construct(
        &mut self,
        ty: ValueType,
        parts: Vec<Typed>,
    ) -> Result<Typed> {
        let given = types_of(&parts);
        let refusal = || {
            Error::data(format_args!("`{ty}` cannot be made from ({})", signature::list(&given)))
        };
        if let Some(made) = ty.numbers() {
            let shapes: Option<Vec<_>> = given.iter().map(ValueType::numbers).collect();
            return self.numbers(made, &shapes.ok_or_else(refusal)?, parts)?.ok_or_else(refusal);
        }
        let typer = self.typer();
        let (kind, wanted) = match (ty.count, typer.fields(&ty), &*given) {
            (Some(_), _, [only]) if only.count.is_some() => (None, vec![ty.clone()]),
            (Some(count), ..) if ty.is_data() => {
                (Some(ConstructorKind::Array), vec![ty.element(); count.max(0) as usize])
            }
            (_, Some(fields), _) => (Some(ConstructorKind::Struct), typer.field_types(fields)?),
            _ => return Err(refusal()),
        };
        if wanted.len() != given.len() {
            return Err(refusal());
        }
        let mut parts = self.coerce_all(parts, &wanted)?;
        Ok(match kind {
            Some(kind) => self.constructor(kind, ty, parts),
            None => parts.remove(0),
        })
    }

    /// A scalar, a vector or a matrix, if `parts` of these shapes make one.
    fn numbers(
        &mut self,
        made: Numbers,
        shapes: &[Numbers],
        mut parts: Vec<Typed>,
    ) -> Result<Option<Typed>> {
        use ConstructorKind::{Compound, DiagonalMatrix, MatrixResize, Splat};
        let slots: usize = shapes.iter().map(|shape| shape.slots()).sum();
        let kind = match *shapes {
            [only] if only.has_shape_of(made) => {
                return self.cast(parts.remove(0), made.into()).map(Some);
            }
            [only] if only.is_scalar() && made.is_matrix() => DiagonalMatrix,
            [only] if only.is_scalar() => Splat,
            [only] if only.is_matrix() && made.is_matrix() => MatrixResize,
            // A vector takes the four numbers of a 2x2 matrix, and only then can be cast.
            [only] if only.is_matrix() && slots == made.slots() => {
                let vector = self.constructor(Compound, made.of(only.scalar).into(), parts);
                return self.cast(vector, made.into()).map(Some);
            }
            _ if slots == made.slots() && !shapes.iter().any(|shape| shape.is_matrix()) => Compound,
            _ => return Ok(None),
        };
        let cast = |(part, shape): (Typed, &Numbers)| self.cast(part, shape.of(made.scalar).into());
        let parts = parts.into_iter().zip(shapes).map(cast).collect::<Result<_>>()?;
        Ok(Some(self.constructor(kind, made.into(), parts)))
    }

    pub(in crate::sksl) fn typed_call(
        &mut self,
        function: Reference,
        overload: &Signature,
        arguments: Vec<Typed>,
    ) -> Result<Typed> {
        for ((argument, ty), usage) in
            arguments.iter().zip(&overload.parameters).zip(&overload.uses)
        {
            if *usage != RefKind::Read {
                self.typer().assignable(&argument.node)?;
                let found = &argument.ty;
                ensure(
                    found == ty,
                    format_args!("an `out` argument must be `{ty}`, found `{found}`"),
                )?;
            }
        }
        let (arguments, depth) = gather(self.coerce_all(arguments, &overload.parameters)?);
        let node = Expression::call(self.type_node(&overload.result), function, arguments);
        Ok(Typed { node, ty: overload.result.clone(), depth })
    }

    pub(in crate::sksl) fn typed_binary(
        &mut self,
        left: Typed,
        op: BinaryOperator,
        right: Typed,
    ) -> Result<Typed> {
        if op.is_assignment() {
            self.typer().assignable(&left.node)?;
        }
        let [left_type, right_type, ty] = rules::binary(&left.ty, op, &right.ty)?;
        let (left, right) = (self.cast(left, left_type)?, self.cast(right, right_type)?);
        let depth = left.depth.max(right.depth) + 1;
        Ok(Typed { node: Expression::binary(left.node, op, right.node), ty, depth })
    }

    pub(in crate::sksl) fn typed_ternary(
        &mut self,
        test: Typed,
        if_true: Typed,
        if_false: Typed,
    ) -> Result<Typed> {
        rules::expect(&test.ty, &Scalar::Bool.into())?;
        let ty = rules::ternary(&if_true.ty, &if_false.ty)?;
        let (if_true, if_false) =
            (self.cast(if_true, ty.clone())?, self.cast(if_false, ty.clone())?);
        // As in Skia, which therefore lets `(true ? a : b)` be assigned to.
        if let Expression::Bool(holds) = test.node {
            return Ok(if holds { if_true } else { if_false });
        }
        let depth = test.depth.max(if_true.depth).max(if_false.depth) + 1;
        Ok(Typed { node: Expression::ternary(test.node, if_true.node, if_false.node), ty, depth })
    }

    /// A file swizzles only vectors, so a scalar is repeated by a constructor.
    pub(in crate::sksl) fn typed_swizzle(
        &mut self,
        base: Typed,
        components: Swizzle,
    ) -> Result<Typed> {
        let ty = rules::swizzle(&base.ty, &components)?;
        match base.ty.as_scalar() {
            Some(_) => self.typed_construct(ty, vec![base]),
            None => Ok(base.wrap(ty, |base| base.swizzle(components))),
        }
    }
}
