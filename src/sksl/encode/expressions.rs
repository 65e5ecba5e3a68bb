//! Expressions.

use std::fmt::Display;

use super::{At, Writer, ensure};
use crate::error::{Error, Result};
use crate::sksl::wire::Command;
use crate::sksl::{
    BinaryOperator, ConstructorKind, Expression, Function, OwnerKind, RefKind, Reference, Swizzle,
    Type,
};

/// An expression's type, where it may be a struct or an array and the file says which.
type Typed<'a> = Result<Option<&'a Type>>;

impl<'a> Writer<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expression) -> Typed<'a> {
        self.nested(|writer| writer.expression_data(expression))
    }

    // Arms are calls, so that an unoptimised build spends little stack on each level.
    fn expression_data(&mut self, expression: &'a Expression) -> Typed<'a> {
        match expression {
            Expression::Bool(value) => self.bool_literal(*value),
            Expression::Int { ty, value } => self.int_literal(ty, *value).at("int"),
            Expression::Float { ty, value } => {
                self.literal(Command::FloatLiteral, ty, value.0.to_bits()).at("float")
            }
            Expression::Variable { variable, ref_kind } => {
                self.variable_reference(variable, *ref_kind).at("variable")
            }
            Expression::Setting(name) => {
                self.command(Command::Setting).and(self.name(name)).and(Ok(None)).at("setting")
            }
            Expression::Binary { left, op, right } => self.binary(left, *op, right).at("binary"),
            Expression::Prefix { op, operand } => self
                .unary(Command::Prefix, op.to_byte(self.dialect.operators), operand)
                .at("prefix"),
            Expression::Postfix { op, operand } => self
                .unary(Command::Postfix, op.to_byte(self.dialect.operators), operand)
                .at("postfix"),
            Expression::Ternary { test, if_true, if_false } => {
                self.ternary(test, if_true, if_false).at("ternary")
            }
            Expression::Call { ty, function, arguments } => {
                self.call(ty, function, arguments).at("call")
            }
            Expression::Constructor { kind, ty, arguments } => {
                self.constructor(*kind, ty, arguments).at("constructor")
            }
            Expression::Field { base, index, owner_kind } => {
                self.field_access(base, *index, *owner_kind).at("field")
            }
            Expression::Index { base, index } => self.index(base, index).at("index"),
            Expression::Swizzle { base, components } => {
                self.swizzle(base, *components).at("swizzle")
            }
        }
    }

    fn bool_literal(&mut self, value: bool) -> Typed<'a> {
        self.command(Command::BoolLiteral)?;
        self.coded(value);
        Ok(None)
    }

    fn literal(&mut self, command: Command, ty: &'a Type, bits: u32) -> Typed<'a> {
        self.command(command)?;
        self.ty(ty).at("type")?;
        self.bytes(bits.to_le_bytes());
        Ok(None)
    }

    fn int_literal(&mut self, ty: &'a Type, value: i64) -> Typed<'a> {
        // The type comes first, because it may be defined right here.
        self.literal(Command::IntLiteral, ty, value as u32)?;
        let (fits, width) = if self.scopes.is_unsigned(ty) {
            (u32::try_from(value).is_ok(), "u32")
        } else {
            (i32::try_from(value).is_ok(), "i32")
        };
        ensure(fits, format_args!("{value} does not fit the literal's {width}")).at("value")?;
        Ok(None)
    }

    fn variable_reference(&mut self, variable: &'a Reference, ref_kind: RefKind) -> Typed<'a> {
        self.command(Command::VariableReference)?;
        let ty = match variable {
            Reference::Builtin(name) => self.builtin(name).at("builtin").and(Ok(None)),
            Reference::Id(id) => {
                self.id(*id);
                self.scopes.variable(*id).at("id").map(|variable| Some(&variable.ty))
            }
        };
        self.coded(ref_kind);
        ty.at("variable")
    }

    pub(super) fn function_reference(
        &mut self,
        function: &'a Reference,
    ) -> Result<Option<&'a Function>> {
        match function {
            Reference::Builtin(name) => self.builtin(name).at("builtin").and(Ok(None)),
            Reference::Id(id) => {
                self.id(*id);
                self.scopes.function(*id).at("id").map(Some)
            }
        }
    }

    fn binary(
        &mut self,
        left: &'a Expression,
        op: BinaryOperator,
        right: &'a Expression,
    ) -> Typed<'a> {
        self.command(Command::Binary)?;
        let left = self.expression(left).at("left")?;
        self.u8(op.to_byte(self.dialect.operators));
        let right = self.expression(right).at("right")?;
        Ok(op.passes_on(left, right))
    }

    fn unary(&mut self, command: Command, operator: u8, operand: &'a Expression) -> Typed<'a> {
        self.command(command)?;
        self.u8(operator);
        self.expression(operand).at("operand").and(Ok(None))
    }

    fn ternary(
        &mut self,
        test: &'a Expression,
        if_true: &'a Expression,
        if_false: &'a Expression,
    ) -> Typed<'a> {
        self.command(Command::Ternary)?;
        self.expression(test).at("test")?;
        Ok(self.expression(if_true).at("if_true")?.or(self.expression(if_false).at("if_false")?))
    }

    fn call(
        &mut self,
        ty: &'a Type,
        function: &'a Reference,
        arguments: &'a [Expression],
    ) -> Typed<'a> {
        self.command(Command::FunctionCall)?;
        self.ty(ty).at("type")?;
        if let Some(Function { name, parameters, .. }) =
            self.function_reference(function).at("function")?
        {
            check_arity(format_args!("function {name:?}"), parameters.len(), arguments)?;
        }
        self.list(arguments, Self::expression).at("arguments").and(Ok(Some(ty)))
    }

    fn constructor(
        &mut self,
        kind: ConstructorKind,
        ty: &'a Type,
        arguments: &'a [Expression],
    ) -> Typed<'a> {
        use ConstructorKind::{Array, Compound, Struct};
        self.command(Command::for_constructor(kind))?;
        self.ty(ty).at("type")?;
        if !matches!(kind, Array | Compound | Struct) {
            check_arity(format_args!("a {kind:?} constructor"), 1, arguments)?;
        }
        self.list(arguments, Self::expression).at("arguments").and(Ok(Some(ty)))
    }

    fn field_access(&mut self, base: &'a Expression, index: u8, owner: OwnerKind) -> Typed<'a> {
        self.command(Command::FieldAccess)?;
        let base = self.expression(base).at("base")?;
        self.u8(index);
        self.coded(owner);
        // The fields of a type from outside the file are unknown.
        let Some(structure) = base.and_then(|ty| self.scopes.index.struct_type(ty)) else {
            return Ok(None);
        };
        let field = structure.fields.get(usize::from(index)).ok_or_else(|| {
            Error::data(format_args!("struct {:?} has no field {index}", structure.name))
        });
        Ok(Some(&field.at("index")?.ty))
    }

    fn index(&mut self, base: &'a Expression, index: &'a Expression) -> Typed<'a> {
        self.command(Command::Index)?;
        let base = self.expression(base).at("base")?;
        self.expression(index).at("index")?;
        Ok(base.and_then(|ty| self.scopes.index.array_type(ty)).map(|array| &array.element))
    }

    fn swizzle(&mut self, base: &'a Expression, components: Swizzle) -> Typed<'a> {
        self.command(Command::Swizzle)?;
        self.expression(base).at("base")?;
        self.u8(components.len() as u8);
        components.iter().for_each(|&component| self.coded(component));
        Ok(None)
    }
}

fn check_arity(callee: impl Display, expected: usize, arguments: &[Expression]) -> Result<()> {
    let given = arguments.len();
    ensure(given == expected, format_args!("{callee} has {given} arguments, expected {expected}"))
        .at("arguments")
}
