//! An override's text, and the values that it can stand for.

use super::leaf::PklLeaf;
use super::node::{DURATION_FIELDS, Kind, Node, Reading, Spot, Text};
use crate::data::{Data, Integer};
use crate::de::Want;
use crate::pkl::DataSize;
use crate::pkl::model::Value;

impl Text {
    /// `json` is its reading as a list or map, if it is meant to be one.
    pub(crate) fn node(text: &str, json: Option<(Reading, Node)>, spot: Spot) -> Node {
        let mut whole = Text::scalar(text, spot);
        if let Some((reading, node)) = json {
            if !matches!(node.kind, Kind::Invalid(_)) {
                whole.looks = Some(reading);
            }
            whole.others.push((reading, node));
        }
        if whole.get(Reading::List).is_none() {
            let list = text.trim();
            let items =
                list.strip_suffix(',').unwrap_or(list).split(',').filter(|_| !list.is_empty());
            let items = items.map(|item| Text::scalar(item.trim(), spot).into_node());
            whole.others.push((Reading::List, spot.node(Kind::Seq(items.collect()))));
        }
        whole.into_node()
    }

    /// A number or a boolean, which a string takes as it is written: `1.10` is no `"1.1"`.
    #[cfg(feature = "yaml")]
    pub(crate) fn typed(text: &str, value: Data, spot: Spot) -> Node {
        let (string, value) =
            (spot.node(Kind::Scalar(text.into())), spot.node(Kind::Scalar(value)));
        let looks = reading_of(Some(&value));
        Text { string, others: looks.zip(Some(value)).into_iter().collect(), looks, is_typed: true }
            .into_node()
    }

    fn into_node(self) -> Node {
        self.string.spot.node(Kind::Text(Box::new(self)))
    }

    fn scalar(text: &str, spot: Spot) -> Text {
        let word = text.trim();
        let scalars = [
            (Reading::Null, text.is_empty().then_some(Data::Null)),
            (Reading::Integer, read_integer(word).map(Data::Integer)),
            (Reading::Float, read_float(word).map(Data::Float)),
            (Reading::Bool, read_bool(word).map(Data::Bool)),
            (Reading::Duration, word.parse().ok().map(Data::Duration)),
        ];
        let looks = scalars.iter().find_map(|(reading, value)| match value.as_ref()? {
            Data::Float(float) if !float.is_finite() => None,
            // serde's buffer holds no wider integer.
            Data::Integer(integer) if integer.to_i64().is_none() && integer.to_u64().is_none() => {
                None
            }
            value => (value.to_string().as_str() == text).then_some(*reading),
        });
        let size = word.parse::<DataSize>().ok().and_then(|size| PklLeaf::new(size.into()).ok());
        let others = scalars
            .into_iter()
            .filter_map(|(reading, value)| Some((reading, Kind::Scalar(value?))))
            .chain(size.map(|size| (Reading::DataSize, Kind::Pkl(size))))
            .map(|(reading, kind)| (reading, spot.node(kind)));
        Text {
            string: spot.node(Kind::Scalar(text.into())),
            others: others.collect(),
            looks,
            is_typed: false,
        }
    }

    pub(crate) fn as_str(&self) -> &str {
        self.string.as_str().unwrap_or_default()
    }

    pub(crate) fn looks(&self) -> Option<Reading> {
        self.looks
    }

    pub(crate) fn is_typed(&self) -> bool {
        self.is_typed
    }

    pub(crate) fn get(&self, reading: Reading) -> Option<&Node> {
        if reading == Reading::String {
            return Some(&self.string);
        }
        self.others.iter().find(|(other, _)| *other == reading).map(|(_, node)| node)
    }

    /// The reading that a type asks for. Without one it gets the string, and says what is wrong.
    pub(crate) fn read_for(&self, want: Want, replaced: Option<&Node>) -> &Node {
        if self.is_typed && !want.is_text() {
            return &self.others[0].1;
        }
        let size = || {
            self.get(Reading::DataSize).filter(|_| reading_of(replaced) == Some(Reading::DataSize))
        };
        let found = match want {
            Want::Unit => self.get(Reading::Null),
            Want::Bool => self.get(Reading::Bool),
            Want::Integer => self.get(Reading::Integer).or_else(size),
            Want::F32 | Want::F64 => self.get(Reading::Float).or_else(size),
            Want::Seq | Want::Tuple(_) => self.get(Reading::List),
            Want::Map | Want::Struct(..) => self.get(Reading::Map),
            _ => None,
        };
        found.unwrap_or(&self.string)
    }

    /// Every reading, likeliest first, for when serde does not say what the type is.
    pub(crate) fn guesses(&self, replaced: Option<&Node>) -> Vec<&Node> {
        let likely =
            [reading_of(replaced).filter(|_| !self.is_typed), self.looks, Some(Reading::String)];
        // A size in place of any integer would turn a mistake into a large number.
        let rest =
            self.others.iter().map(|(reading, _)| *reading).filter(|r| *r != Reading::DataSize);
        let mut guesses: Vec<&Node> = Vec::new();
        for node in likely.into_iter().flatten().chain(rest).filter_map(|reading| self.get(reading))
        {
            if !guesses.iter().any(|known| known.id() == node.id()) {
                guesses.push(node);
            }
        }
        guesses
    }
}

/// The reading that gives a value of the same type as `node`.
fn reading_of(node: Option<&Node>) -> Option<Reading> {
    let node = node?;
    Some(match &node.kind {
        Kind::Scalar(Data::Null) | Kind::Unset => Reading::Null,
        Kind::Scalar(Data::Bool(_)) => Reading::Bool,
        Kind::Scalar(Data::Integer(_)) => Reading::Integer,
        Kind::Scalar(Data::Float(_)) => Reading::Float,
        Kind::Scalar(Data::Duration(_)) => Reading::Duration,
        Kind::Scalar(_) => Reading::String,
        Kind::Pkl(leaf) => match leaf.value {
            Value::Duration(_) => Reading::Duration,
            Value::DataSize(_) => Reading::DataSize,
            Value::IntSeq(_) => Reading::List,
            _ => Reading::String,
        },
        Kind::Seq(_) | Kind::Set(_) => Reading::List,
        Kind::Map(_) if node.keys().map(Node::as_str).eq(DURATION_FIELDS) => Reading::Duration,
        Kind::Map(_) | Kind::Patch(_) => Reading::Map,
        Kind::NewKey(_) | Kind::Text(_) | Kind::Invalid(_) => return None,
    })
}

fn read_bool(word: &str) -> Option<bool> {
    match word.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

fn read_integer(word: &str) -> Option<Integer> {
    word.parse::<i128>()
        .map(Integer::from)
        .or_else(|_| word.parse::<u128>().map(Integer::from))
        .ok()
}

fn read_float(word: &str) -> Option<f64> {
    // Digits that overflow are a mistake, unlike `inf`.
    word.parse()
        .ok()
        .filter(|float: &f64| float.is_finite() || !word.contains(|c: char| c.is_ascii_digit()))
}
