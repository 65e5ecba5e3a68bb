//! The entries of a header's key list.

use std::fmt::{self, Display};
use std::sync::Arc;

use crate::error::{Error, Result, clip};

/// The name and version under which a class is registered with preszr in JavaScript. It prints as
/// on the wire: `geo.Point.v1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassKey {
    /// Shared, since every instance in a model holds its key.
    name: Arc<str>,
    version: u16,
}

impl ClassKey {
    const MAX_VERSION: u16 = 999;

    /// A key. JavaScript's default version is 1; writing fails for one above 999.
    pub fn new(name: impl Into<Arc<str>>, version: u16) -> Self {
        ClassKey { name: name.into(), version }
    }

    /// The name, which may hold dots.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The version.
    pub fn version(&self) -> u16 {
        self.version
    }

    /// As it prints, with a long name cut short.
    pub(crate) fn shortened(&self) -> String {
        format!("{}.v{}", clip(&self.name), self.version)
    }

    /// Whether `text` is this key as it prints.
    pub(crate) fn is_spelled(&self, text: &str) -> bool {
        let version = text.strip_prefix(self.name()).and_then(|rest| rest.strip_prefix(".v"));
        version.and_then(super::parse_index) == Some(self.version.into())
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.version > Self::MAX_VERSION {
            return Err(Error::data(format_args!(
                "the class `{}` has version {}, but the highest allowed is {}",
                clip(&self.name).escape_debug(),
                self.version,
                Self::MAX_VERSION
            )));
        }
        Ok(())
    }
}

impl Display for ClassKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.v{}", self.name, self.version)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Class(ClassKey),
    Symbol(Arc<str>),
}

/// The address of a name, and a version.
pub(crate) type KeyIdentity = (usize, Option<u16>);

impl Key {
    /// The same for clones of one key, and quick to hash however long the name is.
    pub(crate) fn clone_identity(&self) -> KeyIdentity {
        match self {
            Key::Class(class) => (class.name.as_ptr().addr(), Some(class.version)),
            Key::Symbol(name) => (name.as_ptr().addr(), None),
        }
    }

    /// As it prints, with a long name cut short.
    pub(crate) fn shortened(&self) -> String {
        match self {
            Key::Class(class) => class.shortened(),
            Key::Symbol(name) => format!("{}.S", clip(name)),
        }
    }

    pub(super) fn parse(text: &str) -> Option<Key> {
        let (name, suffix) = text.rsplit_once('.')?;
        if suffix == "S" {
            return Some(Key::Symbol(name.into()));
        }
        let version = super::number::parse_index(suffix.strip_prefix('v')?)?;
        let version = u16::try_from(version).ok().filter(|&v| v <= ClassKey::MAX_VERSION)?;
        Some(Key::Class(ClassKey::new(name, version)))
    }
}

impl Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Key::Class(class) => class.fmt(f),
            Key::Symbol(name) => write!(f, "{name}.S"),
        }
    }
}
