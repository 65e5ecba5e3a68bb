//! Finding a value in `Data`, with the path to it.

use polywire::Data;
use polywire::error::{Path, Segment};

type Fault<'f> = dyn Fn(&Data) -> Option<String> + 'f;

/// The first message that `fault` gives for a value or a key, with its place.
pub fn find(data: &Data, fault: &Fault<'_>) -> Option<String> {
    search(data, fault).map(|(message, steps)| placed(&message, steps))
}

/// `steps` lead from the place up to the root.
pub fn placed(message: &str, steps: Vec<Segment>) -> String {
    let path: Path = steps.into_iter().rev().collect();
    if path.is_empty() { message.to_owned() } else { format!("{message} at {path}") }
}

fn search(data: &Data, fault: &Fault<'_>) -> Option<(String, Vec<Segment>)> {
    if let Some(message) = fault(data) {
        return Some((message, Vec::new()));
    }
    let (step, (message, mut steps)) = match data {
        Data::Map(map) => {
            let (key, found) = map.iter().find_map(|(key, value)| {
                Some((key, search(key, fault).or_else(|| search(value, fault))?))
            })?;
            let step = match key.as_str() {
                Some(name) => Segment::Name(name.to_owned()),
                None => Segment::Key(key.to_string()),
            };
            (step, found)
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
