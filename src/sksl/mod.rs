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
mod index;
mod inspect;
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

use std::io::{Read, Write};

pub use ast::*;
pub use builder::Builder;
pub use index::{Definition, SymbolIndex};
pub use inspect::inspect;
pub use options::Options;
pub use types::builtins::builtin_signatures;
pub use types::signature::Signature;
pub use types::value_type::{Scalar, ValueType};
pub use uniforms::Uniform;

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

/// Parses the source of a runtime shader, colour filter or blender, in UTF-8 or UTF-16. The
/// parameters of `main` give the kind. The tree is in version 11, and passes [`File::type_check`].
///
/// The error has a line, a column and an excerpt.
///
/// ```
/// let error = polywire::sksl::from_source("half4 main(float2 p) { return half4(lenght(p)); }");
/// assert_eq!(
///     error.unwrap_err().to_string(),
///     "unknown function `lenght`, did you mean `length`? at line 1 column 37
///   | half4 main(float2 p) { return half4(lenght(p)); }
///   |                                     ^",
/// );
/// ```
pub fn from_source(source: impl AsRef<[u8]>) -> Result<File> {
    Options::new().from_source(source)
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

/// Whether `input` is text with the `main` of a runtime effect. It does not parse the rest.
///
/// ```
/// assert!(polywire::sksl::looks_like_source(b"// Grey\nvec4 main(vec2 p) {"));
/// assert!(!polywire::sksl::looks_like_source(b"static uint8_t M[] = {8,0,"));
/// ```
pub fn looks_like_source(input: &[u8]) -> bool {
    parse::looks_like(input)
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
    /// Types and built-in names are left to [`type_check`](Self::type_check).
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

    /// Checks all that [`validate`](Self::validate) does, and then what Skia takes on trust and
    /// aborts on: operands, constructors, calls, swizzles, assignments, returns, and names that are
    /// unknown or declared twice. The error has the path of the node at fault.
    ///
    /// A module is only validated. Outside runtime effects, unknown built-ins are no error.
    ///
    /// ```
    /// use polywire::sksl::{Builder, Modifiers, ProgramKind};
    ///
    /// let mut program = Builder::new(ProgramKind::Generic);
    /// let function = program.function(Modifiers::default(), "half", "grey", &[]);
    /// program.define(function, []);
    /// assert_eq!(
    ///     program.finish().type_check().unwrap_err().to_string(),
    ///     "`grey` can end without returning a `half` at elements[0].function.body",
    /// );
    /// ```
    pub fn type_check(&self) -> Result<()> {
        Options::new().type_check(self)
    }

    /// Renames a variable, a struct or one overload of a function.
    ///
    /// It fails, and changes nothing, if the file is not valid, if `name` is reserved or built in,
    /// or if in source it would hide another symbol or be hidden by one.
    ///
    /// ```
    /// let source = "uniform half gain; half4 main(half4 color) { return color * gain; }";
    /// let mut file = polywire::sksl::from_source(source)?;
    /// let gain = file.index().named("gain")[0].id();
    /// assert!(file.rename(gain, "color").is_err());
    /// file.rename(gain, "strength")?;
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn rename(&mut self, id: SymbolId, name: &str) -> Result<()> {
        Options::new().rename(self, id, name)
    }

    /// Removes a global, a local, a function or a struct, with its declaration. Other ids stay.
    /// An initial value that calls one of the file's functions or assigns stays as a statement.
    ///
    /// It fails, and changes nothing, if the file is not valid or still uses the symbol.
    ///
    /// ```
    /// let source = "uniform half spare; half4 main(half4 color) { return color; }";
    /// let mut file = polywire::sksl::from_source(source)?;
    /// file.remove(file.uniforms()?[0].id)?;
    /// assert!(file.to_source()?.starts_with("half4 main"));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn remove(&mut self, id: SymbolId) -> Result<()> {
        Options::new().remove(self, id)
    }

    /// Changes the version. Unlike setting the field, it turns compound blocks into plain ones for
    /// version 8, and gives a named program kind the byte that Skia 103 has for it in version 10.
    ///
    /// It fails, and changes nothing, if the file is not valid before or after.
    pub fn set_version(&mut self, version: Version) -> Result<()> {
        Options::new().set_version(self, version)
    }

    /// Prints the file as SkSL source that means the same. Names that would clash get a number,
    /// literals a cast where they pick an overload, and declarations come before their uses. A name
    /// that is no identifier is printed as one that spells it in hex, after `_esc_`.
    ///
    /// It fails if an id leads to no symbol of the right kind, if a function or an interface block
    /// is defined twice, or past a limit. [`Builder`] has an example.
    pub fn to_source(&self) -> Result<String> {
        Options::new().to_source(self)
    }
}
