//! Each layer's values as a tree, and the way from a node back to its file or variable.

mod excerpt;
mod layer;
mod leaf;
mod node;
mod text;

pub use self::layer::Origin;
pub(crate) use self::layer::{Layer, Layers, Offsets};
pub(crate) use self::leaf::{PklDecoder, PklLeaf};
pub(crate) use self::node::{Clash, Form, Kind, Map, Node, NodeId, Patch, Reading, Spot, Text};
