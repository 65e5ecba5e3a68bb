//! The heap that reading takes beyond its result.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::allocations::measure;
use crate::subjects::{self, EachFormat, Ours};
use crate::table::{self, ratio};
use crate::workloads::records::{self, Message};
use crate::workloads::{self, canada::Canada, citm::Catalog, twitter::Search};

struct Memory {
    corpora: (Search, Catalog, Canada),
    messages: Vec<Message>,
    rows: Vec<Vec<String>>,
}

/// The peak heap less the result's, as a multiple of the document.
fn extra<F: Ours, T: Serialize + DeserializeOwned + PartialEq>(value: &T) -> String {
    let bytes = F::write(value);
    // A new thread has no scratch space left from earlier calls to hide its needs.
    let on_new_thread = || measure(|| F::read::<T>(&bytes)).1;
    let usage =
        std::thread::scope(|scope| scope.spawn(on_new_thread).join()).expect("reading succeeds");
    assert!(F::read::<T>(&bytes) == *value, "{} read back another value", F::NAME);
    ratio((usage.peak - usage.kept) as f64 / bytes.len() as f64)
}

/// The allocations of a type that borrows, beyond those of cloning it.
fn own_allocations<F: Ours>(messages: &Vec<Message>) -> String {
    let bytes = F::write(messages);
    let (borrowed, reading) = measure(|| F::read::<Vec<Message<&str>>>(&bytes));
    assert!(F::write(&borrowed) == bytes, "{} read back another value", F::NAME);
    (reading.allocations.cast_signed() - measure(|| borrowed.clone()).1.allocations.cast_signed())
        .to_string()
}

impl EachFormat for Memory {
    fn visit<F: Ours>(&mut self) {
        let (twitter, citm, canada) = &self.corpora;
        let lends_strings = F::NAME != "kpv2";
        let own = if lends_strings {
            own_allocations::<F>(&self.messages)
        } else {
            "cannot lend".to_owned()
        };
        self.rows.push(vec![
            F::NAME.to_owned(),
            extra::<F, _>(twitter),
            extra::<F, _>(citm),
            extra::<F, _>(canada),
            own,
        ]);
    }
}

pub fn run() {
    let corpora = (
        workloads::corpus("twitter"),
        workloads::corpus("citm_catalog"),
        workloads::corpus("canada"),
    );
    let mut memory =
        Memory { corpora, messages: records::messages(5000).collect(), rows: Vec::new() };
    subjects::for_each_format(&mut memory);
    let header =
        ["", "twitter", "citm_catalog", "canada", "own allocations, 5,000 borrowed records"];
    table::print("Reading: peak extra memory as a multiple of the document", &header, &memory.rows);
}
