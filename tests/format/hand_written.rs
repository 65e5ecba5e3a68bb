//! `Serialize` and `Deserialize` implementations that do what derived ones never do.

use std::fmt;

use polywire::preszr::Shared;
use polywire::{Format, json, kpv2, pkl, preszr, structom};
use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, VariantAccess, Visitor};
use serde::ser::{self, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Copy, Debug)]
enum Habit {
    Fails,
    GoesOnAfterAnError,
    RewordsAnError,
    /// It has no fault, but a format that looks for a string refuses its sequence first.
    WouldRewordAnError,
}

impl Serialize for Habit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let reword = |error: S::Error| ser::Error::custom(format_args!("in a habit: {error}"));
        let mut seq = serializer.serialize_seq(None).map_err(reword)?;
        match self {
            Habit::Fails => return Err(ser::Error::custom("no good")),
            Habit::GoesOnAfterAnError => drop(seq.serialize_element(&Habit::Fails)),
            Habit::RewordsAnError => seq.serialize_element(&Habit::Fails).map_err(reword)?,
            Habit::WouldRewordAnError => {}
        }
        seq.serialize_element(&1)?;
        seq.end()
    }
}

/// The places in which a format writes a value by itself.
#[derive(Serialize)]
enum Place {
    Shared(Shared<Habit>),
    Set(#[serde(with = "polywire::with::set")] Vec<Habit>),
    Key(#[serde(serialize_with = "as_key")] Habit),
}

fn as_key<S: Serializer>(key: &Habit, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map([(key, 1)])
}

#[test]
fn a_chosen_format_writes_and_fails_as_a_direct_call_does() {
    use Habit::*;
    for habit in [Fails, GoesOnAfterAnError, RewordsAnError, WouldRewordAnError] {
        for value in [Place::Shared(Shared::new(habit)), Place::Set(vec![habit]), Place::Key(habit)]
        {
            for (format, direct) in [
                (Format::Json, json::to_vec(&value)),
                (Format::Pkl, pkl::to_vec(&value)),
                (Format::Preszr, preszr::to_vec(&value)),
                (Format::Kpv2, kpv2::to_vec(&value)),
                (Format::Structom, structom::to_vec(&value)),
                (Format::StructomText, structom::text::to_vec(&value)),
            ] {
                let chosen = format.to_vec(&value);
                assert_eq!(format!("{chosen:?}"), format!("{direct:?}"), "{format} {habit:?}");
            }
        }
    }
}

#[test]
fn shared_values_at_the_depth_limit_fit_a_threads_stack() {
    #[derive(Serialize)]
    struct Link {
        next: Option<Shared<Link>>,
    }
    let write = |links| {
        let chain =
            (1..links).fold(Link { next: None }, |next, _| Link { next: Some(Shared::new(next)) });
        Format::Preszr.to_vec(&chain).map(drop).map_err(|error| error.limit())
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    let results = thread.spawn(move || [write(128), write(129)]).unwrap().join().unwrap();
    assert_eq!(results, [Ok(()), Err(Some(polywire::Limit::Depth))]);
}

/// A key that never asks its deserializer.
struct Unread;

impl<'de> Deserialize<'de> for Unread {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Ok(Unread)
    }
}

struct OnlyValue;

impl<'de> Visitor<'de> for OnlyValue {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a struct of one field")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<String, A::Error> {
        let entry = map.next_entry()?.ok_or_else(|| de::Error::missing_field("name"));
        entry.map(|(Unread, value)| value)
    }
}

#[derive(Deserialize)]
struct Named(#[serde(deserialize_with = "only_value")] String);

fn only_value<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    deserializer.deserialize_struct("Named", &["name"], OnlyValue)
}

#[test]
fn a_key_that_is_not_asked_for_does_not_become_the_value() {
    let Named(value) = json::from_value(json::json!({"name": "Ada"})).unwrap();
    assert_eq!(value, "Ada");
}

/// The name of a unit variant, borrowed from the input.
struct LentVariant;

impl<'de> DeserializeSeed<'de> for LentVariant {
    type Value = &'de str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<&'de str, D::Error> {
        deserializer.deserialize_enum("Kind", &["String", "Int"], self)
    }
}

impl<'de> Visitor<'de> for LentVariant {
    type Value = &'de str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a kind")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<&'de str, A::Error> {
        let (name, variant) = access.variant()?;
        variant.unit_variant().map(|()| name)
    }
}

#[test]
fn a_variant_is_lent_though_the_enum_looks_like_a_pkl_union() {
    for format in Format::ALL.iter().filter(|format| **format != Format::Kpv2) {
        let bytes = format.to_vec("Int").unwrap();
        assert_eq!(format.options().from_slice_seed(&bytes, LentVariant).unwrap(), "Int");
    }
}
