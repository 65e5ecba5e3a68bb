//! polywire's time and memory, as ratios to its peers within one run.
//!
//! ```text
//! cargo run --release -p polywire-benches [-- SECTION...]
//! cargo run --release -p polywire-benches -- loop FORMAT WORKLOAD write|read COUNT
//! ```
//!
//! With no section named, all run. `loop` repeats one operation, for a profiler. The corpora come
//! from the folder that `POLYWIRE_CORPUS` names, and are generated without it.

mod allocations;
mod sections;
mod subjects;
mod table;
mod timing;
mod workloads;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let ["loop", format, workload, operation, count] = arguments[..]
        && let Ok(count) = count.parse()
        && sections::speed::repeat(format, workload, operation, count)
    {
        return ExitCode::SUCCESS;
    }
    let names: Vec<&str> = sections::ALL.iter().map(|(name, _)| *name).collect();
    if !arguments.iter().all(|argument| names.contains(argument)) {
        eprintln!("usage: [{}]... | loop FORMAT WORKLOAD write|read COUNT", names.join("|"));
        return ExitCode::from(2);
    }
    match workloads::corpus_folder() {
        Some(folder) => println!("Corpora: {}", folder.display()),
        None => println!("Corpora: generated, since POLYWIRE_CORPUS is not set"),
    }
    for (name, run) in sections::ALL {
        if arguments.is_empty() || arguments.contains(name) {
            run();
        }
    }
    ExitCode::SUCCESS
}
