//! A tree from TOML.

use ::toml::Spanned;
use ::toml::de::{DeTable, DeValue};

use super::decoded::Builder;
use crate::config::tree::{Kind, Node};
use crate::data::{Data, Integer};
use crate::error::{Error, Result};

pub(super) fn tree(text: &str, builder: &mut Builder) -> Result<Node> {
    let table = DeTable::parse(text).map_err(|error| {
        Error::syntax(error.message().trim_end(), error.span().map_or(0, |span| span.start))
    })?;
    node(&Spanned::new(0..0, DeValue::Table(table.into_inner())), builder)
}

fn node(value: &Spanned<DeValue<'_>>, builder: &mut Builder) -> Result<Node> {
    let offset = value.span().start;
    let kind = kind(value.get_ref(), builder);
    kind.and_then(|kind| builder.node(kind, offset)).map_err(|error| error.at_offset(offset))
}

fn kind(value: &DeValue<'_>, builder: &mut Builder) -> Result<Kind> {
    let scalar: Data = match value {
        DeValue::String(text) => Data::String(text.to_string()),
        DeValue::Boolean(value) => (*value).into(),
        DeValue::Datetime(time) => time.to_string().into(),
        DeValue::Integer(integer) => {
            let (text, radix) = (integer.as_str(), integer.radix());
            let digits = text.trim_start_matches(['+', '-']).as_bytes();
            Data::Integer(Integer::from_digits(text.starts_with('-'), digits, radix)?)
        }
        DeValue::Float(float) => {
            let (text, out_of_range) = (float.as_str(), || Error::data("number out of range"));
            let is_valid = |float: &f64| !float.is_infinite() || text.ends_with("inf");
            text.parse().ok().filter(is_valid).ok_or_else(out_of_range)?.into()
        }
        DeValue::Array(items) => {
            return builder.inside(|builder| {
                items.iter().map(|item| node(item, builder)).collect::<Result<_>>().map(Kind::Seq)
            });
        }
        DeValue::Table(table) => {
            return builder.inside(|builder| {
                let entries = table.iter().map(|(key, value)| {
                    let name = Kind::Scalar(Data::String(key.get_ref().to_string()));
                    Ok((builder.node(name, key.span().start)?, node(value, builder)?))
                });
                entries.collect::<Result<_>>().map(Kind::map)
            });
        }
    };
    Ok(Kind::Scalar(scalar))
}
