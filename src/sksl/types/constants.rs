//! The values of constant scalars and vectors, for array sizes, case labels and range checks.

use foldhash::HashMap;

use super::value_type::{Scalar, ValueType};
use crate::sksl::ast::{
    BinaryOperator, ConstructorKind, Expression, PrefixOperator, Reference, SymbolId, Type,
};

/// The components of a value. Booleans are 0 and 1.
#[derive(Clone)]
pub(in crate::sksl) struct Constant {
    pub(in crate::sksl) components: Vec<f64>,
    is_float: bool,
}

/// The `const` variables whose value is known.
#[derive(Default)]
pub(in crate::sksl) struct Constants(HashMap<SymbolId, Constant>);

/// A function of one component of each argument. Those with fewer arguments ignore the rest.
type Operation = fn([f64; 3]) -> f64;

const FUNCTIONS: [(&str, Operation); 10] = [
    ("abs", |[x, ..]| x.abs()),
    ("ceil", |[x, ..]| x.ceil()),
    ("clamp", |[x, low, high]| x.max(low).min(high)),
    ("cos", |[x, ..]| x.cos()),
    ("floor", |[x, ..]| x.floor()),
    ("max", |[x, y, _]| x.max(y)),
    ("min", |[x, y, _]| x.min(y)),
    ("pow", |[x, y, _]| x.powf(y)),
    ("sin", |[x, ..]| x.sin()),
    ("sqrt", |[x, ..]| x.sqrt()),
];

impl Constants {
    pub(in crate::sksl) fn define(&mut self, variable: SymbolId, value: &Expression) {
        if let Some(value) = self.value(value) {
            self.0.insert(variable, value);
        }
    }

    pub(in crate::sksl) fn scalar(&self, expression: &Expression) -> Option<f64> {
        match *self.value(expression)?.components {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The value of a well-typed expression, unless it is not constant or has a matrix or a struct.
    pub(in crate::sksl) fn value(&self, expression: &Expression) -> Option<Constant> {
        let one = |value: f64, is_float| Some(Constant { components: vec![value], is_float });
        match expression {
            Expression::Bool(value) => one(f64::from(*value), false),
            Expression::Int { value, .. } => one(*value as f64, false),
            Expression::Float { value, .. } => one(value.0.into(), true),
            Expression::Variable { variable: Reference::Id(id), .. } => self.0.get(id).cloned(),
            Expression::Binary { left, op, right } => {
                binary(self.value(left)?, *op, self.value(right)?)
            }
            Expression::Prefix { op, operand } => {
                let operation: Operation = match op {
                    PrefixOperator::Plus => |[x, ..]| x,
                    PrefixOperator::Minus => |[x, ..]| -x,
                    PrefixOperator::Not => |[x, ..]| 1.0 - x,
                    PrefixOperator::BitNot => |[x, ..]| -x - 1.0,
                    PrefixOperator::Increment | PrefixOperator::Decrement => return None,
                };
                each_component(&[self.value(operand)?], operation)
            }
            Expression::Ternary { test, if_true, if_false } => {
                self.value(if self.scalar(test)? == 0.0 { if_false } else { if_true })
            }
            Expression::Call { function: Reference::Builtin(name), arguments, .. } => {
                let (_, operation) = FUNCTIONS.iter().find(|row| *name == row.0)?;
                each_component(&self.values(arguments)?, *operation)
            }
            Expression::Constructor { kind, ty, arguments } => self.construct(*kind, ty, arguments),
            Expression::Index { base, index } => {
                let (base, index) = (self.value(base)?, self.scalar(index)?);
                one(*base.components.get(usize::try_from(index as i64).ok()?)?, base.is_float)
            }
            Expression::Swizzle { base, components } => {
                let base = self.value(base)?;
                let picked = components.iter().map(|&at| base.components.get(at as usize).copied());
                Some(Constant { components: picked.collect::<Option<_>>()?, ..base })
            }
            _ => None,
        }
    }

    fn values(&self, expressions: &[Expression]) -> Option<Vec<Constant>> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    fn construct(
        &self,
        kind: ConstructorKind,
        ty: &Type,
        parts: &[Expression],
    ) -> Option<Constant> {
        let parts = self.values(parts)?;
        let components: Vec<f64> =
            parts.iter().flat_map(|part| &part.components).copied().collect();
        if kind == ConstructorKind::Array {
            let is_float = parts.first()?.is_float;
            return (components.len() == parts.len()).then_some(Constant { components, is_float });
        }
        let Type::Builtin(name) = ty else { return None };
        let vector = ValueType::named(name)?.numbers().filter(|numbers| !numbers.is_matrix())?;
        let cast = |value: f64| match vector.scalar {
            Scalar::Bool => f64::from(value != 0.0),
            scalar if scalar.is_float() => rounded(value),
            _ => value.trunc(),
        };
        let components = components.into_iter().cycle().take(vector.slots()).map(cast).collect();
        Some(Constant { components, is_float: vector.scalar.is_float() })
    }
}

fn binary(left: Constant, op: BinaryOperator, right: Constant) -> Option<Constant> {
    use BinaryOperator::*;
    let operation: Operation = match op {
        Eq | Ne => {
            let holds = (left.components == right.components) == (op == Eq);
            return Some(Constant { components: vec![f64::from(holds)], is_float: false });
        }
        Add => |[x, y, _]| x + y,
        Sub => |[x, y, _]| x - y,
        Mul => |[x, y, _]| x * y,
        Div if left.is_float || right.is_float => |[x, y, _]| x / y,
        Div => |[x, y, _]| (x / y).trunc(),
        Rem => |[x, y, _]| x % y,
        Shl | Shr if right.components.iter().any(|by| !(0.0..32.0).contains(by)) => return None,
        Shl => |[x, y, _]| x * y.exp2(),
        Shr => |[x, y, _]| (x / y.exp2()).floor(),
        BitAnd | And => |[x, y, _]| (x as i64 & y as i64) as f64,
        BitOr | Or => |[x, y, _]| (x as i64 | y as i64) as f64,
        BitXor | Xor => |[x, y, _]| (x as i64 ^ y as i64) as f64,
        Lt => |[x, y, _]| f64::from(x < y),
        Gt => |[x, y, _]| f64::from(x > y),
        Le => |[x, y, _]| f64::from(x <= y),
        Ge => |[x, y, _]| f64::from(x >= y),
        _ => return None,
    };
    each_component(&[left, right], operation)
}

/// Skia keeps each step's result in 32 bits, so `int(0.7 * 10.0)` is 7 and not 6.
fn rounded(value: f64) -> f64 {
    f64::from(value as f32)
}

/// A scalar operand stands for each component.
fn each_component(operands: &[Constant], operation: Operation) -> Option<Constant> {
    let len = operands.iter().map(|operand| operand.components.len()).max()?;
    let is_float = operands.iter().any(|operand| operand.is_float);
    let component = |at: usize| {
        let of =
            |operand: &Constant| operand.components.get(at).or(operand.components.first()).copied();
        let value = operation([0, 1, 2].map(|nth| operands.get(nth).and_then(of).unwrap_or(0.0)));
        let value = if is_float { rounded(value) } else { value };
        value.is_finite().then_some(value)
    };
    Some(Constant { components: (0..len).map(component).collect::<Option<_>>()?, is_float })
}
