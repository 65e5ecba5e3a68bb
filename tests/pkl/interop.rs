//! pklrust, another implementation, decodes what we write.

use pklrust::{ObjectMember, PklValue, decode_pkl_binary, from_pkl_value};
use polywire::pkl;
use serde::{Deserialize, Serialize};

use crate::golden::sample;
use crate::types::native;

fn properties(value: &impl Serialize) -> Vec<PklValue> {
    let decoded = decode_pkl_binary(&pkl::to_vec(value).unwrap()).unwrap();
    let PklValue::Object { members, .. } = decoded else { panic!("not an object: {decoded:?}") };
    let value_of = |member| match member {
        ObjectMember::Property { value, .. } => value,
        other => panic!("not a property: {other:?}"),
    };
    members.into_iter().map(value_of).collect()
}

#[test]
fn pklrust_reads_our_structs_into_its_own() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Route {
        path: String,
        weight: f64,
        offsets: Vec<i64>,
        headers: std::collections::BTreeMap<String, bool>,
        fallback: Option<Box<Route>>,
    }
    let route = |fallback| Route {
        path: "/größe".repeat(9),
        weight: 0.25,
        offsets: (0..63).flat_map(|bits| [1 << bits, -1 << bits]).collect(),
        headers: [("gzip".into(), true)].into(),
        fallback,
    };
    let route = route(Some(Box::new(route(None))));
    let decoded = decode_pkl_binary(&pkl::to_vec(&route).unwrap()).unwrap();
    assert_eq!(from_pkl_value::<Route>(&decoded).unwrap(), route);
}

#[test]
fn pklrust_sees_pkls_own_types() {
    use PklValue::{DataSize, Duration, IntSeq, Pair, Regex};
    let [Duration(grace), DataSize(limit), Pair(_, port), IntSeq(range), Regex(filter), _] =
        &properties(&native())[..]
    else {
        panic!("other types")
    };
    assert_eq!((grace.value, limit.value, port.as_i64()), (1.5, 2048.0, Some(5672)));
    assert_eq!((range.start, range.end, range.step), (0, 11, 5));
    assert_eq!(filter.pattern, r"^a\d");
}

#[test]
fn pklrust_sees_the_digits_of_a_big_integer_and_not_a_wrapped_one() {
    let big = &properties(&sample())[0];
    assert_eq!(big.as_properties().unwrap()["digits"].as_str(), Some("18446744073709551615"));
}
