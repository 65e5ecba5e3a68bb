//! Expressions, with the parentheses that precedence needs and no others.

use super::Printer;
use crate::error::Result;
use crate::sksl::ast::*;
use crate::sksl::types::builtins::{EVAL, PER_VERTEX_FIELDS};
use crate::sksl::types::infer::is_per_vertex;
use crate::sksl::types::rules::literal_type;
use crate::sksl::types::value_type::ValueType;

/// An expression's type, where it may be a struct or an array and the file says which.
type Typed<'a> = Result<Option<&'a Type>>;

impl<'a> Printer<'a> {
    /// Prints an expression where nothing that binds looser than `loosest` can stand bare.
    pub(super) fn expression(&mut self, node: &'a Expression, loosest: Precedence) -> Typed<'a> {
        self.enclosed_if(precedence(node) > loosest, node)
    }

    fn enclosed_if(&mut self, needs_parentheses: bool, node: &'a Expression) -> Typed<'a> {
        let (open, close) = if needs_parentheses { ("(", ")") } else { ("", "") };
        self.text(open);
        let ty = self.nested(|printer| printer.bare(node))?;
        self.text(close);
        Ok(ty)
    }

    /// Prints `node` inside a cast, if there is one.
    fn cast(
        &mut self,
        cast: Option<ValueType>,
        node: &'a Expression,
        loosest: Precedence,
    ) -> Typed<'a> {
        let Some(ty) = cast else { return self.expression(node, loosest) };
        self.show(format_args!("{ty}("));
        let inner = self.expression(node, Precedence::Assignment)?;
        self.text(")");
        Ok(inner)
    }

    /// The cast for the first of two operands, if neither would have a type in source.
    fn cast_for_pair(&self, first: &Expression, second: &Expression) -> Option<ValueType> {
        self.cast_for_integer(first).filter(|_| literal_type(second).is_some())
    }

    fn bare(&mut self, node: &'a Expression) -> Typed<'a> {
        match node {
            Expression::Bool(value) => self.show(value),
            Expression::Int { value, .. } => self.show(value),
            Expression::Float { value, .. } => self.float(value.0),
            Expression::Variable { variable, .. } => return self.variable_name(variable),
            Expression::Setting(name) => {
                self.text("sk_Caps.");
                self.name(name)?;
            }
            Expression::Binary { left, op, right } => return self.binary(left, *op, right),
            Expression::Prefix { op, operand } => self.prefix(*op, operand)?,
            Expression::Postfix { op, operand } => {
                self.base(operand)?;
                self.show(op);
            }
            Expression::Ternary { test, if_true, if_false } => {
                return self.ternary(test, if_true, if_false);
            }
            Expression::Call { ty, function, arguments } => {
                return self.call(ty, function, arguments).and(Ok(Some(ty)));
            }
            Expression::Constructor { ty, arguments, .. } => {
                self.ty(ty)?;
                return self.arguments(arguments, Vec::new()).and(Ok(Some(ty)));
            }
            Expression::Field { base, index, owner_kind } => {
                return self.field(base, *index, *owner_kind);
            }
            Expression::Index { base, index } => return self.subscript(base, index),
            Expression::Swizzle { base, components } => {
                self.base(base)?;
                self.show(format_args!(".{components}"));
            }
        }
        Ok(None)
    }

    /// SkSL has no literal for what is not finite.
    fn float(&mut self, value: f32) {
        match value {
            f32::INFINITY => self.text("1.0 / 0.0"),
            f32::NEG_INFINITY => self.text("-1.0 / 0.0"),
            _ if value.is_nan() => self.text("0.0 / 0.0"),
            _ => self.text(zmij::Buffer::new().format_finite(value)),
        }
    }

    fn variable_name(&mut self, variable: &'a Reference) -> Typed<'a> {
        match variable {
            Reference::Builtin(name) => self.name(name).and(Ok(None)),
            Reference::Id(id) => match self.variable(*id) {
                Ok(variable) => self.name(&variable.name).and(Ok(Some(&variable.ty))),
                Err(error) => self.unresolved(*id, error).and(Ok(None)),
            },
        }
    }

    pub(super) fn function_name(&mut self, function: &'a Reference) -> Result<()> {
        match function {
            Reference::Builtin(name) => self.name(name),
            Reference::Id(id) => match self.function(*id) {
                Ok(function) => self.name(&function.name),
                Err(error) => self.unresolved(*id, error),
            },
        }
    }

    fn call(
        &mut self,
        ty: &Type,
        function: &'a Reference,
        arguments: &'a [Expression],
    ) -> Result<()> {
        if let (Reference::Builtin(name), [inputs @ .., child]) = (function, arguments)
            && *name == EVAL
        {
            self.base(child)?;
            self.text(".eval");
            return self.arguments(inputs, Vec::new());
        }
        self.function_name(function)?;
        let casts = self.argument_casts(ty, function, arguments);
        self.arguments(arguments, casts.unwrap_or_default())
    }

    fn binary(
        &mut self,
        left: &'a Expression,
        op: BinaryOperator,
        right: &'a Expression,
    ) -> Typed<'a> {
        // Assignments group to the right, and so would a ternary on their left.
        let (loosest_left, right_needs_parentheses) = if op.is_assignment() {
            (Precedence::Or, precedence(right) > op.precedence())
        } else {
            (op.precedence(), precedence(right) >= op.precedence())
        };
        let left = self.cast(self.cast_for_pair(left, right), left, loosest_left)?;
        match op {
            BinaryOperator::Comma => self.text(", "),
            _ => self.show(format_args!(" {op} ")),
        }
        let right = self.enclosed_if(right_needs_parentheses, right)?;
        Ok(op.passes_on(left, right))
    }

    fn prefix(&mut self, op: PrefixOperator, operand: &'a Expression) -> Result<()> {
        self.show(op);
        // `- -x` is not `--x`.
        if leading_sign(operand).is_some_and(|sign| op.as_str().ends_with(sign)) {
            self.text(" ");
        }
        self.cast(self.cast_for_integer(operand), operand, Precedence::Prefix).map(drop)
    }

    fn ternary(
        &mut self,
        test: &'a Expression,
        if_true: &'a Expression,
        if_false: &'a Expression,
    ) -> Typed<'a> {
        self.expression(test, Precedence::Or)?;
        self.text(" ? ");
        let ty =
            self.cast(self.cast_for_pair(if_true, if_false), if_true, Precedence::Assignment)?;
        self.text(" : ");
        Ok(ty.or(self.expression(if_false, Precedence::Ternary)?))
    }

    fn arguments(
        &mut self,
        arguments: &'a [Expression],
        casts: Vec<Option<ValueType>>,
    ) -> Result<()> {
        let mut casts = casts.into_iter();
        self.text("(");
        self.comma_separated(arguments, |printer, argument| {
            printer.cast(casts.next().flatten(), argument, Precedence::Assignment).map(drop)
        })?;
        self.text(")");
        Ok(())
    }

    /// Prints what a postfix form applies to. A number would swallow the dot of `1.x`.
    fn base(&mut self, base: &'a Expression) -> Typed<'a> {
        if let Some(ty) = self.cast_for_integer(base) {
            self.show(ty);
        }
        let is_number = matches!(base, Expression::Int { .. } | Expression::Float { .. });
        self.enclosed_if(is_number || precedence(base) > Precedence::Postfix, base)
    }

    fn field(&mut self, base: &'a Expression, index: u8, owner_kind: OwnerKind) -> Typed<'a> {
        if let Some((name, _)) =
            PER_VERTEX_FIELDS.get(usize::from(index)).filter(|_| is_per_vertex(base))
        {
            self.text(name);
            return Ok(None);
        }
        let start = self.out.len();
        let structure = self.base(base)?.and_then(|ty| self.index.struct_type(ty));
        let Some(field) = structure.and_then(|found| found.fields.get(usize::from(index))) else {
            // The file has only the position of a field whose type is in one of Skia's modules.
            self.show(format_args!(".$field{index}"));
            return Ok(None);
        };
        match owner_kind {
            OwnerKind::Default => self.text("."),
            OwnerKind::AnonymousInterfaceBlock => self.out.truncate(start),
        }
        self.name(&field.name).and(Ok(Some(&field.ty)))
    }

    fn subscript(&mut self, base: &'a Expression, index: &'a Expression) -> Typed<'a> {
        let array = self.base(base)?.and_then(|ty| self.index.array_type(ty));
        self.text("[");
        self.expression(index, Precedence::Sequence)?;
        self.text("]");
        Ok(array.map(|array| &array.element))
    }
}

fn precedence(node: &Expression) -> Precedence {
    match node {
        Expression::Binary { op, .. } => op.precedence(),
        Expression::Prefix { op, .. } => op.precedence(),
        Expression::Postfix { op, .. } => op.precedence(),
        Expression::Ternary { .. } => Precedence::Ternary,
        Expression::Float { value, .. } if !value.0.is_finite() => Precedence::Multiplicative,
        _ if leading_sign(node).is_some() => Precedence::Prefix,
        _ => Precedence::Postfix,
    }
}

/// The `+` or `-` that a prefix expression or a literal starts with.
fn leading_sign(node: &Expression) -> Option<char> {
    match node {
        Expression::Prefix { op, .. } => op.as_str().chars().find(|&sign| "+-".contains(sign)),
        Expression::Int { value, .. } => value.is_negative().then_some('-'),
        Expression::Float { value, .. } => value.0.is_sign_negative().then_some('-'),
        _ => None,
    }
}
