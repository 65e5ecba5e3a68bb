//! A module's declarations, as `describe.pkl` reports them.

use std::collections::BTreeSet;
use std::path::Path;

use foldhash::HashMap;
use serde::de::DeserializeOwned;
use serde_derive::Deserialize;

use crate::config::{Evaluator, Module};
use crate::error::Result;
use crate::pkl::source::literal;

#[derive(Deserialize)]
pub(super) struct Description {
    /// The key of the module's own class.
    pub root: String,
    /// Under keys that have the module's URI, since names clash across modules.
    pub declarations: Vec<(String, Declaration)>,
}

#[derive(Deserialize)]
pub(super) struct Declaration {
    pub name: String,
    /// What pkl-binary calls it.
    pub whole_name: String,
    pub module: String,
    pub uri: String,
    pub doc: String,
    pub kind: Kind,
}

#[derive(Deserialize)]
pub(super) enum Kind {
    Class(Class),
    Alias { parameters: Vec<String>, referent: PklType },
}

#[derive(Deserialize)]
pub(super) struct Class {
    pub is_abstract: bool,
    pub is_open: bool,
    pub superclass: Option<String>,
    /// Only those that it declares or overrides.
    pub properties: Vec<Property>,
}

#[derive(Deserialize)]
pub(super) struct Property {
    pub name: String,
    pub doc: String,
    pub is_hidden: bool,
    pub ty: PklType,
}

#[derive(Clone, PartialEq, Deserialize)]
pub(super) enum PklType {
    /// A class of `pkl:base` by its name, with its type arguments.
    Base(String, Vec<PklType>),
    /// Any other class, or an alias, by its key.
    Declared(String, Vec<PklType>),
    Literal(String),
    /// Also a nullable type, and `nothing`.
    Union(Vec<PklType>),
    Variable(String),
    Unknown,
}

impl PklType {
    pub fn is_base(&self, name: &str) -> bool {
        matches!(self, PklType::Base(own, _) if own == name)
    }

    /// With `arguments` in place of a generic alias's `parameters`.
    pub fn substituted(&self, parameters: &[String], arguments: &[PklType]) -> PklType {
        let each = |types: &[PklType]| {
            types.iter().map(|ty| ty.substituted(parameters, arguments)).collect()
        };
        match self {
            PklType::Base(name, types) => PklType::Base(name.clone(), each(types)),
            PklType::Declared(key, types) => PklType::Declared(key.clone(), each(types)),
            PklType::Union(types) => PklType::Union(each(types)),
            PklType::Variable(name) => {
                let argument = parameters.iter().zip(arguments).find(|(own, _)| *own == name);
                argument.map_or(PklType::Unknown, |(_, ty)| ty.clone())
            }
            PklType::Literal(_) | PklType::Unknown => self.clone(),
        }
    }
}

impl Description {
    /// Of the module at `path`, and of the `searched` ones.
    pub fn of(path: &Path, evaluator: &Evaluator, searched: &BTreeSet<String>) -> Result<Self> {
        let modules = searched.iter().map(|uri| format!("import({})", literal::string(uri)));
        let modules = modules.collect::<Vec<_>>().join(", ");
        call(path, evaluator, "describe", &format!("module, List({modules})"))
    }

    pub fn by_key(&self) -> HashMap<&str, &Declaration> {
        self.declarations.iter().map(|(key, declaration)| (&**key, declaration)).collect()
    }
}

/// The URIs of all that the module at `path` imports, but for the standard library.
pub(super) fn imports(path: &Path, evaluator: &Evaluator) -> Result<BTreeSet<String>> {
    let uris: Vec<String> = call(path, evaluator, "imports", "module").map_err(|error| {
        error.with_note("Every import is searched for subclasses of an open or abstract class.")
    })?;
    Ok(uris.into_iter().filter(|uri| !uri.starts_with("pkl:")).collect())
}

/// Calls a function of `describe.pkl` from inside the module at `path`.
fn call<T: DeserializeOwned>(
    path: &Path,
    evaluator: &Evaluator,
    function: &str,
    arguments: &str,
) -> Result<T> {
    let function = format!("import(\"polywire:0\").{function}");
    let describe = vec![include_str!("describe.pkl").to_owned()];
    let module = Module::file(path).expression(arguments).derived(&function, "", describe);
    crate::pkl::from_slice(&evaluator.evaluate(&module)?)
}
