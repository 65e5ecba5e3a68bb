//! Changing the version.

use super::on_copy::edit;
use crate::error::Result;
use crate::limits::Limits;
use crate::sksl::ast::{Block, BlockKind, File, ProgramKind, Version};
use crate::sksl::visit_mut::{self, VisitMut};

pub(in crate::sksl) fn set_version(
    file: &mut File,
    version: Version,
    limits: Limits,
) -> Result<()> {
    edit(file, limits, &mut |_, changed| {
        changed.version = version;
        if !version.dialect().has_compound_blocks {
            NoCompoundBlocks.visit_file(changed);
        }
        // The later of the two Skias that write version 10 numbers the kinds as version 11 does.
        if let (Version::V10, Some(program)) = (version, &mut changed.program) {
            let mut kinds = (0..).zip(Version::V11.dialect().program_kinds);
            let byte = kinds.find(|(_, kind)| **kind == program.kind).map(|(byte, _)| byte);
            program.kind = byte.map_or(program.kind, ProgramKind::Other);
        }
        Ok(())
    })
}

struct NoCompoundBlocks;

impl VisitMut for NoCompoundBlocks {
    fn visit_block(&mut self, block: &mut Block) {
        if block.kind == BlockKind::Compound {
            block.kind = BlockKind::Unbraced;
        }
        visit_mut::walk_block(self, block);
    }
}
