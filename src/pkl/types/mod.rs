//! Rust types for the Pkl values that serde has no word for.

mod data_size;
mod duration;
mod int_seq;
mod pair;
mod quantity;

pub use data_size::{DataSize, DataSizeUnit};
pub use duration::{Duration, DurationUnit};
pub(super) use int_seq::Bounds;
pub use int_seq::IntSeq;
pub use pair::Pair;
