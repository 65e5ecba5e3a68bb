//! Giving a serde value the forms that a caller's pattern has.
//!
//! Each form is one that typed reading accepts. What has no such form is left as it is, for the
//! writer to refuse. It recurses only where serde did.

use std::sync::Arc;

use foldhash::HashMap;

use super::{Cursor, Kind, Pattern, PatternId, Value, ValueId};
use crate::error::Result;
use crate::kpv2::conventions::{ENTRIES, ESCAPE, Tag, unescape};
use crate::kpv2::wire::package::{Meaning, Package};
use crate::kpv2::wire::words::MAX_WORD_BITS;

pub(super) fn to_pattern(package: &Arc<Package<'_>>, pattern: &Pattern) -> Result<Value> {
    let value = Value::of_package(package);
    let mut adapter = Adapter { package, pattern, value, adapted: HashMap::default() };
    let root = adapter.adapt(package.root_id(), pattern.root())?;
    adapter.value.set_root(root)?;
    Ok(adapter.value)
}

/// The first node of any package has no children.
const UNIT: ValueId = ValueId(0);

struct Adapter<'m> {
    package: &'m Arc<Package<'m>>,
    pattern: &'m Pattern,
    /// The package's nodes under their own numbers, and then the new ones.
    value: Value,
    adapted: HashMap<(u32, PatternId), ValueId>,
}

impl<'m> Adapter<'m> {
    fn adapt(&mut self, id: u32, at: PatternId) -> Result<ValueId> {
        let id = self.package.unwrapped(id);
        if let Some(&adapted) = self.adapted.get(&(id, at)) {
            return Ok(adapted);
        }
        let node = self.package.node(id);
        let adapted = match self.pattern.kind(at) {
            Some(Kind::Any) | None => None,
            _ if node.is(Meaning::Some) && self.pattern.edge(at, "some").is_none() => {
                Some(self.adapt(node.second(), at)?)
            }
            Some(kind) if kind.is_union() => self.at_union(id, at)?,
            Some(_) => self.at_product(id, at)?,
        };
        let adapted = adapted.unwrap_or(ValueId(id));
        self.adapted.insert((id, at), adapted);
        Ok(adapted)
    }

    /// A child under `label`, which loses its escape if the pattern has it without.
    fn child<'l>(&mut self, label: &'l str, id: u32, at: PatternId) -> Result<(&'l str, ValueId)> {
        let listed = |label| Some((label, self.pattern.edge(at, label)?));
        let bare = Some(unescape(label)).filter(|bare| !bare.starts_with(ESCAPE));
        match listed(label).or_else(|| listed(bare?)) {
            Some((label, target)) => Ok((label, self.adapt(id, target)?)),
            None => Ok((label, ValueId(id))),
        }
    }

    fn tagged(&mut self, tag: &str, payload: u32, at: PatternId) -> Result<Option<ValueId>> {
        let (tag, payload) = self.child(tag, payload, at)?;
        self.value.add_variant(tag, payload).map(Some)
    }

    fn at_union(&mut self, id: u32, at: PatternId) -> Result<Option<ValueId>> {
        let (package, pattern, node) = (self.package, self.pattern, self.package.node(id));
        let has = |tag: &str| pattern.edge(at, tag).is_some();
        let is_text = matches!(node.meaning(), Meaning::Text | Meaning::Symbol)
            || (node.is(Meaning::Nil) && node.payload != 0);
        if let Some(wrapper) = self.wrapper(id, at).filter(|_| !is_text) {
            return self.tagged(wrapper, id, at);
        }
        if node.is_null() {
            let tags = if node.is(Meaning::None) { ["none", "null"] } else { ["null", "none"] };
            let tag = tags.into_iter().find(|tag| has(tag));
            return tag.map(|tag| self.value.add_variant(tag, UNIT)).transpose();
        }
        if package.pattern_of(node).kind.is_product() {
            return match *package.edges(package.pattern_of(node)) {
                _ if node.is(Meaning::Tuple) && has("cons") => self.list(id, at).map(Some),
                // A map of one entry is a variant, as in JSON.
                [only] => match self.tag_for(unescape(package.symbol(only.symbol)), at) {
                    Some(tag) => self.tagged(&tag, package.field(id, 0), at),
                    None => Ok(None),
                },
                _ => Ok(None),
            };
        }
        let (edge, payload) = package.variant(id);
        let tag = package.symbol(package.edge(edge).symbol);
        match node.meaning() {
            _ if is_text => self.text(id, at, has(tag)),
            Meaning::List | Meaning::ByteList => self.list(id, at).map(Some),
            Meaning::Some | Meaning::Variant | Meaning::UnitVariant => {
                self.tagged(tag, payload, at)
            }
            Meaning::Bytes if tag == "bytes" && !has(tag) && has("cons") => {
                Ok(Some(ValueId(payload)))
            }
            _ if tag == "+" && !has(tag) && has("_") => Ok(Some(ValueId(payload))),
            _ => Ok(None),
        }
    }

    /// The union's wrapper tag for a list, a float or a product with these labels.
    fn wrapper(&self, id: u32, at: PatternId) -> Option<&'m str> {
        let (package, pattern, node) = (self.package, self.pattern, self.package.node(id));
        if node.is_list() {
            // Wrappers that lead to wrappers would have no end.
            let list = pattern.edge(at, "#list")?;
            return pattern.edge(list, "#list").is_none().then_some("#list");
        }
        let own = Some(package.pattern_of(node)).filter(|own| own.kind.is_product())?;
        let labels = || package.edges(own).iter().map(|edge| package.symbol(edge.symbol));
        let fits = |&(tag, target): &(&str, PatternId)| {
            Tag::of(tag) == Tag::Wrapper
                && pattern.kind(target).is_some_and(Kind::is_product)
                && pattern.nodes[target.0 as usize].edges.len() == own.edge_count as usize
                && labels().all(|label| pattern.edge(target, label).is_some())
        };
        let edges = pattern.nodes[at.0 as usize].links();
        edges
            .map(|(tag, target)| (pattern.labels.get(tag), PatternId(target)))
            .find(fits)
            .map(|edge| edge.0)
    }

    /// A string may be a tag on `{}`, and one of one character a bare character.
    fn text(&mut self, id: u32, at: PatternId, fits_as_it_is: bool) -> Result<Option<ValueId>> {
        if fits_as_it_is {
            return Ok(None);
        }
        let text: String = Cursor::new(self.package, id).deserialize_into()?;
        if let Some((head, _)) = self.package.split_list(id).filter(|_| text.chars().count() == 1)
            && self
                .value
                .variant(ValueId(head))
                .is_some_and(|(class, _)| self.pattern.edge(at, class).is_some())
        {
            return Ok(Some(ValueId(head)));
        }
        self.tag_for(&text, at).map(|tag| self.value.add_variant(&tag, UNIT)).transpose()
    }

    /// The tag for a string or a key, unless the only one would read back as something else.
    fn tag_for(&self, name: &str, at: PatternId) -> Option<String> {
        let escaped = format!("{ESCAPE}{name}");
        match Tag::of(name) {
            _ if self.pattern.edge(at, &escaped).is_some() => Some(escaped),
            Tag::Bool(_) | Tag::Null | Tag::None | Tag::Some | Tag::Nil | Tag::Wrapper => None,
            _ => (!name.starts_with(ESCAPE)).then(|| name.to_owned()),
        }
    }

    fn elements(&self, id: u32) -> impl Iterator<Item = u32> + use<'m> {
        Cursor::new(self.package, id).elements().map(|element| element.id)
    }

    fn list(&mut self, id: u32, at: PatternId) -> Result<ValueId> {
        let (mut heads, mut list) = (Vec::new(), Some(at));
        for element in self.elements(id) {
            let cell = list.and_then(|list| self.pattern.edge(list, "cons"));
            heads.push(match cell {
                Some(cell) => self.child("car", element, cell)?.1,
                None => ValueId(element),
            });
            list = cell.and_then(|cell| self.pattern.edge(cell, "cdr"));
        }
        let nil = self.value.add_variant("nil", UNIT)?;
        heads.into_iter().try_rfold(nil, |tail, head| {
            let cell = self.value.add_product([("car", head), ("cdr", tail)])?;
            self.value.add_variant("cons", cell)
        })
    }

    fn at_product(&mut self, id: u32, at: PatternId) -> Result<Option<ValueId>> {
        let (package, node) = (self.package, self.package.node(id));
        let width = self.pattern.nodes[at.0 as usize].edges.len();
        let is_tuple = self.pattern.edge(at, "0").is_some();
        let mut fields = Vec::new();
        match node.meaning() {
            Meaning::Null | Meaning::None | Meaning::Nil if width == 0 => {}
            Meaning::List if is_tuple => {
                for (index, element) in self.elements(id).enumerate() {
                    let label = index.to_string();
                    let adapted =
                        self.pattern.edge(at, &label).map(|target| self.adapt(element, target));
                    fields.push((label, adapted.transpose()?.unwrap_or(ValueId(element))));
                }
            }
            Meaning::Unsigned
                if is_tuple && width <= MAX_WORD_BITS && u128::from(node.payload) >> width == 0 =>
            {
                let bits = [self.value.add_variant("0", UNIT)?, self.value.add_variant("1", UNIT)?];
                let bit =
                    |index: usize| (index.to_string(), bits[(node.payload >> index & 1) as usize]);
                fields.extend((0..width).map(bit));
            }
            Meaning::Record | Meaning::Cell | Meaning::Tuple => {
                for (edge, child) in package.fields(id) {
                    let is_empty_map =
                        edge.tag == Tag::Entries && package.node(child).is(Meaning::Nil);
                    if !is_empty_map || self.pattern.edge(at, ENTRIES).is_some() {
                        let (label, child) = self.child(package.symbol(edge.symbol), child, at)?;
                        fields.push((label.to_owned(), child));
                    }
                }
            }
            _ => return Ok(None),
        }
        self.value.add_product(fields).map(Some)
    }
}
