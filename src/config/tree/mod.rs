//! Each layer's values as a tree, and the way from a node back to its file or variable.

mod edit;
mod excerpt;
mod layer;
mod leaf;
mod node;
mod redact;
mod text;

pub use self::layer::Origin;
pub(crate) use self::layer::{Layer, Layers, Offsets, Role};
pub(crate) use self::leaf::{PklDecoder, PklLeaf};
pub(crate) use self::node::{
    Clash, DURATION_FIELDS, Form, Kind, Map, Node, NodeId, Patch, Reading, Spot, Text,
};
pub(crate) use self::redact::{guard_pkl_message, without_values};
