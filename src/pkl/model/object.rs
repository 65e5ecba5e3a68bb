//! Objects, their members and their classes.

use super::Value;
use crate::pkl::wire;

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

impl Member {
    /// Its value.
    pub fn value(&self) -> &Value {
        let (Member::Property(_, value) | Member::Entry(_, value) | Member::Element(_, value)) =
            self;
        value
    }

    /// Its value, for changing it.
    pub fn value_mut(&mut self) -> &mut Value {
        let (Member::Property(_, value) | Member::Entry(_, value) | Member::Element(_, value)) =
            self;
        value
    }
}

impl Object {
    /// An instance of `class` with no members.
    pub fn new(class: TypeName) -> Self {
        Object { class, members: Vec::new() }
    }

    /// An empty Dynamic.
    pub fn dynamic() -> Self {
        Object::new(TypeName::new(wire::DYNAMIC_CLASS, wire::BASE_URI))
    }

    /// Whether it is a Dynamic, as every block without a type is.
    pub fn is_dynamic(&self) -> bool {
        self.class.name == wire::DYNAMIC_CLASS && self.class.module_uri == wire::BASE_URI
    }

    /// Adds a property at the end, or replaces the one of that name and returns its value.
    pub fn set_property(
        &mut self,
        name: impl Into<String>,
        value: impl Into<Value>,
    ) -> Option<Value> {
        let (name, value) = (name.into(), value.into());
        if let Some(at) = self.property_position(&name) {
            return Some(std::mem::replace(self.members[at].value_mut(), value));
        }
        self.members.push(Member::Property(name, value));
        None
    }

    fn property_position(&self, name: &str) -> Option<usize> {
        self.members
            .iter()
            .position(|member| matches!(member, Member::Property(own, _) if own == name))
    }

    /// Where the property called `name` is, or else the entry with that key.
    pub(super) fn position(&self, name: &str) -> Option<usize> {
        let is_entry =
            |member: &Member| matches!(member, Member::Entry(key, _) if key.as_str() == Some(name));
        self.property_position(name).or_else(|| self.members.iter().position(is_entry))
    }

    pub(super) fn big_integer(digits: String) -> Self {
        let mut object = Object::new(TypeName::new(wire::BIG_INTEGER_CLASS, wire::BIG_INTEGER_URI));
        object.set_property(wire::BIG_INTEGER_PROPERTY, digits);
        object
    }

    /// The digits, if this stands for an integer beyond Pkl's Int.
    pub(crate) fn big_integer_digits(&self) -> Option<&str> {
        let [Member::Property(name, Value::String(digits))] = &self.members[..] else {
            return None;
        };
        let found = (&*self.class.name, &*self.class.module_uri, &**name);
        (found == (wire::BIG_INTEGER_CLASS, wire::BIG_INTEGER_URI, wire::BIG_INTEGER_PROPERTY))
            .then_some(digits.as_str())
            .filter(|digits| wire::is_decimal(digits))
    }
}
