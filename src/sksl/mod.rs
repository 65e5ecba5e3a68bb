//! Skia's binary ("dehydrated") SkSL files, as a tree of plain Rust types.
//!
//! [`from_slice`] reads a program or a built-in module, in version 5, 8, 10, 11, 12 or 14, into a
//! [`File`]. Look symbols up with [`File::index`], walk the tree with [`visit`] and [`visit_mut`],
//! print it with [`File::to_source`], store it in any serde format, or write it back with
//! [`to_vec`]. A [`Builder`] makes new programs.
//!
//! ```
//! use polywire::sksl::{self, Symbol};
//! # let mut program = sksl::Builder::new(sksl::ProgramKind::RuntimeShader);
//! # program.global(sksl::ModifierFlags::UNIFORM, "half4", "tint", None);
//! # let bytes = sksl::to_vec(&program.finish())?;
//!
//! let mut file = sksl::from_slice(&bytes)?;
//! for symbol in &mut file.symbols.owned {
//!     match symbol {
//!         Symbol::Variable(variable) if variable.name == "tint" => variable.name = "paint".into(),
//!         _ => {}
//!     }
//! }
//! assert_eq!(file.to_source()?, "uniform half4 paint;\n");
//! let bytes = sksl::to_vec(&file)?;
//! # Ok::<(), polywire::Error>(())
//! ```
//!
//! The node enums are exhaustive, so that the compiler tells you when a `match` misses a node.

mod ast;
mod builder;
mod c_array;
mod decode;
mod dialect;
mod encode;
mod index;
mod inspect;
mod options;
mod print;
pub mod visit;
pub mod visit_mut;
mod walks;
mod wire;

use std::io::{Read, Write};

pub use ast::*;
pub use builder::Builder;
pub use index::{Definition, SymbolIndex};
pub use inspect::inspect;
pub use options::Options;

#[doc(no_inline)]
pub use crate::error::{self, Error, Result};

/// Reads a binary, or the C array of one that Skia keeps as `NAME.dehydrated.sksl`.
///
/// It fails, with the offset and the command, on an unknown version or opcode, a command out of
/// place, an id that is not defined, a cut or overlong file, and nesting past the depth limit.
/// What it returns may still break the rules that [`File::validate`] checks.
///
/// ```
/// use polywire::sksl::{self, Version};
///
/// let empty_module = [8, 0, 0, 0, 52, 1, 0, 0, 0, 0, 20, 21];
/// assert_eq!(sksl::from_slice(&empty_module)?.version, Version::V8);
///
/// let error = sksl::from_slice(&empty_module[..7]).unwrap_err();
/// assert_eq!(error.to_string(), "unexpected end of input while reading SymbolTable at offset 7");
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn from_slice(input: &[u8]) -> Result<File> {
    Options::new().from_slice(input)
}

/// Reads to the end of `reader`, up to the document size limit, and then as [`from_slice`] does.
///
/// ```
/// let text = "static uint8_t EMPTY[] = {8,0,0,0,52,1,0,0,0,0,20,21,};";
/// assert!(polywire::sksl::from_reader(text.as_bytes())?.elements.is_empty());
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn from_reader<R: Read>(reader: R) -> Result<File> {
    Options::new().from_reader(reader)
}

/// Writes a binary in the file's version. One that Skia wrote comes out byte for byte.
///
/// It fails where [`File::validate`] does.
///
/// ```
/// use polywire::sksl::{self, File};
///
/// assert_eq!(sksl::to_vec(&File::default())?, [8, 0, 0, 0, 52, 0, 0, 0, 0, 0, 20, 21]);
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn to_vec(file: &File) -> Result<Vec<u8>> {
    Options::new().to_vec(file)
}

/// Writes what [`to_vec`] gives. If the tree is refused, nothing reaches the writer.
///
/// ```
/// use polywire::sksl::{self, File};
///
/// let mut output = Vec::new();
/// sksl::to_writer(&mut output, &File::default())?;
/// assert!(sksl::looks_like(&output));
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn to_writer<W: Write>(writer: W, file: &File) -> Result<()> {
    Options::new().to_writer(writer, file)
}

/// Writes the C array that Skia would keep as `{name}.dehydrated.sksl`.
///
/// It fails where [`File::validate`] does, and if `name` is not letters, digits and underscores.
///
/// ```
/// let text = polywire::sksl::to_c_array(&Default::default(), "sksl_empty")?;
/// assert!(text.starts_with("static uint8_t SKSL_INCLUDE_sksl_empty[] = {8,0,0,0,\n"));
/// # Ok::<(), polywire::Error>(())
/// ```
pub fn to_c_array(file: &File, name: &str) -> Result<String> {
    Options::new().to_c_array(file, name)
}

/// Whether `input` starts like a binary or its C array. The format has no magic number, so this
/// goes by the version and the shape of what follows, without decoding.
///
/// ```
/// assert!(polywire::sksl::looks_like(b"static uint8_t M[] = {8,0,"));
/// assert!(!polywire::sksl::looks_like(b"half4 main() { return half4(1); }"));
/// ```
pub fn looks_like(input: &[u8]) -> bool {
    decode::looks_like(input) || c_array::looks_like(input)
}

impl File {
    /// Gathers the file's symbols, to look them up by id or by name.
    ///
    /// ```
    /// use polywire::sksl::{Builder, Definition, ModifierFlags, ProgramKind};
    ///
    /// let mut program = Builder::new(ProgramKind::RuntimeShader);
    /// program.global(ModifierFlags::UNIFORM, "half4", "tint", None);
    /// let file = program.finish();
    ///
    /// let index = file.index();
    /// let [Definition::Variable(tint)] = index.named("tint") else { panic!() };
    /// assert_eq!(index.variable(tint.id), Some(*tint));
    /// ```
    pub fn index(&self) -> SymbolIndex<'_> {
        SymbolIndex::of(self)
    }

    /// Checks that the tree can be written. The error has the path of the node at fault.
    ///
    /// Ids must name a symbol of the right kind that is in scope, declarations must agree with
    /// their variables, calls with their functions, and everything must fit the file's version.
    /// Expressions are not type-checked, and built-in names are taken on trust.
    ///
    /// ```
    /// use polywire::sksl::{Element, File, SymbolId};
    ///
    /// let file = File { elements: vec![Element::Prototype(SymbolId(7))], ..File::default() };
    /// let error = file.validate().unwrap_err();
    /// assert_eq!(error.to_string(), "symbol id 7 is not defined at elements[0].prototype");
    /// ```
    pub fn validate(&self) -> Result<()> {
        Options::new().validate(self)
    }

    /// Prints the file as SkSL source. A name that is no identifier is printed as one that spells
    /// it in hex, after `_esc_`.
    ///
    /// It fails if an id leads to no symbol of the right kind, if a function or an interface block
    /// is defined twice, or past a limit. [`Builder`] has an example.
    pub fn to_source(&self) -> Result<String> {
        Options::new().to_source(self)
    }
}
