//! Skia's shading language as a tree of plain Rust types, from source or from its binary
//! ("dehydrated") files.
//!
//! [`from_source`] parses a runtime effect, and [`from_slice`] reads a binary in version 5, 8, 10,
//! 11, 12 or 14. Both give a [`File`]. Look symbols and types up with [`File::index`], walk the tree
//! with [`visit`] and [`visit_mut`], print it with [`File::to_source`], store it in any serde
//! format, or write it with [`to_vec`]. A [`Builder`] makes new programs.
//!
//! ```
//! use polywire::sksl;
//!
//! let mut file = sksl::from_source("uniform half4 tint; half4 main(half4 c) { return c * tint; }")?;
//! let tint = file.uniforms()?[0].id;
//! file.rename(tint, "paint")?;
//! assert!(file.to_source()?.contains("return c * paint;"));
//! assert_eq!(sksl::from_slice(&sksl::to_vec(&file)?)?, file);
//! # Ok::<(), polywire::Error>(())
//! ```
//!
//! The node enums are exhaustive, so that the compiler tells you when a `match` misses a node.

mod ast;
mod builder;
mod c_array;
mod capture;
mod check;
mod decode;
mod dialect;
mod edit;
mod encode;
mod fault;
mod functions;
mod index;
mod inspect;
mod methods;
mod options;
mod parse;
mod print;
mod scopes;
mod tables;
mod types;
mod uniforms;
pub mod visit;
pub mod visit_mut;
mod walks;
mod wire;
mod words;

pub use ast::*;
pub use builder::Builder;
pub use functions::*;
pub use index::{Definition, SymbolIndex};
pub use inspect::inspect;
pub use options::Options;
pub use types::builtins::builtin_signatures;
pub use types::signature::Signature;
pub use types::value_type::{Scalar, ValueType};
pub use uniforms::Uniform;

#[doc(no_inline)]
pub use crate::error::{self, Error, Result};
