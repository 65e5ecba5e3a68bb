//! The schemes that we serve to pkl, and the answers to its requests for them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::sync::Arc;

use rmpv::Value;

use super::builder::{Evaluator, ReadFn};
use super::message::{Fields, code};
use super::uri;

/// The scheme of what our own expressions import and read.
pub(super) const OWN_SCHEME: &str = "polywire";

/// Answers a request for a URI.
pub(super) type Serve<'e, T> = Rc<dyn Fn(&str) -> io::Result<T> + 'e>;

#[derive(Clone)]
pub(super) struct Reader<'e> {
    pub(super) read: Serve<'e, Vec<u8>>,
    /// Gives what is in a directory, or everything if there are no directories.
    pub(super) list: Option<Serve<'e, BTreeSet<Entry>>>,
    pub(super) has_directories: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) name: String,
    pub(super) is_directory: bool,
}

/// By scheme.
#[derive(Clone)]
pub(super) struct Readers<'e> {
    pub(super) modules: BTreeMap<&'e str, Reader<'e>>,
    pub(super) resources: BTreeMap<&'e str, Reader<'e>>,
}

impl<'e> Readers<'e> {
    /// The caller's readers. Each is asked once for a URI, however often pkl runs.
    pub(super) fn of(evaluator: &'e Evaluator) -> Self {
        let all = |readers: &'e BTreeMap<String, Arc<ReadFn>>, has_directories: bool| {
            let readers = readers.iter().map(|(scheme, read)| {
                let list = evaluator.reader_names.get(scheme).map(|names| -> Serve<'e, _> {
                    Rc::new(move |uri| Ok(entries(names()?, has_directories.then_some(uri))))
                });
                (scheme.as_str(), Reader { read: remembering(&**read), list, has_directories })
            });
            readers.collect()
        };
        Readers {
            modules: all(&evaluator.module_readers, true),
            resources: all(&evaluator.resource_readers, false),
        }
    }

    /// These, with `text` giving the modules and resources of our own scheme by name.
    pub(super) fn with_own(mut self, text: impl Fn(&str) -> Option<&'e str> + 'e) -> Self {
        let read = Rc::new(move |uri: &str| {
            text(&uri::name_in(uri)).map(Vec::from).ok_or_else(|| ErrorKind::NotFound.into())
        });
        let reader = Reader { read, list: None, has_directories: false };
        self.modules.insert(OWN_SCHEME, reader.clone());
        self.resources.insert(OWN_SCHEME, reader);
        self
    }

    pub(super) fn serves_own_scheme(&self) -> bool {
        self.modules.contains_key(OWN_SCHEME)
    }

    pub(super) fn resource_specs(&self) -> Value {
        self.resources.iter().map(|(scheme, reader)| spec(scheme, Some(reader))).collect()
    }

    /// With the `closed` schemes, which we claim and do not serve.
    pub(super) fn module_specs(&self, closed: impl Iterator<Item = String>) -> Value {
        let served = self.modules.iter().map(|(scheme, reader)| spec(scheme, Some(reader)));
        served.chain(closed.map(|scheme| spec(&scheme, None))).collect()
    }

    /// The fields that answer a `request`, which is one of the four codes for reading and listing.
    pub(super) fn answer(&self, request: u64, uri: &str) -> io::Result<Fields> {
        let is_module = matches!(request, code::READ_MODULE | code::LIST_MODULES);
        let readers = if is_module { &self.modules } else { &self.resources };
        let unserved = || io::Error::other("no reader has this scheme");
        let reader = readers.get(uri.split(':').next().unwrap_or(uri)).ok_or_else(unserved)?;
        let fields = Fields::default();
        Ok(match request {
            code::READ_RESOURCE => fields.with("contents", (reader.read)(uri)?),
            code::READ_MODULE => {
                let bytes = (reader.read)(uri)?;
                let text = String::from_utf8_lossy(&bytes);
                fields.with("contents", text.strip_prefix('\u{feff}').unwrap_or(&text))
            }
            _ => {
                let entries = reader.list.as_ref().ok_or_else(unserved)?(uri)?.into_iter();
                let elements = entries.map(|Entry { name, is_directory }| {
                    Fields::default().with("name", name).with("isDirectory", is_directory)
                });
                fields.with("pathElements", elements.collect::<Value>())
            }
        })
    }
}

fn spec(scheme: &str, reader: Option<&Reader<'_>>) -> Fields {
    let has_directories = reader.is_some_and(|reader| reader.has_directories);
    Fields::default()
        .with("scheme", scheme)
        .with("hasHierarchicalUris", has_directories)
        .with("isLocal", has_directories)
        .with("isGlobbable", reader.is_some_and(|reader| reader.list.is_some()))
}

fn remembering(read: &ReadFn) -> Serve<'_, Vec<u8>> {
    let answers = RefCell::new(BTreeMap::new());
    Rc::new(move |uri| {
        match answers.borrow_mut().entry(uri.to_owned()).or_insert_with(|| read(uri)) {
            Ok(contents) => Ok(contents.clone()),
            Err(error) => Err(io::Error::new(error.kind(), error.to_string())),
        }
    })
}

/// What `names` put in the directory with this URI, or with no directory all of them.
fn entries(names: Vec<String>, directory: Option<&str>) -> BTreeSet<Entry> {
    let Some(directory) = directory.map(uri::name_in) else {
        return names.into_iter().map(|name| Entry { name, is_directory: false }).collect();
    };
    fn parts(path: &str) -> impl Iterator<Item = &str> {
        path.split('/').filter(|part| !part.is_empty())
    }
    let inside = names.iter().filter_map(|name| {
        let mut rest = parts(name);
        let name =
            parts(&directory).all(|part| rest.next() == Some(part)).then(|| rest.next())??;
        Some(Entry { name: name.to_owned(), is_directory: rest.next().is_some() })
    });
    inside.collect()
}
