//! What a [`File`] can do at the default options.

use super::ast::{File, SymbolId, Version};
use super::index::SymbolIndex;
use super::options::Options;
use crate::error::Result;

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
    /// is defined twice, or past a limit. [`Builder`](super::Builder) has an example.
    pub fn to_source(&self) -> Result<String> {
        Options::new().to_source(self)
    }
}
