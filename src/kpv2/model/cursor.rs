//! Moving through an open package without decoding it.

use std::fmt::{self, Debug, Display};
use std::sync::Arc;

use serde::Deserialize;

use super::notation::{self, Step};
use crate::de::{Borrowed, check_end, read_root_with};
use crate::error::{Error, Result};
use crate::kpv2::Options;
use crate::kpv2::conventions::{field_needs_escape, unescape, wire_place};
use crate::kpv2::decode::Decoder;
use crate::kpv2::wire::package::Package as Index;

/// A package that has been checked and indexed, but not decoded.
///
/// Opening takes one pass over the bytes. After that a [`Cursor`] reaches any part without touching
/// the rest, and without allocating.
///
/// ```
/// use polywire::kpv2::{self, model::Package};
///
/// let bytes = kpv2::to_vec(&serde_json::json!({"users": [{"age": 36}, {"age": 41}]}))?;
/// let package = Package::open(&bytes)?;
/// let age = package.root().field("users")?.index(1)?.field("age")?;
/// assert_eq!(age.deserialize_into::<u8>()?, 41);
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct Package<'a> {
    pub(super) index: Arc<Index<'a>>,
    as_json: bool,
}

impl Debug for Package<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.index.fmt(f)
    }
}

impl<'a> Package<'a> {
    /// Checks all of `bytes` as one package. It fails, with the offset, if any part is invalid.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        Package::open_with(bytes, &Options::new())
    }

    /// [`open`](Self::open), with these options for each part that is deserialized.
    pub fn open_with(bytes: &'a [u8], options: &Options) -> Result<Self> {
        let package = Index::read(bytes, options.limits)?;
        check_end::<Options>(bytes, package.len())?;
        Ok(Package { index: Arc::new(package), as_json: options.as_json })
    }

    /// A cursor at the whole value.
    pub fn root(&self) -> Cursor<'_, 'a> {
        Cursor { package: &self.index, id: self.index.root_id(), as_json: self.as_json }
    }
}

/// A place in a [`Package`].
///
/// Each step takes names as they are in Rust, and passes through wrapper tags and `some` where that
/// is needed. A step fails if it leads nowhere, and allocates only then.
///
/// ```
/// use polywire::kpv2::{self, model::Package};
///
/// let results: Vec<Result<(u8, bool), ()>> = vec![Err(()), Ok((7, true))];
/// let bytes = kpv2::to_vec(&results)?;
/// let package = Package::open(&bytes)?;
/// assert_eq!(package.root().index(0)?.tag_name(), Some("Err"));
/// assert_eq!(package.root().follow("[1]/Ok.0")?.deserialize_into::<u8>()?, 7);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Cursor<'p, 'a> {
    package: &'p Arc<Index<'a>>,
    pub(super) id: u32,
    as_json: bool,
}

impl<'p, 'a> Cursor<'p, 'a> {
    pub(super) fn new(package: &'p Arc<Index<'a>>, id: u32) -> Self {
        Cursor { package, id, as_json: false }
    }

    /// k's `.label`: a product's field, found by binary search.
    pub fn field(self, label: &str) -> Result<Self> {
        let (package, id) = (self.package, self.package.content(self.id));
        let pattern = package.pattern_of(package.node(id));
        let escaped = field_needs_escape(label).then(|| package.find_edge(pattern, ["'", label]));
        let ordinal = escaped.flatten().or_else(|| package.find_edge(pattern, ["", label]));
        let ordinal = ordinal.filter(|_| pattern.kind.is_product());
        self.step(ordinal.map(|ordinal| package.field(id, ordinal)), Step::Field(label.into()))
    }

    /// k's `/tag`: a variant's payload, if the variant has this tag.
    pub fn tag(self, tag: &str) -> Result<Self> {
        let layers = [self.id, self.package.unwrapped(self.id), self.package.content(self.id)];
        let mut variants = layers.into_iter().filter_map(|id| self.variant(id));
        let found = variants.find(|&(label, _)| label == tag || unescape(label) == tag);
        self.step(found.map(|(_, payload)| payload), Step::Tag(tag.into()))
    }

    /// An element of a tuple or a list. In a list it takes a step for each element before.
    pub fn index(self, index: usize) -> Result<Self> {
        self.step(self.elements().nth(index).map(|element| element.id), Step::Index(index))
    }

    /// Takes each step of a path such as `.users[3]/some."first name"`.
    pub fn follow(mut self, path: &str) -> Result<Self> {
        notation::each_step(path, |step| {
            self = match step {
                Step::Field(label) => self.field(&label),
                Step::Tag(tag) => self.tag(&tag),
                Step::Index(index) => self.index(index),
            }?;
            Ok(())
        })?;
        Ok(self)
    }

    /// The variant's name, or `None` at a product. Wrapper tags do not count.
    pub fn tag_name(self) -> Option<&'a str> {
        self.variant(self.package.unwrapped(self.id)).map(|(label, _)| unescape(label))
    }

    /// The fields of a product in wire order; nothing for other values.
    pub fn fields(self) -> impl Iterator<Item = (&'a str, Self)> {
        let (package, id) = (self.package, self.package.content(self.id));
        let is_product = package.pattern_of(package.node(id)).kind.is_product();
        let fields = is_product.then(|| package.fields(id)).into_iter().flatten();
        fields.map(move |(edge, child)| {
            (unescape(package.symbol(edge.symbol)), Cursor { id: child, ..self })
        })
    }

    /// The elements of a list or a tuple; nothing for other values.
    pub fn elements(self) -> impl Iterator<Item = Self> {
        let (package, id) = (self.package, self.package.content(self.id));
        let node = package.node(id);
        let len = if node.is_tuple() { package.pattern_of(node).edge_count as usize } else { 0 };
        let in_tuple = (0..len).map(move |index| package.field(id, wire_place(index, len) as u32));
        let cells =
            std::iter::successors(package.split_list(id), |cell| package.split_list(cell.1));
        in_tuple.chain(cells.map(|(head, _)| head)).map(move |id| Cursor { id, ..self })
    }

    /// Where the node's record starts in the package.
    pub fn offset(self) -> usize {
        self.package.node(self.id).offset()
    }

    /// Converts the value here to a `T`. An error's path starts from here.
    pub fn deserialize_into<T: Deserialize<'a>>(self) -> Result<T> {
        let open = || Ok(Decoder::new(Arc::clone(self.package), self.id));
        let options = Options::new().limits(self.package.limits()).read_as_json(self.as_json);
        read_root_with(open, Borrowed, &options).map(|(value, _)| value)
    }

    fn variant(self, id: u32) -> Option<(&'a str, u32)> {
        let package = self.package;
        let is_union = package.pattern_of(package.node(id)).kind.is_union();
        let (edge, payload) = is_union.then(|| package.variant(id))?;
        Some((package.symbol(package.edge(edge).symbol), payload))
    }

    fn step(self, to: Option<u32>, step: impl Display) -> Result<Self> {
        to.map(|id| Cursor { id, ..self }).ok_or_else(|| {
            Error::data(format_args!("the value has no {step}")).at_offset(self.offset())
        })
    }
}

impl Debug for Cursor<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("node", &self.id).field("offset", &self.offset()).finish()
    }
}
