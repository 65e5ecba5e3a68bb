//! Reading and writing at the default options.

use std::io::{Read, Write};

use super::ast::File;
use super::options::Options;
use super::{c_array, decode, parse};
use crate::error::Result;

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
