//! Reading one field of an open KPV2 package through a cursor.

use polywire::kpv2::model::Package;
use polywire::kpv2::{self, Options, Profile};

use crate::allocations::measure;
use crate::table;
use crate::timing::{Job, race};
use crate::workloads::records::{self, Message};

const RECORDS: usize = 10_000;

fn row(name: &str, profile: Profile, messages: &Vec<Message>) -> Vec<String> {
    let bytes = Options::new().profile(profile).to_vec(messages).expect("writing succeeds");
    let package = Package::open(&bytes).expect("the package is valid");
    let read_field = || -> polywire::Result<String> {
        package.root().index(RECORDS - 1)?.field("path")?.deserialize_into()
    };
    // A new thread has no scratch space left from earlier calls to hide its needs.
    let (path, usage) = std::thread::scope(|scope| scope.spawn(|| measure(read_field)).join())
        .expect("reading succeeds");
    let path = path.expect("the field is there");
    assert_eq!(path, messages[RECORDS - 1].path);
    let beyond_result = usage.allocations - measure(|| path.clone()).1.allocations;
    let times = race(&mut [
        Job::new(|| kpv2::from_slice::<Vec<Message>>(&bytes)),
        Job::new(|| Package::open(&bytes)),
        Job::new(read_field),
    ]);
    vec![
        name.to_owned(),
        beyond_result.to_string(),
        format!("{:.3}", times[1] / times[0]),
        format!("{:.3}", times[2] / times[0]),
    ]
}

pub fn run() {
    let messages = records::messages(RECORDS as u64).collect();
    table::print(
        "One field of the 10,000th record of a KPV2 package; times as a ratio to reading it all",
        &["", "allocations beyond the result", "opening", "reading the field"],
        &[row("kpv2", Profile::K, &messages), row("kpv2-compact", Profile::Compact, &messages)],
    );
}
