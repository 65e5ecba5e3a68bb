//! A thread keeps the patterns of small packages. No result may depend on what it has met before.

use polywire::{Data, kpv2};
use serde_json::{Value, json};

use crate::support::package;

fn on_a_new_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| scope.spawn(work).join().unwrap())
}

/// More shapes than are kept, many of which differ in one label, one kind or one label set.
fn look_alikes() -> Vec<Value> {
    let leaves = [
        json!(1),
        json!(-7),
        json!(0.5),
        json!("a"),
        json!("b"),
        json!(null),
        json!([]),
        json!({}),
    ];
    let around = |leaf: &Value| {
        [
            json!({"a": leaf}),
            json!({"b": leaf}),
            json!({"a": leaf, "b": 1}),
            json!({"b": 1, "a": leaf}),
            json!({"ab": leaf}),
            json!({"k".repeat(200): leaf}),
            json!([{"a": leaf, "b": 1}, {"a": leaf}]),
            json!([{"a": leaf, "b": 1}, {"b": 1}]),
            json!([{"a": leaf}, {"b": 1}]),
        ]
    };
    leaves.iter().flat_map(around).collect()
}

#[test]
fn a_value_is_written_and_read_as_on_a_new_thread() {
    let values = look_alikes();
    let fresh = |value| on_a_new_thread(|| kpv2::to_vec(value).unwrap());
    let packages = Vec::from_iter(values.iter().map(fresh));
    let mut seed = 1_usize;
    for _ in 0..3000 {
        seed = (seed * 75 + 74) % 65537;
        let at = seed % values.len();
        assert_eq!(kpv2::to_vec(&values[at]).unwrap(), packages[at], "{}", values[at]);
        assert_eq!(kpv2::from_slice::<Value>(&packages[at]).unwrap(), values[at]);
    }
}

#[test]
fn a_damaged_package_fares_as_on_a_new_thread() {
    let whole = package("options");
    let read = |bytes: &[u8]| {
        format!("{:?}", kpv2::from_slice::<Data>(bytes).map_err(|error| error.to_string()))
    };
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 1;
        for damaged in [&flipped[..], &whole[..at]] {
            kpv2::from_slice::<Data>(&whole).unwrap();
            assert_eq!(read(damaged), on_a_new_thread(|| read(damaged)), "at {at}");
        }
    }
}
