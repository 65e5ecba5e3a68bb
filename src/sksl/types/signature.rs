//! What functions take and give, and which overload a call means.

use super::rules::{Cost, cost};
use super::value_type::{Scalar, ValueType};
use crate::error::{Error, Result};
use crate::sksl::ast::{ProgramKind, RefKind};

/// One overload of a function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The types of its parameters.
    pub parameters: Vec<ValueType>,
    /// How it uses each argument: `Pointer` for `out`, and `ReadWrite` for `inout`.
    pub uses: Vec<RefKind>,
    /// The type of its result.
    pub result: ValueType,
}

impl Signature {
    /// The kind of runtime effect whose `main` has these parameters.
    pub(in crate::sksl) fn effect_kind(&self) -> Option<ProgramKind> {
        let (first, rest) = self.parameters.split_first()?;
        rest.iter().all(ValueType::is_color).then_some(())?;
        match rest.len() {
            0 | 1 if *first == Scalar::Float.vector(2).into() => Some(ProgramKind::RuntimeShader),
            0 if first.is_color() => Some(ProgramKind::RuntimeColorFilter),
            1 if first.is_color() => Some(ProgramKind::RuntimeBlender),
            _ => None,
        }
    }

    /// The cost of a call with these arguments, if it can take them.
    pub(in crate::sksl) fn cost(&self, arguments: &[ValueType]) -> Option<Cost> {
        (arguments.len() == self.parameters.len()).then_some(())?;
        let mut pairs = arguments.iter().zip(&self.parameters);
        pairs.try_fold(Cost::default(), |sum, (from, to)| Some(sum + cost(from, to)?))
    }
}

/// The position of the cheapest overload, and of the first among equals.
pub(in crate::sksl) fn choose(
    name: &str,
    overloads: &[&Signature],
    arguments: &[ValueType],
) -> Result<usize> {
    let costs = overloads.iter().zip(0..);
    let cheapest = costs.filter_map(|(overload, at)| Some((overload.cost(arguments)?, at))).min();
    cheapest.map(|(_, position)| position).ok_or_else(|| {
        let given = list(arguments);
        Error::data(match overloads {
            [only] => format!("`{name}` takes ({}), found ({given})", list(&only.parameters)),
            _ => format!("no overload of `{name}` takes ({given})"),
        })
    })
}

/// `float2, half`
pub(in crate::sksl) fn list(types: &[ValueType]) -> String {
    types.iter().map(ValueType::to_string).collect::<Vec<_>>().join(", ")
}
