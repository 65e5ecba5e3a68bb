//! Looking up the type names that one file can use.

use super::types::FileIndex;
use super::{Schema, Scope, Type};
use crate::error::{clip, nearest};

impl Scope {
    /// The scope of a document that imports one file of `schema`, and declares nothing.
    pub(crate) fn importing(schema: &Schema, file: &str, namespace: Option<&str>) -> Scope {
        let (mut scope, file) = (Scope::default(), schema.file_index(file));
        match namespace {
            Some(namespace) => scope.namespaces.extend(file.map(|file| (namespace.into(), file))),
            None => scope.plain_imports.extend(file),
        }
        scope
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.own.is_empty() && self.plain_imports.is_empty() && self.namespaces.is_empty()
    }

    pub(crate) fn has_namespace(&self, name: &str) -> bool {
        self.namespaces.contains_key(name)
    }

    pub(super) fn own_names(&self) -> impl Iterator<Item = &str> {
        self.own.keys().map(|name| &**name)
    }

    /// The struct or enum called `name` or `namespace.name`.
    pub(crate) fn find(
        &self,
        schema: &Schema,
        namespace: Option<&str>,
        name: &str,
    ) -> Option<Type> {
        self.searched(schema, namespace).find_map(|scope| scope.own.get(name).copied())
    }

    /// Each path that ends in `name`, with its type: the name alone first, then with each namespace.
    pub(crate) fn spellings<'s>(
        &'s self,
        name: &'s str,
        schema: &'s Schema,
    ) -> impl Iterator<Item = (String, Type)> {
        let qualified = self.namespaces.keys().filter_map(move |namespace| {
            self.find(schema, Some(namespace), name).map(|ty| (format!("{namespace}.{name}"), ty))
        });
        self.find(schema, None, name).map(|ty| (name.to_owned(), ty)).into_iter().chain(qualified)
    }

    /// The scopes whose own types a name may mean, in order.
    fn searched<'s>(
        &'s self,
        schema: &'s Schema,
        namespace: Option<&str>,
    ) -> impl Iterator<Item = &'s Scope> + use<'s> {
        let (own, imports) = match namespace {
            None => (Some(self), self.plain_imports.as_slice()),
            Some(name) => (None, self.namespaces.get(name).map_or(&[][..], std::slice::from_ref)),
        };
        own.into_iter().chain(imports.iter().map(|&file| &schema[file].scope))
    }

    /// The message for a name that [`find`](Self::find) did not find.
    #[cold]
    pub(crate) fn explain_unknown(
        &self,
        schema: &Schema,
        namespace: Option<&str>,
        name: &str,
    ) -> String {
        if let Some(namespace) = namespace.filter(|namespace| !self.has_namespace(namespace)) {
            let namespace = clip(namespace);
            return format!(
                "unknown namespace `{namespace}`; import a file with `import \"...\" as {namespace}`"
            );
        }
        let prefix = namespace.map_or(String::new(), |namespace| format!("{}.", clip(namespace)));
        let elsewhere = || {
            let declares = |file: FileIndex| schema[file].scope.own.contains_key(name);
            let (namespace, _) = self.namespaces.iter().find(|&(_, &file)| declares(file))?;
            Some(format!("{}.{}", clip(namespace), clip(name)))
        };
        let misspelt = || {
            let mut known: Vec<_> =
                self.searched(schema, namespace).flat_map(Scope::own_names).collect();
            if namespace.is_none() {
                known.extend(Type::builtin_names().map(|name| -> &str { name }));
            }
            nearest(name, known).map(|guess| format!("{prefix}{}", clip(guess)))
        };
        let guess = elsewhere().or_else(|| foreign_type(name).map(str::to_owned)).or_else(misspelt);
        let advice = guess.map_or(String::new(), |guess| format!(" (did you mean `{guess}`?)"));
        format!("unknown type `{prefix}{}`{advice}", clip(name))
    }
}

/// structom's word for a type that other languages call `name`.
fn foreign_type(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "string" => "str",
        "boolean" => "bool",
        "int" | "integer" | "isize" => "vint",
        "uint" | "usize" => "vuint",
        "i128" | "u128" | "bigint" => "bint",
        "float" | "double" => "f64",
        "bytes" => "arr<u8>",
        "vec" | "list" | "array" => "arr",
        "hashmap" | "dict" => "map",
        "duration" => "dur",
        _ => return None,
    })
}
