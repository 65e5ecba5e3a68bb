//! Inheritance and aliases, resolved.

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::description::{Class, Declaration, Description, Kind, PklType};

/// Aliases of `pkl:base` that are types of their own in Rust.
const KEPT_ALIASES: [&str; 8] =
    ["Int8", "Int16", "Int32", "UInt8", "UInt16", "UInt32", "UInt", "Char"];

pub(super) struct Classes<'d> {
    declarations: HashMap<&'d str, &'d Declaration>,
    children: HashMap<&'d str, Vec<&'d str>>,
}

/// A property as an instance has it.
pub(super) struct Inherited<'d> {
    pub name: &'d str,
    pub doc: &'d str,
    pub ty: &'d PklType,
    /// The key of the class that gave it that type.
    pub owner: &'d str,
}

impl<'d> Classes<'d> {
    pub fn new(description: &'d Description) -> Self {
        let mut children = HashMap::<_, Vec<_>>::default();
        for (key, declaration) in &description.declarations {
            if let Kind::Class(Class { superclass: Some(parent), .. }) = &declaration.kind {
                children.entry(&**parent).or_default().push(&**key);
            }
        }
        Classes { declarations: description.by_key(), children }
    }

    pub fn get(&self, key: &str) -> &'d Declaration {
        self.declarations[key]
    }

    pub fn class(&self, key: &str) -> Option<&'d Class> {
        if let Kind::Class(class) = &self.get(key).kind { Some(class) } else { None }
    }

    pub fn is_extensible(&self, key: &str) -> bool {
        self.class(key).is_some_and(|class| class.is_abstract || class.is_open)
    }

    /// The class and all below it, but for the abstract ones.
    pub fn concrete(&self, key: &'d str) -> Vec<&'d str> {
        let (mut found, mut waiting) = (Vec::new(), vec![key]);
        while let Some(key) = waiting.pop() {
            found.extend(self.class(key).filter(|class| !class.is_abstract).map(|_| key));
            waiting.extend(self.children.get(key).into_iter().flatten().rev());
        }
        found
    }

    /// The visible properties, a superclass's first. An override keeps what it does not restate.
    pub fn properties(&self, key: &'d str) -> Vec<Inherited<'d>> {
        let parent = |key: &&'d str| self.class(key)?.superclass.as_deref();
        let lineage: Vec<_> = std::iter::successors(Some(key), parent).collect();
        let mut properties = IndexMap::<_, Inherited<'d>, RandomState>::default();
        let mut hidden = HashSet::default();
        for &owner in lineage.iter().rev() {
            for property in self.class(owner).into_iter().flat_map(|class| &class.properties) {
                let (name, doc, ty) = (&*property.name, &*property.doc, &property.ty);
                let known = properties.entry(name).or_insert(Inherited { name, doc, ty, owner });
                if *ty != PklType::Unknown {
                    (known.ty, known.owner) = (ty, owner);
                }
                if !doc.is_empty() {
                    known.doc = doc;
                }
                hidden.extend(property.is_hidden.then_some(name));
            }
        }
        properties.into_values().filter(|property| !hidden.contains(property.name)).collect()
    }

    /// The key as the description has it, which outlives a substituted type.
    pub fn own_key(&self, key: &str) -> &'d str {
        self.declarations.get_key_value(key).map_or("", |(key, _)| key)
    }

    /// What `ty` may be, with no union and no alias among it.
    pub fn members(&self, ty: &PklType) -> Vec<PklType> {
        match ty {
            PklType::Union(members) => members.iter().flat_map(|ty| self.members(ty)).collect(),
            PklType::Declared(key, arguments) => match self.get(key) {
                Declaration { uri, name, .. }
                    if uri == "pkl:base" && KEPT_ALIASES.contains(&&**name) =>
                {
                    vec![PklType::Base(name.clone(), Vec::new())]
                }
                Declaration { kind: Kind::Alias { parameters, referent }, .. } => {
                    self.members(&referent.substituted(parameters, arguments))
                }
                _ => vec![ty.clone()],
            },
            _ => vec![ty.clone()],
        }
    }

    pub fn is_function(&self, ty: &PklType) -> bool {
        let is_function = |ty: &PklType| match ty {
            PklType::Base(name, _) => name.starts_with("Function"),
            _ => false,
        };
        let members = self.members(ty);
        members.iter().any(is_function)
            && members.iter().all(|ty| is_function(ty) || ty.is_base("Null"))
    }
}
