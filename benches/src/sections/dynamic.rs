//! Reading into a dynamic value.

use polywire::Data;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::subjects::{self, EachFormat, Ours, SerdeJson, Subject};
use crate::table::{self, ratio};
use crate::timing::{Job, geometric_mean, race};
use crate::workloads::{self, Generate, canada::Canada, citm::Catalog, twitter::Search};

const STRUCTOM_CRATE: &str = "the structom crate into its Value";
const PKLRUST: &str = "pklrust into its PklValue";

/// Our readers, each with another implementation of its format.
const RIVALS: &[(&str, &str)] =
    &[("pkl-binary into Data", PKLRUST), ("structom into Data", STRUCTOM_CRATE)];

/// The readers of one corpus, serde_json first.
struct Lineup {
    value: Value,
    names: Vec<String>,
    jobs: Vec<Job<'static>>,
}

impl Lineup {
    fn add<T: 'static>(&mut self, name: String, bytes: Vec<u8>, read: fn(&[u8]) -> T) {
        self.names.push(name);
        self.jobs.push(Job::new(move || read(&bytes)));
    }
}

impl EachFormat for Lineup {
    fn visit<F: Ours>(&mut self) {
        let bytes = F::write(&self.value);
        let expected = Data::from_serialize(&self.value).expect("JSON fits `Data`");
        assert!(F::read::<Data>(&bytes) == expected, "{} read back another value", F::NAME);
        self.add(format!("{} into Data", F::NAME), bytes, |bytes| F::read::<Data>(bytes));
    }
}

pub fn run() {
    let corpora = [
        serde_json::to_value(workloads::corpus::<Search>("twitter")),
        serde_json::to_value(workloads::corpus::<Catalog>("citm_catalog")),
        serde_json::to_value(workloads::corpus::<Canada>("canada")),
    ];
    let (mut names, mut times) = (Vec::new(), Vec::new());
    for value in corpora {
        let mut lineup = Lineup {
            value: value.expect("the corpora are JSON"),
            names: Vec::new(),
            jobs: Vec::new(),
        };
        lineup.add(SerdeJson::NAME.to_owned(), SerdeJson::write(&lineup.value), |bytes| {
            SerdeJson::read::<Value>(bytes)
        });
        subjects::for_each_format(&mut lineup);
        #[cfg(feature = "pkl")]
        lineup.add(PKLRUST.to_owned(), subjects::Pkl::write(&lineup.value), |bytes| {
            pklrust::decode_pkl_binary(bytes).expect(PKLRUST)
        });
        #[cfg(feature = "structom")]
        lineup.add(STRUCTOM_CRATE.to_owned(), subjects::Structom::write(&lineup.value), |bytes| {
            structom::decode(bytes, &structom::VoidProvider {}).expect(STRUCTOM_CRATE)
        });
        times.push(race(&mut lineup.jobs));
        names = lineup.names;
    }
    let ratios = |ours: usize, theirs: usize| -> Vec<f64> {
        times.iter().map(|times| times[ours] / times[theirs]).collect()
    };
    let row = |name: String, mean: String, ratios: Vec<f64>| -> Vec<String> {
        [name, mean].into_iter().chain(ratios.into_iter().map(ratio)).collect()
    };
    let header = ["", "mean", "twitter", "citm_catalog", "canada"];

    let rows = names.iter().enumerate().skip(1).map(|(index, name)| {
        let ratios = ratios(index, 0);
        row(name.clone(), ratio(geometric_mean(&ratios)), ratios)
    });
    let title = "Dynamic values: time as a ratio to serde_json reading its Value";
    table::print(title, &header, &rows.collect::<Vec<_>>());

    let position = |wanted: &str| names.iter().position(|name| name == wanted);
    let rows = RIVALS.iter().filter_map(|(ours, theirs)| {
        let ratios = ratios(position(ours)?, position(theirs)?);
        let mean = ratio(geometric_mean(&ratios));
        Some(row(format!("{ours}, to {theirs}"), mean, ratios))
    });
    let title = "Dynamic values: time as a ratio to other implementations";
    table::print(title, &header, &rows.collect::<Vec<_>>());

    let ratios = vec![
        from_value::<Search>("twitter"),
        from_value::<Catalog>("citm_catalog"),
        from_value::<Canada>("canada"),
    ];
    let rows = [row("from_value".to_owned(), ratio(geometric_mean(&ratios)), ratios)];
    table::print("A Value into derived types: time as a ratio to serde_json", &header, &rows);
}

fn from_value<T: Serialize + DeserializeOwned + PartialEq + Generate>(corpus: &str) -> f64 {
    let typed = workloads::corpus::<T>(corpus);
    let value = serde_json::to_value(&typed).expect("the corpora are JSON");
    let ours = |value| polywire::json::from_value::<T>(value).expect("it fits");
    let theirs = |value| serde_json::from_value::<T>(value).expect("it fits");
    assert!(ours(value.clone()) == typed, "another value came back");
    let times =
        race(&mut [Job::given(|| value.clone(), ours), Job::given(|| value.clone(), theirs)]);
    times[0] / times[1]
}
