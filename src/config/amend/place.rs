//! A place in a module, and the Pkl expressions that reach it.

use std::sync::LazyLock;

use super::shape::Shape;
use crate::config::merge::Fault;
use crate::config::tree::Node;
use crate::error::{Error, Segment};

/// The names that the expression has for the module and for its [`Shape`].
pub(super) const ROOT: &str = "polywireRoot";
pub(super) const SHAPE: &str = "polywireShape";

/// The expression for a value, unless the layers have nothing that it has a place for.
pub(super) type Written<'a> = Result<Option<String>, Fault<'a>>;

/// A place in the module.
#[derive(Clone)]
pub(super) struct Place<'s> {
    pub(super) shape: &'s Shape,
    /// The expressions for that shape, and for the value that the module has here.
    pub(super) shape_source: String,
    pub(super) current: String,
    pub(super) path: Vec<Segment>,
    pub(super) access: String,
    /// Whether it is inside a value that is taken from its layer whole, so that nothing can be left there.
    pub(super) is_in_whole: bool,
}

impl<'s> Place<'s> {
    pub(super) fn root(shape: &'s Shape) -> Self {
        let (shape_source, current) = (SHAPE.to_owned(), ROOT.to_owned());
        Place {
            shape,
            shape_source,
            current,
            path: Vec::new(),
            access: String::new(),
            is_in_whole: false,
        }
    }

    /// The place of the shape's `known` member, or of a new one. `key` is its expression.
    pub(super) fn member(&self, known: Option<usize>, key: &str, step: Segment) -> Place<'s> {
        static UNTYPED: LazyLock<Shape> = LazyLock::new(Shape::default);
        let (shape, field, current) = match known {
            Some(at) => (
                &self.shape.members[at].shape,
                format!("members[{at}].shape"),
                format!("super[{key}]"),
            ),
            None => (
                self.shape.new_member.as_deref().unwrap_or(&UNTYPED),
                "newMember".to_owned(),
                format!("{}.default.apply({key})", self.variable()),
            ),
        };
        let path = self.path.iter().cloned().chain([step]).collect();
        Place {
            shape,
            shape_source: format!("{}.{field}", self.shape_source),
            current,
            path,
            ..self.clone()
        }
    }

    /// The name that the module's own container has inside the new one.
    fn variable(&self) -> String {
        format!("polywire{}", self.path.len())
    }

    /// `body` on top of `blank`, or else of the container here, between the conversions `open` and `close`.
    pub(super) fn amended(
        &self,
        blank: Option<&str>,
        open: &str,
        body: &[String],
        close: &str,
    ) -> Option<String> {
        if body.is_empty() && !self.is_in_whole {
            return None;
        }
        let base = blank.map_or_else(|| format!("({}{open})", self.current), str::to_owned);
        let binding = if self.shape.new_has_default {
            format!("let ({} = ({}) {{}}) ", self.variable(), self.current)
        } else {
            String::new()
        };
        Some(format!("({binding}{base} {{\n{}\n}}){close}", body.join(";\n")))
    }

    /// Leaves `node` in its layer, to be merged as if nothing were amended. `problem` is why.
    pub(super) fn leave<'a>(&self, problem: &str, node: &'a Node) -> Written<'a> {
        if self.is_in_whole { Err(self.fault(Error::data(problem), node)) } else { Ok(None) }
    }

    pub(super) fn fault<'a>(&self, error: Error, node: &'a Node) -> Fault<'a> {
        Fault(error.with_path(self.path.iter().cloned().collect()), node)
    }
}
