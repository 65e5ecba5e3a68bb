//! structom binary: self-describing, or laid out by a declaration file.
//!
//! ```
//! use polywire::structom;
//!
//! let bytes = structom::to_vec(&[1.5_f32, 2.5])?;
//! assert_eq!(bytes[..4], [0x00, 0x22, 0x18, 2]); // no declarations, arr<f32>, two items
//! assert_eq!(structom::from_slice::<Vec<f64>>(&bytes)?, [1.5, 2.5]);
//! # Ok::<(), polywire::Error>(())
//! ```

mod codec;
mod conventions;
pub(crate) mod declarations;
mod declared;
mod decode;
mod encode;
mod frame;
mod inspect;
pub mod model;
mod options;
pub mod text;
mod wire;

pub use self::declarations::{Declarations, Directory, Resolver};
pub use self::declared::Declared;
pub use self::inspect::inspect;
pub use self::options::{Integers, Options};

crate::api::format_api!(binary "polywire::structom");
