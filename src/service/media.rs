//! Media types in headers: `Content-Type`, and the ranges of `Accept` (RFC 9110, section 12.5.1).

use std::cmp::Reverse;

use mediatype::{MediaType, MediaTypeList, ReadParams, names};

use crate::format::Format;

/// The `Content-Type` of a body in `format`.
pub fn content_type(format: Format) -> &'static str {
    // A `text/` type does not imply UTF-8.
    #[cfg(feature = "structom")]
    if format == Format::StructomText {
        return "text/x-structom; charset=utf-8";
    }
    format.media_type()
}

/// What clients call JSON documents that stand on a line each.
const JSON_LINES: [&str; 2] = ["application/x-ndjson", "application/jsonl"];

/// The media type of the documents in a stream that has this `Content-Type`.
pub(super) fn of_each_document(content_type: &str) -> &str {
    let essence = content_type.split(';').next().unwrap_or_default().trim();
    let is_lines = JSON_LINES.iter().any(|name| name.eq_ignore_ascii_case(essence));
    if is_lines { Format::Json.media_type() } else { content_type }
}

/// The format that the values of `Accept` prefer, of those `offered`. Among equals it is the first.
pub(super) fn preferred(
    accept: &[&str],
    mut offered: impl Iterator<Item = Format>,
) -> Option<Format> {
    let ranges = accept.iter().copied().flat_map(MediaTypeList::new).flatten();
    let ranges: Vec<_> = ranges.filter_map(|range| Some((quality(&range)?, range))).collect();
    if ranges.is_empty() {
        return offered.next();
    }
    let rank = |format: Format| {
        let matches = ranges.iter().enumerate().filter_map(|(position, (quality, range))| {
            Some((fit(range, format)?, Reverse(position), *quality))
        });
        // The closest range sets a format's quality, so that `q=0` can carve it out of a wildcard.
        let (fit, position, quality) = matches.max()?;
        (quality > 0).then_some((quality, fit.named_parts, position))
    };
    let ranked = offered.filter_map(|format| Some((rank(format)?, format)));
    ranked.min_by_key(|&(rank, _)| Reverse(rank)).map(|(_, format)| format)
}

/// In thousandths; `None` if it is malformed.
fn quality(range: &MediaType<'_>) -> Option<u16> {
    let Some(value) = range.get_param(names::Q) else {
        return Some(1000);
    };
    let quality: f32 = value.unquoted_str().parse().ok()?;
    (0.0..=1.0).contains(&quality).then(|| (quality * 1000.0).round() as u16)
}

/// How closely a range describes a format. The fields count in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// A range with a parameter that the format lacks is about something else. It still counts where
    /// no other covers the format, since clients add parameters of their own.
    has_no_foreign_parameter: bool,
    /// How many of the type and the subtype are not `*`.
    named_parts: u8,
    has_parameter: bool,
}

/// `None` if `range` does not cover `format`.
fn fit(range: &MediaType<'_>, format: Format) -> Option<Fit> {
    let kind = format.media_type().split('/').next()?;
    let named_parts = match (range.ty.as_str(), range.subty.as_str()) {
        ("*", "*") => Some(0),
        (range_kind, "*") => range_kind.eq_ignore_ascii_case(kind).then_some(1),
        // A client that asks for `application/problem+json` has not asked for plain JSON.
        _ => (range.suffix.is_none()
            && Format::from_media_type(&range.essence().to_string()) == Some(format))
        .then_some(2),
    }?;
    let parameters = || range.params().filter(|(name, _)| *name != names::Q);
    let has_no_foreign_parameter = parameters().all(|(name, value)| {
        format.is_text()
            && name == names::CHARSET
            && value.unquoted_str().eq_ignore_ascii_case("utf-8")
    });
    Some(Fit {
        has_no_foreign_parameter,
        named_parts,
        has_parameter: parameters().next().is_some(),
    })
}
