//! The grammar of imports, structs, enums and types. Names are resolved later, so that they may
//! refer forward.

use std::borrow::Cow;

use foldhash::HashSet;

use super::Type;
use crate::error::{Error, Result, clip};
use crate::structom::text::lex::Cursor;

/// How deep types may nest. It is fixed, since declarations are read without options.
pub(crate) const DEEPEST_TYPE: usize = 128;
/// The name of a type, a field or a variant is repeated in each value that is read.
const LONGEST_NAME: usize = 255;

/// What a file, or the preamble of a document, declares.
#[derive(Default)]
pub(crate) struct Items<'a> {
    pub(super) imports: Vec<Import<'a>>,
    /// Named and inline types, in the order of their opening word.
    pub(super) definitions: Vec<Definition<'a>>,
}

impl Items<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.imports.is_empty() && self.definitions.is_empty()
    }
}

pub(super) struct Import<'a> {
    pub(super) offset: usize,
    pub(super) path: Cow<'a, str>,
    pub(super) namespace: Option<&'a str>,
}

pub(super) struct Definition<'a> {
    pub(super) offset: usize,
    /// For an inline type, the path to it.
    pub(super) name: Cow<'a, str>,
    pub(super) is_inline: bool,
    pub(super) id: u16,
    pub(super) body: Body<'a>,
}

pub(super) enum Body<'a> {
    Struct(Vec<FieldSyntax<'a>>),
    Enum(Vec<VariantSyntax<'a>>),
}

pub(super) struct FieldSyntax<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) tag: u32,
    pub(super) optional: bool,
    pub(super) ty: TypeSyntax<'a>,
}

pub(super) struct VariantSyntax<'a> {
    pub(super) name: &'a str,
    pub(super) tag: u32,
    pub(super) fields: Option<Vec<FieldSyntax<'a>>>,
}

pub(crate) enum TypeSyntax<'a> {
    Builtin(Type),
    Arr(Box<Self>),
    Map {
        key_offset: usize,
        key: Box<Self>,
        value: Box<Self>,
    },
    Named {
        offset: usize,
        namespace: Option<&'a str>,
        name: &'a str,
    },
    /// A position in [`Items::definitions`].
    Inline(usize),
}

pub(crate) fn is_item_keyword(word: &str) -> bool {
    matches!(word, "import" | "struct" | "enum")
}

/// Parses items until something else comes, and stops at that.
pub(crate) fn parse_items<'a>(cursor: &mut Cursor<'a>) -> Result<Items<'a>> {
    let mut parser = Parser::new(cursor);
    loop {
        parser.cursor.skip_blanks()?;
        let mut ahead = *parser.cursor;
        let Some(keyword) = ahead.name().filter(|word| is_item_keyword(word)) else {
            return Ok(parser.items);
        };
        *parser.cursor = ahead;
        if keyword == "import" { parser.import()? } else { parser.named_type(keyword)? }
    }
}

/// Parses the type in front of an array or a map.
pub(crate) fn parse_type<'a>(cursor: &mut Cursor<'a>) -> Result<TypeSyntax<'a>> {
    Parser::new(cursor).ty(None)
}

/// Hands out type ids or tags.
struct Counter {
    what: &'static str,
    next: u64,
    last: u64,
}

impl Counter {
    fn tags() -> Self {
        Counter { what: "tag", next: 0, last: u32::MAX.into() }
    }

    /// The number in brackets at the cursor, or else the next one.
    fn explicit_or_next(&mut self, cursor: &mut Cursor<'_>) -> Result<u64> {
        let offset = cursor.next_offset()?;
        if cursor.eat(b'[') {
            let number = cursor.unsigned()?;
            cursor.expect(b']', "`]`")?;
            if number < self.next {
                let (what, next) = (self.what, self.next);
                let message =
                    format!("{what} {number} goes back; {what}s must rise, so use {next} or more");
                return Err(Error::syntax(message, offset));
            }
            self.next = number;
        }
        self.next(offset)
    }

    fn next(&mut self, offset: usize) -> Result<u64> {
        let Counter { what, next, last } = *self;
        if next > last {
            return Err(Error::syntax(format!("{what} {next} is past the last, {last}"), offset));
        }
        self.next += 1;
        Ok(next)
    }
}

struct Parser<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    items: Items<'a>,
    ids: Counter,
    depth: usize,
}

impl<'c, 'a> Parser<'c, 'a> {
    fn new(cursor: &'c mut Cursor<'a>) -> Self {
        let ids = Counter { what: "type id", next: 0, last: u16::MAX.into() };
        Parser { cursor, items: Items::default(), ids, depth: 0 }
    }

    fn import(&mut self) -> Result<()> {
        let offset = self.cursor.next_offset()?;
        let path = self.cursor.expect_string("a file name in quotes")?;
        self.cursor.skip_blanks()?;
        let mut ahead = *self.cursor;
        let mut namespace = None;
        if ahead.name() == Some("as") {
            namespace = Some(short_name(&mut ahead, "a name for the import")?);
            *self.cursor = ahead;
        }
        self.items.imports.push(Import { offset, path, namespace });
        Ok(())
    }

    fn named_type(&mut self, keyword: &str) -> Result<()> {
        let offset = self.cursor.next_offset()?;
        let name = short_name(self.cursor, "a name for the type")?;
        let id = self.ids.explicit_or_next(self.cursor)?;
        self.define(keyword, offset, Cow::Borrowed(name), id).map(drop)
    }

    /// Parses the body of a struct or an enum, and returns its position among the definitions.
    fn define(
        &mut self,
        keyword: &str,
        offset: usize,
        name: Cow<'a, str>,
        id: u64,
    ) -> Result<usize> {
        let (position, owner) = (self.items.definitions.len(), clip(&name).into_owned());
        let (is_inline, body) = (self.depth > 0, Body::Struct(Vec::new()));
        self.items.definitions.push(Definition { offset, name, is_inline, id: id as u16, body });
        self.items.definitions[position].body = match keyword {
            "struct" => Body::Struct(self.fields(&owner)?),
            _ => Body::Enum(self.variants(&owner)?),
        };
        Ok(position)
    }

    fn fields(&mut self, owner: &str) -> Result<Vec<FieldSyntax<'a>>> {
        let (mut fields, mut members) = (Vec::new(), MemberList::open(self.cursor, "field")?);
        while let Some(tag) = members.next_tag(self.cursor)? {
            let offset = self.cursor.next_offset()?;
            let name = match self.cursor.name() {
                Some(name) => Cow::Borrowed(name),
                None => self.cursor.expect_string("a field name")?,
            };
            members.add(name.clone(), offset)?;
            self.cursor.skip_blanks()?;
            let optional = self.cursor.eat(b'?');
            self.cursor.expect(b':', "`:` and the field's type")?;
            let ty = self.ty(Some((owner, &name)))?;
            fields.push(FieldSyntax { name, tag, optional, ty });
        }
        Ok(fields)
    }

    fn variants(&mut self, owner: &str) -> Result<Vec<VariantSyntax<'a>>> {
        let (mut variants, mut members) = (Vec::new(), MemberList::open(self.cursor, "variant")?);
        while let Some(tag) = members.next_tag(self.cursor)? {
            let offset = self.cursor.next_offset()?;
            let name = self.cursor.expect_name("a variant name")?;
            members.add(Cow::Borrowed(name), offset)?;
            self.cursor.skip_blanks()?;
            let fields = match self.cursor.peek() {
                b'{' => Some(self.fields(&join(owner, name))?),
                _ => None,
            };
            variants.push(VariantSyntax { name, tag, fields });
        }
        Ok(variants)
    }

    /// `field` names the type and the field that this is the type of, when it is inside an item.
    fn ty(&mut self, field: Option<(&str, &str)>) -> Result<TypeSyntax<'a>> {
        self.cursor.skip_blanks()?;
        while self.cursor.metadata()?.is_some() {}
        let offset = self.cursor.offset();
        let word = self.cursor.expect_name("a type")?;
        if !matches!(word, "arr" | "map" | "struct" | "enum") {
            return Type::builtin(word)
                .map_or_else(|| self.named(word, offset), |ty| Ok(TypeSyntax::Builtin(ty)));
        }
        if self.depth == DEEPEST_TYPE {
            let message = format!("types nest deeper than the limit of {DEEPEST_TYPE} levels");
            return Err(Error::syntax(message, offset));
        }
        self.depth += 1;
        let ty = match word {
            "arr" => self.arr(field),
            "map" => self.map(field),
            _ => self.inline(word, offset, field),
        };
        self.depth -= 1;
        ty
    }

    fn named(&mut self, word: &'a str, offset: usize) -> Result<TypeSyntax<'a>> {
        let ty = match self.cursor.dotted_name()? {
            Some(name) => TypeSyntax::Named { offset, namespace: Some(word), name },
            None => TypeSyntax::Named { offset, namespace: None, name: word },
        };
        if self.cursor.peek() == b'<' {
            let message = format!(
                "`{}` takes no type arguments; write `arr<T>` for a list, `map<K, V>` for a map, \
                 or `name?: T` for an optional field",
                clip(word)
            );
            return Err(Error::syntax(message, offset));
        }
        Ok(ty)
    }

    fn arr(&mut self, field: Option<(&str, &str)>) -> Result<TypeSyntax<'a>> {
        self.cursor.expect(b'<', "`<`, as in `arr<str>`")?;
        let item = Box::new(self.ty(field)?);
        self.cursor.expect(b'>', "`>`")?;
        Ok(TypeSyntax::Arr(item))
    }

    fn map(&mut self, field: Option<(&str, &str)>) -> Result<TypeSyntax<'a>> {
        self.cursor.expect(b'<', "`<`, as in `map<str, any>`")?;
        let key_offset = self.cursor.next_offset()?;
        let key = Box::new(self.ty(field)?);
        self.cursor.expect(b',', "`,` and the type of the values")?;
        let value = Box::new(self.ty(field)?);
        self.cursor.expect(b'>', "`>`")?;
        Ok(TypeSyntax::Map { key_offset, key, value })
    }

    fn inline(
        &mut self,
        keyword: &str,
        offset: usize,
        field: Option<(&str, &str)>,
    ) -> Result<TypeSyntax<'a>> {
        let Some((owner, field)) = field else {
            let message = format!("declare this {keyword} above the value, and use its name here");
            return Err(Error::syntax(message, offset));
        };
        let id = self.ids.next(offset)?;
        self.define(keyword, offset, join(owner, field).into(), id).map(TypeSyntax::Inline)
    }
}

fn short_name<'a>(cursor: &mut Cursor<'a>, expected: &str) -> Result<&'a str> {
    let (offset, name) = (cursor.next_offset()?, cursor.expect_name(expected)?);
    check_length(name, offset).map(|()| name)
}

fn check_length(name: &str, offset: usize) -> Result<()> {
    if name.len() > LONGEST_NAME {
        let message = format!("the name is longer than the limit of {LONGEST_NAME} bytes");
        return Err(Error::syntax(message, offset));
    }
    Ok(())
}

/// The name of a type that is declared inside another.
pub(super) fn join(owner: &str, member: &str) -> String {
    format!("{}.{}", clip(owner), clip(member).escape_debug())
}

/// The braces, commas, tags and names of a list of fields or variants.
struct MemberList<'a> {
    kind: &'static str,
    tags: Counter,
    names: HashSet<Cow<'a, str>>,
}

impl<'a> MemberList<'a> {
    fn open(cursor: &mut Cursor<'_>, kind: &'static str) -> Result<Self> {
        cursor.expect(b'{', "`{`")?;
        Ok(MemberList { kind, tags: Counter::tags(), names: HashSet::default() })
    }

    /// Moves to the next member's name and returns its tag, or closes the list.
    fn next_tag(&mut self, cursor: &mut Cursor<'_>) -> Result<Option<u32>> {
        let offset = cursor.next_offset()?;
        if self.names.is_empty() {
            if cursor.peek() == b'}' {
                return Err(Error::syntax(format!("expected at least one {}", self.kind), offset));
            }
        } else {
            if cursor.peek() != b'}' {
                cursor.expect(b',', "`,` or `}`")?;
                cursor.skip_blanks()?;
            }
            if cursor.eat(b'}') {
                return Ok(None);
            }
        }
        self.tags.explicit_or_next(cursor).map(|tag| Some(tag as u32))
    }

    fn add(&mut self, name: Cow<'a, str>, offset: usize) -> Result<()> {
        check_length(&name, offset)?;
        match self.names.replace(name) {
            None => Ok(()),
            Some(name) => Err(Error::syntax(
                format_args!(
                    "the {} `{}` is declared twice",
                    self.kind,
                    clip(&name).escape_debug()
                ),
                offset,
            )),
        }
    }
}
