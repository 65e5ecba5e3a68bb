//! The tree as other serde formats see it.

use polywire::sksl::{self, BinaryOperator, Case, Expression, File, Float, Modifiers, Statement};
use serde_json::{from_str, json, to_string, to_value};

use crate::support::{assert_survives_serde, decoded, int, main_of};

const AWKWARD_BITS: [u32; 11] = [
    0x8000_0000,
    0x7f80_0000,
    0xff80_0000,
    0x7fc0_0000,
    0xffc0_0000,
    0x7f80_0001,
    0x0000_0001,
    0x7f7f_ffff,
    0x4c00_0004,
    0x5f00_0000,
    // Its shortest digits, read as an f64 and then narrowed, give its neighbour.
    0x15ae_43fd,
];

#[test]
fn json_reads_well() {
    let json = to_value(decoded("structs")).unwrap();
    let tint =
        json["symbols"]["owned"].as_array().unwrap().iter().find_map(|it| it.get("variable"));
    assert_eq!(
        tint.unwrap()["modifiers"],
        json!({"layout": {"flags": "COLOR"}, "flags": "UNIFORM"})
    );
    assert_eq!(to_value(Modifiers::default()).unwrap(), json!({}));

    let left = Expression::read("p").swizzle("yx".parse().unwrap());
    let product = Expression::binary(left, BinaryOperator::Mul, Expression::float("half", 0.1));
    assert_eq!(
        from_str::<serde_json::Value>(&to_string(&product).unwrap()).unwrap(),
        json!({"binary": {
            "left": {"swizzle": {
                "base": {"variable": {"variable": {"builtin": "p"}, "ref_kind": "read"}},
                "components": "yx",
            }},
            "op": "*",
            "right": {"float": {"type": {"builtin": "half"}, "value": 0.1}},
        }})
    );
}

#[test]
fn every_bit_of_a_float_survives() {
    let literal = |bits| Expression::float("float", f32::from_bits(bits)).into();
    let bytes = sksl::to_vec(&main_of(AWKWARD_BITS.map(literal))).unwrap();
    assert_survives_serde("awkward floats", &bytes);
}

#[test]
fn floats_survive_a_parser_that_is_a_little_off() {
    for bits in AWKWARD_BITS.into_iter().chain((0..u32::MAX).step_by(100_003)) {
        let float = Float(f32::from_bits(bits));
        let text = to_string(&float).unwrap();
        assert_eq!(from_str::<Float>(&text).unwrap(), float, "{text}");
        if let Ok(wide) = text.parse::<f64>() {
            for off in [wide.next_up().next_up(), wide.next_down().next_down()] {
                assert_eq!(off as f32, float.0, "{text}");
            }
        }
    }
}

#[test]
fn floats_that_json_lacks_are_strings() {
    let texts =
        AWKWARD_BITS[..5].iter().map(|&bits| to_value(Float(f32::from_bits(bits))).unwrap());
    assert_eq!(texts.collect::<Vec<_>>(), ["-0.0", "inf", "-inf", "NaN", "NaN(0xffc00000)"]);
    assert_eq!(from_str::<Float>("2").unwrap(), Float(2.0));
    for text in ["1e39", "\"NaN(0x1)\"", "\"one\"", "null"] {
        assert!(from_str::<Float>(text).is_err(), "{text}");
    }
}

#[test]
fn a_tree_of_thirty_levels_fits_the_default_limits_of_every_format() {
    let calls = (2..30).fold(int(0), |inner, _| Expression::call("int", "abs", [inner]));
    // No node takes more serde levels than a switch.
    let switches = (2..30)
        .fold(int(0).into(), |body, _| Statement::switch(int(0), [Case { value: None, body }]));
    assert_survives_serde("deep", &sksl::to_vec(&main_of([calls.into(), switches])).unwrap());
}

#[test]
fn a_misspelt_field_or_unknown_version_is_an_error() {
    assert!(from_str::<Modifiers>(r#"{"flag": "CONST"}"#).is_err());
    assert!(from_str::<Statement>(r#"{"for": {"tset": {"bool": true}, "body": "nop"}}"#).is_err());
    let json = to_string(&File::default()).unwrap().replace(":8", ":9");
    assert!(from_str::<File>(&json).unwrap_err().to_string().contains("binary version 9"));
}
