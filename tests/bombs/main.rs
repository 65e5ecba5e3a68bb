//! Small documents that stand for huge ones, through every way in, with 256 MiB to allocate.
//!
//! An allocation past the cap ends the process, and so fails the tests.

#![cfg(all(feature = "config", feature = "tokio"))]

mod documents;
mod entry_points;
mod hidden_in_kpv2;
mod hidden_in_preszr;
#[cfg(feature = "sksl")]
mod sksl_files;
mod types;

use std::alloc::System;
use std::sync::{Mutex, MutexGuard, PoisonError};

use cap::Cap;
use polywire::{Data, Format, Limit, Limits, kpv2, pkl, preszr, structom};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use documents::{Bomb, bombs, false_counts, under_the_default_limit};
use entry_points::read_every_way;
use types::{Buffered, Heavy, HeavyMaps, HeavySeqs};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, 256 << 20);

/// The cap is on the whole process, so tests that come near it take turns.
fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

#[track_caller]
fn check_refused_as_untrusted<T: DeserializeOwned>(format: Format, bytes: &[u8]) {
    check_refused_under::<T>(Limits::untrusted(), format, bytes);
}

/// The limit bounds data, and a `BTreeMap` of 1 KiB values takes 350 times that in memory.
#[track_caller]
fn check_refused_under_a_low_limit<T: DeserializeOwned>(format: Format, bytes: &[u8]) {
    check_refused_under::<T>(Limits::untrusted().max_expansion(256 << 10), format, bytes);
}

#[track_caller]
fn check_refused_under<T: DeserializeOwned>(limits: Limits, format: Format, bytes: &[u8]) {
    let error = format.options().limits(limits).from_slice::<T>(bytes).map(drop).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion), "{format}: {error}");
}

/// Passes a document on and keeps none of it.
struct Transcoded;

impl<'de> Deserialize<'de> for Transcoded {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut sink = serde_json::Serializer::new(std::io::sink());
        let written = serde_transcode::transcode(deserializer, &mut sink);
        written.map(|()| Transcoded).map_err(serde::de::Error::custom)
    }
}

fn check_refused<T: DeserializeOwned>() {
    let _alone = alone();
    for bomb in bombs() {
        for (way, read) in read_every_way::<T>(&bomb) {
            let error = read.expect_err(&format!("{} through {way}", bomb.name));
            assert_eq!(error.limit(), Some(Limit::Expansion), "{}, {way}: {error}", bomb.name);
        }
    }
}

#[test]
fn a_bomb_is_refused_as_a_value() {
    check_refused::<Value>();
}

#[test]
fn a_bomb_is_refused_as_data() {
    check_refused::<Data>();
}

#[test]
fn a_bomb_is_refused_in_serdes_buffer_and_where_nothing_is_kept() {
    let _alone = alone();
    for Bomb { name, format, bytes } in bombs() {
        let buffered = format.from_slice::<Buffered>(&bytes).map(drop);
        for read in [buffered, format.from_slice::<Transcoded>(&bytes).map(drop)] {
            assert_eq!(read.expect_err(name).limit(), Some(Limit::Expansion), "{name}");
        }
    }
}

#[test]
fn an_untrusted_document_costs_in_proportion_to_its_size() {
    let _alone = alone();
    for Bomb { format, bytes, .. } in under_the_default_limit().into_iter().chain(bombs()) {
        check_refused_as_untrusted::<Value>(format, &bytes);
        check_refused_as_untrusted::<Data>(format, &bytes);
        check_refused_as_untrusted::<Buffered>(format, &bytes);
    }
}

#[test]
fn an_untrusted_bomb_is_refused_as_a_large_type() {
    let _alone = alone();
    let bombs = bombs();
    let check = |name, check: fn(Format, &[u8])| {
        let bomb = bombs.iter().find(|bomb| bomb.name == name).unwrap();
        check(bomb.format, &bomb.bytes);
    };
    for name in ["shared arrays", "shared lists"] {
        check(name, check_refused_as_untrusted::<HeavySeqs>);
    }
    check("shared objects", check_refused_as_untrusted::<HeavyMaps>);
    check("shared products", check_refused_under_a_low_limit::<HeavyMaps>);
    check("more and shorter ranges", check_refused_as_untrusted::<Vec<Vec<Heavy<u32>>>>);
}

#[test]
fn a_false_count_sizes_no_allocation() {
    for claim in false_counts() {
        let reads = [read_every_way::<Value>(&claim), read_every_way::<Data>(&claim)];
        for (way, read) in reads.into_iter().flatten() {
            assert!(read.is_err(), "{} through {way}", claim.name);
        }
    }
}

#[test]
fn looking_at_a_bomb_does_not_expand_it() {
    for Bomb { name, format, bytes } in bombs() {
        assert_eq!(Format::detect(&bytes).certain(), Some(format), "{name}");
        let (outline, copy) = match format {
            Format::Pkl => (
                pkl::inspect(&bytes, &Default::default()),
                pkl::model::Document::from_slice(&bytes).unwrap().to_vec(),
            ),
            Format::Preszr => (
                preszr::inspect(&bytes, &Default::default()),
                preszr::model::Document::from_slice(&bytes).unwrap().to_vec(),
            ),
            _ => (
                kpv2::inspect(&bytes, &Default::default()),
                kpv2::model::Document::from_slice(&bytes).unwrap().to_vec(),
            ),
        };
        assert!(outline.error.is_none(), "{name}: {:?}", outline.error);
        assert!(copy.unwrap() == bytes, "{name}");
    }
}

#[test]
fn an_endless_reader_is_stopped_at_the_size_limit() {
    let limits = Limits::new().max_document_size(1 << 20);
    let longest = structom::to_vec(&"a".repeat(1 << 21)).unwrap();
    for (format, start) in [
        (Format::Json, &b"\""[..]),
        (Format::Preszr, b"\""),
        (Format::StructomText, b"\""),
        (Format::Pkl, b"\xdb\xff\xff\xff\xff"),
        (Format::Kpv2, b"KPV2\x01\x00\x01\xff\xff\xff\x7f"),
        (Format::Structom, &longest[..16]),
    ] {
        let endless = || std::io::Read::chain(start, std::io::repeat(b'a'));
        let options = format.options().limits(limits);
        for read in [options.from_reader(endless()), options.documents(endless()).next().unwrap()] {
            let error = read.map(|Transcoded| ()).unwrap_err();
            assert_eq!(error.limit(), Some(Limit::DocumentSize), "{format}: {error}");
        }
    }
}
