//! `polywire convert`.

use polywire::{Data, Error, Format, Result, kpv2, pkl, preszr, sksl, structom};
use serde::de::{DeserializeSeed, Error as _};

use crate::args::Convert;
use crate::failure::{Failure, Outcome};
use crate::input::{Content, Input};
use crate::kind::{self, Kind};
use crate::output::Output;
use crate::settings::Settings;
use crate::{keys, losses, stream, terminal};

/// One conversion, which a stream repeats for each document.
pub struct Conversion<'a> {
    pub args: &'a Convert,
    pub input: Input<'a>,
    pub settings: Settings,
    pub to: Kind,
    is_stream: bool,
}

pub fn run(args: &Convert, settings: &Settings) -> Outcome<()> {
    let to = args
        .to
        .or_else(|| Kind::of_path(args.output.as_ref()?))
        .unwrap_or(Kind::Data(Format::Json));
    if args.profile.is_some() && to != Kind::Data(Format::Kpv2) {
        return Err(Failure::Usage(format!("--profile is for writing kpv2, not {to}")));
    }
    let input = Input::new(args.file.as_deref());
    let is_stream = args.stream || input.is_json_lines(settings);
    let is_lines = is_stream || args.output.as_deref().is_some_and(kind::is_json_lines);
    // preszr is for programs, and is written as its own library writes it.
    let pretty = args.pretty || !(args.compact || is_lines || to == Kind::Data(Format::Preszr));
    let settings = settings.clone().for_writing(pretty, args.profile);
    let conversion = Conversion { args, input, settings, to, is_stream };

    let mut output = Output::open(args.output.as_deref(), to)?;
    if is_stream {
        stream::convert(&conversion, &mut output)?;
    } else {
        let (_, content) = conversion.input.read(&conversion.settings)?;
        let converted = conversion.convert(&content).map_err(|error| {
            let goes_on =
                error.to_string().starts_with("trailing ") && matches!(content, Content::Data(..));
            let hint = if goes_on { "\nhelp: for several documents, use --stream" } else { "" };
            conversion.input.failure(format_args!("{error}{hint}"))
        });
        output.write(&converted?)?;
    }
    output.finish()
}

impl Conversion<'_> {
    /// Whether a document of `format` goes through its lossless model.
    pub fn is_lossless(&self, format: Format) -> bool {
        let is_structom = |format| matches!(format, Format::Structom | Format::StructomText);
        let same_model = match self.to {
            Kind::Data(to) => {
                format != Format::Json && (to == format || (is_structom(to) && is_structom(format)))
            }
            Kind::PklSource => format == Format::Pkl,
            Kind::SkslBinary | Kind::SkslSource => false,
        };
        same_model && self.args.at.is_none() && self.args.profile.is_none()
    }

    pub fn convert(&self, content: &Content) -> Result<Vec<u8>> {
        match content {
            Content::Data(format, bytes) if self.is_lossless(*format) => {
                self.rewrite(*format, bytes).map(|bytes| self.end_line(bytes))
            }
            Content::Data(format, bytes) => {
                let options = self.settings.of(*format);
                let data = match &self.args.at {
                    Some(pointer) => options.from_slice_seed(bytes, pointer.seed())?,
                    None => options.from_slice(bytes)?,
                };
                self.carry(*format, bytes, data)
            }
            Content::Sksl(bytes) => {
                let file = self.settings.sksl.from_slice(bytes)?;
                match self.to {
                    Kind::SkslBinary | Kind::SkslSource if self.args.at.is_none() => {
                        self.write_sksl(&file)
                    }
                    _ => self.write(&self.part(Data::from_serialize(&file)?)?),
                }
            }
        }
    }

    /// What `--at` names.
    pub fn part(&self, data: Data) -> Result<Data> {
        match &self.args.at {
            Some(pointer) => pointer.seed().deserialize(data),
            None => Ok(data),
        }
    }

    /// Writes `data`, which was read from `bytes`, and warns of what it lacks of them.
    pub fn carry(&self, format: Format, bytes: &[u8], mut data: Data) -> Result<Vec<u8>> {
        let losses = match format {
            Format::Preszr => {
                losses::of_preszr(bytes, &self.settings.preszr, self.args.at.as_ref())
            }
            Format::Pkl => Vec::from_iter(losses::of_pkl(&data)),
            Format::Structom | Format::StructomText if self.to == Kind::Data(Format::Json) => {
                Vec::from_iter(keys::spell_in_notation(&mut data, self.settings.limits)?)
            }
            _ => Vec::new(),
        };
        let written = self.write(&data)?;
        losses.iter().for_each(|loss| self.warn(loss));
        Ok(written)
    }

    fn warn(&self, message: &str) {
        terminal::warning(&format!("{}: {message}", self.input.name));
    }

    fn rewrite(&self, format: Format, bytes: &[u8]) -> Result<Vec<u8>> {
        let settings = &self.settings;
        let structom = match format {
            Format::Pkl => {
                let document = pkl::model::Document::from_slice_with(bytes, &settings.pkl)?;
                return match self.to {
                    Kind::PklSource => {
                        settings.pkl.to_source(&document.root).map(String::into_bytes)
                    }
                    _ => document.to_vec_with(&settings.pkl),
                };
            }
            Format::Preszr => {
                return preszr::model::Document::from_slice_with(bytes, &settings.preszr)?
                    .to_vec_with(&settings.preszr);
            }
            Format::Kpv2 => {
                return kpv2::model::Document::from_slice_with(bytes, &settings.kpv2)?
                    .to_vec_with(&settings.kpv2);
            }
            Format::StructomText => {
                structom::model::Document::from_notation(bytes, &settings.notation)?
            }
            _ => structom::model::Document::from_slice_with(bytes, &settings.structom)?,
        };
        if self.to.is_text() {
            structom.to_notation(&settings.notation).map(String::into_bytes)
        } else {
            structom.to_vec_with(&settings.structom)
        }
    }

    fn write(&self, data: &Data) -> Result<Vec<u8>> {
        if let Some(repeated) = keys::repeated(data) {
            self.warn(&format!("{repeated}; its last value is kept"));
        }
        let bytes = match self.to {
            Kind::Data(Format::Json) if let Some(clash) = keys::clash_in_json(data) => {
                return Err(Error::custom(clash));
            }
            Kind::Data(format) => self.settings.of(format).to_vec(data)?,
            Kind::PklSource => self.settings.pkl.to_source(data)?.into_bytes(),
            Kind::SkslBinary | Kind::SkslSource => self.write_sksl(&data.deserialize_into()?)?,
        };
        Ok(self.end_line(bytes))
    }

    fn write_sksl(&self, file: &sksl::File) -> Result<Vec<u8>> {
        let options = &self.settings.sksl;
        if self.to.is_text() {
            options.to_source(file).map(String::into_bytes)
        } else {
            options.to_vec(file)
        }
    }

    /// Text ends in a line feed, but for a lone preszr message.
    fn end_line(&self, mut document: Vec<u8>) -> Vec<u8> {
        let is_exact =
            self.to == Kind::Data(Format::Preszr) && !self.is_stream && !self.args.pretty;
        if self.to.is_text() && !is_exact && !document.ends_with(b"\n") {
            document.push(b'\n');
        }
        document
    }
}
