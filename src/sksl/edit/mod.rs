//! Changes that touch several parts of a tree. Each is made on a copy, so that a refusal leaves the
//! file as it was.

mod remove;
mod rename;

use super::ast::{Block, BlockKind, File, ProgramKind, Version};
use super::encode;
use super::visit_mut::{self, VisitMut};
use crate::error::Result;
use crate::limits::Limits;

pub(super) use remove::remove;
pub(super) use rename::rename;

/// Applies `change` to a valid file, unless that fails or leaves it invalid.
fn edit(
    file: &mut File,
    limits: Limits,
    change: &mut dyn FnMut(&File, &mut File) -> Result<()>,
) -> Result<()> {
    encode::file(file, limits)?;
    let mut changed = file.clone();
    change(file, &mut changed)?;
    encode::file(&changed, limits)?;
    *file = changed;
    Ok(())
}

pub(super) fn set_version(file: &mut File, version: Version, limits: Limits) -> Result<()> {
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
