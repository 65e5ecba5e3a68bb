//! Operators, literals, names and calls.

use super::lexer::{Kind, Token};
use super::{AtSource, Meaning, Parser, VERSION, require};
use crate::error::{Error, Result, clip};
use crate::limits::Limit;
use crate::sksl::ast::*;
use crate::sksl::builder::typed::{Typed, types_of};
use crate::sksl::types::builtins::{self, builtin_signatures};
use crate::sksl::types::infer::unknown;
use crate::sksl::types::value_type::{Scalar, ValueType};
use crate::sksl::types::{rules, signature};
use crate::sksl::words;

/// Operators.
impl<'a> Parser<'a> {
    /// An expression, converted to `ty`.
    pub(super) fn value(&mut self, loosest: Precedence, ty: &ValueType) -> Result<Expression> {
        let (offset, value) = (self.token.offset, self.expression(loosest)?);
        let converted = self.program.coerce(value, ty);
        Ok(self.made(converted, offset)?.node)
    }

    /// An expression with no operator that binds looser than `loosest`.
    pub(super) fn expression(&mut self, loosest: Precedence) -> Result<Typed> {
        self.operations_below(loosest as u8 + 1)
    }

    /// Places the error of making a node. `a + b + ...` nests without recursion, so the depth is
    /// checked here too.
    pub(super) fn made(&self, node: Result<Typed>, offset: usize) -> Result<Typed> {
        let limits = self.nesting.limits();
        match node {
            Ok(node) if self.statement_depth + node.depth > limits.depth() => {
                Err(limits.exceeded(Limit::Depth))
            }
            other => other,
        }
        .at_source(offset)
    }

    // The work is in calls, so that an unoptimised build spends little stack on each level.
    fn operations_below(&mut self, level: u8) -> Result<Typed> {
        self.enter()?;
        let mut left = self.operand()?;
        loop {
            left = match BinaryOperator::from_symbol(self.token.text) {
                Some(op) if (op.precedence() as u8) < level => self.binary(left, op),
                None if self.token.text == "?" && (Precedence::Ternary as u8) < level => {
                    self.ternary(left)
                }
                _ => break,
            }?;
        }
        self.nesting.leave();
        Ok(left)
    }

    fn binary(&mut self, left: Typed, op: BinaryOperator) -> Result<Typed> {
        let offset = self.advance()?.offset;
        // Assignments group to the right.
        let right = self.operations_below(op.precedence() as u8 + u8::from(op.is_assignment()))?;
        if matches!(op.without_assignment(), BinaryOperator::Div | BinaryOperator::Rem) {
            let divisor = self.constants.value(&right.node);
            require(
                !divisor.is_some_and(|it| it.components.contains(&0.0)),
                "division by zero",
                offset,
            )?;
        }
        let has_literals =
            [&left, &right].iter().all(|side| matches!(side.node, Expression::Int { .. }));
        let node = self.program.typed_binary(left, op, right);
        self.made(node.map(|node| if has_literals { self.folded(node) } else { node }), offset)
    }

    /// An operation on literals as one literal, if its type holds the result. So `-1` and `1 / 2`
    /// convert to other types as literals do.
    fn folded(&self, operation: Typed) -> Typed {
        let value = self.constants.scalar(&operation.node).zip(operation.ty.as_scalar());
        let fits =
            |&(value, scalar): &(f64, Scalar)| !scalar.is_integer() || scalar.holds(value as i64);
        // Integers have no negative zero.
        let literal = |(value, scalar): (f64, Scalar)| {
            Typed::literal(scalar, if scalar.is_float() { value } else { value + 0.0 }).ok()
        };
        value.filter(fits).and_then(literal).unwrap_or(operation)
    }

    fn ternary(&mut self, test: Typed) -> Result<Typed> {
        let (offset, if_true) = (self.advance()?.offset, self.expression(Precedence::Sequence)?);
        self.expect(":")?;
        let if_false = self.expression(Precedence::Assignment)?;
        let node = self.program.typed_ternary(test, if_true, if_false);
        self.made(node, offset)
    }

    fn operand(&mut self) -> Result<Typed> {
        match PrefixOperator::from_symbol(self.token.text) {
            Some(op) => self.prefix(op),
            None => self.primary().and_then(|base| self.suffixes(base)),
        }
    }

    fn prefix(&mut self, op: PrefixOperator) -> Result<Typed> {
        let (offset, operand) = (self.advance()?.offset, self.expression(Precedence::Prefix)?);
        self.check_unary(op, &operand).at_source(offset)?;
        let is_literal = matches!(operand.node, Expression::Int { .. } | Expression::Float { .. });
        let ty = operand.ty.clone();
        let node = operand.wrap(ty, |operand| Expression::prefix(op, operand));
        self.made(Ok(if is_literal { self.folded(node) } else { node }), offset)
    }

    pub(super) fn check_unary(&self, op: PrefixOperator, operand: &Typed) -> Result<()> {
        if matches!(op, PrefixOperator::Increment | PrefixOperator::Decrement) {
            self.program.typer().assignable(&operand.node)?;
        }
        rules::unary(op, &operand.ty)
    }
}

/// What operators work on.
impl<'a> Parser<'a> {
    fn primary(&mut self) -> Result<Typed> {
        let Token { kind, text, offset } = self.token;
        match (kind, text) {
            (Kind::Int | Kind::Float, _) | (_, "true" | "false") => {
                literal(self.advance()?).at_source(offset)
            }
            (_, "(") => self.parenthesized(),
            (Kind::Word, _) if self.type_named(text).is_some() => self.constructor(),
            (Kind::Word, _) if words::objection(text, VERSION).is_none() => self.named(),
            _ => Err(self.unexpected("an expression")),
        }
    }

    fn parenthesized(&mut self) -> Result<Typed> {
        self.advance()?;
        let inner = self.expression(Precedence::Sequence)?;
        self.expect(")").and(Ok(inner))
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<Typed>> {
        self.expect("(")?;
        let mut arguments = Vec::new();
        let mut has_more = self.token.text != ")";
        while has_more {
            arguments.push(self.expression(Precedence::Assignment)?);
            has_more = self.eat(",")?;
        }
        self.expect(")").and(Ok(arguments))
    }

    fn constructor(&mut self) -> Result<Typed> {
        let (offset, ty, arguments) = (self.token.offset, self.ty()?, self.arguments()?);
        let node = self.program.typed_construct(ty, arguments);
        self.made(node, offset)
    }

    fn named(&mut self) -> Result<Typed> {
        let Token { text, offset, .. } = self.advance()?;
        let is_call = self.token.text == "(";
        let problem = match self.names.get(text) {
            Some(Meaning::Variable(..)) if is_call => "is a variable, not a function",
            Some(Meaning::Variable(id, ty)) => {
                return Ok(Typed::leaf(Expression::read(*id), ty.clone()));
            }
            None if !builtins::is_function(text) => {
                return Err(self.unknown_name(text, is_call)).at_source(offset);
            }
            _ if is_call => {
                return self.arguments().and_then(|arguments| self.call(text, arguments, offset));
            }
            _ => "is a function, and needs arguments",
        };
        Err(Error::syntax(format_args!("`{text}` {problem}"), offset))
    }

    #[cold]
    fn unknown_name(&self, name: &str, is_call: bool) -> Error {
        let mut known: Vec<_> = self.names.names().collect();
        known.sort_unstable();
        known.extend(builtins::function_names().filter(|_| is_call));
        unknown(if is_call { "function" } else { "name" }, name, &known)
    }

    pub(super) fn call(
        &mut self,
        name: &str,
        arguments: Vec<Typed>,
        offset: usize,
    ) -> Result<Typed> {
        let builtin = builtin_signatures(name);
        let own = self.overloads.get(name).map_or(&[][..], Vec::as_slice);
        let overloads: Vec<_> =
            builtin.iter().chain(own.iter().map(|(_, overload)| overload)).collect();
        let shown = name.trim_start_matches('$');
        let chosen =
            signature::choose(shown, &overloads, &types_of(&arguments)).at_source(offset)?;
        let function =
            chosen.checked_sub(builtin.len()).map_or_else(|| name.into(), |at| own[at].0.into());
        let node = self.program.typed_call(function, overloads[chosen], arguments);
        self.made(node, offset)
    }
}

fn literal(Token { kind, text, .. }: Token<'_>) -> Result<Typed> {
    let refuse = |problem| Error::data(format_args!("`{}` {problem}", clip(text)));
    match kind {
        Kind::Float => {
            let value: f32 =
                text.parse().map_err(|_| refuse("is not a number: a float has no suffix"))?;
            if !value.is_finite() {
                return Err(refuse("is too large for a float"));
            }
            Typed::literal(Scalar::FloatLiteral, value.into())
        }
        Kind::Int => {
            let digits = text.strip_suffix(['u', 'U']).unwrap_or(text);
            let value = match digits.as_bytes() {
                [b'0', b'x' | b'X', ..] => u32::from_str_radix(&digits[2..], 16),
                [b'0', ..] => u32::from_str_radix(digits, 8),
                _ => digits.parse(),
            };
            let value =
                value.map_err(|_| refuse("is not a decimal, octal or hex integer of 32 bits"))?;
            Typed::literal(Scalar::IntLiteral, value.into())
        }
        _ => Typed::literal(Scalar::Bool, f64::from(text == "true")),
    }
}
