//! Expressions.

use super::{Found, IdState, Reader, Trace};
use crate::error::Result;
use crate::sksl::wire::{self, Coded, Command};
use crate::sksl::{
    BinaryOperator, Component, Expression, Float, PostfixOperator, PrefixOperator, Swizzle, Type,
};

impl<T: Trace> Reader<'_, T> {
    pub(super) fn expression(&mut self) -> Result<Expression> {
        self.nested(|reader| reader.command(Self::expression_data))
    }

    pub(super) fn boxed_expression(&mut self) -> Result<Box<Expression>> {
        self.expression().map(Box::new)
    }

    // Arms are calls, so that an unoptimised build spends little stack on each level.
    fn expression_data(&mut self, found: Found) -> Result<Expression> {
        match found.command {
            Command::BoolLiteral => self.coded().map(Expression::Bool),
            Command::IntLiteral => self.int_literal(),
            Command::FloatLiteral => self.float_literal(),
            Command::VariableReference => self.variable_reference(),
            Command::Setting => self.name().map(Expression::Setting),
            Command::Binary => self.binary(),
            Command::Prefix => self.prefix(),
            Command::Postfix => self.postfix(),
            Command::Ternary => self.ternary(),
            Command::FunctionCall => self.call(),
            Command::FieldAccess => self.field_access(),
            Command::Index => self.index(),
            Command::Swizzle => self.swizzle(),
            _ => self.constructor(found),
        }
    }

    fn int_literal(&mut self) -> Result<Expression> {
        let ty = self.ty()?;
        let is_unsigned = match &ty {
            Type::Builtin(name) => wire::is_unsigned(name),
            _ => ty.id().is_some_and(|id| self.id_state(id) == IdState::UnsignedType),
        };
        let bits = self.u32()?;
        let value = if is_unsigned { i64::from(bits) } else { i64::from(bits.cast_signed()) };
        self.trace.detail(value);
        Ok(Expression::Int { ty, value })
    }

    fn float_literal(&mut self) -> Result<Expression> {
        let ty = self.ty()?;
        let value = f32::from_bits(self.u32()?);
        self.trace.detail(format_args!("{value:?}"));
        Ok(Expression::Float { ty, value: Float(value) })
    }

    fn variable_reference(&mut self) -> Result<Expression> {
        Ok(Expression::Variable { variable: self.reference()?, ref_kind: self.coded()? })
    }

    fn binary(&mut self) -> Result<Expression> {
        Ok(Expression::Binary {
            left: self.boxed_expression()?,
            op: self.operator(BinaryOperator::from_byte)?,
            right: self.boxed_expression()?,
        })
    }

    fn prefix(&mut self) -> Result<Expression> {
        let op = self.operator(PrefixOperator::from_byte)?;
        Ok(Expression::Prefix { op, operand: self.boxed_expression()? })
    }

    fn postfix(&mut self) -> Result<Expression> {
        let op = self.operator(PostfixOperator::from_byte)?;
        Ok(Expression::Postfix { op, operand: self.boxed_expression()? })
    }

    fn ternary(&mut self) -> Result<Expression> {
        Ok(Expression::Ternary {
            test: self.boxed_expression()?,
            if_true: self.boxed_expression()?,
            if_false: self.boxed_expression()?,
        })
    }

    fn call(&mut self) -> Result<Expression> {
        Ok(Expression::Call {
            ty: self.ty()?,
            function: self.reference()?,
            arguments: self.list(Self::expression)?,
        })
    }

    fn constructor(&mut self, found: Found) -> Result<Expression> {
        let kind = found.command.constructor_kind();
        Ok(Expression::Constructor {
            kind: kind.ok_or_else(|| self.misplaced(found, "an expression"))?,
            ty: self.ty()?,
            arguments: self.list(Self::expression)?,
        })
    }

    fn field_access(&mut self) -> Result<Expression> {
        let (base, index) = (self.boxed_expression()?, self.u8()?);
        self.trace.detail(format_args!("field {index}"));
        Ok(Expression::Field { base, index, owner_kind: self.coded()? })
    }

    fn index(&mut self) -> Result<Expression> {
        Ok(Expression::Index { base: self.boxed_expression()?, index: self.boxed_expression()? })
    }

    fn swizzle(&mut self) -> Result<Expression> {
        let base = self.boxed_expression()?;
        let count = self.u8()?;
        let mut buffer = [Component::X; Swizzle::MAX_LEN];
        let slots = buffer.get_mut(..usize::from(count)).unwrap_or_default();
        for slot in &mut *slots {
            *slot = self.one_of(Component::VALUES)?;
        }
        let components =
            Swizzle::new(slots).ok_or_else(|| self.invalid_byte("component count", count))?;
        self.trace.detail(components);
        Ok(Expression::Swizzle { base, components })
    }
}
