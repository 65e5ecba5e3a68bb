//! The type of an expression, and whether its parts fit together.

use std::fmt::Display;

use super::builtins::{self, PER_VERTEX, PER_VERTEX_FIELDS};
use super::rules;
use super::signature::Signature;
use super::value_type::{Base, Scalar, ValueType};
use crate::error::{Error, Result, clip, nearest};
use crate::limits::{Limits, Nesting};
use crate::sksl::ast::*;
use crate::sksl::fault::{At, ensure};
use crate::sksl::index::{Definition, SymbolIndex, Symbols};

pub(in crate::sksl) struct Typer<'a> {
    pub(super) symbols: &'a dyn Symbols,
    nesting: Nesting,
    /// Every built-in of a runtime effect is known, so there an unknown one is an error.
    pub(in crate::sksl) in_effect: bool,
    /// Whether to take calls and constructors at their word, without a look at their arguments.
    pub(in crate::sksl) trusts_calls: bool,
    /// The functions that were called, and the built-in variables that were named.
    pub(in crate::sksl) references: Vec<Reference>,
}

/// `unknown function `lenght`, did you mean `length`?`
pub(in crate::sksl) fn unknown(what: &str, name: &str, known: &[&str]) -> Error {
    let guess = nearest(name, known.iter().copied());
    let guess = guess.map(|guess| format!(", did you mean `{guess}`?")).unwrap_or_default();
    Error::data(format_args!("unknown {what} `{}`{guess}", clip(name).escape_debug()))
}

/// Symbols and their types.
impl<'a> Typer<'a> {
    pub(in crate::sksl) fn new(symbols: &'a dyn Symbols, limits: Limits) -> Self {
        let (nesting, references) = (Nesting::new(limits), Vec::new());
        Typer { symbols, nesting, in_effect: false, trusts_calls: false, references }
    }

    pub(in crate::sksl) fn resolve(&self, ty: &Type) -> Result<ValueType> {
        let array = match ty {
            Type::Array(array) => Some(&**array),
            _ => self.symbols.array_type(ty),
        };
        let Some(ArrayType { element, count, .. }) = array else { return self.base(ty) };
        Ok(ValueType { count: Some(*count), ..self.base(element)? })
    }

    fn base(&self, ty: &Type) -> Result<ValueType> {
        let symbol = match ty {
            Type::Builtin(name) => return self.builtin_type(name),
            Type::Ref(id) => self.symbols.get(*id),
            Type::Array(array) => Some(Definition::Array(array)),
            Type::Struct(structure) => Some(Definition::Struct(structure)),
            Type::System(system) => Some(Definition::System(system)),
        };
        match symbol {
            Some(Definition::Struct(StructType { id, name, .. })) => {
                Ok(ValueType::of(Base::Struct(*id, name.clone())))
            }
            Some(Definition::System(system)) => self.builtin_type(&system.name),
            Some(Definition::Array(_)) => Err(Error::data("SkSL has no arrays of arrays")),
            _ => Err(Error::data("the id is not a type of this file")),
        }
    }

    fn builtin_type(&self, name: &str) -> Result<ValueType> {
        // Skia's private and generic types start with `$`.
        let private = (name.starts_with('$') && !self.in_effect).then_some(ValueType::UNKNOWN);
        ValueType::named(name).or(private).ok_or_else(|| unknown("type", name, &[]))
    }

    pub(in crate::sksl) fn fields(&self, ty: &ValueType) -> Option<&'a [StructField]> {
        match self.symbols.get(ty.struct_id().filter(|_| ty.count.is_none())?)? {
            Definition::Struct(structure) => Some(&structure.fields),
            _ => None,
        }
    }

    pub(in crate::sksl) fn signature(&self, function: &Function) -> Result<Signature> {
        let (mut parameters, mut uses) = (Vec::new(), Vec::new());
        for parameter in &function.parameters {
            let Variable { ty, modifiers, .. } = self.symbols.need_variable(parameter.id())?;
            parameters.push(self.resolve(ty)?);
            uses.push(RefKind::of_argument(modifiers.flags));
        }
        Ok(Signature { parameters, uses, result: self.resolve(&function.return_type)? })
    }
}

/// Expressions.
impl Typer<'_> {
    pub(in crate::sksl) fn expression(&mut self, expression: &Expression) -> Result<ValueType> {
        self.nesting.enter()?;
        let ty = self.unnested(expression);
        self.nesting.leave();
        ty
    }

    /// Checks that `expression` can be used as a `wanted`.
    pub(in crate::sksl) fn expect(&mut self, value: &Expression, wanted: &ValueType) -> Result<()> {
        rules::expect(&self.expression(value)?, wanted)
    }

    // Arms are calls, so that an unoptimised build spends little stack on each level.
    fn unnested(&mut self, expression: &Expression) -> Result<ValueType> {
        let (node, ty) = match expression {
            Expression::Bool(_) => return Ok(Scalar::Bool.into()),
            Expression::Setting(_) => return Ok(ValueType::UNKNOWN),
            Expression::Call { ty, .. } | Expression::Constructor { ty, .. }
                if self.trusts_calls =>
            {
                return self.resolve(ty);
            }
            Expression::Int { ty, .. } => {
                ("int", self.literal(ty, Scalar::is_integer, "an integer"))
            }
            Expression::Float { ty, .. } => {
                ("float", self.literal(ty, Scalar::is_float, "a float"))
            }
            Expression::Variable { variable, .. } => ("variable", self.variable(variable)),
            Expression::Binary { left, op, right } => ("binary", self.binary(left, *op, right)),
            Expression::Prefix { op, operand } => ("prefix", self.unary(*op, operand)),
            Expression::Postfix { op, operand } => ("postfix", self.unary(op.as_prefix(), operand)),
            Expression::Ternary { test, if_true, if_false } => {
                ("ternary", self.ternary(test, if_true, if_false))
            }
            Expression::Call { ty, function, arguments } => {
                ("call", self.call(ty, function, arguments))
            }
            Expression::Constructor { kind, ty, arguments } => {
                ("constructor", self.constructor(*kind, ty, arguments))
            }
            Expression::Field { base, index, .. } => ("field", self.field(base, *index)),
            Expression::Index { base, index } => ("index", self.index(base, index)),
            Expression::Swizzle { base, components } => ("swizzle", self.swizzle(base, components)),
        };
        ty.at(node)
    }

    fn literal(&self, ty: &Type, fits: fn(Scalar) -> bool, what: &str) -> Result<ValueType> {
        let ty = self.resolve(ty)?;
        let fits = ty.as_scalar().is_some_and(fits);
        ensure(fits, format_args!("{what} literal cannot have the type `{ty}`")).and(Ok(ty))
    }

    fn variable(&mut self, variable: &Reference) -> Result<ValueType> {
        let name = match variable {
            Reference::Id(id) => return self.resolve(&self.symbols.need_variable(*id)?.ty),
            Reference::Builtin(name) => name,
        };
        self.references.push(variable.clone());
        match builtins::variable(name, self.in_effect) {
            Some((ty, _)) => Ok(ty),
            None if self.in_effect => Err(unknown("variable", name, &[])),
            None => Ok(ValueType::UNKNOWN),
        }
    }

    fn binary(
        &mut self,
        left: &Expression,
        op: BinaryOperator,
        right: &Expression,
    ) -> Result<ValueType> {
        let types = (self.expression(left).at("left")?, self.expression(right).at("right")?);
        if op.is_assignment() {
            self.assignable(left).at("left")?;
        }
        rules::binary(&types.0, op, &types.1).map(|[.., result]| result)
    }

    fn unary(&mut self, op: PrefixOperator, operand: &Expression) -> Result<ValueType> {
        let ty = self.expression(operand).at("operand")?;
        if matches!(op, PrefixOperator::Increment | PrefixOperator::Decrement) {
            self.assignable(operand).at("operand")?;
        }
        rules::unary(op, &ty).and(Ok(ty))
    }

    fn ternary(
        &mut self,
        test: &Expression,
        yes: &Expression,
        no: &Expression,
    ) -> Result<ValueType> {
        self.expect(test, &Scalar::Bool.into()).at("test")?;
        let (yes, no) = (self.expression(yes).at("if_true")?, self.expression(no).at("if_false")?);
        let ty = rules::ternary(&yes, &no)?;
        ensure(yes.matches(&no), format_args!("`?:` needs a cast between `{yes}` and `{no}`"))?;
        Ok(ty)
    }

    fn field(&mut self, base: &Expression, index: u8) -> Result<ValueType> {
        let (ty, position) = (self.expression(base).at("base")?, usize::from(index));
        let field = if is_per_vertex(base) {
            PER_VERTEX_FIELDS.get(position).map(|field| Ok(field.1.into()))
        } else if ty.is_unknown() {
            Some(Ok(ValueType::UNKNOWN))
        } else {
            self.fields(&ty)
                .and_then(|fields| fields.get(position))
                .map(|field| self.resolve(&field.ty))
        };
        field.ok_or_else(|| Error::data(format_args!("`{ty}` has no field {index}")))?
    }

    fn index(&mut self, base: &Expression, index: &Expression) -> Result<ValueType> {
        let (base, index) =
            (self.expression(base).at("base")?, self.expression(index).at("index")?);
        rules::index(&base, &index).map(|(element, _)| element)
    }

    fn swizzle(&mut self, base: &Expression, components: &[Component]) -> Result<ValueType> {
        rules::swizzle(&self.expression(base).at("base")?, components)
    }

    pub(in crate::sksl) fn assignable(&self, mut target: &Expression) -> Result<()> {
        let refuse = |what: &dyn Display| Err(Error::data(format_args!("cannot assign to {what}")));
        loop {
            target = match target {
                Expression::Swizzle { components: picked, .. }
                    if (1..picked.len()).any(|at| picked[..at].contains(&picked[at])) =>
                {
                    return refuse(&format_args!("`.{picked}`, which repeats a component"));
                }
                Expression::Swizzle { base, .. }
                | Expression::Field { base, .. }
                | Expression::Index { base, .. } => base,
                Expression::Variable { variable: Reference::Builtin(name), .. } => {
                    let is_input = matches!(builtins::variable(name, false), Some((_, false)));
                    return if is_input {
                        refuse(&format_args!("the input `{name}`"))
                    } else {
                        Ok(())
                    };
                }
                Expression::Variable { variable: Reference::Id(id), .. } => {
                    let Variable { name, modifiers, storage, .. } =
                        self.symbols.need_variable(*id)?;
                    let has = |flag| modifiers.flags.contains(flag);
                    let what = match storage {
                        _ if has(ModifierFlags::CONST) => "constant",
                        _ if has(ModifierFlags::UNIFORM) => "uniform",
                        Storage::Global if has(ModifierFlags::IN) && !has(ModifierFlags::OUT) => {
                            "input"
                        }
                        _ => return Ok(()),
                    };
                    return refuse(&format_args!("the {what} `{}`", name.escape_debug()));
                }
                _ => return refuse(&"a value that is not a variable"),
            };
        }
    }
}

impl SymbolIndex<'_> {
    /// What a type stands for in this file. It fails on an unknown name or an array of arrays.
    pub fn resolve(&self, ty: &Type) -> Result<ValueType> {
        Typer::new(self, Limits::new()).resolve(ty)
    }

    /// The type of an expression of this file. [`display`](Self::display) has an example.
    ///
    /// It fails, with the path inside the expression, where its parts do not fit together, and past
    /// the default depth limit. A built-in that this crate does not know is taken on trust.
    pub fn type_of(&self, expression: &Expression) -> Result<ValueType> {
        Typer::new(self, Limits::new()).expression(expression)
    }
}

pub(in crate::sksl) fn is_per_vertex(base: &Expression) -> bool {
    matches!(base, Expression::Variable { variable: Reference::Builtin(name), .. } if *name == PER_VERTEX)
}
