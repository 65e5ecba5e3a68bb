//! structom's notation.

pub(super) mod lex;
