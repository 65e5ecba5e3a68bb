//! pkl-binary, the MessagePack encoding of [Pkl](https://pkl-lang.org) values.
//!
//! It reads what `pkl eval -f pkl-binary` and `pkl server` produce, and writes what Pkl's language
//! bindings read. An instance of a subclass reads as the enum variant of its name.
//!
//! ```
//! use polywire::pkl;
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Debug, PartialEq, Serialize, Deserialize)]
//! struct Queue {
//!     name: String,
//!     timeout: pkl::Duration,
//! }
//!
//! let queue = Queue { name: "email".into(), timeout: "1.5min".parse()? };
//! let bytes = pkl::to_vec(&queue)?;
//! assert_eq!(pkl::from_slice::<Queue>(&bytes)?, queue);
//! # Ok::<(), polywire::Error>(())
//! ```

mod codec;
mod decode;
mod encode;
mod frame;
mod inspect;
pub mod model;
mod native;
mod options;
pub(crate) mod source;
mod types;
pub(crate) mod variants;
mod wire;

pub use self::inspect::inspect;
pub use self::options::Options;
pub use self::source::to_source;
pub use self::types::{DataSize, DataSizeUnit, Duration, DurationUnit, IntSeq, Pair};

crate::api::format_api!(binary "polywire::pkl");
