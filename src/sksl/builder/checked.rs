//! The calls of a builder that look at types.

use super::typed::Typed;
use super::{Builder, needs};
use crate::error::Result;
use crate::limits::Limits;
use crate::sksl::ast::{Expression, File, Symbol, SymbolId, Type};
use crate::sksl::fault::At;
use crate::sksl::index::{Definition, Symbols};
use crate::sksl::types::infer::Typer;
use crate::sksl::types::value_type::ValueType;
use crate::sksl::{check, encode};

impl Builder {
    /// `ty(arguments)`, as source would have it: with the right kind of constructor, and the casts
    /// that the arguments need. With one argument of the same shape, it is a cast.
    ///
    /// It fails if an argument is ill-typed, or if the arguments do not make a `ty`.
    ///
    /// ```
    /// use polywire::sksl::{Builder, Expression, Modifiers, ProgramKind, Statement};
    ///
    /// let mut program = Builder::new(ProgramKind::RuntimeShader);
    /// let p = program.parameter(Modifiers::default(), "float2", "p");
    /// let main = program.function(Modifiers::default(), "half4", "main", &[p]);
    /// let [zero, one] = [0, 1].map(|value| Expression::int("int", value));
    /// let color = program.construct("half4", [Expression::read(p), zero, one])?;
    /// program.define(main, [Statement::Return(Some(color))]);
    /// assert!(program.finish_checked()?.to_source()?.contains("half4(half2(p), 0.0, 1.0)"));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn construct(
        &mut self,
        ty: impl Into<Type>,
        arguments: impl IntoIterator<Item = Expression>,
    ) -> Result<Expression> {
        let mut parts = Vec::new();
        for (position, node) in arguments.into_iter().enumerate() {
            let ty = self.type_of(&node).at_item(position)?;
            parts.push(Typed::leaf(node, ty));
        }
        let ty = self.typer().resolve(&ty.into())?;
        Ok(self.typed_construct(ty, parts)?.node)
    }

    /// The type of an expression, as [`SymbolIndex::type_of`](crate::sksl::SymbolIndex::type_of) gives it.
    pub fn type_of(&self, expression: &Expression) -> Result<ValueType> {
        self.typer().expression(expression)
    }

    /// Like [`finish`](Self::finish), but gives a program that Skia can use, or says why not.
    ///
    /// It marks `out` arguments as written, sets the flip flag if `sk_FragCoord` needs it, adds a
    /// copy of `unpremul` if that is called, and renames a local that has the name of a built-in
    /// which its function uses. It fails where [`File::type_check`] does, on a call to another
    /// function that needs a copy, such as `blend_hue`, and on a runtime effect that lacks `main` or
    /// has a uniform that cannot be set.
    pub fn finish_checked(self) -> Result<File> {
        let file = self.finish_supplied()?;
        encode::file(&file, Limits::new())?;
        check::program(&file, check::Purpose::Drawing, Limits::new())
            .map_err(|fault| fault.error)?;
        Ok(file)
    }

    pub(in crate::sksl) fn finish_supplied(mut self) -> Result<File> {
        needs::supply(&mut self)?;
        Ok(self.finish())
    }

    pub(in crate::sksl) fn typer(&self) -> Typer<'_> {
        let mut typer = Typer::new(self, Limits::new());
        typer.in_effect = self.file.program.is_some_and(|program| program.kind.is_effect());
        typer
    }
}

impl Symbols for Builder {
    fn get(&self, id: SymbolId) -> Option<Definition<'_>> {
        match self.positions.get(&id).map(|&position| &self.file.symbols.owned[position]) {
            Some(Symbol::Variable(variable)) => Some(Definition::Variable(variable)),
            Some(Symbol::Function(function)) => Some(Definition::Function(function)),
            Some(Symbol::Array(array)) => Some(Definition::Array(array)),
            Some(Symbol::Struct(structure)) => Some(Definition::Struct(structure)),
            _ => self.unplaced.get(&id).map(Definition::Variable),
        }
    }
}
