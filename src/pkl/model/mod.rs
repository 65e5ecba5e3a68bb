//! Every Pkl value as it is, with class names, module URIs, member kinds and units.
//!
//! ```
//! use polywire::pkl::model::{Document, Object, TypeName, Value};
//!
//! let mut server = Object::new(TypeName::new("example.Web#Server", "file:///config/web.pkl"));
//! server.set_property("port", 8080);
//! let bytes = Document::new(server).to_vec()?;
//!
//! let mut document = Document::from_slice(&bytes)?;
//! assert_eq!(document.root.get("port"), Some(&Value::Int(8080)));
//! *document.root.get_mut("port").unwrap() = 443.into();
//! assert_eq!(document.root.get("port").unwrap().deserialize_into::<u16>()?, 443);
//! # Ok::<(), polywire::Error>(())
//! ```

mod document;
mod into_types;
mod object;
mod read;
mod serde_impls;
mod value;
mod write;

pub use self::document::Document;
pub(super) use self::read::decode_checked;
pub use self::value::{Member, Object, Reference, TypeName, Value};
pub(super) use self::write::encode;
