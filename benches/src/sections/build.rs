//! What a user pays at every build: `examples/user.rs`, compiled for one library after another.

use std::path::Path;
use std::process::Command;

use crate::table::{self, ratio};

/// The values of the example's `subject`. The first is the base of every ratio.
const SUBJECTS: &[&str] = &[
    "serde_json",
    "rmp-serde",
    "json",
    #[cfg(feature = "pkl")]
    "pkl",
    #[cfg(feature = "structom")]
    "structom",
    #[cfg(feature = "notation")]
    "notation",
    #[cfg(feature = "preszr")]
    "preszr",
    #[cfg(feature = "kpv2")]
    "kpv2",
    "Format",
];

const ROUNDS: usize = 3;

struct Cost {
    cpu_seconds: f64,
    bytes: u64,
}

/// The CPU time of all the child processes that have ended.
fn cpu_seconds() -> f64 {
    let stat = std::fs::read_to_string("/proc/self/stat").expect("Linux has this file");
    // Its 16th and 17th fields, in hundredths of a second. The second is a name, which may hold spaces.
    let fields = stat.rsplit(") ").next().into_iter().flat_map(|rest| rest.split(' '));
    fields.skip(13).take(2).map(|ticks| ticks.parse::<f64>().expect("a number") / 100.0).sum()
}

/// Builds the example in release, stripped. Only it is compiled, since only its flags differ.
fn build(subject: &str, output: &Path) -> Cost {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR"));
    cargo.args(["rustc", "--quiet", "--release", "--example", "user", "--", "-Cstrip=symbols"]);
    // Each output is new, so cargo takes no earlier build for this one.
    cargo
        .arg(format!("--emit=link={}", output.display()))
        .arg(format!("--cfg=subject={subject:?}"));
    let before = cpu_seconds();
    assert!(
        cargo.status().expect("cargo runs").success(),
        "the example does not build for {subject}"
    );
    let cpu_seconds = cpu_seconds() - before;
    Cost { cpu_seconds, bytes: output.metadata().expect("the example was built").len() }
}

pub fn run() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    // Dependencies that are not built yet would count against the first subject.
    build(SUBJECTS[0], &folder.path().join("dependencies"));
    let mut costs: Vec<Vec<Cost>> = SUBJECTS.iter().map(|_| Vec::new()).collect();
    for round in 0..ROUNDS {
        for (subject, costs) in SUBJECTS.iter().zip(&mut costs) {
            costs.push(build(subject, &folder.path().join(format!("{subject}-{round}"))));
        }
    }
    costs
        .iter_mut()
        .for_each(|costs| costs.sort_by(|a, b| a.cpu_seconds.total_cmp(&b.cpu_seconds)));
    let base = &costs[0][ROUNDS / 2];
    let row = |(subject, costs): (&&str, &Vec<Cost>)| {
        let Cost { cpu_seconds, bytes } = costs[ROUNDS / 2];
        vec![
            (*subject).to_owned(),
            ratio(cpu_seconds / base.cpu_seconds),
            ratio(bytes as f64 / base.bytes as f64),
        ]
    };
    table::print(
        &format!(
            "Building 30 derived types: as a ratio to serde_json's {:.1} s and {} KB",
            base.cpu_seconds,
            base.bytes / 1000
        ),
        &["", "rebuild, CPU time", "stripped binary"],
        &SUBJECTS.iter().zip(&costs).skip(1).map(row).collect::<Vec<_>>(),
    );
}
