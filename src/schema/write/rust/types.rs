//! Spelling a type in Rust, and what Rust asks of types: a size, and an order for keys.

use std::cell::RefCell;
use std::collections::BTreeSet;

use foldhash::HashSet;

use crate::schema::graph::Graph;
use crate::schema::model::{Body, Id, Model, Scalar, Type};
use crate::schema::names::Scope;

/// The standard library implements its traits for no longer tuples.
pub(super) const LONGEST_TUPLE: usize = 12;

pub(super) struct Types<'m> {
    pub model: &'m Model,
    pub names: Vec<String>,
    scope: Scope,
    /// The paths for `use`.
    pub imports: RefCell<BTreeSet<&'static str>>,
    /// Pairs in which the first type holds the second in a `Box`.
    boxed: HashSet<(Id, Id)>,
    mentions: Graph,
    /// The definitions that must be `Ord`, as part of a key.
    pub keys: Vec<Id>,
    /// What stands for a map whose keys have no order.
    dynamic: Scalar,
}

impl<'m> Types<'m> {
    pub fn new(model: &'m Model, dynamic: Scalar) -> Self {
        let mut scope = Scope::default();
        let names = scope.claim_types(model);
        let (boxed, mentions) = (boxed(model), Graph::of(model));
        let (imports, keys) = (RefCell::default(), Vec::new());
        let mut types = Types { model, names, scope, imports, boxed, mentions, keys, dynamic };
        let all = model.definitions.iter().flat_map(|it| it.body.types()).flat_map(Type::all_parts);
        let keys = all.filter_map(|ty| match ty {
            Type::Map(key, _) if types.has_order(key) => Some(types.reached_from(key)),
            _ => None,
        });
        types.keys = keys.flatten().collect();
        types
    }

    fn reached_from(&self, ty: &Type) -> Vec<Id> {
        self.mentions.walk(ty.mentions()).0
    }

    fn has_order(&self, key: &Type) -> bool {
        use Scalar::{Any, F32, F64, IntSeq, PklAny, Regex};
        let reached = self.reached_from(key).into_iter();
        let types = reached.flat_map(|id| self.model.definitions[id].body.types()).chain([key]);
        let mut parts = types.flat_map(Type::all_parts);
        !parts.any(|ty| matches!(ty, Type::Scalar(Any | PklAny | F32 | F64 | IntSeq | Regex)))
    }

    /// The item's last name, unless the schema has a type of that name.
    pub fn item(&self, path: &'static str) -> &'static str {
        const PRELUDE: [&str; 4] = ["Box", "Option", "String", "Vec"];
        let name = path.rsplit("::").next().unwrap_or(path);
        if self.scope.0.contains(name) {
            return path;
        }
        if !PRELUDE.contains(&name) {
            self.imports.borrow_mut().insert(path);
        }
        name
    }

    pub fn option(&self, inner: &str) -> String {
        format!("{}<{inner}>", self.item("std::option::Option"))
    }

    /// `holder` is the definition that has `ty` in its own memory, if one does.
    pub fn spell(&self, ty: &Type, holder: Option<Id>) -> String {
        match ty {
            Type::Scalar(scalar) => self.scalar(*scalar).to_owned(),
            Type::Checked(inner, _) => self.spell(inner, holder),
            Type::Optional(inner) => self.option(&self.spell(inner, holder)),
            Type::List(item) => {
                format!("{}<{}>", self.item("std::vec::Vec"), self.spell(item, None))
            }
            Type::Map(key, value) if self.has_order(key) => {
                let (key, value) = (self.spell(key, None), self.spell(value, None));
                format!("{}<{key}, {value}>", self.item("std::collections::BTreeMap"))
            }
            Type::Map(..) => self.scalar(self.dynamic).to_owned(),
            Type::Tuple(items) if items.len() == 1 => format!("({},)", self.each(items, holder)[0]),
            Type::Tuple(items) => format!("({})", self.each(items, holder).join(", ")),
            Type::Named(id) if holder.is_some_and(|it| self.boxed.contains(&(it, *id))) => {
                format!("{}<{}>", self.item("std::boxed::Box"), self.names[*id])
            }
            Type::Named(id) => self.names[*id].clone(),
        }
    }

    pub fn each(&self, items: &[Type], holder: Option<Id>) -> Vec<String> {
        items.iter().map(|item| self.spell(item, holder)).collect()
    }

    fn scalar(&self, scalar: Scalar) -> &'static str {
        let path = match scalar {
            Scalar::Null => "()",
            Scalar::Bool => "bool",
            Scalar::U8 => "u8",
            Scalar::U16 => "u16",
            Scalar::U32 => "u32",
            Scalar::U64 => "u64",
            Scalar::U128 => "u128",
            Scalar::I8 => "i8",
            Scalar::I16 => "i16",
            Scalar::I32 => "i32",
            Scalar::I64 => "i64",
            Scalar::I128 => "i128",
            Scalar::F32 => "f32",
            Scalar::F64 => "f64",
            Scalar::Char => "char",
            Scalar::String => "std::string::String",
            Scalar::StdDuration => "std::time::Duration",
            Scalar::Any => "polywire::data::Data",
            Scalar::BigInt => "polywire::data::Integer",
            Scalar::Regex => "polywire::data::Regex",
            Scalar::SignedDuration => "polywire::data::SignedDuration",
            Scalar::Time => "polywire::data::Timestamp",
            Scalar::Uuid => "polywire::data::Uuid",
            // Without their path, these would pass for the standard library's or the schema's.
            Scalar::DataSize => return "polywire::pkl::DataSize",
            Scalar::PklDuration => return "polywire::pkl::Duration",
            Scalar::IntSeq => return "polywire::pkl::IntSeq",
            Scalar::PklAny => "polywire::pkl::model::Value",
        };
        if path.contains("::") { self.item(path) } else { path }
    }
}

/// Breaks each cycle of types that hold each other, at a struct if it has one.
fn boxed(model: &Model) -> HashSet<(Id, Id)> {
    fn held(ty: &Type) -> Vec<Id> {
        match ty {
            Type::Named(id) => vec![*id],
            Type::List(_) | Type::Map(..) => Vec::new(),
            _ => ty.parts().into_iter().flat_map(held).collect(),
        }
    }
    let edges = model.definitions.iter().map(|it| it.body.types().into_iter().flat_map(held));
    let mut holds = Graph(edges.map(Iterator::collect).collect());
    let mut holders: Vec<Id> = (0..holds.0.len()).collect();
    holders.sort_by_key(|&id| match model.definitions[id].body {
        Body::Struct(_) => 0,
        Body::Enum(..) => 1,
        Body::Alias(_) => 2,
    });
    let mut boxed = HashSet::default();
    for holder in holders {
        for inner in holds.0[holder].clone() {
            if holds.walk([inner]).0.contains(&holder) {
                boxed.insert((holder, inner));
                holds.0[holder].retain(|&id| id != inner);
            }
        }
    }
    boxed
}
