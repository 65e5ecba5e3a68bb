//! Elements, and the declarations of variables.

use foldhash::HashSet;

use super::names::add_name;
use super::{Checker, flow};
use crate::error::Result;
use crate::sksl::ast::*;
use crate::sksl::fault::{At, ensure};
use crate::sksl::index::{Definition, SymbolIndex, Symbols};
use crate::sksl::types::builtins;
use crate::sksl::types::signature::{self, Signature};
use crate::sksl::types::value_type::{Base, Scalar, ValueType};
use crate::sksl::words::MODIFIERS;

/// Whether `main` has the inputs of a runtime effect, which tells one whose kind has no name.
pub(super) fn has_marked_main(index: &SymbolIndex<'_>) -> bool {
    let is_marked = |parameter: &DefOrRef<Variable>| {
        let mark = index.variable(parameter.id()).map(|input| input.modifiers.layout.builtin);
        mark.is_some_and(|mark| Layout::EFFECT_INPUTS.contains(&mark))
    };
    index.named("main").iter().any(|symbol| {
        matches!(symbol, Definition::Function(main) if main.parameters.iter().any(is_marked))
    })
}

impl<'a> Checker<'a> {
    pub(super) fn element(&mut self, element: &'a Element) -> Result<()> {
        match element {
            Element::Function(definition) => self
                .function_header(definition.function)
                .and_then(|()| self.body(definition))
                .at("function"),
            Element::SharedFunction(shared) => {
                self.body(&shared.definition).at("definition").at("shared_function")
            }
            Element::Prototype(function) => self.function_header(*function).at("prototype"),
            Element::Global(declaration) => self.declaration(declaration).at("global"),
            Element::Struct(ty) => self.members(ty).at("struct"),
            Element::InterfaceBlock(block) => {
                ensure(!self.typer.in_effect, "a runtime effect cannot have an interface block")?;
                self.members(&self.index.need_variable(block.variable.id())?.ty)
                    .at("interface_block")
            }
        }
    }

    fn members(&self, ty: &Type) -> Result<()> {
        let ty = self.typer.resolve(ty)?.element();
        let fields = self.typer.fields(&ty).unwrap_or_default();
        ensure(!fields.is_empty(), format_args!("`{ty}` needs a field"))?;
        let mut names = HashSet::default();
        for StructField { name, ty, .. } in fields {
            let ty = self.typer.resolve(ty)?;
            ensure(ty.is_data(), format_args!("a field cannot have the type `{ty}`"))?;
            add_name(&mut names, name)?;
        }
        Ok(())
    }

    /// Checks a function's signature, once.
    fn function_header(&mut self, id: SymbolId) -> Result<()> {
        if !self.declared.insert(id) {
            return Ok(());
        }
        let function = self.index.need_function(id)?;
        let signature = self.typer.signature(function)?;
        self.distinct_overload(function, &signature)?;
        let inlining = ModifierFlags::INLINE | ModifierFlags::NO_INLINE;
        self.modifiers(
            &function.modifiers,
            inlining | ModifierFlags::HAS_SIDE_EFFECTS,
            "a function",
        )?;
        let is_torn = function.modifiers.flags.contains(inlining);
        ensure(!is_torn, "a function cannot be both `inline` and `noinline`")?;
        let result = &signature.result;
        let can_return = result.count.is_none() && !matches!(result.base, Base::Opaque(_));
        ensure(can_return, format_args!("a function cannot return `{result}`"))?;

        let mut names = HashSet::default();
        for (parameter, ty) in function.parameters.iter().zip(&signature.parameters) {
            let Variable { name, modifiers, .. } = self.index.need_variable(parameter.id())?;
            let allowed = ModifierFlags::CONST | ModifierFlags::IN | ModifierFlags::OUT;
            self.modifiers(modifiers, allowed, "a parameter")?;
            if function.name == "main" {
                self.modifiers(modifiers, ModifierFlags::IN, "a parameter of `main`")?;
            }
            let can_pass = ty.base != Base::Void && !ty.is_child();
            ensure(can_pass, format_args!("a parameter cannot have the type `{ty}`"))?;
            if !name.is_empty() {
                add_name(&mut names, name)?;
            }
        }
        if function.name == "main" && self.typer.in_effect { self.main(&signature) } else { Ok(()) }
    }

    fn main(&self, signature: &Signature) -> Result<()> {
        let Signature { parameters, result, .. } = signature;
        ensure(
            result.is_color(),
            format_args!("`main` must return `half4` or `float4`, not `{result}`"),
        )?;
        let fits = match (signature.effect_kind(), self.kind) {
            (Some(ProgramKind::RuntimeShader), ProgramKind::PrivateRuntimeShader) => true,
            (found, kind) => found == Some(kind) || !kind.is_effect(),
        };
        let given = signature::list(parameters);
        ensure(fits, format_args!("`main` of a {:?} cannot take ({given})", self.kind))
    }

    fn body(
        &mut self,
        FunctionDefinition { function, body }: &'a FunctionDefinition,
    ) -> Result<()> {
        let function = self.index.need_function(*function)?;
        let (name, start) = (function.name.escape_debug(), self.steps);
        self.function = Some(function);
        self.block(body)
            .at("body")
            .map_err(|error| error.with_note(format_args!("in `{name}`")))?;
        self.function = None;
        let result = self.typer.resolve(&function.return_type)?;
        if result != ValueType::VOID && !flow::always_returns(body, &self.constants) {
            self.steps = start;
            return ensure(false, format_args!("`{name}` can end without returning a `{result}`"))
                .at("body");
        }
        Ok(())
    }

    /// Runtime effects allow few modifiers. Other kinds of program are not held to a list.
    fn modifiers(&self, modifiers: &Modifiers, allowed: ModifierFlags, what: &str) -> Result<()> {
        let extra = modifiers.flags - allowed - ModifierFlags::PRECISIONS;
        match MODIFIERS.iter().find(|(flags, _)| self.typer.in_effect && extra.contains(*flags)) {
            Some((_, word)) => {
                ensure(false, format_args!("{what} cannot be `{word}` in a runtime effect"))
            }
            None => Ok(()),
        }
    }

    pub(super) fn declaration(&mut self, declaration: &'a VarDeclaration) -> Result<()> {
        let variable = self.index.need_variable(declaration.variable)?;
        let (name, ty) = (variable.name.escape_debug(), self.typer.resolve(&variable.ty)?);
        ensure(self.declared.insert(variable.id), format_args!("`{name}` is declared twice"))?;
        self.variable(variable, &ty)?;

        let has = |flag| variable.modifiers.flags.contains(flag);
        let Some(value) = &declaration.value else {
            return ensure(
                !has(ModifierFlags::CONST),
                format_args!("the constant `{name}` needs a value"),
            );
        };
        let is_given = has(ModifierFlags::UNIFORM) || has(ModifierFlags::IN);
        ensure(!is_given, format_args!("`{name}` is set from outside, and cannot have a value"))?;
        self.expect(value, &ty).at("value")?;
        if has(ModifierFlags::CONST) || self.function.is_none() {
            ensure(self.is_constant(value), format_args!("the value of `{name}` must be constant"))
                .at("value")?;
        }
        if has(ModifierFlags::CONST) {
            self.constants.define(variable.id, value);
        }
        Ok(())
    }

    fn variable(&self, Variable { name, modifiers, .. }: &Variable, ty: &ValueType) -> Result<()> {
        let (is_global, in_effect) = (self.function.is_none(), self.typer.in_effect);
        let is_uniform = modifiers.flags.contains(ModifierFlags::UNIFORM);
        ensure(ty.base != Base::Void, "a variable cannot have the type `void`")?;
        if is_global {
            let usable = ModifierFlags::CONST | ModifierFlags::UNIFORM;
            self.modifiers(
                modifiers,
                if self.is_drawn() { usable } else { !ModifierFlags::IN },
                "a global",
            )?;
            let is_free = !builtins::is_function(name);
            ensure(is_free, format_args!("`{name}` is the name of a built-in function"))?;
        } else {
            self.modifiers(modifiers, ModifierFlags::CONST, "a local")?;
        }
        let can_be_opaque =
            is_global && (!in_effect || is_uniform && ty.is_child() && ty.count.is_none());
        ensure(
            ty.is_data() || can_be_opaque,
            format_args!("this variable cannot have the type `{ty}`"),
        )?;
        if self.is_drawn() && is_uniform {
            let is_square = ty.shape().is_some_and(|(columns, rows)| rows == 1 || rows == columns);
            let is_set = matches!(ty.scalar(), Some(Scalar::Float | Scalar::Half | Scalar::Int));
            ensure(
                is_square && is_set || ty.is_child(),
                format_args!("a uniform cannot have the type `{ty}`"),
            )?;
        }
        let is_color =
            ty.scalar().is_some_and(Scalar::is_float) && matches!(ty.shape(), Some((3 | 4, 1)));
        ensure(
            !modifiers.layout.flags.contains(LayoutFlags::COLOR) || is_uniform && is_color,
            "`layout(color)` is for a uniform of three or four floats",
        )
    }

    fn is_constant(&self, expression: &Expression) -> bool {
        let all = |parts: &[&Expression]| parts.iter().all(|part| self.is_constant(part));
        match expression {
            Expression::Bool(_)
            | Expression::Int { .. }
            | Expression::Float { .. }
            | Expression::Setting(_) => true,
            Expression::Variable { variable: Reference::Id(id), .. } => {
                self.index.variable(*id).is_some_and(|variable| {
                    variable.modifiers.flags.contains(ModifierFlags::CONST)
                        && variable.storage != Storage::Parameter
                })
            }
            Expression::Variable { .. } | Expression::Postfix { .. } => false,
            Expression::Binary { op: BinaryOperator::Comma, .. } => false,
            Expression::Binary { left, right, .. }
            | Expression::Index { base: left, index: right } => all(&[left, right]),
            Expression::Ternary { test, if_true, if_false } => all(&[test, if_true, if_false]),
            Expression::Prefix { operand: base, .. }
            | Expression::Field { base, .. }
            | Expression::Swizzle { base, .. } => all(&[base]),
            Expression::Call { function: Reference::Id(id), .. }
                if !self.index.function(*id).is_some_and(Function::is_builtin_overload) =>
            {
                false
            }
            Expression::Call { arguments, .. } | Expression::Constructor { arguments, .. } => {
                arguments.iter().all(|argument| self.is_constant(argument))
            }
        }
    }
}
