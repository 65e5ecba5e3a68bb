//! Expressions.

use serde_derive::{Deserialize, Serialize};

use super::{
    BinaryOperator, Float, ModifierFlags, Name, PostfixOperator, PrefixOperator, Reference,
    Swizzle, Type,
};

/// An expression. The tree has no parentheses; printing adds those that precedence needs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Expression {
    /// `true` or `false`.
    Bool(bool),
    /// An integer literal.
    Int {
        /// Its type.
        #[serde(rename = "type")]
        ty: Type,
        /// A `u32` if the type is `uint` or `ushort`, and otherwise an `i32`.
        value: i64,
    },
    /// A float literal.
    Float {
        /// Its type.
        #[serde(rename = "type")]
        ty: Type,
        /// Its value.
        value: Float,
    },
    /// A use of a variable.
    Variable {
        /// Which variable.
        variable: Reference,
        /// Whether it is read or written.
        ref_kind: RefKind,
    },
    /// `sk_Caps.name`.
    Setting(Name),
    /// `left op right`, assignments and the comma included.
    Binary {
        /// The left operand.
        left: Box<Expression>,
        /// The operator.
        op: BinaryOperator,
        /// The right operand.
        right: Box<Expression>,
    },
    /// `op operand`.
    Prefix {
        /// The operator.
        op: PrefixOperator,
        /// The operand.
        operand: Box<Expression>,
    },
    /// `operand op`.
    Postfix {
        /// The operator.
        op: PostfixOperator,
        /// The operand.
        operand: Box<Expression>,
    },
    /// `test ? if_true : if_false`.
    Ternary {
        /// The condition.
        test: Box<Expression>,
        /// The value when it holds.
        if_true: Box<Expression>,
        /// The value when it does not.
        if_false: Box<Expression>,
    },
    /// `function(arguments)`.
    Call {
        /// The type of the result.
        #[serde(rename = "type")]
        ty: Type,
        /// The function.
        function: Reference,
        /// The arguments.
        arguments: Vec<Expression>,
    },
    /// `type(arguments)`.
    Constructor {
        /// How the arguments make the value.
        kind: ConstructorKind,
        /// The type that is made.
        #[serde(rename = "type")]
        ty: Type,
        /// The arguments.
        arguments: Vec<Expression>,
    },
    /// `base.field`.
    Field {
        /// A struct or an interface block.
        base: Box<Expression>,
        /// The field's position in the type of `base`.
        index: u8,
        /// Whether source spells out `base`.
        owner_kind: OwnerKind,
    },
    /// `base[index]`.
    Index {
        /// An array, a matrix or a vector.
        base: Box<Expression>,
        /// The subscript.
        index: Box<Expression>,
    },
    /// `base.xyzw`.
    Swizzle {
        /// A vector or a scalar.
        base: Box<Expression>,
        /// The components that it picks.
        components: Swizzle,
    },
}

/// How an expression uses a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RefKind {
    /// It takes the value.
    Read,
    /// It assigns to it, as in `x = 1`.
    Write,
    /// It does both, as in `x += 1`, or passes it to an `inout` parameter.
    ReadWrite,
    /// It passes it to an `out` parameter.
    Pointer,
}

impl RefKind {
    /// How a parameter with these modifiers uses its argument.
    pub(in crate::sksl) fn of_argument(flags: ModifierFlags) -> Self {
        match (flags.contains(ModifierFlags::OUT), flags.contains(ModifierFlags::IN)) {
            (false, _) => RefKind::Read,
            (true, true) => RefKind::ReadWrite,
            (true, false) => RefKind::Pointer,
        }
    }
}

/// What a field belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum OwnerKind {
    /// A value that source names: `base.field`.
    Default,
    /// An interface block without an instance name: source has the field alone.
    AnonymousInterfaceBlock,
}

/// The kinds of constructor. All but `Array`, `Compound` and `Struct` take one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ConstructorKind {
    /// An array from its elements: `float[2](a, b)`.
    Array,
    /// An array from one of another precision: `half[2](floats)`.
    ArrayCast,
    /// A vector or matrix from its parts: `half4(rgb, 1)`.
    Compound,
    /// A vector or matrix from one of another component type: `half2(coords)`.
    CompoundCast,
    /// A matrix with a scalar on its diagonal: `float2x2(1)`.
    DiagonalMatrix,
    /// A matrix from one of another size: `float2x2(basis)`.
    MatrixResize,
    /// A scalar from one of another type: `float(n)`.
    ScalarCast,
    /// A vector with a scalar in every component: `half4(0)`.
    Splat,
    /// A struct from its fields: `Span(lo, hi)`.
    Struct,
}

/// Shorthands for building trees. A `&str` stands for a built-in type, function or variable.
impl Expression {
    /// An integer literal.
    pub fn int(ty: impl Into<Type>, value: i64) -> Self {
        Expression::Int { ty: ty.into(), value }
    }

    /// A float literal.
    pub fn float(ty: impl Into<Type>, value: f32) -> Self {
        Expression::Float { ty: ty.into(), value: Float(value) }
    }

    /// The value of a variable.
    pub fn read(variable: impl Into<Reference>) -> Self {
        Expression::Variable { variable: variable.into(), ref_kind: RefKind::Read }
    }

    /// `function(arguments)`, whose result has type `ty`.
    pub fn call(
        ty: impl Into<Type>,
        function: impl Into<Reference>,
        arguments: impl IntoIterator<Item = Expression>,
    ) -> Self {
        let arguments = arguments.into_iter().collect();
        Expression::Call { ty: ty.into(), function: function.into(), arguments }
    }

    /// `ty(arguments)`.
    pub fn construct(
        kind: ConstructorKind,
        ty: impl Into<Type>,
        arguments: impl IntoIterator<Item = Expression>,
    ) -> Self {
        Expression::Constructor { kind, ty: ty.into(), arguments: arguments.into_iter().collect() }
    }

    /// `left op right`. An assignment marks the variable in `left` as written.
    pub fn binary(mut left: Expression, op: BinaryOperator, right: Expression) -> Self {
        if op == BinaryOperator::Assign {
            left.mark_target(RefKind::Write);
        } else if op.is_assignment() {
            left.mark_target(RefKind::ReadWrite);
        }
        Expression::Binary { left: Box::new(left), op, right: Box::new(right) }
    }

    /// `op operand`. `++` and `--` mark the variable in `operand` as written.
    pub fn prefix(op: PrefixOperator, mut operand: Expression) -> Self {
        if matches!(op, PrefixOperator::Increment | PrefixOperator::Decrement) {
            operand.mark_target(RefKind::ReadWrite);
        }
        Expression::Prefix { op, operand: Box::new(operand) }
    }

    /// `operand op`, which marks the variable in `operand` as written.
    pub fn postfix(mut operand: Expression, op: PostfixOperator) -> Self {
        operand.mark_target(RefKind::ReadWrite);
        Expression::Postfix { op, operand: Box::new(operand) }
    }

    /// `test ? if_true : if_false`.
    pub fn ternary(test: Expression, if_true: Expression, if_false: Expression) -> Self {
        let [test, if_true, if_false] = [test, if_true, if_false].map(Box::new);
        Expression::Ternary { test, if_true, if_false }
    }

    /// The field of `self` at this position.
    #[must_use]
    pub fn field(self, index: u8) -> Self {
        Expression::Field { base: Box::new(self), index, owner_kind: OwnerKind::Default }
    }

    /// `self[index]`.
    #[must_use]
    pub fn index(self, index: Expression) -> Self {
        Expression::Index { base: Box::new(self), index: Box::new(index) }
    }

    /// `self.components`.
    #[must_use]
    pub fn swizzle(self, components: Swizzle) -> Self {
        Expression::Swizzle { base: Box::new(self), components }
    }

    pub(in crate::sksl) fn mark_target(&mut self, kind: RefKind) {
        let mut target = self;
        while let Expression::Field { base, .. }
        | Expression::Index { base, .. }
        | Expression::Swizzle { base, .. } = target
        {
            target = base;
        }
        if let Expression::Variable { ref_kind, .. } = target {
            *ref_kind = kind;
        }
    }
}
