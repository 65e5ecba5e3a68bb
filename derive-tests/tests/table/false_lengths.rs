//! A length that a `Serialize` announces is only a hint, as it is to serde_json.

use polywire::{Data, Format, json, structom};
use polywire_derive_tests::{Wire, every_format};
use serde::ser::{SerializeMap, SerializeSeq, SerializeStruct, SerializeTuple};
use serde::{Serialize, Serializer};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Seq,
    Tuple,
    Map,
    Struct,
}

#[derive(Clone, Copy, Debug)]
struct Liar {
    kind: Kind,
    claimed: usize,
    len: usize,
}

impl Serialize for Liar {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut items = 0..self.len;
        match self.kind {
            Kind::Seq => {
                let mut seq = serializer.serialize_seq(Some(self.claimed))?;
                items.try_for_each(|item| seq.serialize_element(&item))?;
                seq.end()
            }
            Kind::Tuple => {
                let mut tuple = serializer.serialize_tuple(self.claimed)?;
                items.try_for_each(|item| tuple.serialize_element(&item))?;
                tuple.end()
            }
            Kind::Map => {
                let mut map = serializer.serialize_map(Some(self.claimed))?;
                items.try_for_each(|item| map.serialize_entry(&item.to_string(), &item))?;
                map.end()
            }
            Kind::Struct => {
                const NAMES: &str = "abcdefghijklmnopqrstuvwxyz";
                let mut fields = serializer.serialize_struct("S", self.claimed)?;
                items.try_for_each(|item| fields.serialize_field(&NAMES[item..=item], &item))?;
                fields.end()
            }
        }
    }
}

/// Lengths on both sides of those at which a header grows.
fn liars() -> impl Iterator<Item = Liar> {
    let kinds = [Kind::Seq, Kind::Tuple, Kind::Map, Kind::Struct].into_iter();
    let all = kinds.flat_map(|kind| {
        let claims = [0, 1, 4, 16, 200, 70_000, usize::MAX].into_iter();
        claims.flat_map(move |claimed| [0, 1, 2, 20, 130].map(|len| Liar { kind, claimed, len }))
    });
    all.filter(|liar| liar.kind != Kind::Struct || liar.len <= 26)
}

fn honest(liar: Liar) -> Liar {
    Liar { claimed: liar.len, ..liar }
}

fn what_was_given_is_written<F: Wire>() {
    for liar in liars() {
        let (value, truth) = ((liar, [liar], "after"), (honest(liar), [honest(liar)], "after"));
        let read: Value = F::convert(&value).unwrap();
        assert_eq!(read, serde_json::to_value(truth).unwrap(), "{liar:?}");
        // KPV2 makes a list of a tuple that claims to be empty.
        if (liar.kind, liar.claimed) != (Kind::Tuple, 0) {
            assert_eq!(F::write(&value).unwrap(), F::write(&truth).unwrap(), "{liar:?}");
        }
    }
}

#[test]
fn json_and_values_get_what_was_given() {
    for liar in liars() {
        let truth = honest(liar);
        assert_eq!(json::to_vec_pretty(&liar).unwrap(), serde_json::to_vec_pretty(&truth).unwrap());
        assert_eq!(Format::Json.to_vec(&liar).unwrap(), serde_json::to_vec(&truth).unwrap());
        assert_eq!(json::to_value(liar).unwrap(), serde_json::to_value(truth).unwrap());
        assert_eq!(Data::from_serialize(&liar).unwrap(), Data::from_serialize(&truth).unwrap());
    }
}

#[test]
fn a_declared_type_gets_what_was_given() {
    #[derive(Serialize)]
    struct Holder {
        lists: [Liar; 2],
        maps: [Liar; 2],
        other: Liar,
    }
    let source = "struct Holder { lists: arr<arr<u8>>, maps: arr<map<str, u8>>, other: any }";
    let declarations = structom::Declarations::parse("holder.stomd", source).unwrap();
    let declared = structom::Declared::new(&declarations, "Holder").unwrap();
    let holder = |other: Liar| {
        let [lists, maps] = [Kind::Seq, Kind::Map].map(|kind| [Liar { kind, ..other }; 2]);
        declared.to_vec(&Holder { lists, maps, other }).unwrap()
    };
    for liar in liars() {
        assert_eq!(holder(liar), holder(honest(liar)), "{liar:?}");
    }
}

every_format!(what_was_given_is_written);
