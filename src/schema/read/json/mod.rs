//! JSON Schema as schemars writes it.

mod document;
mod keywords;
mod reader;

pub(in crate::schema) use self::reader::read;
