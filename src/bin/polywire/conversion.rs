//! Converting one document.

use polywire::kpv2::model::{Document, Pattern};
use polywire::{Data, Error, Format, Result, sksl};
use serde::de::{DeserializeSeed, Error as _};

use crate::args::Convert;
use crate::failure::with_note;
use crate::input::{Content, Input};
use crate::kind::Kind;
use crate::losses::{self, Loss, repair};
use crate::model::Model;
use crate::settings::Settings;
use crate::sizes::Sizes;
use crate::{k, keys, terminal};

/// One conversion, which a stream repeats for each document.
pub struct Conversion<'a> {
    pub args: &'a Convert,
    pub input: Input<'a>,
    pub settings: Settings,
    pub to: Kind,
    pub is_stream: bool,
    pub pattern: Option<Pattern>,
    pub sizes: Sizes,
}

impl Conversion<'_> {
    /// Whether a document of `format` is always read whole as `Data`, and needs no second reading.
    pub fn reads_all_as_data(&self, format: Format) -> bool {
        self.args.at.is_none() && !self.is_lossless(format) && format != Format::Preszr
    }

    fn is_lossless(&self, format: Format) -> bool {
        Model::converts(format, self.to) && self.args.at.is_none() && self.args.profile.is_none()
    }

    pub fn convert(&self, content: &Content) -> Result<Vec<u8>> {
        let (read, written) = match content {
            Content::Data(format, bytes) => (bytes, self.convert_data(*format, bytes)?),
            Content::Sksl(bytes) => {
                (bytes, self.convert_sksl(self.settings.sksl.from_slice(bytes)?)?)
            }
        };
        self.sizes.count(read, &written);
        Ok(written)
    }

    /// Converts `data`, which a stream has read from `bytes`.
    pub fn convert_read(&self, format: Format, bytes: &[u8], data: Data) -> Result<Vec<u8>> {
        let written = self.carry(format, bytes, data, Vec::new())?;
        self.sizes.count(bytes, &written);
        Ok(written)
    }

    fn convert_data(&self, format: Format, bytes: &[u8]) -> Result<Vec<u8>> {
        if let Some(written) = self.through_model(format, bytes)? {
            return Ok(self.end_line(written));
        }
        match self.read(format, bytes) {
            Ok(data) => self.carry(format, bytes, data, Vec::new()),
            Err(error) if format == Format::Preszr && error.limit().is_none() => {
                match repair::of_preszr(bytes, &self.settings, self.args.at.as_ref()) {
                    Ok(Some((repaired, losses))) => self.convert_repaired(&repaired, losses),
                    _ => Err(error),
                }
            }
            Err(error) => Err(error),
        }
    }

    fn through_model(&self, format: Format, bytes: &[u8]) -> Result<Option<Vec<u8>>> {
        if !self.is_lossless(format) {
            return Ok(None);
        }
        match (Model::read(format, bytes, &self.settings)?, &self.pattern) {
            // A value that does not fit as it is may still fit in another form.
            (Some(Model::Kpv2(old)), Some(pattern)) => {
                let options = &self.settings.kpv2;
                let new = Document::new(pattern.clone(), old.value);
                new.to_vec_with(options).ok().map(|_| k::write(&new, self.to, options)).transpose()
            }
            (model, _) => model.map(|model| model.write(self.to, &self.settings)).transpose(),
        }
    }

    fn read(&self, format: Format, bytes: &[u8]) -> Result<Data> {
        let options = self.settings.of(format);
        match &self.args.at {
            Some(pointer) => options.from_slice_seed(bytes, pointer.seed()),
            None => options.from_slice(bytes),
        }
    }

    fn convert_repaired(&self, message: &[u8], losses: Vec<Loss>) -> Result<Vec<u8>> {
        self.ask_consent(&losses)?;
        let data = self.read(Format::Preszr, message).map_err(|error| {
            with_note(error, "positions count in the message as --lossy has changed it")
        })?;
        self.carry(Format::Preszr, message, data, losses)
    }

    fn convert_sksl(&self, file: sksl::File) -> Result<Vec<u8>> {
        match (&self.args.at, self.to) {
            (Some(part), _) => self.write(&part.seed().deserialize(self.tree(&file)?)?),
            (None, Kind::SkslBinary | Kind::SkslSource) => self.write_sksl(file),
            (None, _) => self.write(&self.tree(&file)?),
        }
    }

    /// `Data::from_serialize` would keep to the default depth, whatever the flags say.
    fn tree(&self, file: &sksl::File) -> Result<Data> {
        self.settings.pkl.from_slice(&self.settings.pkl.to_vec(file)?)
    }

    /// Writes `data`, which was read from `bytes`, and tells what it lacks of them.
    fn carry(
        &self,
        format: Format,
        bytes: &[u8],
        mut data: Data,
        mut losses: Vec<Loss>,
    ) -> Result<Vec<u8>> {
        losses.extend(keys::repeated(&data, format));
        match format {
            Format::Preszr => {
                let at = self.args.at.as_ref();
                losses.extend(losses::of_preszr(bytes, &self.settings, at)?);
            }
            Format::Pkl => losses.extend(losses::of_pkl(&data)),
            Format::Structom | Format::StructomText if self.to == Kind::Data(Format::Json) => {
                losses.extend(keys::spell_in_notation(&mut data, self.settings.limits)?);
            }
            _ => {}
        }
        // What no flag can allow is said first.
        let written = self.write(&data)?;
        self.ask_consent(&losses)?;
        for Loss { message, .. } in losses {
            terminal::warning(&format!("{}: {message}", self.input.name));
        }
        Ok(written)
    }

    fn ask_consent(&self, losses: &[Loss]) -> Result<()> {
        match losses.iter().find(|loss| loss.needs_consent && !self.args.lossy) {
            Some(Loss { message, .. }) => Err(Error::custom(format_args!(
                "data would be lost: {message}\nhelp: to allow that, use --lossy"
            ))),
            None => Ok(()),
        }
    }

    fn write(&self, data: &Data) -> Result<Vec<u8>> {
        let bytes = match self.to {
            Kind::Data(Format::Json) if let Some(clash) = keys::clash_in_json(data) => {
                return Err(Error::custom(clash));
            }
            Kind::Data(Format::Kpv2) if self.pattern.is_some() => self.write_package(data)?,
            Kind::KValue | Kind::KPattern => self.write_package(data)?,
            Kind::Data(format) => self.settings.of(format).to_vec(data)?,
            Kind::PklSource => self.settings.pkl.to_source(data)?.into_bytes(),
            Kind::SkslBinary | Kind::SkslSource => self.write_sksl(data.deserialize_into()?)?,
        };
        Ok(self.end_line(bytes))
    }

    fn write_package(&self, data: &Data) -> Result<Vec<u8>> {
        let options = &self.settings.kpv2;
        let document = match &self.pattern {
            Some(pattern) => Document::with_pattern(data, pattern.clone(), options)?,
            None => Document::from_serialize_with(data, options)?,
        };
        k::write(&document, self.to, options)
    }

    fn write_sksl(&self, mut file: sksl::File) -> Result<Vec<u8>> {
        let options = &self.settings.sksl;
        if let Some(version) = self.args.sksl_version {
            options.set_version(&mut file, version)?;
        }
        if self.to.is_text() {
            options.to_source(&file).map(String::into_bytes)
        } else {
            options.to_vec(&file)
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
