//! What a service takes and gives, apart from any framework.

use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use super::media;
use super::rejection::Rejection;
use crate::codec::ReadCodec;
use crate::error::Error;
use crate::format::{Format, Options};
use crate::limits::{Limit, Limits};

/// The formats that a service or a client allows, in its order of preference, with their options.
///
/// With the feature `axum` it is also a layer, which the extractors and responses below it follow.
/// Clones are cheap.
///
/// ```
/// use polywire::service::{self, Formats};
/// use polywire::{Format, kpv2};
///
/// let formats = Formats::only([Format::Json, Format::Kpv2])
///     .with_options(kpv2::Options::new().profile(kpv2::Profile::Compact));
///
/// let numbers: Vec<u8> = formats.decode(Some("application/json"), b"[1, 2]")?;
/// let format = formats.negotiate(Some("application/x-kpv2, */*;q=0.1"))?;
/// let body = formats.encode(format, &numbers)?;
/// assert_eq!(service::content_type(format), "application/x-kpv2");
///
/// let refusal = formats.decode::<u8>(Some("application/x-preszr"), b"1").unwrap_err();
/// assert_eq!(refusal.status(), 415);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Formats(Arc<Settings>);

#[derive(Clone, Debug)]
struct Settings {
    /// Each with its options, if it was given any.
    allowed: Vec<(Format, Option<Options>)>,
    limits: Option<Limits>,
    #[cfg(feature = "structom")]
    declared: Option<crate::structom::Declared>,
}

impl Formats {
    /// Every format that the enabled features give, with JSON first.
    pub fn new() -> Self {
        static ALL: LazyLock<Formats> =
            LazyLock::new(|| Formats::only(Format::ALL.iter().copied()));
        ALL.clone()
    }

    /// These formats alone. The first serves a client that has no preference.
    pub fn only(formats: impl IntoIterator<Item = Format>) -> Self {
        let mut only = Formats(Arc::new(Settings {
            allowed: Vec::new(),
            limits: None,
            #[cfg(feature = "structom")]
            declared: None,
        }));
        for format in formats {
            only.allow(format);
        }
        only
    }

    /// Adds `format` unless it is there, and returns the place of its options.
    fn allow(&mut self, format: Format) -> &mut Option<Options> {
        let allowed = &mut Arc::make_mut(&mut self.0).allowed;
        let position =
            allowed.iter().position(|(known, _)| *known == format).unwrap_or_else(|| {
                allowed.push((format, None));
                allowed.len() - 1
            });
        &mut allowed[position].1
    }

    /// Sets one format's options, for reading and writing. A format that was not allowed now is, last.
    ///
    /// On reading, the limits that these options leave at their defaults are still those for
    /// untrusted input.
    pub fn with_options(mut self, options: impl Into<Options>) -> Self {
        let options = options.into();
        let format = options.format();
        *self.allow(format) = Some(options);
        self
    }

    /// Writes structom's binary form as this declared type, and allows that format.
    ///
    /// To read declared documents, give [`with_options`](Self::with_options) a
    /// [resolver](crate::structom::Options::resolver), or one type's
    /// [`reading_options`](crate::structom::Declared::reading_options).
    #[cfg(feature = "structom")]
    pub fn write_declared(mut self, declared: crate::structom::Declared) -> Self {
        self.allow(Format::Structom).get_or_insert_with(|| Format::Structom.options());
        Arc::make_mut(&mut self.0).declared = Some(declared);
        self
    }

    /// Replaces all the limits on reading, in every format.
    pub fn limits(mut self, limits: Limits) -> Self {
        Arc::make_mut(&mut self.0).limits = Some(limits);
        self
    }

    /// The allowed formats, in order of preference.
    pub fn allowed(&self) -> impl Iterator<Item = Format> {
        self.0.allowed.iter().map(|(format, _)| *format)
    }

    /// The allowed format that the values of a request's `Accept` headers prefer. An `Option` will do.
    ///
    /// The highest `q` wins, then the most specific range, then the earliest, then the order of
    /// preference. It fails with a 406 if they allow none.
    pub fn negotiate<'h>(
        &self,
        accept: impl IntoIterator<Item = &'h str>,
    ) -> Result<Format, Rejection> {
        media::preferred(&Vec::from_iter(accept), self.allowed())
            .ok_or_else(|| Rejection::not_acceptable(self.allowed().collect()))
    }

    /// Reads a body in the format that its `Content-Type` names, under
    /// [`Limits::untrusted`] unless others are set.
    pub fn decode<'a, T: Deserialize<'a>>(
        &self,
        content_type: Option<&str>,
        body: &'a [u8],
    ) -> Result<T, Rejection> {
        read(&self.reading_options_or(content_type, Limits::untrusted())?, body)
    }

    /// The options that [`decode`](Self::decode) reads with, for a stream of documents. It takes
    /// `application/x-ndjson` and `application/jsonl` for JSON, and fails with a 415 if
    /// `content_type` names no allowed format.
    pub fn reading_options(&self, content_type: Option<&str>) -> Result<Options, Rejection> {
        self.reading_options_or(content_type.map(media::of_each_document), Limits::untrusted())
    }

    /// The options for one document, with `fallback` for the limits that nobody has set.
    pub(super) fn reading_options_or(
        &self,
        content_type: Option<&str>,
        fallback: Limits,
    ) -> Result<Options, Rejection> {
        let format = content_type.and_then(Format::from_media_type);
        let Some(format) = self.allowed().find(|allowed| Some(*allowed) == format) else {
            return Err(Rejection::unsupported(self.allowed().collect()));
        };
        let options = self.options_of(format).cloned().unwrap_or_else(|| format.options());
        let limits = self.0.limits.unwrap_or_else(|| fill_in(*options.limits_in_force(), fallback));
        Ok(options.limits(limits))
    }

    /// Writes `value` with the options of `format`. [`content_type`](super::content_type) gives its
    /// header.
    pub fn encode<T: Serialize + ?Sized>(
        &self,
        format: Format,
        value: &T,
    ) -> Result<Vec<u8>, Error> {
        #[cfg(feature = "structom")]
        if let (Format::Structom, Some(declared)) = (format, &self.0.declared) {
            return write_declared(declared, &mut |writer| writer.value(value));
        }
        self.options_of(format).unwrap_or(&format.options()).to_vec(value)
    }

    /// Whether both are certain to write `format` with the same options.
    #[cfg(feature = "axum")]
    pub(super) fn writes_like(&self, other: &Formats, format: Format) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.options_of(format).or(other.options_of(format)).is_none()
    }

    pub(super) fn options_of(&self, format: Format) -> Option<&Options> {
        self.0.allowed.iter().find(|(known, _)| *known == format)?.1.as_ref()
    }
}

impl Default for Formats {
    fn default() -> Self {
        Formats::new()
    }
}

/// Not generic, so that a response type is compiled once for this and for every format.
#[cfg(feature = "structom")]
fn write_declared(
    declared: &crate::structom::Declared,
    root: crate::format::encode::Root<'_>,
) -> Result<Vec<u8>, Error> {
    crate::format::encode::through(declared.writer(), root)
}

/// Reads a whole body, which keeps to the document size limit as a stream's documents do.
pub(super) fn read<'a, T: Deserialize<'a>>(
    options: &Options,
    body: &'a [u8],
) -> Result<T, Rejection> {
    let limits = options.limits_in_force();
    if body.len() as u64 > limits.document_size() {
        return Err(limits.exceeded(Limit::DocumentSize).into());
    }
    Ok(options.from_slice(body)?)
}

/// `own`, with those of `fallback` wherever it has the default.
fn fill_in(own: Limits, fallback: Limits) -> Limits {
    fn pick<T: PartialEq>(limit: fn(&Limits) -> T, own: &Limits, fallback: &Limits) -> T {
        limit(if limit(own) == limit(&Limits::new()) { fallback } else { own })
    }
    let limits = Limits::new()
        .max_depth(pick(Limits::depth, &own, &fallback))
        .max_document_size(pick(Limits::document_size, &own, &fallback))
        .max_expansion(pick(Limits::expansion, &own, &fallback));
    let ratio = pick(Limits::expansion_ratio, &own, &fallback);
    ratio.map_or(limits, |times| limits.max_expansion_ratio(times))
}
