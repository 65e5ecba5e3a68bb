//! From parsed items to checked types: imports are followed and names resolved.

use std::io;

use super::parse::{Body, Definition, FieldSyntax, Import, Items, TypeSyntax, join};
use super::schema::File;
use super::types::FileIndex;
use super::{
    Enum, EnumIndex, Field, FieldLayout, Identity, Members, Record, RecordIndex, Resolver, Schema,
    Scope, Type, Variant, parse_items, resolver,
};
use crate::error::{Error, Hint, Result, clip};
use crate::structom::text::lex::Cursor;
use crate::text::encoding;

/// Each import in a chain takes stack.
const LONGEST_CHAIN: usize = 64;
/// Symbolic links can give a few files any number of names.
const MOST_FILES: usize = 4096;

/// Adds files to a schema.
pub(crate) struct Linker<'l> {
    schema: &'l mut Schema,
    resolver: Option<&'l dyn Resolver>,
    /// The files whose imports are being followed, outermost first.
    chain: Vec<String>,
}

impl<'l> Linker<'l> {
    pub(crate) fn new(schema: &'l mut Schema, resolver: Option<&'l dyn Resolver>) -> Self {
        Linker { schema, resolver, chain: Vec::new() }
    }

    /// Adds the preamble of a notation document, and returns the names that its value can use.
    pub(crate) fn add_preamble(mut self, items: &Items<'_>) -> Result<Scope> {
        let scope = self.follow_imports("", &items.imports)?;
        if items.definitions.is_empty() {
            return Ok(scope);
        }
        let file = self.define("", scope, &items.definitions)?;
        Ok(self.schema[file].scope.clone())
    }

    /// Adds a declaration file. Errors have their place in it, or in a file that it imports.
    pub(super) fn add_file(&mut self, name: &str, bytes: &[u8]) -> Result<FileIndex> {
        let text = encoding::decode(bytes).map_err(|error| error.with_origin(name))?;
        self.chain.push(name.to_owned());
        let file = parse_file(&text).and_then(|items| {
            let scope = self.follow_imports(name, &items.imports)?;
            self.define(name, scope, &items.definitions)
        });
        self.chain.pop();
        file.map_err(|error| error.locate(text.as_bytes()).with_origin(name))
    }

    fn follow_imports(&mut self, importer: &str, imports: &[Import<'_>]) -> Result<Scope> {
        let (mut scope, mut imported) = (Scope::default(), Vec::new());
        for import in imports {
            let fault = |message: String| Error::syntax(message, import.offset);
            let name = resolver::normalize(&import.path, importer).map_err(fault)?;
            let file = match self.schema.file_index(&name) {
                Some(file) => file,
                None => {
                    let bytes = self.read(&name, import.offset)?;
                    self.add_file(&name, &bytes)?
                }
            };
            if imported.contains(&file) {
                return Err(fault(format!("`{}` is imported twice", clip(&name))));
            }
            imported.push(file);
            match import.namespace {
                None => scope.plain_imports.push(file),
                Some(namespace) => {
                    if scope.namespaces.insert(namespace.into(), file).is_some() {
                        let namespace = clip(namespace);
                        return Err(fault(format!("the namespace `{namespace}` is used twice")));
                    }
                }
            }
        }
        Ok(scope)
    }

    /// The content of a file that is imported at `offset` for the first time.
    fn read(&self, name: &str, offset: usize) -> Result<Vec<u8>> {
        let explain = |cause: &str| format!("cannot import `{}`: {cause}", clip(name));
        let cause = if let Some(start) = self.chain.iter().position(|open| open == name) {
            format!("the imports form a cycle, {} -> {name}", self.chain[start..].join(" -> "))
        } else if self.chain.len() >= LONGEST_CHAIN {
            format!("the chain of imports is longer than the limit of {LONGEST_CHAIN} files")
        } else if self.schema.files.len() >= MOST_FILES {
            format!("the imports reach more than the limit of {MOST_FILES} files")
        } else if let Some(resolver) = self.resolver {
            return resolver.read(name).map_err(|error| {
                let error = io::Error::new(error.kind(), explain(&error.to_string()));
                Error::io(error).at_offset(offset)
            });
        } else if self.chain.is_empty() {
            let error = Error::syntax(explain("no resolver is set"), offset);
            return Err(error.with_hint(Hint::Resolver));
        } else {
            "`Declarations::parse` reads no files; use `Declarations::load`".to_owned()
        };
        Err(Error::syntax(explain(&cause), offset))
    }

    fn define(
        &mut self,
        name: &str,
        mut scope: Scope,
        definitions: &[Definition<'_>],
    ) -> Result<FileIndex> {
        let file = FileIndex(self.schema.files.len() as u32);
        let types = self.foresee(definitions);
        for (definition, &ty) in definitions.iter().zip(&types) {
            let name = &*definition.name;
            if !definition.is_inline && scope.own.insert(name.into(), ty).is_some() {
                let message = format!("the type `{}` is declared twice", clip(name));
                return Err(Error::syntax(message, definition.offset));
            }
        }
        let mut names = Names { schema: self.schema, scope: &scope, defined: &types };
        for definition in definitions {
            names.add(definition, Identity { file, id: definition.id })?;
        }
        let ids = definitions.iter().map(|definition| definition.id).zip(types).collect();
        self.schema.files.insert(name.into(), File { name: name.into(), scope, ids });
        Ok(file)
    }

    /// The type that each definition will be once [`Names::add`] has added them in order.
    fn foresee(&self, definitions: &[Definition<'_>]) -> Vec<Type> {
        let (mut records, mut enums) = (self.schema.records.len(), self.schema.enums.len());
        let foreseen = definitions.iter().map(|definition| match &definition.body {
            Body::Struct(_) => {
                records += 1;
                Type::Struct(RecordIndex(records as u32 - 1))
            }
            Body::Enum(variants) => {
                records += variants.iter().filter(|variant| variant.fields.is_some()).count();
                enums += 1;
                Type::Enum(EnumIndex(enums as u32 - 1))
            }
        });
        foreseen.collect()
    }
}

fn parse_file(text: &str) -> Result<Items<'_>> {
    let mut cursor = Cursor::new(text);
    let items = parse_items(&mut cursor)?;
    if !cursor.at_end() {
        return Err(cursor.unexpected("`import`, `struct` or `enum`"));
    }
    if items.definitions.is_empty() {
        return Err(Error::syntax("the file declares no struct or enum", cursor.offset()));
    }
    Ok(items)
}

/// The type that `syntax` means in `scope`.
pub(crate) fn resolve_type(
    schema: &mut Schema,
    scope: &Scope,
    syntax: &TypeSyntax<'_>,
) -> Result<Type> {
    Names { schema, scope, defined: &[] }.resolve(syntax)
}

/// Resolves the names of one file.
struct Names<'n> {
    schema: &'n mut Schema,
    scope: &'n Scope,
    /// The type of each of the file's definitions.
    defined: &'n [Type],
}

impl Names<'_> {
    fn add(&mut self, definition: &Definition<'_>, identity: Identity) -> Result<()> {
        let name = &*definition.name;
        let variants = match &definition.body {
            Body::Struct(fields) => return self.add_record(name, identity, fields).map(drop),
            Body::Enum(variants) => variants,
        };
        let variants = variants.iter().map(|variant| {
            let record = |fields| self.add_record(&join(name, variant.name), identity, fields);
            let fields = variant.fields.as_deref().map(record).transpose()?;
            Ok(Variant { name: variant.name.into(), tag: variant.tag, fields })
        });
        let variants = Members::new(variants.collect::<Result<_>>()?);
        self.schema.enums.push(Enum { name: name.into(), identity, variants });
        Ok(())
    }

    fn add_record(
        &mut self,
        name: &str,
        identity: Identity,
        fields: &[FieldSyntax<'_>],
    ) -> Result<RecordIndex> {
        let required = fields.iter().filter(|field| !field.optional).count();
        let is_positional =
            fields.iter().enumerate().all(|(at, field)| field.name == format!("_{at}"));
        let fields = fields.iter().map(|&FieldSyntax { ref name, tag, optional, ref ty }| {
            let ty = self.resolve(ty)?;
            Ok(Field {
                name: (**name).into(),
                tag,
                optional,
                ty,
                layout: FieldLayout::new(tag, ty),
            })
        });
        let fields = Members::new(fields.collect::<Result<_>>()?);
        let records = &mut self.schema.records;
        records.push(Record { name: name.into(), identity, fields, required, is_positional });
        Ok(RecordIndex(records.len() as u32 - 1))
    }

    fn resolve(&mut self, syntax: &TypeSyntax<'_>) -> Result<Type> {
        Ok(match *syntax {
            TypeSyntax::Builtin(ty) => ty,
            TypeSyntax::Inline(position) => self.defined[position],
            TypeSyntax::Named { offset, namespace, name } => {
                self.scope.find(self.schema, namespace, name).ok_or_else(|| {
                    Error::syntax(self.scope.explain_unknown(self.schema, namespace, name), offset)
                })?
            }
            TypeSyntax::Arr(ref item) => {
                let item = self.resolve(item)?;
                Type::Arr(self.schema.intern(item))
            }
            TypeSyntax::Map { key_offset, ref key, ref value } => {
                let (key, value) = (self.resolve(key)?, self.resolve(value)?);
                if key.is_compound() {
                    let message = "a map's keys cannot be arrays, maps, structs or enums; \
                                   declare them as `str` or `any`";
                    return Err(Error::syntax(message, key_offset));
                }
                Type::Map(self.schema.intern(key), self.schema.intern(value))
            }
        })
    }
}
