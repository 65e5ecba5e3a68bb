//! Where in a value an error happened.

use std::collections::VecDeque;
use std::fmt::{self, Display};

/// The steps from the root of a value to one of its parts, shown as `routes[2].port`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path(VecDeque<Segment>);

/// One step of a [`Path`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Segment {
    /// A position in a sequence.
    Index(usize),
    /// A struct field, a string key or an enum variant.
    Name(String),
    /// A map key that is not a string, as it prints.
    Key(String),
}

impl Path {
    /// The steps, outermost first.
    pub fn segments(&self) -> impl DoubleEndedIterator<Item = &Segment> + ExactSizeIterator {
        self.0.iter()
    }

    /// Whether this is the root itself.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn prepend(&mut self, segment: Segment) {
        self.0.push_front(segment);
    }
}

impl FromIterator<Segment> for Path {
    fn from_iter<I: IntoIterator<Item = Segment>>(segments: I) -> Self {
        Path(segments.into_iter().collect())
    }
}

impl Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, segment) in self.0.iter().enumerate() {
            match segment {
                Segment::Index(index) => write!(f, "[{index}]")?,
                Segment::Key(key) => write!(f, "[{}]", super::clip(key))?,
                Segment::Name(name) if !is_plain(name) => write!(f, "[{:?}]", super::clip(name))?,
                Segment::Name(name) if position == 0 => f.write_str(&super::clip(name))?,
                Segment::Name(name) => write!(f, ".{}", super::clip(name))?,
            }
        }
        Ok(())
    }
}

impl PartialEq<str> for Path {
    fn eq(&self, text: &str) -> bool {
        self.to_string().as_str() == text
    }
}

fn is_plain(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '$'))
}
