//! The inputs that a runtime effect is given.

use super::ast::{Element, File, LayoutFlags, ModifierFlags, Name, SymbolId};
use super::fault::{At, ensure};
use super::index::{SymbolIndex, Symbols};
use super::types::value_type::ValueType;
use crate::error::Result;

/// Every `float`, `half` and `int` takes this many bytes.
const COMPONENT_SIZE: usize = 4;

/// A `uniform` of a program. [`File::uniforms`] lists them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uniform {
    /// Its variable.
    pub id: SymbolId,
    /// Its name.
    pub name: Name,
    /// Its type.
    pub ty: ValueType,
    /// Where its bytes start in the uniform data.
    pub offset: usize,
    /// How many bytes it takes. A child, such as a `shader`, takes none.
    pub size: usize,
    /// Whether it has `layout(color)`, so that Skia converts it to the working colour space.
    pub is_color: bool,
}

impl File {
    /// The uniforms in the order of the source, laid out as a runtime effect takes them: 4 bytes
    /// to a component, a `half` too, matrices by column, and no padding.
    ///
    /// It fails on a uniform struct or interface block, whose layout depends on the GPU.
    ///
    /// ```
    /// let source = "uniform half3 ink; uniform shader image; uniform float2x2 turn[2];
    ///               half4 main(float2 p) { return image.eval(turn[1] * p) * ink.rgb1; }";
    /// let uniforms = polywire::sksl::from_source(source)?.uniforms()?;
    /// let turn = &uniforms[2];
    /// assert_eq!((turn.ty.to_string(), turn.offset, turn.size), ("float2x2[2]".into(), 12, 32));
    /// assert!(uniforms[1].ty.is_child());
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn uniforms(&self) -> Result<Vec<Uniform>> {
        let index = SymbolIndex::of(self);
        let mut uniforms: Vec<Uniform> = Vec::new();
        for (position, element) in self.elements.iter().enumerate() {
            let id = match element {
                Element::Global(declaration) => declaration.variable,
                Element::InterfaceBlock(block) => block.variable.id(),
                _ => continue,
            };
            let offset = uniforms.last().map_or(0, |last| last.offset + last.size);
            uniforms.extend(uniform(&index, id, offset).at_item(position).at("elements")?);
        }
        Ok(uniforms)
    }
}

fn uniform(index: &SymbolIndex<'_>, id: SymbolId, offset: usize) -> Result<Option<Uniform>> {
    let variable = index.need_variable(id)?;
    if !variable.modifiers.flags.contains(ModifierFlags::UNIFORM) {
        return Ok(None);
    }
    let (name, ty) = (variable.name.clone(), index.resolve(&variable.ty)?);
    let components = ty.element().numbers().map_or(0, |numbers| numbers.slots());
    let size = COMPONENT_SIZE * components * ty.count.map_or(1, |count| count.max(0) as usize);
    ensure(
        size > 0 || !ty.is_data(),
        format_args!("the layout of uniform `{}` depends on the GPU", name.escape_debug()),
    )?;
    let is_color = variable.modifiers.layout.flags.contains(LayoutFlags::COLOR);
    Ok(Some(Uniform { id, name, ty, offset, size, is_color }))
}
