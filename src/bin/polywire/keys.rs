//! Map keys that a conversion would merge or change.

use std::collections::HashMap;

use polywire::data::DataMap;
use polywire::{Data, Format, Limits, Result, json, structom};
use serde::de;

use crate::losses::Loss;
use crate::search;

/// The first key that the input gives twice, or two that differ only in the input's format.
pub fn repeated(data: &Data, format: Format) -> Option<Loss> {
    let message = find(data, &|map| {
        let key = map.repeated_key()?;
        Some(format!("only the last value of the repeated key {key} is kept"))
    })?;
    // Every JSON parser must accept a repeated key, and this is what they take it to mean.
    Some(Loss { message, needs_consent: format != Format::Json })
}

/// The first two keys that differ, but that JSON would spell alike.
pub fn clash_in_json(data: &Data) -> Option<String> {
    find(data, &|map| {
        if map.keys().all(|key| key.as_str().is_some()) {
            return None;
        }
        let mut spellings = HashMap::new();
        map.keys().filter(|key| !is_container(key)).find_map(|key| {
            let spelling = json::to_string(key).ok()?;
            let quoted =
                if spelling.starts_with('"') { spelling } else { format!("\"{spelling}\"") };
            spellings
                .insert(quoted, key)
                .map(|earlier| format!("JSON cannot keep the keys {earlier} and {key} apart"))
        })
    })
}

/// Turns keys that are containers into their notation, which is how structom itself holds them.
pub fn spell_in_notation(data: &mut Data, limits: Limits) -> Result<Option<Loss>> {
    let warning = find(data, &|map| {
        map.keys()
            .find(|key| is_container(key))
            .map(|key| format!("the key {key} becomes a string"))
    });
    if warning.is_some() {
        *data = spell(std::mem::take(data), &structom::text::Options::new().limits(limits))?;
    }
    Ok(warning.map(Loss::stand_in))
}

fn is_container(key: &Data) -> bool {
    matches!(key, Data::Seq(_) | Data::Map(_))
}

fn spell(data: Data, notation: &structom::text::Options) -> Result<Data> {
    match data {
        Data::Seq(items) => items
            .into_iter()
            .map(|item| spell(item, notation))
            .collect::<Result<_>>()
            .map(Data::Seq),
        Data::Map(map) => {
            let mut spelled = DataMap::new();
            for (key, value) in map {
                let key = if is_container(&key) { notation.to_string(&key)?.into() } else { key };
                if spelled.insert(key.clone(), spell(value, notation)?).is_some() {
                    return Err(de::Error::custom(format_args!(
                        "JSON would spell two keys as {key}"
                    )));
                }
            }
            Ok(Data::Map(spelled))
        }
        scalar => Ok(scalar),
    }
}

fn find(data: &Data, fault: &dyn Fn(&DataMap) -> Option<String>) -> Option<String> {
    search::find(data, &|data| if let Data::Map(map) = data { fault(map) } else { None })
}
