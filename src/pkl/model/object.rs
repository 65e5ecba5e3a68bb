//! Finding and changing members.

use super::value::{Member, Object, TypeName, Value};
use crate::pkl::wire;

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
    fn position(&self, name: &str) -> Option<usize> {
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

impl Value {
    /// The property called `name`, or else the entry with that key.
    pub fn get(&self, name: &str) -> Option<&Value> {
        match self {
            Value::Object(object) => object.position(name).map(|at| object.members[at].value()),
            Value::Map(entries) | Value::Mapping(entries) => {
                entries.iter().find(|(key, _)| key.as_str() == Some(name)).map(|(_, value)| value)
            }
            _ => None,
        }
    }

    /// [`get`](Self::get), for changing it.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut Value> {
        match self {
            Value::Object(object) => {
                object.position(name).map(|at| &mut object.members[at]).map(Member::value_mut)
            }
            Value::Map(entries) | Value::Mapping(entries) => {
                let entry = entries.iter_mut().find(|(key, _)| key.as_str() == Some(name));
                entry.map(|(_, value)| value)
            }
            _ => None,
        }
    }
}
