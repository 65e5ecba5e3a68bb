//! Types, modifiers and variables.

use super::lexer::{self, Kind, Token};
use super::{AtSource, Meaning, Parser, VERSION, require};
use crate::error::{Error, Result};
use crate::sksl::ast::*;
use crate::sksl::types::infer::unknown;
use crate::sksl::types::value_type::{Base, Scalar, ValueType};
use crate::sksl::words;

/// What a misspelt type is compared with.
#[rustfmt::skip]
const COMMON_TYPES: &[&str] = &[
    "bool", "int", "float", "float2", "float3", "float4", "half", "half2", "half3", "half4", "vec2",
    "vec3", "vec4", "void", "shader", "colorFilter", "blender",
];

/// The modifiers and the type that a declaration starts with.
pub(super) struct Start {
    pub(super) modifiers: Modifiers,
    pub(super) ty: ValueType,
}

impl<'a> Parser<'a> {
    pub(super) fn type_named(&self, name: &str) -> Option<ValueType> {
        match self.names.get(name) {
            Some(Meaning::Struct(ty)) => Some(ty.clone()),
            _ => ValueType::named(name).filter(|_| !name.starts_with('$')),
        }
    }

    /// `float` or `float[2]`
    pub(super) fn ty(&mut self) -> Result<ValueType> {
        let Token { kind, text, offset } = self.token;
        match self.type_named(text) {
            Some(ty) => self.advance().and_then(|_| self.with_count(ty)),
            None if kind == Kind::Word && words::objection(text, VERSION).is_none() => {
                Err(unknown("type", text, COMMON_TYPES)).at_source(offset)
            }
            None => Err(self.unexpected("a type")),
        }
    }

    /// `ty`, as an array if a count follows.
    pub(super) fn with_count(&mut self, mut ty: ValueType) -> Result<ValueType> {
        while self.eat("[")? {
            let offset = self.token.offset;
            require(ty.count.is_none(), "SkSL has no arrays of arrays", offset)?;
            require(ty.is_data(), format_args!("there are no arrays of `{ty}`"), offset)?;
            require(self.token.text != "]", "an array needs a size", offset)?;
            let count = self.constant_int("the size of an array")?;
            ty.count = i8::try_from(count).ok().filter(|count| *count > 0);
            let problem =
                format_args!("array size {count} is outside the 1 to 127 that a binary holds");
            require(ty.count.is_some(), problem, offset)?;
            self.expect("]")?;
        }
        Ok(ty)
    }

    /// Whether a declaration is next, and no expression such as `float2(0).x;`.
    pub(super) fn at_declaration(&mut self) -> Result<bool> {
        let first = self.token;
        if first.text == "layout" || words::modifier(first.text, VERSION).is_some() {
            return Ok(true);
        }
        if self.type_named(first.text).is_none() {
            let second = lexer::token(self.source, first.end())?;
            let is_undeclared = first.kind == Kind::Word && self.names.get(first.text).is_none();
            return Ok(is_undeclared && second.kind == Kind::Word);
        }
        self.ty()?;
        Ok(std::mem::replace(&mut self.token, first).text != "(")
    }

    pub(super) fn modifiers(&mut self) -> Result<Modifiers> {
        let mut modifiers = Modifiers::default();
        if self.eat("layout")? {
            ["(", "color", ")"].iter().try_for_each(|text| self.expect(text))?;
            modifiers.layout.flags = LayoutFlags::COLOR;
        }
        while let Some(flags) = words::modifier(self.token.text, VERSION) {
            let Token { text, offset, .. } = self.advance()?;
            require(
                !modifiers.flags.intersects(flags),
                format_args!("`{text}` is given twice"),
                offset,
            )?;
            modifiers.flags |= flags;
        }
        Ok(modifiers)
    }

    pub(super) fn start(&mut self) -> Result<Start> {
        let (offset, mut modifiers) = (self.token.offset, self.modifiers()?);
        let mut ty = self.ty()?;
        // A precision is another way to spell `half` and `short`.
        let precision = modifiers.flags & ModifierFlags::PRECISIONS;
        if !precision.is_empty() {
            require(precision.bits().is_power_of_two(), "only one precision can be given", offset)?;
            let numbers = match &mut ty.base {
                Base::Numbers(numbers) if numbers.scalar.narrowed().is_some() => numbers,
                _ => {
                    return Err(Error::syntax(
                        format_args!("`{ty}` cannot have a precision"),
                        offset,
                    ));
                }
            };
            let narrowed = numbers.scalar.narrowed().filter(|_| precision != ModifierFlags::HIGHP);
            numbers.scalar = narrowed.unwrap_or(numbers.scalar);
            modifiers.flags -= precision;
        }
        Ok(Start { modifiers, ty })
    }

    /// `a = 1, b[2];`, with the statements that declare them unless they are globals.
    pub(super) fn variables(&mut self, start: &Start, storage: Storage) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            let name = self.new_name()?;
            self.steps.push(name.offset);
            let ty = self.with_count(start.ty.clone())?;
            let value =
                if self.eat("=")? { Some(self.value(Precedence::Assignment, &ty)?) } else { None };
            let is_constant = start.modifiers.flags.contains(ModifierFlags::CONST);
            let constant = value.as_ref().filter(|_| is_constant).cloned();

            let node = self.program.type_node(&ty);
            let id = if storage == Storage::Global {
                self.program.global(start.modifiers, node, name.text, value)
            } else {
                let (id, statement) = self.program.local(start.modifiers, node, name.text, value);
                statements.push(statement);
                id
            };
            constant.iter().for_each(|value| self.constants.define(id, value));
            self.declare(name, Meaning::Variable(id, ty))?;
            if !self.eat(",")? {
                return self.expect(";").and(Ok(statements));
            }
        }
    }

    /// An expression that must be an integer known by now.
    pub(super) fn constant_int(&mut self, what: &str) -> Result<i32> {
        let (offset, typed) = (self.token.offset, self.expression(Precedence::Ternary)?);
        let is_integer = typed.ty.as_scalar().is_some_and(Scalar::is_integer);
        let value = self.constants.scalar(&typed.node).filter(|_| is_integer);
        let value = value.and_then(|value| i32::try_from(value as i64).ok());
        value
            .ok_or_else(|| Error::syntax(format_args!("{what} must be a constant integer"), offset))
    }
}
