//! Whether the arguments of a call or a constructor fit it.

use super::builtins::{self, builtin_signatures};
use super::infer::{Typer, unknown};
use super::rules;
use super::signature::{self, Signature};
use super::value_type::ValueType;
use crate::error::{Error, Result};
use crate::sksl::ast::{ConstructorKind, Expression, RefKind, Reference, StructField, Type};
use crate::sksl::fault::{At, ensure};

impl Typer<'_> {
    fn arguments(&mut self, arguments: &[Expression]) -> Result<Vec<ValueType>> {
        let mut types = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            types.push(self.expression(argument).at_item(position).at("arguments")?);
        }
        Ok(types)
    }

    pub(super) fn call(
        &mut self,
        ty: &Type,
        function: &Reference,
        arguments: &[Expression],
    ) -> Result<ValueType> {
        let (ty, types) = (self.resolve(ty).at("type")?, self.arguments(arguments)?);
        self.references.push(function.clone());
        let Some(signature) = self.overload(function, &types, &ty)? else { return Ok(ty) };
        let result = &signature.result;
        ensure(result.matches(&ty), format_args!("the call gives `{result}`, not `{ty}`"))
            .at("type")?;
        for (position, argument) in arguments.iter().enumerate() {
            if signature.uses[position] != RefKind::Read {
                self.assignable(argument).at_item(position).at("arguments")?;
            }
        }
        Ok(ty)
    }

    /// The overload that a call means, if it is known.
    fn overload(
        &self,
        function: &Reference,
        arguments: &[ValueType],
        result: &ValueType,
    ) -> Result<Option<Signature>> {
        let name = match function {
            Reference::Builtin(name) => name,
            Reference::Id(id) => match self.symbols.need_function(*id)? {
                copy if copy.is_builtin_overload() => &copy.name,
                own => {
                    let only = self.signature(own)?;
                    signature::choose(&own.name, &[&only], arguments)?;
                    return Ok(Some(only));
                }
            },
        };
        let mut overloads = builtin_signatures(name);
        let fits = |found: &Signature| found.result == *result && found.cost(arguments).is_some();
        let position = match overloads.iter().position(fits) {
            Some(position) => position,
            // Other kinds of program have more functions, and more overloads of these.
            None if !self.in_effect => return Ok(None),
            None if overloads.is_empty() => {
                return Err(unknown("function", name, &Vec::from_iter(builtins::function_names())));
            }
            None => signature::choose(name, &Vec::from_iter(&overloads), arguments)?,
        };
        Ok(Some(overloads.swap_remove(position)))
    }

    pub(super) fn constructor(
        &mut self,
        kind: ConstructorKind,
        ty: &Type,
        arguments: &[Expression],
    ) -> Result<ValueType> {
        let (ty, parts) = (self.resolve(ty).at("type")?, self.arguments(arguments)?);
        if parts.iter().chain([&ty]).any(ValueType::is_unknown) || self.makes(kind, &ty, &parts)? {
            return Ok(ty);
        }
        let parts = signature::list(&parts);
        Err(Error::data(format_args!("a {kind:?} constructor cannot make `{ty}` from ({parts})")))
    }

    /// Skia converts nothing here: each kind takes exactly its own types.
    fn makes(&self, kind: ConstructorKind, ty: &ValueType, parts: &[ValueType]) -> Result<bool> {
        use ConstructorKind::*;
        let only = if let [only] = parts { only.numbers() } else { None };
        Ok(match (kind, ty.numbers(), only) {
            (Array, ..) => {
                ty.count.is_some_and(|count| usize::try_from(count) == Ok(parts.len()))
                    && parts.iter().all(|part| *part == ty.element())
            }
            (ArrayCast, ..) => {
                ty.count.is_some() && matches!(parts, [only] if rules::cost(only, ty).is_some())
            }
            (Struct, ..) => match self.fields(ty) {
                Some(fields) => self.field_types(fields)? == parts,
                None => false,
            },
            (Compound, Some(made), _) => {
                let slots = |part: &ValueType| {
                    part.numbers()
                        .filter(|part| part.scalar == made.scalar)
                        .map(|part| part.slots())
                };
                parts.iter().map(slots).sum::<Option<usize>>() == Some(made.slots())
            }
            (_, Some(made), Some(only)) => match kind {
                ScalarCast => made.is_scalar() && only.is_scalar(),
                CompoundCast => !made.is_scalar() && only.has_shape_of(made),
                DiagonalMatrix => made.is_matrix() && only == made.scalar.vector(1),
                MatrixResize => made.is_matrix() && only.is_matrix() && only.scalar == made.scalar,
                _ => !made.is_matrix() && only.is_scalar() && only.scalar.concrete() == made.scalar,
            },
            _ => false,
        })
    }

    pub(in crate::sksl) fn field_types(&self, fields: &[StructField]) -> Result<Vec<ValueType>> {
        fields.iter().map(|field| self.resolve(&field.ty)).collect()
    }
}
