//! The functions and variables of Skia's modules.

use super::signature::Signature;
use super::value_type::{Base, Numbers, Scalar, ValueType};
use crate::sksl::ast::RefKind;

use Scalar::{Bool, Float, Half, Int, UInt};
use Slot::{Child, Column, Fixed, Made, One, Out, Row, Same, Transposed};

/// What `child.eval(arguments)` calls, with the child as the last argument.
pub(in crate::sksl) const EVAL: &str = "$eval";

/// The block of a vertex shader's outputs, which source names by its fields alone.
pub(in crate::sksl) const PER_VERTEX: &str = "sk_PerVertex";
pub(in crate::sksl) const PER_VERTEX_FIELDS: [(&str, Numbers); 2] =
    [("sk_Position", Float.vector(4)), ("sk_PointSize", Float.vector(1))];

/// A parameter or a result, in terms of the type that a family of overloads runs through.
#[derive(Clone, Copy)]
enum Slot {
    Same,
    /// The same, as an `out` parameter.
    Out,
    /// One of its components.
    One,
    /// Its shape, with other components.
    Made(Scalar),
    Column,
    Row,
    Transposed,
    Fixed(Scalar, u8),
    Child(&'static str),
}

/// Columns and rows.
type Shapes = &'static [(u8, u8)];

const SINGLE: Shapes = &[(1, 1)];
const ANY_SIZE: Shapes = &[(1, 1), (2, 1), (3, 1), (4, 1)];
const VECTORS: Shapes = &[(2, 1), (3, 1), (4, 1)];
const SQUARES: Shapes = &[(2, 2), (3, 3), (4, 4)];
const MATRICES: Shapes = &[(2, 2), (2, 3), (2, 4), (3, 2), (3, 3), (3, 4), (4, 2), (4, 3), (4, 4)];

const FLOATS: &[Scalar] = &[Float, Half];
const SIGNED: &[Scalar] = &[Float, Half, Int];

/// Names, the scalars and shapes that they run through, the result and the parameters.
type Family = (&'static [&'static str], &'static [Scalar], Shapes, Slot, &'static [Slot]);

/// All that a runtime effect can call. An integer literal fits every overload equally well, and
/// then Skia takes `float`, so that comes first.
#[rustfmt::skip]
const FUNCTIONS: &[Family] = &[
    (&[
        "acos", "acosh", "asin", "asinh", "atan", "atanh", "ceil", "cos", "cosh", "dFdx", "dFdy",
        "degrees", "exp", "exp2", "floor", "fract", "fwidth", "inversesqrt", "log", "log2",
        "normalize", "radians", "round", "roundEven", "saturate", "sin", "sinh", "sqrt", "tan",
        "tanh", "trunc",
    ], FLOATS, ANY_SIZE, Same, &[Same]),
    (&["abs", "sign"], SIGNED, ANY_SIZE, Same, &[Same]),
    (&["atan", "mod", "pow", "reflect", "step"], FLOATS, ANY_SIZE, Same, &[Same, Same]),
    (&["mod"], FLOATS, VECTORS, Same, &[Same, One]),
    (&["step"], FLOATS, VECTORS, Same, &[One, Same]),
    (&["max", "min"], SIGNED, ANY_SIZE, Same, &[Same, Same]),
    (&["max", "min"], SIGNED, VECTORS, Same, &[Same, One]),
    (&["clamp"], &[Float, Half, Int, UInt], ANY_SIZE, Same, &[Same, Same, Same]),
    (&["clamp"], &[Float, Half, Int, UInt], VECTORS, Same, &[Same, One, One]),
    (&["faceforward", "mix", "smoothstep"], FLOATS, ANY_SIZE, Same, &[Same, Same, Same]),
    (&["mix"], FLOATS, VECTORS, Same, &[Same, Same, One]),
    (&["mix"], FLOATS, ANY_SIZE, Same, &[Same, Same, Made(Bool)]),
    (&["smoothstep"], FLOATS, VECTORS, Same, &[One, One, Same]),
    (&["refract"], FLOATS, ANY_SIZE, Same, &[Same, Same, One]),
    (&["modf"], FLOATS, ANY_SIZE, Same, &[Same, Out]),
    (&["isinf", "isnan"], FLOATS, ANY_SIZE, Made(Bool), &[Same]),
    (&["floatBitsToInt"], &[Float], ANY_SIZE, Made(Int), &[Same]),
    (&["floatBitsToUint"], &[Float], ANY_SIZE, Made(UInt), &[Same]),
    (&["intBitsToFloat"], &[Int], ANY_SIZE, Made(Float), &[Same]),
    (&["uintBitsToFloat"], &[UInt], ANY_SIZE, Made(Float), &[Same]),
    (&["packUnorm2x16"], &[UInt], SINGLE, Same, &[Fixed(Float, 2)]),
    (&["unpackUnorm2x16"], &[UInt], SINGLE, Fixed(Float, 2), &[Same]),
    (&["length"], FLOATS, ANY_SIZE, One, &[Same]),
    (&["distance", "dot"], FLOATS, ANY_SIZE, One, &[Same, Same]),
    (&["cross"], FLOATS, &[(3, 1)], Same, &[Same, Same]),
    (&["matrixCompMult"], FLOATS, MATRICES, Same, &[Same, Same]),
    (&["inverse"], FLOATS, SQUARES, Same, &[Same]),
    (&["determinant"], FLOATS, SQUARES, One, &[Same]),
    (&["transpose"], FLOATS, MATRICES, Transposed, &[Same]),
    (&["outerProduct"], FLOATS, MATRICES, Same, &[Column, Row]),
    (&["greaterThan", "greaterThanEqual", "lessThan", "lessThanEqual"],
        SIGNED, VECTORS, Made(Bool), &[Same, Same]),
    (&["equal", "notEqual"], &[Float, Half, Int, Bool], VECTORS, Made(Bool), &[Same, Same]),
    (&["all", "any"], &[Bool], VECTORS, One, &[Same]),
    (&["not"], &[Bool], VECTORS, Same, &[Same]),
    (&["unpremul"], FLOATS, &[(4, 1)], Same, &[Same]),
    (&["fromLinearSrgb", "toLinearSrgb"], &[Half], &[(3, 1)], Same, &[Same]),
    (&[EVAL], &[Half], &[(4, 1)], Same, &[Fixed(Float, 2), Child("shader")]),
    (&[EVAL], &[Half], &[(4, 1)], Same, &[Same, Child("colorFilter")]),
    (&[EVAL], &[Half], &[(4, 1)], Same, &[Same, Same, Child("blender")]),
];

/// Each with its type, and whether a program may assign to it.
const VARIABLES: [(&str, Numbers, bool); 7] = [
    ("sk_FragCoord", Float.vector(4), false),
    ("sk_Clockwise", Bool.vector(1), false),
    ("sk_FragColor", Half.vector(4), true),
    ("sk_LastFragColor", Half.vector(4), true),
    ("sk_SecondaryFragColor", Half.vector(4), true),
    ("sk_VertexID", Int.vector(1), false),
    ("sk_InstanceID", Int.vector(1), false),
];

impl Slot {
    fn fill(self, ty: Numbers) -> ValueType {
        ValueType::from(match self {
            Same | Out => ty,
            One => ty.scalar.vector(1),
            Made(scalar) => ty.of(scalar),
            Column => ty.scalar.vector(ty.rows),
            Row => ty.scalar.vector(ty.columns),
            Transposed => Numbers { columns: ty.rows, rows: ty.columns, ..ty },
            Fixed(scalar, size) => scalar.vector(size),
            Child(name) => return ValueType::of(Base::Opaque(name)),
        })
    }
}

/// The overloads of a built-in function that runtime effects can call; none for any other name.
///
/// ```
/// let overloads = polywire::sksl::builtin_signatures("cross");
/// let results: Vec<_> = overloads.iter().map(|overload| overload.result.to_string()).collect();
/// assert_eq!(results, ["float3", "half3"]);
/// ```
pub fn builtin_signatures(name: &str) -> Vec<Signature> {
    let mut overloads = Vec::new();
    for &(_, scalars, shapes, result, slots) in FUNCTIONS.iter().filter(|row| row.0.contains(&name))
    {
        let usage =
            |slot: &Slot| if matches!(slot, Out) { RefKind::Pointer } else { RefKind::Read };
        for &scalar in scalars {
            for &(columns, rows) in shapes {
                let ty = Numbers { scalar, columns, rows };
                overloads.push(Signature {
                    parameters: slots.iter().map(|slot| slot.fill(ty)).collect(),
                    uses: slots.iter().map(usage).collect(),
                    result: result.fill(ty),
                });
            }
        }
    }
    overloads
}

pub(in crate::sksl) fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    FUNCTIONS.iter().flat_map(|family| family.0).copied()
}

pub(in crate::sksl) fn is_function(name: &str) -> bool {
    FUNCTIONS.iter().any(|family| family.0.contains(&name))
}

/// The type of a built-in variable, and whether it can be assigned to.
pub(in crate::sksl) fn variable(name: &str, in_effect: bool) -> Option<(ValueType, bool)> {
    let known = if in_effect { &VARIABLES[..1] } else { &VARIABLES };
    known.iter().find(|row| row.0 == name).map(|&(_, ty, is_writable)| (ty.into(), is_writable))
}

/// Whether using this built-in depends on which way up the render target is.
pub(in crate::sksl) fn needs_flip(name: &str) -> bool {
    matches!(name, "sk_FragCoord" | "sk_Clockwise" | "dFdy")
}

/// Whether Skia has this function as SkSL, so that a program must bring its own copy.
pub(in crate::sksl) fn needs_copy(name: &str) -> bool {
    matches!(name, "unpremul" | "proj" | "cross_length_2d") || name.starts_with("blend_")
}
