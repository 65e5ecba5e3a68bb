//! A YAML document with its aliases still shared.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;
use granit_parser::{ErrorKind, Event, Marker, Options, Parser, ScalarStyle, ScanError, Tag};

use super::scalar;
use crate::data::Data;
use crate::error::{Error, Result, clip};
use crate::limits::{Budget, Limit, Limits};

const CORE_TAGS: &str = "tag:yaml.org,2002:";

pub(super) struct Item<'t> {
    pub(super) content: Content<'t>,
    pub(super) offset: usize,
    /// What it counts as against the expansion limit once it is spelled out.
    pub(super) size: u64,
    depth: usize,
}

pub(super) enum Content<'t> {
    /// With its value, if that is no string.
    Scalar(Cow<'t, str>, Option<Data>),
    MergeKey,
    Seq(Vec<Rc<Item<'t>>>),
    /// Keys and values in turn.
    Map(Vec<Rc<Item<'t>>>),
}

/// A value whose end is still to come.
struct Open<'t> {
    content: Content<'t>,
    offset: usize,
    anchor: Option<usize>,
    /// A tag such as `!Fixed`, which names the variant that the value is the payload of.
    variant: Option<String>,
}

/// The one document that has a value, if any.
pub(super) fn parse<'t>(text: &'t str, limits: &Limits) -> Result<Option<Rc<Item<'t>>>> {
    let mut options = Options::default();
    let levels = limits.depth().saturating_add(1);
    (options.flow_nesting_limit, options.block_nesting_limit) = (levels, levels);
    let (mut open, mut root) = (Vec::<Open<'t>>::new(), None);
    let mut anchors = HashMap::<usize, Rc<Item<'t>>>::default();
    for event in Parser::new_from_str_with_options(text, options) {
        let (event, span) = event.map_err(|error| scan_error(&error, limits))?;
        let offset = offset_of(&span.start);
        let is_blank = event.tag().is_none() && event.scalar().is_some_and(|_| span.is_empty());
        let closes = !matches!(event, Event::SequenceStart { .. } | Event::MappingStart { .. });
        let item = match event {
            Event::Scalar { .. } if is_blank && open.is_empty() => continue,
            Event::Alias { anchor_id, .. } => {
                anchors.get(&anchor_id).cloned().ok_or_else(|| {
                    Error::syntax("this alias is inside the value that it stands for", offset)
                })?
            }
            Event::Scalar { .. } | Event::SequenceStart { .. } | Event::MappingStart { .. } => {
                let value = Open::new(event, offset).map_err(|error| error.at_offset(offset))?;
                if !closes {
                    open.push(value);
                    continue;
                }
                value.close(&mut anchors)
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. }
                if let Some(value) = open.pop() =>
            {
                value.close(&mut anchors)
            }
            _ => continue,
        };
        if item.depth + open.len() > limits.depth() {
            return Err(limits.exceeded(Limit::Depth).at_offset(offset));
        }
        match open.last_mut().map(|parent| &mut parent.content) {
            Some(Content::Seq(items) | Content::Map(items)) => items.push(item),
            _ if root.is_some() => {
                let message = "a second document begins here, and a layer is one document";
                return Err(Error::syntax(message, item.offset));
            }
            _ => root = Some(item),
        }
    }
    Ok(root)
}

impl<'t> Open<'t> {
    fn new(event: Event<'t>, offset: usize) -> Result<Self> {
        let (anchor, tag) = (event.anchor_id(), event.tag().cloned());
        let name = tag.as_ref().map(|tag| format!("{}{}", tag.handle(), tag.suffix()));
        let variant =
            name.as_deref().and_then(|name| name.strip_prefix('!')).filter(|name| !name.is_empty());
        // A `!` alone makes a string of a scalar, and changes nothing else.
        let core = name
            .as_deref()
            .filter(|_| variant.is_none())
            .map(|name| name.trim_start_matches(CORE_TAGS));
        let content = match (event, core) {
            (Event::SequenceStart { .. }, None | Some("!" | "seq")) => Content::Seq(Vec::new()),
            (Event::MappingStart { .. }, None | Some("!" | "map")) => Content::Map(Vec::new()),
            (
                Event::Scalar { value, style: ScalarStyle::Plain { .. }, .. },
                None | Some("merge"),
            ) if value == "<<" => Content::MergeKey,
            (Event::Scalar { value, style: ScalarStyle::Plain { .. }, .. }, None) => {
                let typed = scalar::resolve(&value);
                Content::Scalar(value, typed)
            }
            (Event::Scalar { value, .. }, None | Some("!" | "str" | "timestamp")) => {
                Content::Scalar(value, None)
            }
            (Event::Scalar { value, .. }, Some(core))
                if let Some(typed) = scalar::tagged(&value, core) =>
            {
                Content::Scalar(value, Some(typed))
            }
            _ => {
                let tag = tag.as_ref().map(Tag::original).unwrap_or_default();
                return Err(Error::data(format_args!(
                    "the tag `{}` is unknown or does not fit its value",
                    clip(&tag)
                )));
            }
        };
        Ok(Open { content, offset, anchor, variant: variant.map(str::to_owned) })
    }

    fn close(self, anchors: &mut HashMap<usize, Rc<Item<'t>>>) -> Rc<Item<'t>> {
        let new = |content| Item::new(content, self.offset);
        let mut item = new(self.content);
        if let Some(variant) = self.variant {
            item = new(Content::Map(vec![new(Content::Scalar(variant.into(), None)), item]));
        }
        anchors.extend(self.anchor.map(|anchor| (anchor, Rc::clone(&item))));
        item
    }
}

impl<'t> Item<'t> {
    fn new(content: Content<'t>, offset: usize) -> Rc<Self> {
        let (size, depth) = match &content {
            Content::Scalar(text, _) => (text.len() as u64, 0),
            Content::MergeKey => (0, 0),
            Content::Seq(items) | Content::Map(items) => (
                items.iter().map(|item| item.size).fold(0, u64::saturating_add),
                1 + items.iter().map(|item| item.depth).max().unwrap_or(0),
            ),
        };
        Rc::new(Item { content, offset, size: size.saturating_add(Budget::VALUE), depth })
    }
}

fn offset_of(marker: &Marker) -> usize {
    marker.byte_offset().unwrap_or(marker.index())
}

fn scan_error(error: &ScanError, limits: &Limits) -> Error {
    let offset = offset_of(error.marker());
    match error.kind() {
        ErrorKind::RecursionLimitExceeded => limits.exceeded(Limit::Depth).at_offset(offset),
        _ => Error::syntax(error.info(), offset),
    }
}
