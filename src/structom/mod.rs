//! structom

mod conventions;
mod declarations;
pub mod text;

pub use declarations::{Declarations, Directory, Resolver};
