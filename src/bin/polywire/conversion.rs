//! Converting one document.

use polywire::{Data, Error, Format, Result, sksl};
use serde::de::{DeserializeSeed, Error as _};

use crate::args::Convert;
use crate::input::{Content, Input};
use crate::kind::Kind;
use crate::losses::{self, Loss};
use crate::model::Model;
use crate::settings::Settings;
use crate::{keys, terminal};

/// One conversion, which a stream repeats for each document.
pub struct Conversion<'a> {
    pub args: &'a Convert,
    pub input: Input<'a>,
    pub settings: Settings,
    pub to: Kind,
    pub is_stream: bool,
}

impl Conversion<'_> {
    /// Whether a document of `format` is read whole as `Data`, and not in part or as its model.
    pub fn reads_all_as_data(&self, format: Format) -> bool {
        self.args.at.is_none() && !self.is_lossless(format)
    }

    fn is_lossless(&self, format: Format) -> bool {
        Model::converts(format, self.to) && self.args.at.is_none() && self.args.profile.is_none()
    }

    pub fn convert(&self, content: &Content) -> Result<Vec<u8>> {
        match content {
            Content::Data(format, bytes) => self.convert_data(*format, bytes),
            Content::Sksl(bytes) => self.convert_sksl(self.settings.sksl.from_slice(bytes)?),
        }
    }

    fn convert_data(&self, format: Format, bytes: &[u8]) -> Result<Vec<u8>> {
        if self.is_lossless(format)
            && let Some(model) = Model::read(format, bytes, &self.settings)?
        {
            return Ok(self.end_line(model.write(self.to, &self.settings)?));
        }
        let options = self.settings.of(format);
        let data = match &self.args.at {
            Some(pointer) => options.from_slice_seed(bytes, pointer.seed())?,
            None => options.from_slice(bytes)?,
        };
        self.carry(format, bytes, data)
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
    pub fn carry(&self, format: Format, bytes: &[u8], mut data: Data) -> Result<Vec<u8>> {
        let mut losses = Vec::from_iter(keys::repeated(&data, format));
        match format {
            Format::Preszr => {
                let at = self.args.at.as_ref();
                losses.extend(losses::of_preszr(bytes, &self.settings.preszr, at)?);
            }
            Format::Pkl => losses.extend(losses::of_pkl(&data)),
            Format::Structom | Format::StructomText if self.to == Kind::Data(Format::Json) => {
                losses.extend(keys::spell_in_notation(&mut data, self.settings.limits)?);
            }
            _ => {}
        }
        // What no flag can allow is said first.
        let written = self.write(&data)?;
        if let Some(Loss { message, .. }) = losses.iter().find(|loss| loss.needs_consent)
            && !self.args.lossy
        {
            return Err(Error::custom(format_args!(
                "data would be lost: {message}\nhelp: to allow that, use --lossy"
            )));
        }
        for Loss { message, .. } in losses {
            terminal::warning(&format!("{}: {message}", self.input.name));
        }
        Ok(written)
    }

    fn write(&self, data: &Data) -> Result<Vec<u8>> {
        let bytes = match self.to {
            Kind::Data(Format::Json) if let Some(clash) = keys::clash_in_json(data) => {
                return Err(Error::custom(clash));
            }
            Kind::Data(format) => self.settings.of(format).to_vec(data)?,
            Kind::PklSource => self.settings.pkl.to_source(data)?.into_bytes(),
            Kind::SkslBinary | Kind::SkslSource => self.write_sksl(data.deserialize_into()?)?,
        };
        Ok(self.end_line(bytes))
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
