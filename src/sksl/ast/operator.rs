//! Operators, with their spelling, precedence and bytes.

use std::fmt::{self, Display};

use serde_derive::{Deserialize, Serialize};

/// Which enum of Skia's gives an operator its byte.
#[derive(Clone, Copy)]
pub(in crate::sksl) enum Numbering {
    Tokens,
    Operators,
}

/// How tightly an expression binds, tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::sksl) enum Precedence {
    Postfix,
    Prefix,
    Multiplicative,
    Additive,
    Shift,
    Relational,
    Equality,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Xor,
    Or,
    Ternary,
    Assignment,
    Sequence,
}

/// Each row is `Variant "spelling" precedence, byte as a token, byte as an operator`.
macro_rules! operators {
    ($(#[$doc:meta])* $name:ident {
        $($variant:ident $text:literal $precedence:ident, $token:literal, $operator:literal;)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] #[serde(rename = $text)] $variant,)*
        }

        impl $name {
            /// The operator as source spells it.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }

            pub(in crate::sksl) fn from_symbol(symbol: &str) -> Option<Self> {
                match symbol {
                    $($text => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub(in crate::sksl) fn precedence(self) -> Precedence {
                match self {
                    $(Self::$variant => Precedence::$precedence,)*
                }
            }

            pub(in crate::sksl) fn to_byte(self, numbering: Numbering) -> u8 {
                match (self, numbering) {
                    $((Self::$variant, Numbering::Tokens) => $token,)*
                    $((Self::$variant, Numbering::Operators) => $operator,)*
                }
            }

            pub(in crate::sksl) fn from_byte(byte: u8, numbering: Numbering) -> Option<Self> {
                match (numbering, byte) {
                    $((Numbering::Tokens, $token) => Some(Self::$variant),)*
                    $((Numbering::Operators, $operator) => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }

        impl Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }
    };
}

operators! {
    /// An operator between two operands. It serializes as it is spelled.
    BinaryOperator {
        Mul "*" Multiplicative, 51, 2;
        Div "/" Multiplicative, 52, 3;
        Rem "%" Multiplicative, 53, 4;
        Add "+" Additive, 49, 0;
        Sub "-" Additive, 50, 1;
        Shl "<<" Shift, 54, 5;
        Shr ">>" Shift, 55, 6;
        Lt "<" Relational, 70, 18;
        Gt ">" Relational, 69, 19;
        Le "<=" Relational, 72, 20;
        Ge ">=" Relational, 71, 21;
        Eq "==" Equality, 67, 16;
        Ne "!=" Equality, 68, 17;
        BitAnd "&" BitAnd, 58, 12;
        BitXor "^" BitXor, 57, 14;
        BitOr "|" BitOr, 56, 13;
        And "&&" And, 62, 8;
        Xor "^^" Xor, 61, 10;
        Or "||" Or, 60, 9;
        Assign "=" Assignment, 66, 15;
        AddAssign "+=" Assignment, 73, 22;
        SubAssign "-=" Assignment, 74, 23;
        MulAssign "*=" Assignment, 75, 24;
        DivAssign "/=" Assignment, 76, 25;
        RemAssign "%=" Assignment, 77, 26;
        ShlAssign "<<=" Assignment, 78, 27;
        ShrAssign ">>=" Assignment, 79, 28;
        BitAndAssign "&=" Assignment, 82, 29;
        BitOrAssign "|=" Assignment, 80, 30;
        BitXorAssign "^=" Assignment, 81, 31;
        Comma "," Sequence, 46, 34;
    }
}

operators! {
    /// An operator before its operand. It serializes as it is spelled.
    PrefixOperator {
        Plus "+" Prefix, 49, 0;
        Minus "-" Prefix, 50, 1;
        Not "!" Prefix, 63, 7;
        BitNot "~" Prefix, 59, 11;
        Increment "++" Prefix, 47, 32;
        Decrement "--" Prefix, 48, 33;
    }
}

operators! {
    /// An operator after its operand. It serializes as it is spelled.
    PostfixOperator {
        Increment "++" Postfix, 47, 32;
        Decrement "--" Postfix, 48, 33;
    }
}

impl BinaryOperator {
    /// Whether this is `=` or a compound assignment such as `+=`.
    pub fn is_assignment(self) -> bool {
        self.precedence() == Precedence::Assignment
    }

    /// `+` for `+=`, and so on. Any other operator is itself.
    pub(in crate::sksl) fn without_assignment(self) -> Self {
        let symbol = self.as_str().strip_suffix('=').filter(|_| self.is_assignment());
        symbol.and_then(Self::from_symbol).unwrap_or(self)
    }

    /// The type of the operand whose value is the result, for the operators that have one.
    pub(in crate::sksl) fn passes_on<T>(self, left: Option<T>, right: Option<T>) -> Option<T> {
        match self {
            BinaryOperator::Assign => left.or(right),
            BinaryOperator::Comma => right,
            _ => None,
        }
    }
}

impl PostfixOperator {
    pub(in crate::sksl) fn as_prefix(self) -> PrefixOperator {
        match self {
            PostfixOperator::Increment => PrefixOperator::Increment,
            PostfixOperator::Decrement => PrefixOperator::Decrement,
        }
    }
}
