//! The settings, and the format's side of the contract with the core.

use std::sync::Arc;

use super::decode::CellDecoder;
use super::encode::CellEncoder;
use super::wire::ClassKey;
use crate::codec::Codec;
use crate::error::Result;
use crate::limits::Limits;
use crate::text::json::{ValueFramer, blank_len};

/// Settings for reading and writing preszr.
///
/// ```
/// let options = polywire::preszr::Options::new().max_depth(8).pretty(true);
/// let text = options.to_string(&["a", "a"])?;
/// assert_eq!(options.from_str::<[&str; 2]>(&text)?, ["a", "a"]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) as_json: bool,
    pub(super) pretty: bool,
    pub(super) classes: Classes,
}

impl Options {
    /// Sets whether to write as `JSON.stringify(message, null, 2)` does.
    #[must_use]
    pub fn pretty(mut self, pretty: bool) -> Self {
        self.pretty = pretty;
        self
    }

    /// Ties the structs and enum variants that serde calls `rust_name` to a JavaScript class.
    ///
    /// They are written as instances of `class`, a variant with no `{"Name": ...}` around it, and
    /// such an instance reads as that variant. The JavaScript side must have registered the class
    /// under the same name and version. Calling it again for one `rust_name` adds a key that is
    /// read, such as an older version; the last is the one written.
    ///
    /// ```
    /// use polywire::preszr::{ClassKey, Options};
    ///
    /// #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
    /// enum Shape {
    ///     Circle { radius: u32 },
    /// }
    ///
    /// let options = Options::new().class("Circle", ClassKey::new("geo.Disc", 1));
    /// let text = options.to_string(&Shape::Circle { radius: 2 })?;
    /// assert_eq!(text, r#"[["2",["geo.Disc.v1"],{"1":100},{},1],{"radius":2}]"#);
    /// assert_eq!(options.from_str::<Shape>(&text)?, Shape::Circle { radius: 2 });
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    pub fn class(mut self, rust_name: impl Into<String>, class: ClassKey) -> Self {
        Arc::make_mut(self.classes.0.get_or_insert_default()).push((rust_name.into(), class));
        self
    }
}

/// The names of structs and variants, with their classes.
#[derive(Clone, Debug, Default)]
pub(super) struct Classes(Option<Arc<Vec<(String, ClassKey)>>>);

impl Classes {
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The latest first.
    fn iter(&self) -> impl Iterator<Item = &(String, ClassKey)> {
        self.0.iter().flat_map(|classes| classes.iter().rev())
    }

    pub(super) fn class_of(&self, rust_name: &str) -> Option<&ClassKey> {
        self.iter().find(|(name, _)| name == rust_name).map(|(_, class)| class)
    }

    pub(super) fn names_of(&self, class: &ClassKey) -> impl Iterator<Item = &str> {
        self.iter().filter(move |(_, key)| key == class).map(|(name, _)| name.as_str())
    }
}

impl Codec for Options {
    type Input = str;
    type Encoder = CellEncoder;
    type Decoder<'a, 'o> = CellDecoder<'a, 'o>;
    type Framer = ValueFramer;

    #[inline]
    fn current_limits(&self) -> &Limits {
        &self.limits
    }

    #[inline]
    fn encoder(&self) -> CellEncoder {
        CellEncoder::new(self)
    }

    #[inline]
    fn decoder<'a, 'o>(&'o self, input: &'a str) -> Result<CellDecoder<'a, 'o>> {
        CellDecoder::new(input, self)
    }

    fn framer(&self) -> ValueFramer {
        ValueFramer::default()
    }

    #[inline]
    fn blank_len(input: &[u8]) -> usize {
        blank_len(input)
    }
}
