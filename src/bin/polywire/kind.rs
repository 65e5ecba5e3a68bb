//! The formats that the command line names: the data formats, source, k's notation and SkSL binaries.

use std::fmt::{self, Display};
use std::path::Path;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use polywire::format::Detection;
use polywire::{Data, Format, sksl};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Data(Format),
    PklSource,
    /// The value of a KPV2 package in k's notation.
    KValue,
    /// Its pattern, which can only be written.
    KPattern,
    SkslBinary,
    SkslSource,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Kind::Data(format) => format.name(),
            Kind::PklSource => "pkl",
            Kind::KValue => "kpv2-text",
            Kind::KPattern => "kpv2-pattern",
            Kind::SkslBinary => "sksl-binary",
            Kind::SkslSource => "sksl",
        }
    }

    pub fn is_text(self) -> bool {
        match self {
            Kind::Data(format) => format.is_text(),
            Kind::PklSource | Kind::KValue | Kind::KPattern | Kind::SkslSource => true,
            Kind::SkslBinary => false,
        }
    }

    /// Whether it is a package or a part of one.
    pub fn is_kpv2(self) -> bool {
        matches!(self, Kind::Data(Format::Kpv2) | Kind::KValue | Kind::KPattern)
    }

    pub fn of_path(path: &Path) -> Option<Kind> {
        match extension(path)?.as_str() {
            "pkl" | "pcf" => Some(Kind::PklSource),
            "sksl" => Some(Kind::SkslSource),
            _ if is_json_lines(path) => Some(Kind::Data(Format::Json)),
            extension => Format::from_extension(extension).map(Kind::Data),
        }
    }

    /// The error says why the content settles nothing.
    pub fn of_content(bytes: &[u8]) -> Result<Kind, String> {
        match Format::detect(bytes) {
            Detection::Certain(format) => Ok(Kind::Data(format)),
            Detection::Ambiguous(formats) => {
                let reading = |format: &Format| format.from_slice::<Data>(bytes).ok();
                if formats.iter().all(|format| reading(format) == reading(&formats[0])) {
                    return Ok(Kind::Data(formats[0]));
                }
                let names: Vec<&str> = formats.iter().map(|format| format.name()).collect();
                Err(format!(
                    "the content could be any of {}; name the format with --from",
                    names.join(", ")
                ))
            }
            _ if sksl::looks_like(bytes) => Ok(Kind::SkslBinary),
            _ if sksl::looks_like_source(bytes) => Ok(Kind::SkslSource),
            Detection::Likely(format) => Ok(Kind::Data(format)),
            _ if bytes.is_empty() => Err("the input is empty".to_owned()),
            _ => {
                Err("the content resembles no known format; name the format with --from".to_owned())
            }
        }
    }
}

/// In lower case.
pub fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}

pub fn is_json_lines(path: &Path) -> bool {
    matches!(extension(path).as_deref(), Some("jsonl" | "ndjson"))
}

/// Whether it has Skia's name for the C array of a binary, which `.sksl` alone would call source.
pub fn is_dehydrated(path: &Path) -> bool {
    path.to_string_lossy().to_ascii_lowercase().ends_with(".dehydrated.sksl")
}

impl ValueEnum for Kind {
    fn value_variants<'a>() -> &'a [Self] {
        &[
            Kind::Data(Format::Json),
            Kind::Data(Format::Pkl),
            Kind::PklSource,
            Kind::Data(Format::Preszr),
            Kind::Data(Format::Kpv2),
            Kind::KValue,
            Kind::KPattern,
            Kind::Data(Format::Structom),
            Kind::Data(Format::StructomText),
            Kind::SkslBinary,
            Kind::SkslSource,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
