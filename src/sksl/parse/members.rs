//! What follows an operand: subscripts, fields, swizzles, `eval`, `++` and `--`.

use super::lexer::{self, Kind, Token};
use super::{AtSource, Parser, require};
use crate::error::{Error, Result, clip};
use crate::sksl::ast::{Component, Expression, PostfixOperator, Precedence, Swizzle};
use crate::sksl::builder::typed::Typed;
use crate::sksl::types::builtins::EVAL;
use crate::sksl::types::infer::unknown;
use crate::sksl::types::rules;
use crate::sksl::types::value_type::Scalar;

/// The ways to spell the four components. A swizzle keeps to one.
const ALPHABETS: [&str; 4] = ["xyzw", "rgba", "stpq", "LTRB"];
const COMPONENTS: [Component; 4] = [Component::X, Component::Y, Component::Z, Component::W];

impl<'a> Parser<'a> {
    pub(super) fn suffixes(&mut self, mut base: Typed) -> Result<Typed> {
        loop {
            base = match PostfixOperator::from_symbol(self.token.text) {
                Some(op) => self.postfix(base, op),
                None if self.token.text == "[" => self.subscript(base),
                // The `.0` of `v.0x` looks like a number.
                None if self.token.text.starts_with('.') => self.member(base),
                None => return Ok(base),
            }?;
        }
    }

    fn postfix(&mut self, base: Typed, op: PostfixOperator) -> Result<Typed> {
        let (offset, ty) = (self.advance()?.offset, base.ty.clone());
        let checked = self.check_unary(op.as_prefix(), &base);
        self.made(checked.map(|()| base.wrap(ty, |base| Expression::postfix(base, op))), offset)
    }

    fn subscript(&mut self, base: Typed) -> Result<Typed> {
        let (offset, index) = (self.advance()?.offset, self.expression(Precedence::Sequence)?);
        self.expect("]")?;
        let (ty, len) = rules::index(&base.ty, &index.ty).at_source(offset)?;
        if let Some((value, len)) = self.constants.scalar(&index.node).zip(len) {
            let problem = format_args!("index {value} is out of range for `{}`", base.ty);
            require((0.0..len.into()).contains(&value), problem, offset)?;
        }
        let depth = base.depth.max(index.depth) + 1;
        self.made(Ok(Typed { node: base.node.index(index.node), ty, depth }), offset)
    }

    fn member(&mut self, base: Typed) -> Result<Typed> {
        self.token = lexer::member(self.source, self.token.offset + 1)?;
        if self.token.kind != Kind::Word {
            return Err(self.unexpected("a field or a swizzle"));
        }
        let Token { text, offset, .. } = self.advance()?;
        if base.ty.is_child() {
            require(text == "eval", format_args!("a `{}` has only `eval`", base.ty), offset)?;
            let mut arguments = self.arguments()?;
            arguments.push(base);
            return self.call(EVAL, arguments, offset);
        }
        let node = if base.ty.numbers().is_some() {
            self.swizzle(base, text)
        } else {
            self.field(base, text)
        };
        self.made(node, offset)
    }

    fn field(&self, base: Typed, name: &str) -> Result<Typed> {
        let typer = self.program.typer();
        let fields = typer.fields(&base.ty).unwrap_or_default();
        let Some((index, field)) = (0..=u8::MAX).zip(fields).find(|(_, field)| field.name == name)
        else {
            let known: Vec<_> = fields.iter().map(|field| field.name.as_str()).collect();
            return Err(unknown(&format!("`{}` field", base.ty), name, &known));
        };
        Ok(base.wrap(typer.resolve(&field.ty)?, |base| base.field(index)))
    }

    /// A file has no 0 or 1 in a swizzle, so `v.x0y` becomes `float3(v.xy, 0).xzy`.
    fn swizzle(&mut self, base: Typed, mask: &str) -> Result<Typed> {
        let refusal = || Error::data(format_args!("`.{}` is not a swizzle", clip(mask)));
        let is_constant = |letter: &char| matches!(letter, '0' | '1');
        let (constants, letters): (Vec<_>, Vec<_>) = mask.chars().partition(is_constant);
        let spelled_in = |alphabet: &&str| -> Option<Vec<_>> {
            letters.iter().map(|&letter| Some(COMPONENTS[alphabet.find(letter)?])).collect()
        };
        let picked =
            ALPHABETS.iter().find_map(spelled_in).filter(|_| mask.len() <= COMPONENTS.len());
        let picked = picked.as_deref().and_then(Swizzle::new).ok_or_else(refusal)?;
        let picked = self.program.typed_swizzle(base, picked)?;
        let Some(scalar) = picked.ty.scalar().filter(|_| !constants.is_empty()) else {
            return Ok(picked);
        };

        let mut parts = vec![picked];
        for constant in constants {
            parts.push(Typed::literal(Scalar::IntLiteral, f64::from(constant == '1'))?);
        }
        let whole = self.program.typed_construct(scalar.vector(mask.len() as u8).into(), parts)?;
        let mut next = [0, letters.len()];
        let place = |letter| {
            let position = &mut next[usize::from(is_constant(&letter))];
            *position += 1;
            COMPONENTS[*position - 1]
        };
        let order: Vec<_> = mask.chars().map(place).collect();
        match Swizzle::new(&order) {
            Some(order) if !COMPONENTS.starts_with(&order) => {
                self.program.typed_swizzle(whole, order)
            }
            _ => Ok(whole),
        }
    }
}
