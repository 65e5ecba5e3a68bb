//! Sorting a union's members by what pkl-binary shows of a value, which is its class alone.

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::classes::Classes;
use super::description::PklType;
use crate::schema::model::Scalar;

/// What the values of one class of `pkl:base` hold.
pub(super) enum Payload {
    Scalar(Scalar),
    Bytes,
    /// A collection or a Pair, with all that each type argument may be.
    Generic(Vec<Vec<PklType>>),
}

#[derive(Default)]
pub(super) struct Union<'d> {
    pub is_nullable: bool,
    /// Whether a member is as wide as `Any`, or is no data.
    pub is_dynamic: bool,
    /// Whether a file may bring a subclass of its own.
    pub is_extensible: bool,
    pub literals: IndexSet<String, RandomState>,
    pub builtins: IndexMap<String, Payload, RandomState>,
    pub classes: IndexSet<&'d str, RandomState>,
}

impl<'d> Union<'d> {
    pub fn of(ty: &PklType, classes: &Classes<'d>) -> Self {
        let mut union = Union::default();
        for member in classes.members(ty) {
            match member {
                PklType::Literal(text) => drop(union.literals.insert(text)),
                PklType::Base(name, arguments) => union.add_builtin(&name, &arguments),
                PklType::Declared(key, _) => {
                    union.is_extensible |= classes.is_extensible(&key);
                    union.classes.extend(classes.concrete(classes.own_key(&key)));
                }
                _ => union.is_dynamic = true,
            }
        }
        if let Some(strings) = union.builtins.get_mut("String")
            && !union.literals.is_empty()
        {
            *strings = Payload::Scalar(Scalar::String);
            union.literals.clear();
        }
        union
    }

    fn add_builtin(&mut self, name: &str, arguments: &[PklType]) {
        let (class, scalar) = match name {
            "Null" => return self.is_nullable = true,
            "Number" => return ["Int", "Float"].iter().for_each(|it| self.add_builtin(it, &[])),
            "Collection" => {
                return ["List", "Set"].iter().for_each(|it| self.add_generic(it, 1, arguments));
            }
            "List" | "Listing" | "Set" => return self.add_generic(name, 1, arguments),
            "Map" | "Mapping" | "Pair" => return self.add_generic(name, 2, arguments),
            "Bytes" => return drop(self.builtins.insert(name.to_owned(), Payload::Bytes)),
            "Int" => ("Int", Scalar::I64),
            "Int8" => ("Int", Scalar::I8),
            "Int16" => ("Int", Scalar::I16),
            "Int32" => ("Int", Scalar::I32),
            "UInt" => ("Int", Scalar::U64),
            "UInt8" => ("Int", Scalar::U8),
            "UInt16" => ("Int", Scalar::U16),
            "UInt32" => ("Int", Scalar::U32),
            "Char" => ("String", Scalar::Char),
            "String" => (name, Scalar::String),
            "Boolean" => (name, Scalar::Bool),
            "Float" => (name, Scalar::F64),
            "Duration" => (name, Scalar::PklDuration),
            "DataSize" => (name, Scalar::DataSize),
            "IntSeq" => (name, Scalar::IntSeq),
            "Regex" => (name, Scalar::Regex),
            "Dynamic" => (name, Scalar::PklAny),
            _ => return self.is_dynamic = true,
        };
        let payload = self.builtins.entry(class.to_owned()).or_insert(Payload::Scalar(scalar));
        if !matches!(payload, Payload::Scalar(known) if *known == scalar) {
            *payload = Payload::Scalar(if class == "Int" { Scalar::I64 } else { Scalar::String });
        }
    }

    /// `Listing<A>|Listing<B>` becomes `Listing<A|B>`, since an empty one could be either.
    fn add_generic(&mut self, class: &str, count: usize, arguments: &[PklType]) {
        let empty = Payload::Generic(vec![Vec::new(); count]);
        if let Payload::Generic(all) = self.builtins.entry(class.to_owned()).or_insert(empty) {
            for (position, known) in all.iter_mut().enumerate() {
                let argument = arguments.get(position).unwrap_or(&PklType::Unknown);
                if !known.contains(argument) {
                    known.push(argument.clone());
                }
            }
        }
    }

    /// Whether a value that is no string could pass for one of the literals: a map by its one key,
    /// or an unknown subclass by its name.
    pub fn may_spell_literals(&self) -> bool {
        self.is_extensible
            || ["Map", "Mapping", "Dynamic"].iter().any(|class| self.builtins.contains_key(*class))
    }
}
