//! SkSL's types: what they are, what converts to what, and which one an expression has.
//!
//! The parser, the builder, the printer and the type check all decide by these rules.

pub(super) mod builtins;
mod calls;
pub(super) mod constants;
pub(super) mod infer;
pub(super) mod rules;
pub(super) mod signature;
pub(super) mod value_type;
