//! Writing and reading derived types.

use std::hint::black_box;
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::subjects::{self, EachFormat, Ours, RmpSerde, SerdeJson, Subject};
use crate::table::{self, ratio};
use crate::timing::{Job, geometric_mean, race};
use crate::workloads::{self, canada::Canada, citm::Catalog, records, twitter::Search};

/// The first three are the corpora.
const WORKLOADS: [&str; 5] = ["twitter", "citm_catalog", "canada", "messages", "orders"];
const CORPORA: usize = 3;

/// One subject on one workload.
struct Entry {
    name: &'static str,
    size: usize,
    write: Job<'static>,
    read: Job<'static>,
}

/// The entries for a list of values, each of which is one document.
struct Lineup<T> {
    documents: Rc<Vec<T>>,
    entries: Vec<Entry>,
}

impl<T: Serialize + DeserializeOwned + PartialEq + Clone + 'static> Lineup<T> {
    fn of(documents: Vec<T>) -> Vec<Entry> {
        let mut lineup = Lineup { documents: Rc::new(documents), entries: Vec::new() };
        lineup.add::<SerdeJson>();
        subjects::for_each_format(&mut lineup);
        lineup.add::<subjects::Json>();
        #[cfg(feature = "pkl")]
        lineup.add::<subjects::ChosenPkl>();
        #[cfg(feature = "structom")]
        lineup.add::<subjects::ChosenStructom>();
        lineup.add::<RmpSerde>();
        #[cfg(feature = "floors")]
        {
            lineup.add::<subjects::SonicRs>();
            lineup.add::<subjects::Postcard>();
        }
        let clone = || each_of(lineup.documents.clone(), T::clone);
        lineup.entries.push(Entry { name: "Clone", size: 0, write: clone(), read: clone() });
        lineup.entries
    }

    fn add<S: Subject>(&mut self) {
        let written: Vec<Vec<u8>> = self.documents.iter().map(S::write).collect();
        let survives = written
            .iter()
            .zip(self.documents.iter())
            .all(|(bytes, document)| S::read::<T>(bytes) == *document);
        assert!(survives, "{} read back another value", S::NAME);
        self.entries.push(Entry {
            name: S::NAME,
            size: written.iter().map(Vec::len).sum(),
            write: each_of(self.documents.clone(), S::write),
            read: each_of(Rc::new(written), |bytes| S::read::<T>(bytes)),
        });
    }
}

impl<T: Serialize + DeserializeOwned + PartialEq + Clone + 'static> EachFormat for Lineup<T> {
    fn visit<F: Ours>(&mut self) {
        self.add::<F>();
    }
}

/// One call per input. Each result lives until the next is made, as in a service.
fn each_of<I: 'static, O>(inputs: Rc<Vec<I>>, work: impl Fn(&I) -> O + 'static) -> Job<'static> {
    Job::new(move || inputs.iter().fold(None, |_, input| Some(black_box(work(black_box(input))))))
}

fn entries(workload: &str) -> Option<Vec<Entry>> {
    Some(match workload {
        "twitter" => Lineup::of(vec![workloads::corpus::<Search>(workload)]),
        "citm_catalog" => Lineup::of(vec![workloads::corpus::<Catalog>(workload)]),
        "canada" => Lineup::of(vec![workloads::corpus::<Canada>(workload)]),
        "messages" => Lineup::of(records::messages(1000).collect()),
        "orders" => Lineup::of(vec![records::orders(2000)]),
        _ => return None,
    })
}

/// Repeats one operation for a profiler. False if there is no such operation.
pub fn repeat(format: &str, workload: &str, operation: &str, count: u32) -> bool {
    let Some(entry) = entries(workload).into_iter().flatten().find(|entry| entry.name == format)
    else {
        return false;
    };
    let mut job = match operation {
        "write" => entry.write,
        "read" => entry.read,
        _ => return false,
    };
    println!("fastest of {count}: {:?}", (0..count).map(|_| job.run()).min().unwrap_or_default());
    true
}

/// One subject's figures, by workload.
struct Row {
    name: &'static str,
    write: Vec<f64>,
    read: Vec<f64>,
    size: Vec<f64>,
}

type Figures = fn(&Row) -> &[f64];

pub fn run() {
    let rows = measure();
    let (write, read): (Figures, Figures) = (|row| &row.write, |row| &row.read);
    print_ratios("Writing: time as a ratio to serde_json", &rows, write);
    print_ratios("Reading: time as a ratio to serde_json", &rows, read);
    print_ratios("Size as a ratio to JSON", &rows[..rows.len() - 1], |row| &row.size);
}

fn measure() -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for entries in WORKLOADS.into_iter().filter_map(entries) {
        let mut jobs = Vec::new();
        for (index, Entry { name, size, write, read }) in entries.into_iter().enumerate() {
            if index == rows.len() {
                rows.push(Row { name, write: Vec::new(), read: Vec::new(), size: Vec::new() });
            }
            rows[index].size.push(size as f64);
            jobs.extend([write, read]);
        }
        for (row, times) in rows.iter_mut().zip(race(&mut jobs).chunks(2)) {
            row.write.push(times[0]);
            row.read.push(times[1]);
        }
    }
    rows
}

fn ratios(figures: Figures, row: &Row, base: &Row) -> Vec<f64> {
    figures(row).iter().zip(figures(base)).map(|(figure, base)| figure / base).collect()
}

fn print_ratios(title: &str, rows: &[Row], figures: Figures) {
    let line = |row: &Row| {
        let ratios = ratios(figures, row, &rows[0]);
        let mean = ratio(geometric_mean(&ratios[..CORPORA]));
        [row.name.to_owned(), mean].into_iter().chain(ratios.into_iter().map(ratio)).collect()
    };
    let header = [&["", "mean of corpora"], &WORKLOADS[..]].concat();
    table::print(title, &header, &rows[1..].iter().map(line).collect::<Vec<_>>());
}
