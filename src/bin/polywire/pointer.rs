//! `--at`: reading one part of a document and skipping the rest, which may be cyclic or huge.

use std::fmt;
use std::str::FromStr;

use polywire::Data;
use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};

/// A JSON Pointer (RFC 6901).
#[derive(Clone)]
pub struct Pointer(Vec<String>);

impl Pointer {
    pub fn seed(&self) -> Part<'_> {
        Part(&self.0)
    }

    pub fn steps(&self) -> &[String] {
        &self.0
    }
}

/// Whether a pointer's step is this key, or the way that it is spelled.
pub fn names(step: &str, key: &Data) -> bool {
    match key {
        Data::String(name) => name == step,
        Data::Integer(_) | Data::Bool(_) => step.eq(&key.to_string()),
        _ => false,
    }
}

impl FromStr for Pointer {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut steps = text.split('/').map(|step| step.replace("~1", "/").replace("~0", "~"));
        match steps.next().as_deref() {
            Some("") => Ok(Pointer(steps.collect())),
            _ => Err("a pointer begins with a slash, as in /routes/0"),
        }
    }
}

/// Reads the part that the remaining steps lead to.
pub struct Part<'a>(&'a [String]);

impl<'de> DeserializeSeed<'de> for Part<'_> {
    type Value = Data;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        match self.0 {
            [] => Data::deserialize(deserializer),
            [step, rest @ ..] => deserializer.deserialize_any(Step { step, rest }),
        }
    }
}

struct Step<'a> {
    step: &'a str,
    rest: &'a [String],
}

impl Step<'_> {
    fn missing<E: de::Error>(&self) -> E {
        E::custom(format_args!("--at finds no {:?}", self.step))
    }
}

impl<'de> Visitor<'de> for Step<'_> {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a map or a sequence in which --at can find {:?}", self.step)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Data, A::Error> {
        let index = self
            .step
            .parse::<usize>()
            .ok()
            .filter(|index| index.to_string() == self.step)
            .ok_or_else(|| self.missing())?;
        for _ in 0..index {
            items.next_element::<IgnoredAny>()?.ok_or_else(|| self.missing())?;
        }
        let found = items.next_element_seed(Part(self.rest))?.ok_or_else(|| self.missing())?;
        while items.next_element::<IgnoredAny>()?.is_some() {}
        Ok(found)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Data, A::Error> {
        let (mut by_name, mut by_spelling) = (None, None);
        while let Some(key) = entries.next_key::<Data>()? {
            if names(self.step, &key) {
                let found = if key.as_str().is_some() { &mut by_name } else { &mut by_spelling };
                *found = Some(entries.next_value_seed(Part(self.rest))?);
            } else {
                entries.next_value::<IgnoredAny>()?;
            }
        }
        by_name.or(by_spelling).ok_or_else(|| self.missing())
    }
}
