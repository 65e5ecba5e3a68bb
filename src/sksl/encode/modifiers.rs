//! Modifiers and layouts, each in its shortest form.

use super::{At, Writer, ensure};
use crate::error::Result;
use crate::sksl::wire::Command;
use crate::sksl::{Layout, ModifierFlags, Modifiers};

impl Writer<'_> {
    pub(super) fn modifiers(&mut self, modifiers: &Modifiers) -> Result<()> {
        if *modifiers == Modifiers::default() {
            return self.command(Command::DefaultModifiers);
        }
        let bits = self.modifier_bits(modifiers)?;
        let short = u8::try_from(bits);
        self.command(if short.is_ok() { Command::Modifiers8Bit } else { Command::Modifiers })?;
        self.layout(&modifiers.layout)?;
        match short {
            Ok(byte) => self.u8(byte),
            Err(_) => self.bytes(bits.to_le_bytes()),
        }
        Ok(())
    }

    fn modifier_bits(&self, &Modifiers { flags, unknown_flags, .. }: &Modifiers) -> Result<u32> {
        let missing = flags - (ModifierFlags::all() - self.dialect.missing_modifiers);
        self.require(missing.is_empty(), format_args!("{missing:?}")).at("flags")?;
        let named = unknown_flags & self.dialect.named_modifier_bits();
        let version = self.dialect.version;
        ensure(
            named == 0,
            format_args!("modifier bits {named:#x} have names in version {version}"),
        )
        .at("unknown_flags")?;
        Ok(self.dialect.modifiers_to_bits(flags) | unknown_flags)
    }

    fn layout(&mut self, layout: &Layout) -> Result<()> {
        if *layout == Layout::default() {
            self.command(Command::DefaultLayout)?;
        } else if *layout == (Layout { builtin: layout.builtin, ..Layout::default() }) {
            self.command(Command::BuiltinLayout)?;
            self.bytes(layout.builtin.to_le_bytes());
        } else {
            self.command(Command::Layout)?;
            self.bytes(layout.flags.bits().to_le_bytes());
            self.bytes(layout.location.to_le_bytes());
            self.bytes(layout.offset.to_le_bytes());
            self.bytes(layout.binding.to_le_bytes());
            self.bytes(layout.index.to_le_bytes());
            self.bytes(layout.set.to_le_bytes());
            self.bytes(layout.builtin.to_le_bytes());
            self.bytes(layout.input_attachment_index.to_le_bytes());
        }
        Ok(())
    }
}
