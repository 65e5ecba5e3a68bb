//! serde_json's formatters, behind `Serializer::with_formatter`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use polywire::json::ser::{CharEscape, CompactFormatter, Formatter, PrettyFormatter};
use polywire::{json, preszr};
use serde::Serialize;
use serde_bytes::Bytes;
use serde_json::value::RawValue;

use crate::data_model::shapes;

/// Writes each call in place of JSON.
struct Calls;

macro_rules! calls {
    ($($method:ident($($value:ident: $type:ty)?))*) => {$(
        fn $method<W: Write + ?Sized>(&mut self, out: &mut W $(, $value: $type)?) -> io::Result<()> {
            writeln!(out, "{} {:?}", stringify!($method), ($($value,)?))
        }
    )*};
}

impl Formatter for Calls {
    calls! {
        write_null() write_bool(v: bool) write_f32(v: f32) write_f64(v: f64)
        write_u8(v: u8) write_u16(v: u16) write_u32(v: u32) write_u64(v: u64) write_u128(v: u128)
        write_i8(v: i8) write_i16(v: i16) write_i32(v: i32) write_i64(v: i64) write_i128(v: i128)
        write_number_str(v: &str) write_raw_fragment(v: &str) write_byte_array(v: &[u8])
        begin_string() write_string_fragment(v: &str) end_string()
        begin_array() begin_array_value(first: bool) end_array_value() end_array()
        begin_object() begin_object_key(first: bool) end_object_key()
        begin_object_value() end_object_value() end_object()
    }

    fn write_char_escape<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        escape: CharEscape,
    ) -> io::Result<()> {
        write!(out, "write_char_escape ")
            .and_then(|()| CompactFormatter.write_char_escape(out, escape))
    }
}

fn sample() -> impl Serialize {
    let numbers = (1_u8, 2_u16, 3_u32, 4_u64, 5_u128, 6_i8, -7_i16, 8_i32, 9_i64, 10_i128);
    let keys = (
        BTreeMap::from([(1_u8, 1_u64)]),
        BTreeMap::from([(2_u64, ())]),
        BTreeMap::from([(3_i128, 'x')]),
        BTreeMap::from([(true, "4")]),
    );
    let raw = ["{ \"a\": 1.10 }", "7"].map(|text| RawValue::from_string(text.to_owned()).unwrap());
    let bytes = [Bytes::new(&[0, 255]), Bytes::new(&[])];
    let floats = (0.1_f32, 1e-7_f32, 0.1, -0.0, 1e300, 3.0);
    (numbers, (u128::MAX, i128::MIN), keys, raw, bytes, floats, "é\"\\/\n\u{1}\u{7f}", shapes())
}

fn check<F: Formatter>(formatter: impl Fn() -> F) {
    let mut theirs = serde_json::Serializer::with_formatter(Vec::new(), formatter());
    sample().serialize(&mut theirs).unwrap();
    let theirs = String::from_utf8(theirs.into_inner()).unwrap();
    for pretty in [false, true] {
        let mut ours: json::Serializer<_, F> =
            json::Serializer::with_formatter(Vec::new(), formatter())
                .with_options(json::Options::new().pretty(pretty));
        assert!((1_u8, f64::NAN).serialize(&mut ours).is_err());
        sample().serialize(&mut ours).unwrap();
        assert_eq!(String::from_utf8(ours.into_inner()).unwrap(), theirs);
    }
}

#[test]
fn a_formatter_sees_the_calls_that_serde_json_makes() {
    check(|| Calls);
    check(|| CompactFormatter);
    check(|| PrettyFormatter::with_indent(b"\t"));
}

#[test]
fn preszr_takes_a_formatter_too() {
    let value = (shapes(), [1e21, 0.5, -3.0], "\n");
    let mut compact = preszr::Serializer::with_formatter(Vec::new(), CompactFormatter);
    value.serialize(&mut compact).unwrap();
    assert_eq!(compact.into_inner(), preszr::to_vec(&value).unwrap());

    let formatter = preszr::ser::PrettyFormatter::with_indent(b"\t");
    let mut tabbed = preszr::Serializer::with_formatter(Vec::new(), formatter);
    value.serialize(&mut tabbed).unwrap();
    let expected = preszr::to_string_pretty(&value).unwrap().replace("  ", "\t");
    assert_eq!(String::from_utf8(tabbed.into_inner()).unwrap(), expected);
}

#[test]
fn a_formatter_that_fails_writes_nothing() {
    struct NoNulls;
    impl Formatter for NoNulls {
        fn write_null<W: Write + ?Sized>(&mut self, _: &mut W) -> io::Result<()> {
            Err(io::ErrorKind::InvalidInput.into())
        }
    }
    let mut serializer = json::Serializer::with_formatter(Vec::new(), NoNulls);
    let error = (1, ()).serialize(&mut serializer).unwrap_err();
    assert_eq!(error.io_error_kind(), Some(io::ErrorKind::InvalidInput));
    assert!(serializer.into_inner().is_empty());
}
