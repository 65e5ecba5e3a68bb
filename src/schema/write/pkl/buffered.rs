//! Enums inside a tagged or untagged one, where serde hides the class that would pick a variant.

use crate::schema::graph::Graph;
use crate::schema::model::{Body, Content, Id, Model, Rank, Tagging, Type};

/// The definitions that serde may read from its buffer.
pub(super) fn definitions(model: &Model) -> Vec<Id> {
    let buffers = |&id: &Id| match &model.definitions[id].body {
        Body::Enum(tagging, _) => *tagging != Tagging::External,
        _ => false,
    };
    Graph::of(model).walk((0..model.definitions.len()).filter(buffers)).0
}

/// The model with a struct for the fields of each such variant, so that one property can hold them.
pub(super) fn with_structs(model: &Model) -> Model {
    let mut new = model.clone();
    for id in definitions(model) {
        let definition = &model.definitions[id];
        let Body::Enum(Tagging::External, mut variants) = definition.body.clone() else { continue };
        for variant in &mut variants {
            if let Content::Fields(record) = &variant.content {
                let body = Body::Struct(record.clone());
                let fields = new.define(&variant.name, &definition.name, Rank::Invented, body);
                variant.content = Content::Value(Type::Named(fields));
            }
        }
        new.definitions[id].body = Body::Enum(Tagging::External, variants);
    }
    new
}
