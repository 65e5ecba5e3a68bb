//! serde for pkl-binary, preszr, KPV2 and structom.

pub mod error;
mod limits;
mod text;

pub use error::{Error, Result};
pub use limits::{Limit, Limits};
