//! What each format is called.

use std::fmt::{self, Display};
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Format;
use crate::error::{Error, Result, clip};

/// The first of each list is the one that is written.
struct Names {
    names: &'static [&'static str],
    extensions: &'static [&'static str],
    media_type: &'static str,
}

impl Format {
    const fn names(self) -> Names {
        match self {
            #[cfg(feature = "json")]
            Format::Json => {
                Names { names: &["json"], extensions: &["json"], media_type: "application/json" }
            }
            #[cfg(feature = "pkl")]
            Format::Pkl => Names {
                names: &["pkl-binary", "pkl"],
                extensions: &["pklb", "pklbin"],
                media_type: "application/x-pkl-binary",
            },
            #[cfg(feature = "preszr")]
            Format::Preszr => Names {
                names: &["preszr"],
                extensions: &["preszr"],
                media_type: "application/x-preszr",
            },
            #[cfg(feature = "kpv2")]
            Format::Kpv2 => {
                Names { names: &["kpv2"], extensions: &["kpv2"], media_type: "application/x-kpv2" }
            }
            #[cfg(feature = "structom")]
            Format::Structom => Names {
                names: &["structom"],
                extensions: &["stomb", "structom"],
                media_type: "application/x-structom",
            },
            #[cfg(feature = "structom")]
            Format::StructomText => Names {
                names: &["structom-text"],
                extensions: &["stom"],
                media_type: "text/x-structom",
            },
        }
    }

    /// The name that [`Display`] prints and [`FromStr`] reads, such as `pkl-binary`.
    pub const fn name(self) -> &'static str {
        self.names().names[0]
    }

    /// The file extension, without a dot.
    pub const fn extension(self) -> &'static str {
        self.names().extensions[0]
    }

    /// The media type. Only JSON's is registered.
    pub const fn media_type(self) -> &'static str {
        self.names().media_type
    }

    /// The format of an extension, in any letter case and with or without its dot.
    ///
    /// `pkl` is none of them: such a file is Pkl source.
    pub fn from_extension(extension: &str) -> Option<Format> {
        let extension = extension.strip_prefix('.').unwrap_or(extension);
        Format::find(|names| {
            names.extensions.iter().any(|known| known.eq_ignore_ascii_case(extension))
        })
    }

    /// The format of a path's extension.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Format> {
        Format::from_extension(path.as_ref().extension()?.to_str()?)
    }

    /// The format of a media type, whatever its letter case and parameters, and with or without
    /// `x-`. A suffix, as in `application/problem+json`, names the format.
    pub fn from_media_type(media_type: &str) -> Option<Format> {
        let essence = media_type.split(';').next()?.trim().to_ascii_lowercase();
        let (kind, subtype) = essence.split_once('/')?;
        let subtype = subtype.rsplit('+').next()?.trim_start_matches("x-");
        Format::find(|names| {
            names
                .media_type
                .split_once('/')
                .is_some_and(|known| (known.0, known.1.trim_start_matches("x-")) == (kind, subtype))
        })
    }

    fn find(matches: impl Fn(Names) -> bool) -> Option<Format> {
        Format::ALL.iter().copied().find(|format| matches(format.names()))
    }
}

/// Reads a name, an extension or a media type, in any letter case.
impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Format> {
        Format::find(|names| names.names.iter().any(|name| name.eq_ignore_ascii_case(text)))
            .or_else(|| Format::from_extension(text))
            .or_else(|| Format::from_media_type(text))
            .ok_or_else(|| {
                let known: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
                Error::data(format_args!(
                    "unknown format {:?}, expected one of {}",
                    clip(text),
                    known.join(", ")
                ))
            })
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Writes the [name](Format::name).
impl Serialize for Format {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// Reads what [`FromStr`] reads.
impl<'de> Deserialize<'de> for Format {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}
