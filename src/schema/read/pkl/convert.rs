//! From Pkl's declarations to the model.

use foldhash::HashMap;

use super::classes::{Classes, Inherited};
use super::description::{Description, Kind, PklType};
use super::union::{Payload, Union};
use crate::error::Result;
use crate::schema::model::{
    Body, Content, Field, Id, Model, Rank, Record, Scalar, Tagging, Type, Variant, refuse,
};

const DYNAMIC: Type = Type::Scalar(Scalar::PklAny);

pub(super) struct Converted {
    pub model: Model,
    /// Whether an open or abstract class is used as a type.
    pub may_lack_subclasses: bool,
}

pub(super) fn model(description: &Description) -> Result<Converted> {
    let classes = Classes::new(description);
    let root_uri = &classes.get(&description.root).uri;
    let mut converter = Converter {
        classes,
        root_uri,
        model: Model::default(),
        structs: HashMap::default(),
        declared: HashMap::default(),
        properties: HashMap::default(),
        pending: Vec::new(),
        may_lack_subclasses: false,
    };
    let root = converter.struct_of(&description.root);
    converter.model.root = Some(root);
    converter.model.definitions[root].rank = Rank::Root;
    for (key, declaration) in &description.declarations {
        let is_generic =
            matches!(&declaration.kind, Kind::Alias { parameters, .. } if !parameters.is_empty());
        let is_data = !converter.classes.is_function(&PklType::Declared(key.clone(), Vec::new()));
        if declaration.uri == *root_uri && *key != description.root && !is_generic && is_data {
            converter.declared(key)?;
        }
    }
    while let Some((key, id)) = converter.pending.pop() {
        converter.model.definitions[id].body = Body::Struct(converter.record(key)?);
    }
    Ok(Converted { model: converter.model, may_lack_subclasses: converter.may_lack_subclasses })
}

struct Converter<'d> {
    classes: Classes<'d>,
    root_uri: &'d str,
    model: Model,
    structs: HashMap<&'d str, Id>,
    /// What a class or an alias stands for where it is used as a type.
    declared: HashMap<&'d str, Type>,
    /// By class and property, so that subclasses share the enums made for one.
    properties: HashMap<(&'d str, &'d str), Type>,
    /// Structs that have no fields yet.
    pending: Vec<(&'d str, Id)>,
    may_lack_subclasses: bool,
}

/// Where a type stands, and so what an enum made for it is called.
#[derive(Clone)]
struct Place<'d> {
    /// The key of the class or the alias.
    owner: &'d str,
    name: String,
    /// Whether that is the owner's own name.
    is_owner: bool,
}

impl Place<'_> {
    fn part(&self, name: &str) -> Self {
        Place { name: format!("{}.{name}", self.name), is_owner: false, ..*self }
    }
}

impl<'d> Converter<'d> {
    fn place(&self, owner: &'d str) -> Place<'d> {
        Place { owner, name: self.classes.get(owner).name.clone(), is_owner: true }
    }

    fn define(&mut self, place: &Place<'_>, body: Body) -> Id {
        let owner = self.classes.get(place.owner);
        let rank = match place.is_owner {
            true if owner.uri == self.root_uri => Rank::Own,
            true => Rank::Imported,
            false => Rank::Invented,
        };
        // A module's own class already has the last part of the module's name.
        let mut parts = owner.module.rsplit('.');
        let qualifier = parts.find(|part| *part != owner.name).unwrap_or_default();
        let id = self.model.define(&place.name, qualifier, rank, body);
        if place.is_owner && owner.uri != "pkl:base" {
            self.model.definitions[id].doc = owner.doc.clone();
        }
        id
    }

    fn struct_of(&mut self, key: &'d str) -> Id {
        self.structs.get(key).copied().unwrap_or_else(|| {
            let id = self.define(&self.place(key), Body::Struct(Record::default()));
            self.structs.insert(key, id);
            self.pending.push((key, id));
            id
        })
    }

    fn record(&mut self, key: &'d str) -> Result<Record> {
        let mut record = Record { is_closed: true, ..Record::default() };
        for Inherited { name, doc, ty, owner } in self.classes.properties(key) {
            // To pass over a function, a struct must take unknown keys. It can if no subclass
            // may add any.
            if self.classes.is_function(ty) && !self.classes.is_extensible(key) {
                record.is_closed = false;
                continue;
            }
            let ty = match self.properties.get(&(owner, name)) {
                Some(known) => known.clone(),
                None => self.convert(ty, &self.place(owner).part(name))?,
            };
            self.properties.insert((owner, name), ty.clone());
            let (name, doc) = (name.to_owned(), doc.to_owned());
            record.fields.push(Field { name, doc, ty, is_required: true, default: None });
        }
        Ok(record)
    }

    /// A class, or an alias without parameters.
    fn declared(&mut self, key: &'d str) -> Result<Type> {
        if let Some(known) = self.declared.get(key) {
            return Ok(known.clone());
        }
        let (declaration, mut place) = (self.classes.get(key), self.place(key));
        let own = PklType::Declared(key.to_owned(), Vec::new());
        self.may_lack_subclasses |= self.classes.is_extensible(key);
        let ty = match &declaration.kind {
            Kind::Class(_) if self.classes.concrete(key) == [key] => {
                Type::Named(self.struct_of(key))
            }
            Kind::Class(class) => {
                if !class.is_abstract || self.structs.contains_key(key) {
                    place.name.insert_str(0, "Any ");
                }
                self.union(&own, &place)?
            }
            Kind::Alias { .. } if declaration.uri == "pkl:base" => self.union(&own, &place)?,
            Kind::Alias { referent, .. } => {
                let first_new = self.model.definitions.len();
                let ty = self.convert(referent, &place)?;
                let mut new = self.model.definitions[first_new..].iter();
                let is_enum = new.next_back().is_some_and(|last| {
                    last.name == place.name && matches!(last.body, Body::Enum(..))
                });
                if is_enum { ty } else { Type::Named(self.define(&place, Body::Alias(ty))) }
            }
        };
        self.declared.insert(key, ty.clone());
        Ok(ty)
    }

    fn convert(&mut self, ty: &PklType, place: &Place<'d>) -> Result<Type> {
        match ty {
            PklType::Declared(key, _) => match &self.classes.get(key).kind {
                Kind::Alias { parameters, .. } if !parameters.is_empty() => self.union(ty, place),
                _ => self.declared(self.classes.own_key(key)),
            },
            PklType::Union(members) => match &members[..] {
                [only] => self.convert(only, place),
                [other, null] | [null, other] if null.is_base("Null") => {
                    let other = self.convert(other, place)?;
                    Ok(self.model.optional(other))
                }
                _ => self.union(ty, place),
            },
            // Alone, these need no enum.
            PklType::Base(name, _) if name == "Number" => Ok(Type::Scalar(Scalar::F64)),
            PklType::Base(name, items) if name == "Collection" => {
                self.union(&PklType::Base("List".to_owned(), items.clone()), place)
            }
            _ => self.union(ty, place),
        }
    }

    /// Any type, as a union of one member or more.
    fn union(&mut self, ty: &PklType, place: &Place<'d>) -> Result<Type> {
        let union = Union::of(ty, &self.classes);
        if union.is_dynamic {
            return Ok(DYNAMIC);
        }
        self.may_lack_subclasses |= union.is_extensible;
        let variants = self.variants(&union, place)?;
        let ty = match &variants[..] {
            [] if union.is_nullable => Type::Scalar(Scalar::Null),
            [] => return Err(refuse(&place.name, "its type is `nothing`, which has no value")),
            [Variant { content: Content::Value(only), .. }] => only.clone(),
            _ => Type::Named(self.define(place, Body::Enum(Tagging::External, variants))),
        };
        Ok(if union.is_nullable { self.model.optional(ty) } else { ty })
    }

    /// Those that hold data have their class's whole name, which no ordinary data spells.
    fn variants(&mut self, union: &Union<'d>, place: &Place<'d>) -> Result<Vec<Variant>> {
        let builtin = |class: &str, label: &str, ty| Variant {
            name: format!("pkl.base#{class}"),
            ..Variant::new(label, Content::Value(ty))
        };
        let mut variants: Vec<_> =
            union.literals.iter().map(|text| Variant::new(text, Content::Unit)).collect();
        if union.may_spell_literals() && !variants.is_empty() {
            let id = self.define(&place.part("name"), Body::Enum(Tagging::External, variants));
            variants = vec![builtin("String", "String", Type::Named(id))];
        }
        for (class, payload) in &union.builtins {
            let place = if union.builtins.len() > 1 { &place.part(class) } else { place };
            variants.push(builtin(class, class, self.payload(class, payload, place)?));
        }
        for &key in &union.classes {
            let content = Content::Value(Type::Named(self.struct_of(key)));
            let mut name = self.classes.get(key).whole_name.clone();
            // A module's name alone may be a word that data has too.
            if !name.contains(['#', '.']) {
                name += "#ModuleClass";
            }
            variants.push(Variant { label: None, ..Variant::new(&name, content) });
        }
        if union.is_extensible {
            let doc = "A subclass that the schema neither declares nor imports.".to_owned();
            variants.push(Variant { doc, ..builtin("Typed", "Other", DYNAMIC) });
        }
        for (position, Variant { name, .. }) in variants.iter().enumerate() {
            if variants[..position].iter().any(|earlier| earlier.name == *name) {
                let why = format!(
                    "two of its members are called {name:?}, so their values cannot be told \
                     apart; give each module a name of its own"
                );
                return Err(refuse(&place.name, why));
            }
        }
        Ok(variants)
    }

    fn payload(&mut self, class: &str, payload: &Payload, place: &Place<'d>) -> Result<Type> {
        let arguments = match payload {
            Payload::Scalar(scalar) => return Ok(Type::Scalar(*scalar)),
            Payload::Bytes => return Ok(Type::List(Box::new(Type::Scalar(Scalar::U8)))),
            Payload::Generic(arguments) => arguments,
        };
        let mut argument = |position: usize, name: &str| {
            let (ty, place) = (PklType::Union(arguments[position].clone()), place.part(name));
            if self.classes.members(&ty).is_empty() {
                // A `Listing<nothing>` has a value: the empty one.
                let no_variants = Body::Enum(Tagging::External, Vec::new());
                return Ok(Type::Named(self.define(&place, no_variants)));
            }
            self.convert(&ty, &place)
        };
        Ok(match class {
            "Pair" => Type::Tuple(vec![argument(0, "first")?, argument(1, "second")?]),
            "Map" | "Mapping" => {
                Type::Map(Box::new(argument(0, "key")?), Box::new(argument(1, "value")?))
            }
            _ => Type::List(Box::new(argument(0, "item")?)),
        })
    }
}
