//! Map keys that a conversion would merge.

use std::collections::HashMap;

use polywire::data::DataMap;
use polywire::error::{Path, Segment};
use polywire::{Data, json};

/// The first key that the input gives twice, of which only the last value is kept.
pub fn repeated(data: &Data) -> Option<String> {
    find(data, &|map| map.repeated_key().map(|key| format!("the key {key} is repeated")))
}

/// The first two keys that differ, but that JSON would spell alike.
pub fn clash_in_json(data: &Data) -> Option<String> {
    find(data, &|map| {
        if map.keys().all(|key| key.as_str().is_some()) {
            return None;
        }
        let mut spellings = HashMap::new();
        map.keys().find_map(|key| {
            let spelling = json::to_string(key).ok()?;
            let quoted =
                if spelling.starts_with('"') { spelling } else { format!("\"{spelling}\"") };
            spellings
                .insert(quoted, key)
                .map(|earlier| format!("JSON cannot keep the keys {earlier} and {key} apart"))
        })
    })
}

fn find(data: &Data, fault: &dyn Fn(&DataMap) -> Option<String>) -> Option<String> {
    let (message, steps) = search(data, fault)?;
    let path: Path = steps.into_iter().rev().collect();
    Some(if path.is_empty() { message } else { format!("{message} at {path}") })
}

/// The fault, and the steps from it up to `data`.
fn search(
    data: &Data,
    fault: &dyn Fn(&DataMap) -> Option<String>,
) -> Option<(String, Vec<Segment>)> {
    let (step, (message, mut steps)) = match data {
        Data::Map(map) => {
            if let Some(message) = fault(map) {
                return Some((message, Vec::new()));
            }
            let (key, found) = map.iter().find_map(|(key, value)| {
                Some((key, search(key, fault).or_else(|| search(value, fault))?))
            })?;
            (
                key.as_str().map_or_else(
                    || Segment::Key(key.to_string()),
                    |name| Segment::Name(name.to_owned()),
                ),
                found,
            )
        }
        _ => data
            .as_seq()?
            .iter()
            .enumerate()
            .find_map(|(index, item)| Some((Segment::Index(index), search(item, fault)?)))?,
    };
    steps.push(step);
    Some((message, steps))
}
