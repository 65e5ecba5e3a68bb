//! What every reader makes of a schema, and every writer spells: named types in serde's terms.

use std::fmt::Display;

use crate::data::Data;
use crate::error::{Error, clip};

/// A position in [`Model::definitions`].
pub(super) type Id = usize;

#[derive(Clone, Debug, Default)]
pub(super) struct Model {
    pub definitions: Vec<Definition>,
    /// The type of a whole document. A declaration file has none.
    pub root: Option<Id>,
}

#[derive(Clone, Debug)]
pub(super) struct Definition {
    /// As the schema has it, or words that describe it. A writer makes a name of its own language.
    pub name: String,
    /// What goes in front if the name is taken: the module or the file.
    pub qualifier: String,
    pub rank: Rank,
    pub doc: String,
    pub body: Body,
}

/// Who keeps a name that two types want; the first has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Root,
    Own,
    Imported,
    /// The schema has no name for it.
    Invented,
}

#[derive(Clone, Debug)]
pub(super) enum Body {
    Struct(Record),
    Enum(Tagging, Vec<Variant>),
    Alias(Type),
}

/// An adjacent tag is an internal one whose variants have one field.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Tagging {
    External,
    Internal(String),
    Untagged,
}

#[derive(Clone, Debug)]
pub(super) struct Variant {
    /// As it stands in data.
    pub name: String,
    /// What people call it. If that is `None`, it goes by the type that it holds.
    pub label: Option<String>,
    pub doc: String,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Unit,
    Value(Type),
    Fields(Record),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub fields: Vec<Field>,
    /// The type of the values under any other key, as a flattened map takes them.
    pub rest: Option<Type>,
    /// Whether any other key is an error.
    pub is_closed: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Field {
    pub name: String,
    pub doc: String,
    pub ty: Type,
    pub is_required: bool,
    /// In JSON's form.
    pub default: Option<Data>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Scalar(Scalar),
    Optional(Box<Type>),
    List(Box<Type>),
    Map(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    Named(Id),
    Checked(Box<Type>, Vec<Check>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scalar {
    Any,
    /// Any value, with its Pkl classes.
    PklAny,
    Null,
    Bool,
    U8,
    U16,
    U32,
    U64,
    U128,
    I8,
    I16,
    I32,
    I64,
    I128,
    BigInt,
    F32,
    F64,
    Char,
    String,
    StdDuration,
    SignedDuration,
    PklDuration,
    DataSize,
    IntSeq,
    Regex,
    Time,
    Uuid,
}

/// A condition on a value. A comparison's operator is spelled as in Rust.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Check {
    Value(&'static str, Data),
    Length(&'static str, u64),
    OneOf(Vec<Data>),
    Pattern(String),
    Distinct,
}

impl Model {
    pub fn define(&mut self, name: &str, qualifier: &str, rank: Rank, body: Body) -> Id {
        let (name, qualifier) = (name.to_owned(), qualifier.to_owned());
        self.definitions.push(Definition { name, qualifier, rank, doc: String::new(), body });
        self.definitions.len() - 1
    }

    /// `ty` without its checks and aliases. An alias of itself stays one.
    pub fn resolve<'m>(&'m self, mut ty: &'m Type) -> &'m Type {
        for _ in 0..=self.definitions.len() {
            ty = ty.unchecked();
            match ty {
                Type::Named(id) if let Body::Alias(inner) = &self.definitions[*id].body => {
                    ty = inner;
                }
                _ => break,
            }
        }
        ty
    }

    /// `ty` or null. There is only one null, so an option never holds another.
    pub fn optional(&self, ty: Type) -> Type {
        match self.resolve(&ty) {
            Type::Optional(_) | Type::Scalar(Scalar::Null) => ty,
            _ => Type::Optional(Box::new(ty)),
        }
    }
}

impl Body {
    /// The types of its fields and variants, in order.
    pub fn types(&self) -> Vec<&Type> {
        fn of_record(record: &Record) -> Vec<&Type> {
            record.fields.iter().map(|field| &field.ty).chain(&record.rest).collect()
        }
        match self {
            Body::Struct(record) => of_record(record),
            Body::Alias(ty) => vec![ty],
            Body::Enum(_, variants) => {
                let contents = variants.iter().flat_map(|variant| match &variant.content {
                    Content::Unit => Vec::new(),
                    Content::Value(ty) => vec![ty],
                    Content::Fields(record) => of_record(record),
                });
                contents.collect()
            }
        }
    }
}

impl Variant {
    pub fn new(name: &str, content: Content) -> Self {
        let label = Some(name.to_owned());
        Variant { name: name.to_owned(), label, doc: String::new(), content }
    }

    pub fn is_unit(&self) -> bool {
        matches!(self.content, Content::Unit)
    }
}

impl Type {
    pub fn unchecked(&self) -> &Type {
        if let Type::Checked(inner, _) = self { inner.unchecked() } else { self }
    }

    /// The types directly inside it.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Scalar(_) | Type::Named(_) => Vec::new(),
            Type::Optional(inner) | Type::List(inner) | Type::Checked(inner, _) => vec![inner],
            Type::Map(key, value) => vec![key, value],
            Type::Tuple(items) => items.iter().collect(),
        }
    }

    /// Itself and all the types inside it, up to the named ones.
    pub fn all_parts(&self) -> Vec<&Type> {
        [self].into_iter().chain(self.parts().into_iter().flat_map(Type::all_parts)).collect()
    }

    /// The named types among those.
    pub fn mentions(&self) -> Vec<Id> {
        let parts = self.all_parts().into_iter();
        parts.filter_map(|ty| if let Type::Named(id) = ty { Some(*id) } else { None }).collect()
    }
}

/// The error for what cannot be expressed. `place` is a type, or a type and a field.
pub(super) fn refuse(place: &str, why: impl Display) -> Error {
    Error::data(format_args!("`{}`: {why}", clip(place).escape_debug()))
}
