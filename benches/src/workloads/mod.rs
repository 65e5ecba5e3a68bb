//! The data under measurement, as derived types.

pub mod canada;
pub mod citm;
mod generate;
pub mod records;
pub mod twitter;

use std::path::PathBuf;

use serde::de::DeserializeOwned;

pub use generate::Generate;

pub fn corpus_folder() -> Option<PathBuf> {
    std::env::var_os("POLYWIRE_CORPUS").map(PathBuf::from)
}

/// The named JSON corpus, or data of its shape when there is no corpus folder.
pub fn corpus<T: DeserializeOwned + Generate>(name: &str) -> T {
    let Some(folder) = corpus_folder() else {
        return generate::seeded();
    };
    let path = folder.join("json").join(name).with_extension("json");
    let text = std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    serde_json::from_slice(&text).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
