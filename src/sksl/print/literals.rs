//! Source has no types on its literals. These are the places where one has to be spelled out.

use super::Printer;
use crate::sksl::ast::{Expression, RefKind, Reference, Type};
use crate::sksl::index::Definition;
use crate::sksl::types::builtins::{self, builtin_signatures};
use crate::sksl::types::infer::Typer;
use crate::sksl::types::rules::literal_type;
use crate::sksl::types::signature;
use crate::sksl::types::value_type::{Scalar, ValueType};

impl<'a> Printer<'a> {
    fn typer(&self) -> Typer<'_> {
        let mut typer = Typer::new(self.index, self.limits);
        typer.trusts_calls = true;
        typer
    }

    /// The type of an integer literal that is no `int`, as it would be among other literals.
    pub(super) fn cast_for_integer(&self, node: &Expression) -> Option<ValueType> {
        let Expression::Int { ty, .. } = node else { return None };
        self.typer()
            .resolve(ty)
            .ok()
            .filter(|ty| ty.as_scalar().is_some_and(|it| it.concrete() != Scalar::Int))
    }

    /// For each argument, the cast that keeps the call with its overload. `None` if it needs none.
    pub(super) fn argument_casts(
        &mut self,
        result: &Type,
        function: &'a Reference,
        arguments: &[Expression],
    ) -> Option<Vec<Option<ValueType>>> {
        let (name, own) = match function {
            Reference::Builtin(name) => (name, None),
            Reference::Id(id) => {
                let function = self.index.function(*id)?;
                (&function.name, Some(function).filter(|it| !it.is_builtin_overload()))
            }
        };
        let functions = || {
            self.index.named(name).iter().filter(|it| matches!(it, Definition::Function(_))).count()
        };
        let count = *self.function_counts.entry(name).or_insert_with(functions);
        let has_own_overloads = count > usize::from(own.is_some() && !builtins::is_function(name));
        let has_literal = || arguments.iter().any(|argument| literal_type(argument).is_some());
        (has_own_overloads || own.is_none() && has_literal()).then_some(())?;

        let mut typer = self.typer();
        let types: Vec<_> =
            arguments.iter().map(|it| typer.expression(it).ok()).collect::<Option<_>>()?;
        let as_printed =
            |(node, ty): (_, &ValueType)| literal_type(node).map_or_else(|| ty.clone(), Into::into);
        let printed: Vec<_> = arguments.iter().zip(&types).map(as_printed).collect();
        let meant = match own {
            Some(own) => typer.signature(own).ok()?,
            None => {
                let (all, result) = (builtin_signatures(name), typer.resolve(result).ok()?);
                let fitting = all.iter().filter(|overload| overload.result == result);
                let costs = fitting.filter_map(|overload| Some((overload.cost(&types)?, overload)));
                let (_, meant) = costs.min_by_key(|(cost, _)| *cost)?;
                let chosen = &all[signature::choose(name, &Vec::from_iter(&all), &printed).ok()?];
                (has_own_overloads || chosen != meant).then(|| meant.clone())?
            }
        };
        let cast = |((wanted, usage), found): ((ValueType, RefKind), ValueType)| {
            let is_needed = found != wanted && !found.is_unknown() && usage == RefKind::Read;
            Some(wanted).filter(|wanted| is_needed && wanted.numbers().is_some())
        };
        Some(meant.parameters.into_iter().zip(meant.uses).zip(printed).map(cast).collect())
    }
}
