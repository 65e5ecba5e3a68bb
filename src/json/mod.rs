//! JSON behind the same API as the other formats, with their paths in errors and their limits.
//!
//! It serves [`Format::Json`](crate::Format::Json), config files and the command line. It writes
//! the same bytes as serde_json, but refuses a float that is not finite instead of writing `null`.
//! [`Data`](crate::Data) reads integers of any size exactly.

mod decode;
mod encode;
mod inspect;
mod options;

pub use inspect::inspect;
pub use options::Options;

crate::api::format_api!(json "polywire::json");
