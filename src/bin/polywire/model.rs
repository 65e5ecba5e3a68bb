//! A document in its format's lossless model.

use polywire::{Data, Format, Result, kpv2, pkl, preszr, structom};

use crate::input::Content;
use crate::k;
use crate::kind::Kind;
use crate::settings::Settings;

pub enum Model {
    Pkl(pkl::model::Document),
    Preszr(preszr::model::Document),
    Kpv2(kpv2::model::Document),
    Structom(structom::model::Document),
    Notation(structom::model::Document),
}

impl Model {
    /// Whether the model of `from` can be written as `to`.
    pub fn converts(from: Format, to: Kind) -> bool {
        use Format::{Kpv2, Pkl, Preszr, Structom, StructomText};
        match (from, to) {
            (Pkl, Kind::PklSource) => true,
            (Structom | StructomText, Kind::Data(Structom | StructomText)) => true,
            (Kpv2, _) => to.is_kpv2(),
            (Pkl | Preszr, _) => to == Kind::Data(from),
            _ => false,
        }
    }

    /// `None` for JSON, which has no model.
    pub fn read(format: Format, bytes: &[u8], settings: &Settings) -> Result<Option<Model>> {
        Ok(Some(match format {
            Format::Pkl => Model::Pkl(pkl::model::Document::from_slice_with(bytes, &settings.pkl)?),
            Format::Preszr => {
                Model::Preszr(preszr::model::Document::from_slice_with(bytes, &settings.preszr)?)
            }
            Format::Kpv2 => {
                Model::Kpv2(kpv2::model::Document::from_slice_with(bytes, &settings.kpv2)?)
            }
            Format::Structom => Model::Structom(structom::model::Document::from_slice_with(
                bytes,
                &settings.structom,
            )?),
            Format::StructomText => Model::Notation(structom::model::Document::from_notation_with(
                bytes,
                &settings.notation,
            )?),
            _ => return Ok(None),
        }))
    }

    /// `to` is a kind that [`converts`](Self::converts) allows.
    pub fn write(&self, to: Kind, settings: &Settings) -> Result<Vec<u8>> {
        match self {
            Model::Pkl(document) if to.is_text() => {
                settings.pkl.to_source(&document.root).map(String::into_bytes)
            }
            Model::Pkl(document) => document.to_vec_with(&settings.pkl),
            Model::Preszr(document) => document.to_vec_with(&settings.preszr),
            Model::Kpv2(document) => k::write(document, to, &settings.kpv2),
            Model::Structom(document) | Model::Notation(document) if to.is_text() => {
                document.to_notation_with(&settings.notation).map(String::into_bytes)
            }
            Model::Structom(document) => document.to_vec_with(&settings.structom),
            // The structom crate could read the text, so it must be able to read the result.
            Model::Notation(document) => {
                document.to_vec_with(&settings.structom.clone().flat_typeids(true))
            }
        }
    }
}

/// A model reads every part of a document, also those that no type would.
pub fn validate(content: &Content, settings: &Settings) -> Result<()> {
    match content {
        Content::Sksl(bytes) => settings.sksl.type_check(&settings.sksl.from_slice(bytes)?),
        Content::Data(format, bytes) => match Model::read(*format, bytes, settings)? {
            Some(_) => Ok(()),
            None => settings.of(*format).from_slice::<Data>(bytes).map(drop),
        },
    }
}
