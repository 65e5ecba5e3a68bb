//! Modifiers and layouts.

use super::Printer;
use crate::sksl::words::MODIFIERS;
use crate::sksl::{Layout, LayoutFlags, ModifierFlags, Modifiers};

impl Printer<'_> {
    /// Prints each modifier with a space after it.
    pub(super) fn modifiers(&mut self, modifiers: &Modifiers) {
        let mut shown = *modifiers;
        if self.file.program.is_some() {
            shown.flags.remove(ModifierFlags::HAS_SIDE_EFFECTS);
        }
        self.out.push(self.spelled_modifiers.entry(shown).or_insert_with(|| spell(shown)));
    }
}

fn spell(Modifiers { layout, mut flags, unknown_flags }: Modifiers) -> String {
    let mut text = spell_layout(&layout);
    for (flag, keyword) in MODIFIERS {
        if flags.contains(flag) {
            flags.remove(flag);
            text.extend([keyword, " "]);
        }
    }
    text + &unknown_bits("modifier", unknown_flags | flags.bits())
}

fn spell_layout(layout: &Layout) -> String {
    let qualifiers: [(LayoutFlags, &str, Option<i16>); _] = [
        (LayoutFlags::LOCATION, "location", Some(layout.location.into())),
        (LayoutFlags::OFFSET, "offset", Some(layout.offset)),
        (LayoutFlags::BINDING, "binding", Some(layout.binding)),
        (LayoutFlags::INDEX, "index", Some(layout.index.into())),
        (LayoutFlags::SET, "set", Some(layout.set.into())),
        (LayoutFlags::BUILTIN, "builtin", Some(layout.builtin)),
        (
            LayoutFlags::INPUT_ATTACHMENT_INDEX,
            "input_attachment_index",
            Some(layout.input_attachment_index.into()),
        ),
        (LayoutFlags::ORIGIN_UPPER_LEFT, "origin_upper_left", None),
        (LayoutFlags::PUSH_CONSTANT, "push_constant", None),
        (LayoutFlags::BLEND_SUPPORT_ALL_EQUATIONS, "blend_support_all_equations", None),
        (LayoutFlags::COLOR, "color", None),
    ];
    let given: Vec<_> = qualifiers
        .into_iter()
        .filter(|&(flag, ..)| layout.flags.contains(flag))
        .map(|(_, name, value)| value.map_or(name.into(), |value| format!("{name}={value}")))
        .collect();

    let unknown = unknown_bits("layout", (layout.flags - LayoutFlags::all()).bits());
    if given.is_empty() { unknown } else { format!("layout({}) {unknown}", given.join(", ")) }
}

fn unknown_bits(kind: &str, bits: u32) -> String {
    if bits == 0 { String::new() } else { format!("/* {kind} bits {bits:#x} */ ") }
}
