//! The kinds of value.

use crate::error::Error;
use crate::pkl::types::{DataSize, Duration, IntSeq, Pair};

/// Any Pkl value.
///
/// It also works as a field of a derived type. From and to pkl-binary it then loses nothing, except
/// under `flatten`, `untagged` and `tag`, where serde has buffered the plain data first. To other
/// formats it is what [`Data`](crate::Data) makes of it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `null`.
    #[default]
    Null,
    /// A Boolean.
    Bool(bool),
    /// An Int. A larger integer is an object of the class `polywire#Integer`.
    Int(i64),
    /// A Float.
    Float(f64),
    /// A String.
    String(String),
    /// Bytes.
    Bytes(Vec<u8>),
    /// A module, an instance of a class, or a Dynamic.
    Object(Object),
    /// A Map, as keys and values in order.
    Map(Vec<(Value, Value)>),
    /// A Mapping, likewise.
    Mapping(Vec<(Value, Value)>),
    /// A List.
    List(Vec<Value>),
    /// A Listing.
    Listing(Vec<Value>),
    /// A Set, in order.
    Set(Vec<Value>),
    /// A Duration.
    Duration(Duration),
    /// A DataSize.
    DataSize(DataSize),
    /// A Pair.
    Pair(Box<Pair<Value, Value>>),
    /// An IntSeq.
    IntSeq(IntSeq),
    /// A Regex, as its pattern in Java's syntax.
    Regex(String),
    /// A class as a value. Pkl before 0.30 does not say which.
    Class(Option<TypeName>),
    /// A type alias as a value, likewise.
    TypeAlias(Option<TypeName>),
    /// A function, of which nothing is encoded.
    Function,
    /// A Reference, from Pkl 0.32 on.
    Reference(Box<Reference>),
}

/// The name of a class or a type alias, and where it is declared.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeName {
    /// `MODULE#Name`; just `MODULE` for a module's own class, and just `Name` in `pkl:base`.
    pub name: String,
    /// The module's absolute URI, which differs from one machine to the next.
    pub module_uri: String,
}

impl TypeName {
    /// The type called `name` in the module at `module_uri`.
    pub fn new(name: impl Into<String>, module_uri: impl Into<String>) -> Self {
        TypeName { name: name.into(), module_uri: module_uri.into() }
    }
}

/// A module, an instance of a class, or a Dynamic.
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    /// Its own class, never a superclass.
    pub class: TypeName,
    /// Its members in order. Only a Dynamic has entries and elements.
    pub members: Vec<Member>,
}

/// One member of an [`Object`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Member {
    /// `name = value`.
    Property(String, Value),
    /// `[key] = value`.
    Entry(Value, Value),
    /// A bare value, with its index among the elements.
    Element(u64, Value),
}

/// A `pkl.ref#Reference`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reference {
    /// The domain, a typed object.
    pub domain: Value,
    /// What is referred to.
    pub data: Value,
    /// The accesses made on it, as `pkl.ref#Access` objects.
    pub path: Vec<Value>,
}

impl Value {
    /// The object, if this is one.
    pub fn as_object(&self) -> Option<&Object> {
        if let Value::Object(object) = self { Some(object) } else { None }
    }

    /// The text, if this is a String.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = self { Some(text) } else { None }
    }

    /// The name of its Pkl type; for an object, of its class.
    pub fn type_name(&self) -> &str {
        match self {
            Value::Null => "Null",
            Value::Bool(_) => "Boolean",
            Value::Int(_) => "Int",
            Value::Float(_) => "Float",
            Value::String(_) => "String",
            Value::Bytes(_) => "Bytes",
            Value::Object(object) => &object.class.name,
            Value::Map(_) => "Map",
            Value::Mapping(_) => "Mapping",
            Value::List(_) => "List",
            Value::Listing(_) => "Listing",
            Value::Set(_) => "Set",
            Value::Duration(_) => "Duration",
            Value::DataSize(_) => "DataSize",
            Value::Pair(_) => "Pair",
            Value::IntSeq(_) => "IntSeq",
            Value::Regex(_) => "Regex",
            Value::Class(_) => "Class",
            Value::TypeAlias(_) => "TypeAlias",
            Value::Function => "Function",
            Value::Reference(_) => "Reference",
        }
    }

    /// The error for finding this value in place of `expected`.
    pub(in crate::pkl) fn mismatch(&self, expected: &str) -> Error {
        let found = crate::error::clip(self.type_name());
        Error::data(format_args!("invalid type: {}, expected {expected}", found.escape_debug()))
    }
}

macro_rules! impl_from {
    ($($($type:ty),* => $variant:ident;)*) => {$($(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Value::$variant(value.into())
            }
        }
    )*)*};
}

impl_from! {
    bool => Bool;
    i8, i16, i32, i64, u8, u16, u32 => Int;
    f32, f64 => Float;
    &str, String => String;
    Object => Object;
    Duration => Duration;
    DataSize => DataSize;
    Pair<Value, Value> => Pair;
    IntSeq => IntSeq;
    Reference => Reference;
}
