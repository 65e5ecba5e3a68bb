//! Fields called `_0`, `_1`, ..., which stand for a tuple. The model tells so by their names alone.

use super::value::known;
use super::{Field, Value};
use crate::structom::declarations::Record;
use crate::structom::declared::layout;

/// Stands in for a position that is left out.
pub(super) static ABSENT: Value = Value::Null { somes: 0 };

/// The fields that are called `_0`, `_1`, ..., in that order, if all are. An absent one is `None`.
pub(super) fn in_position(fields: &[Field]) -> Option<Vec<Option<(&str, &Value)>>> {
    let mut placed = Vec::new();
    for field in fields {
        if let Field::Known(name, _) | Field::Absent(name) = field {
            placed.push((layout::position_of(name)?, known(field)));
        }
    }
    placed.sort_by_key(|&(position, _)| position);
    let is_whole =
        !placed.is_empty() && placed.iter().map(|&(position, _)| position).eq(0..placed.len());
    is_whole.then(|| placed.into_iter().map(|(_, field)| field).collect())
}

/// Their values.
pub(super) fn by_position(fields: &[Field]) -> Option<Vec<&Value>> {
    Some(
        in_position(fields)?
            .iter()
            .map(|field| field.map_or(&ABSENT, |(_, value)| value))
            .collect(),
    )
}

/// Lists the absent fields that [`by_position`] needs to tell whether `record` is a tuple.
pub(in crate::structom) fn add_absent(fields: &mut Vec<Field>, record: &Record) {
    if layout::is_tuple(record) {
        let mut is_present = vec![false; record.fields.len()];
        for (name, _) in fields.iter().filter_map(known) {
            if let Some((position, _)) = record.fields.by_name(name, 0) {
                is_present[position] = true;
            }
        }
        let absent = record.fields.iter().zip(is_present).filter(|(_, is_present)| !is_present);
        fields.extend(absent.map(|(field, _)| Field::Absent(field.name.to_string())));
    } else if let Some(len) = by_position(fields).map(|items| items.len()) {
        let mut names = record.fields.iter().map(|field| &*field.name);
        let other = names.find(|name| layout::position_of(name).is_none_or(|at| at > len));
        fields.extend(other.map(|name| Field::Absent(name.to_owned())));
    }
}
