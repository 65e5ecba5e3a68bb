//! The memory of long streams.

use std::io::{self, BufReader, BufWriter};

use crate::allocations::measure;
use crate::subjects::{self, EachFormat, Ours};
use crate::table;
use crate::workloads::records::{self, Message};

struct Streams(Vec<Vec<String>>);

/// The peak heap of a writer and a reader joined by a pipe, in KiB.
fn peak<F: Ours>(count: u64) -> String {
    let (reader, writer) = io::pipe().expect("a pipe");
    let ((), usage) = measure(|| {
        std::thread::scope(|scope| {
            scope.spawn(|| F::write_stream(records::messages(count), BufWriter::new(writer)));
            let read = scope.spawn(|| {
                F::read_stream::<Message>(BufReader::new(reader)).eq(records::messages(count))
            });
            assert!(read.join().expect("reading succeeds"), "{} read back other values", F::NAME);
        });
    });
    usage.peak.div_ceil(1024).to_string()
}

impl EachFormat for Streams {
    fn visit<F: Ours>(&mut self) {
        self.0.push(vec![F::NAME.to_owned(), peak::<F>(100_000), peak::<F>(1_000_000)]);
    }
}

pub fn run() {
    let mut streams = Streams(Vec::new());
    subjects::for_each_format(&mut streams);
    table::print(
        "Streams: peak heap of writer and reader together, in KiB",
        &["", "100,000 records", "1,000,000 records"],
        &streams.0,
    );
}
