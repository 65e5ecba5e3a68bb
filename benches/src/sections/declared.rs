//! Declared structom binary on flat log records.

use fastrand::Rng;
use polywire::structom::{Declarations, Declared};
use serde::{Deserialize, Serialize};

use crate::subjects::{SerdeJson, Subject};
use crate::table::{self, ratio};
use crate::timing::{Job, race};

const RECORDS: u64 = 10_000;

const DECLARATIONS: &str = "
    struct Log { records: arr<Record> }
    struct Record {
        at: u64, client: str, method: enum { Get, Post, Delete }, path: str, status: u16,
        bytes: vuint, elapsed_ms: f32, cached: bool, user?: str,
    }";

#[derive(PartialEq, Serialize, Deserialize)]
struct Log {
    records: Vec<Record>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Record {
    at: u64,
    client: String,
    method: Method,
    path: String,
    status: u16,
    bytes: u64,
    elapsed_ms: f32,
    cached: bool,
    user: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Method {
    Get,
    Post,
    Delete,
}

fn record(rng: &mut Rng, index: u64) -> Record {
    Record {
        at: 1_800_000_000_000 + index * 37,
        client: format!("10.{}.{}.{}", rng.u8(..), rng.u8(..), rng.u8(..)),
        method: [Method::Get, Method::Get, Method::Post, Method::Delete][rng.usize(..4)],
        path: format!("/api/v2/orders/{}/items", rng.u32(..1_000_000)),
        status: [200, 200, 404, 503][rng.usize(..4)],
        bytes: rng.u64(..200_000),
        elapsed_ms: f32::from(rng.u16(..)) / 100.0,
        cached: rng.bool(),
        user: rng.bool().then(|| format!("user-{}", rng.u16(..))),
    }
}

pub fn run() {
    let rng = &mut Rng::with_seed(4);
    let log = Log { records: (0..RECORDS).map(|index| record(rng, index)).collect() };
    let declarations = Declarations::parse("log.stomd", DECLARATIONS).expect("they are valid");
    let declared = Declared::new(&declarations, "Log").expect("it is declared");

    let write = || declared.to_vec(&log).expect("the records fit their declaration");
    let (ours, json) = (write(), SerdeJson::write(&log));
    let read = || declared.from_slice::<Log>(&ours).expect("we wrote it");
    assert!(read() == log && SerdeJson::read::<Log>(&json) == log, "another value came back");

    let times = race(&mut [
        Job::new(write),
        Job::new(|| SerdeJson::write(&log)),
        Job::new(read),
        Job::new(|| SerdeJson::read::<Log>(&json)),
    ]);
    let row = vec![
        "structom, declared".to_owned(),
        ratio(times[0] / times[1]),
        ratio(times[2] / times[3]),
        ratio(ours.len() as f64 / json.len() as f64),
    ];
    table::print(
        &format!("{RECORDS} flat log records: as a ratio to serde_json"),
        &["", "write", "read", "size"],
        &[row],
    );
}
