//! What only one format has, so that a conversion leaves it out or puts something in its place.

mod graph;
mod payload;
pub mod repair;

use polywire::preszr::model::{Content, Date, Document};
use polywire::{Data, Result};

use self::payload::Payloads;
use crate::pointer::Pointer;
use crate::search;
use crate::settings::Settings;

/// A difference between a document and its conversion.
pub struct Loss {
    pub message: String,
    /// Whether something is gone without a trace, which is an error without `--lossy`.
    pub needs_consent: bool,
}

impl Loss {
    /// A value gives way to another that says as much as the input did.
    pub fn stand_in(message: impl Into<String>) -> Loss {
        Loss { message: message.into(), needs_consent: false }
    }

    fn dropped(message: &str) -> Loss {
        Loss { message: message.to_owned(), needs_consent: true }
    }
}

pub fn of_pkl(data: &Data) -> Option<Loss> {
    let is_function = |value: &Data| value.as_str() == Some("<Function>");
    search::find(data, &|value| is_function(value).then(|| format!("a function becomes {value}")))
        .map(Loss::stand_in)
}

/// Each kind of loss once, at its place nearest the start of the part that `at` names.
pub fn of_preszr(bytes: &[u8], settings: &Settings, at: Option<&Pointer>) -> Result<Vec<Loss>> {
    let graph = Document::from_slice_with(bytes, &settings.preszr)?;
    let payloads = Payloads::of(&graph, settings.limits);
    Ok(graph::search(&graph, &payloads, at, |node| loss(&node.content)).losses)
}

fn loss(content: &Content) -> Option<Loss> {
    let is_element = |name: &str| {
        name == "length" || name.parse::<u32>().is_ok_and(|index| index.to_string() == name)
    };
    match content {
        Content::Unsupported(_) => Some(Loss::dropped("a function or the like becomes null")),
        Content::Symbol | Content::RegisteredSymbol(_) => {
            Some(Loss::stand_in("a symbol becomes its name"))
        }
        // As in `JSON.stringify`, and in the messages of preszr's own library.
        Content::Date(Date::Invalid | Date::Null) => {
            Some(Loss::stand_in("an invalid date becomes null"))
        }
        Content::SparseArray(all)
            if !all.by_name.iter().all(|(name, _)| name.as_str().is_some_and(is_element)) =>
        {
            Some(Loss::dropped("an array's named properties are left out"))
        }
        _ if !content.properties()?.by_symbol.is_empty() => {
            Some(Loss::dropped("properties whose key is a symbol are left out"))
        }
        _ => None,
    }
}
