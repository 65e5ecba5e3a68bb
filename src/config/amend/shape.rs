//! What a module has and declares at the places that later layers reach.

use std::collections::BTreeSet;

use serde_derive::Deserialize;

use crate::config::names;
use crate::config::tree::{Kind, Node, Reading};

/// A function from a value to its [`Shape`].
pub(super) const DESCRIBE: &str = include_str!("shape.pkl");

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Shape {
    /// The declared classes. With no literals either, anything goes.
    pub(super) types: Vec<String>,
    pub(super) literals: Vec<String>,
    pub(super) current_type: Option<String>,
    /// What its members would be in.
    pub(super) container: Option<Container>,
    pub(super) class_name: Option<String>,
    /// That class as the module writes it, if it is in scope there.
    pub(super) type_source: Option<String>,
    /// Whether that container is the module's own value, and not a blank one of the declared type.
    pub(super) is_own: bool,
    /// The number of its elements, unless it cannot be evaluated.
    pub(super) length: Option<usize>,
    pub(super) key_types: Vec<String>,
    /// Only those that some layer may mean.
    pub(super) members: Vec<Member>,
    /// Whether a new member starts from the container's `default`.
    pub(super) new_has_default: bool,
    pub(super) new_member: Option<Box<Shape>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Member {
    pub(super) name: String,
    pub(super) is_property: bool,
    pub(super) shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub(super) enum Container {
    Typed,
    Dynamic,
    Listing,
    List,
    Set,
    Mapping,
    Map,
}

impl Shape {
    pub(super) fn is_list(&self) -> bool {
        match self.container {
            Some(Container::Listing | Container::List | Container::Set) => true,
            Some(Container::Dynamic) => self.length > Some(0),
            _ => false,
        }
    }

    fn is_untyped(&self) -> bool {
        self.literals.is_empty() && self.types.iter().all(|name| matches!(&**name, "Any" | "Null"))
    }

    /// Whether it is declared to take this reading, or has no type and holds such a value now.
    pub(super) fn expects(&self, reading: Reading) -> bool {
        let is_reading = |name: &String| match &**name {
            "Null" => reading == Reading::Null,
            "String" | "Regex" => reading == Reading::String,
            "Boolean" => reading == Reading::Bool,
            "Int" => reading == Reading::Integer,
            "Float" => reading == Reading::Float,
            "Number" => matches!(reading, Reading::Integer | Reading::Float),
            "Duration" => reading == Reading::Duration,
            "DataSize" => reading == Reading::DataSize,
            "Listing" | "List" | "Set" | "Collection" => reading == Reading::List,
            "Dynamic" if self.is_list() => reading == Reading::List,
            _ => reading == Reading::Map,
        };
        if self.is_untyped() {
            self.current_type.iter().any(is_reading)
        } else {
            self.types.iter().any(is_reading)
        }
    }

    /// Whether a string for it is a pattern.
    pub(super) fn is_regex(&self) -> bool {
        let mut names =
            self.types.iter().chain(self.current_type.as_ref().filter(|_| self.is_untyped()));
        names.clone().any(|name| name == "Regex") && !names.any(|name| name == "String")
    }

    /// The one of the declared string literals that `text` stands for.
    pub(super) fn literal(&self, text: &str) -> Option<&str> {
        names::best_fits(text.trim(), &self.literals, |name| *name)
            .first()
            .map(|name| name.as_str())
    }

    /// The reading of `node` that fits, if it has several.
    pub(super) fn reading_of<'a>(&self, node: &'a Node) -> &'a Node {
        let Kind::Text(text) = &node.kind else { return node };
        if self.literal(text.as_str()).is_some() {
            return node;
        }
        let (null, looks) = (Some(Reading::Null), text.looks());
        let rest = [
            Reading::Duration,
            Reading::DataSize,
            Reading::String,
            Reading::Integer,
            Reading::Float,
            Reading::Bool,
            Reading::Map,
            Reading::List,
        ];
        let order = null.into_iter().chain(looks).chain(rest);
        let fitting =
            order.filter(|reading| self.expects(*reading)).find_map(|reading| text.get(reading));
        let by_looks = looks.filter(|_| self.is_untyped() || text.is_typed());
        fitting.or_else(|| text.get(by_looks.unwrap_or(Reading::String))).unwrap_or(node)
    }
}

/// The data that [`DESCRIBE`] reads: the names that `trees` use at each level.
pub(super) fn names_by_level(trees: &[&Node]) -> Vec<String> {
    let (mut levels, mut nodes) = (vec![String::new()], trees.to_vec());
    loop {
        let texts = nodes
            .iter()
            .filter_map(|node| if let Kind::Text(text) = &node.kind { Some(text) } else { None });
        let within: Vec<_> = texts
            .flat_map(|text| [text.get(Reading::List), text.get(Reading::Map)])
            .flatten()
            .collect();
        nodes.extend(within);
        let mut names = BTreeSet::new();
        for (key, _) in nodes.iter().flat_map(|node| node.members()) {
            names.extend(names::spellings(&key.key_name()));
        }
        if nodes.is_empty() {
            levels[0] = levels.len().to_string();
            return levels;
        }
        levels.push(Vec::from_iter(names).join("\n"));
        let items = nodes.iter().filter_map(|node| node.as_items()).flatten();
        nodes = nodes
            .iter()
            .flat_map(|node| node.members())
            .map(|(_, value)| value)
            .chain(items)
            .collect();
    }
}
