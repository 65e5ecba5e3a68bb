//! The layers as one document, for the core's deserializer.

use std::cell::{Cell, RefCell};
use std::vec;

use super::pkl_values::{self, RangeAllowance};
use crate::config::merge::{
    self, Fault, Hints, Key, Member, Merge, Merged, Stack, Step, Trace, Usage,
};
use crate::config::tree::{Kind, Layers, Node, PklDecoder, Reading};
use crate::data::Data;
use crate::de::{Claim, Decoder, Piece, Scalar, Token, UnionMember, Want};
use crate::error::{Error, Result, Segment};
use crate::limits::Nesting;
use crate::marker;
use crate::pkl::{self, model};

/// What the cursor is at, within the current visit.
#[derive(Clone, Copy)]
enum At<'a> {
    Value,
    /// The same, after a class or an override has named its variant.
    Payload,
    /// With whether its map is read by a type that takes whatever is there.
    Key(Key<'a>, bool),
    /// An element of a Pkl `IntSeq`, which has no node.
    InRange,
}

pub(crate) struct Cursor<'a, 't> {
    at: At<'a>,
    values: Stack<'a>,
    visit: usize,
    /// Reads the latest Pkl leaf.
    pkl: Option<PklDecoder<'a>>,
    /// How the map that the value is in was asked for, if it is in one.
    container: Option<Want>,
    /// The part of `values` that counts, once they are known to be a union's payload.
    union_payload: Cell<Option<Stack<'a>>>,
    ranges: RangeAllowance,
    layers: &'a Layers,
    hints: &'a Hints,
    trace: &'t RefCell<Trace<'a>>,
}

pub(crate) enum Elements<'a> {
    Merged { parent: usize, rest: std::iter::Enumerate<vec::IntoIter<Stack<'a>>> },
    Range(<PklDecoder<'a> as Decoder<'a>>::Seq),
}

pub(crate) struct Members<'a> {
    parent: usize,
    rest: vec::IntoIter<Member<'a>>,
    want: Want,
    /// The entry being read, and its visit.
    current: Option<(Member<'a>, usize)>,
}

type Next<'a, 's> = Token<'a, 's, Elements<'a>, Members<'a>>;

impl<'a, 't> Cursor<'a, 't> {
    pub(super) fn new(
        values: Stack<'a>,
        layers: &'a Layers,
        hints: &'a Hints,
        trace: &'t RefCell<Trace<'a>>,
        ranges: RangeAllowance,
    ) -> Self {
        let visit = trace.borrow_mut().begin(values.top);
        Cursor {
            at: At::Value,
            values,
            visit,
            pkl: None,
            container: None,
            union_payload: Cell::new(None),
            ranges,
            layers,
            hints,
            trace,
        }
    }

    fn merge(&mut self, want: Want) -> Result<Merged<'a>> {
        if let Some(payload) = self.union_payload.take() {
            self.values = payload;
        }
        // Only an internal tag is asked for as a name.
        if want == Want::Identifier && self.container == Some(Want::Any) {
            self.note_tag();
        }
        let trace = &mut *self.trace.borrow_mut();
        if want == Want::Any && self.container == Some(Want::Any) {
            let changed = merge::new_tag(&self.values, self.layers);
            trace.changed_strings.extend(changed.map(|value| (self.visit, value)));
        }
        match self.at {
            At::Key(..) if want == Want::Identifier => trace.note_field_key(self.visit),
            At::Value | At::Payload if want == Want::Any => {
                trace.visits[self.visit].usage = Usage::Hidden
            }
            _ => {}
        }
        if let At::Key(Key { respelled: Some(name), .. }, _) = self.at {
            return Ok(Merged::Name(name));
        }
        let merged = Merge { want, visit: self.visit, hints: self.hints, trace }.run(&self.values);
        merged.map_err(|Fault(error, culprit)| {
            (trace.visits[self.visit].node, trace.has_fault) = (culprit, true);
            error
        })
    }

    fn note_tag(&self) {
        self.trace.borrow_mut().new_tags.extend(merge::new_tag(&self.values, self.layers));
    }

    fn move_to(&mut self, at: At<'a>, values: Stack<'a>, container: Option<Want>) {
        (self.at, self.values, self.container) = (at, values, container);
        self.union_payload.take();
    }

    fn leaf<'s>(&'s mut self, node: &'a Node, want: Want) -> Result<Next<'a, 's>> {
        Ok(Token::Scalar(match &node.kind {
            Kind::Scalar(scalar) => scalar.to_scalar().unwrap_or(Scalar::Null),
            Kind::NewKey(name) => Scalar::Str(Piece::Input(name)),
            Kind::Invalid(error) => return Err(error.duplicate()),
            Kind::Pkl(leaf) => {
                self.ranges.charge(leaf.expansion())?;
                self.pkl = Some(leaf.decoder()?);
                return self.pkl_token(want);
            }
            _ => Scalar::Null,
        }))
    }

    fn pkl_token<'s>(&'s mut self, want: Want) -> Result<Next<'a, 's>> {
        let token = self.pkl.as_mut().map(|decoder| decoder.token(want));
        Ok(match token.transpose().map_err(Error::without_offset)? {
            Some(Token::Seq(range)) => Token::Seq(Elements::Range(range)),
            Some(Token::Scalar(scalar)) => Token::Scalar(scalar),
            _ => Token::Scalar(Scalar::Null),
        })
    }

    /// Consumes the value, as Pkl's model.
    fn pkl_value(&mut self) -> Result<model::Value> {
        let merged = self.merge(Want::Data)?;
        let object =
            self.values.iter().rfind(|node| node.as_map().is_some_and(|map| map.class.is_some()));
        let latest = self.trace.borrow().visits[self.visit].node;
        Ok(match merged {
            Merged::Leaf(node) => pkl_values::restore_scalar(node)?,
            Merged::Name(name) | Merged::Variant(name, _) => name.into(),
            Merged::Duration(duration) => model::Value::from_serialize(&Data::Duration(duration))?,
            Merged::Seq(items) | Merged::Set(items) => {
                let (mut elements, mut items) = (self.elements(items), Vec::new());
                while self.next_element(&mut elements)? {
                    items.push(self.pkl_value()?);
                }
                pkl_values::restore_seq(latest, items)
            }
            Merged::Map(members) => {
                let (mut members, mut entries) = (self.members(members, Want::Data), Vec::new());
                while self.next_key(&mut members)? {
                    let (form, key) = (self.values.top.form, self.pkl_value()?);
                    self.next_value(&mut members)?;
                    entries.push((form, key, self.pkl_value()?));
                }
                pkl_values::restore_map(object.unwrap_or(latest), entries)
            }
        })
    }

    fn members(&self, members: Vec<Member<'a>>, want: Want) -> Members<'a> {
        Members { parent: self.visit, rest: members.into_iter(), want, current: None }
    }

    fn elements(&self, items: Vec<Stack<'a>>) -> Elements<'a> {
        Elements::Merged { parent: self.visit, rest: items.into_iter().enumerate() }
    }
}

impl<'a> Decoder<'a> for Cursor<'a, '_> {
    type Seq = Elements<'a>;
    type Map = Members<'a>;

    const HAS_UNIONS: bool = true;

    fn offset(&self) -> usize {
        Trace::offset(self.visit, matches!(self.at, At::Key(..)))
    }

    fn token<'s>(&'s mut self, want: Want) -> Result<Next<'a, 's>> {
        match self.at {
            At::InRange => return self.pkl_token(want),
            At::Key(key, true) if let Some(text) = pkl_values::in_brackets(key.node) => {
                return Ok(Token::Scalar(Scalar::Str(Piece::Owned(text))));
            }
            At::Key(key, _) => pkl_values::check_distinct(key.node, want)?,
            At::Value | At::Payload => {}
        }
        Ok(match self.merge(want)? {
            Merged::Leaf(node) => return self.leaf(node, want),
            Merged::Name(name) => Token::Scalar(Scalar::Str(Piece::Input(name))),
            Merged::Duration(duration) => Token::Scalar(Scalar::Duration(duration)),
            Merged::Seq(items) => Token::Seq(self.elements(items)),
            Merged::Set(items) => Token::Set(self.elements(items)),
            Merged::Map(members) => Token::Map(self.members(members, want)),
            Merged::Variant(name, payload) => {
                self.move_to(At::Payload, payload, None);
                Token::Variant(name.into())
            }
        })
    }

    fn option(&mut self) -> Result<bool> {
        Ok(match &self.values.top.kind {
            Kind::Scalar(Data::Null) | Kind::Unset => false,
            Kind::Text(text) => text.get(Reading::Null).is_none(),
            _ => true,
        })
    }

    fn skip(&mut self) -> Result<()> {
        let mut trace = self.trace.borrow_mut();
        match self.at {
            At::Value => trace.skip(self.visit, &self.values),
            // A unit variant has no use for any of its fields.
            At::Payload => trace.skip_members(self.visit, &self.values),
            At::Key(..) | At::InRange => {}
        }
        Ok(())
    }

    fn next_element(&mut self, elements: &mut Elements<'a>) -> Result<bool> {
        match elements {
            Elements::Range(range) => {
                self.at = At::InRange;
                self.pkl.as_mut().map_or(Ok(false), |decoder| decoder.next_element(range))
            }
            Elements::Merged { parent, rest } => {
                let Some((index, values)) = rest.next() else { return Ok(false) };
                self.visit = self.trace.borrow_mut().enter(*parent, Step::Index(index), values.top);
                self.move_to(At::Value, values, None);
                Ok(true)
            }
        }
    }

    fn next_key(&mut self, members: &mut Members<'a>) -> Result<bool> {
        let Some(member) = members.rest.next() else { return Ok(false) };
        let step = Step::Key(member.key);
        self.visit = self.trace.borrow_mut().enter(members.parent, step, member.values.top);
        self.move_to(
            At::Key(member.key, members.want.is_open()),
            Stack::new(member.key.node),
            None,
        );
        members.current = Some((member, self.visit));
        Ok(true)
    }

    fn next_value(&mut self, members: &mut Members<'a>) -> Result<()> {
        if let Some((member, visit)) = &members.current {
            self.move_to(At::Value, member.values.clone(), Some(members.want));
            self.visit = *visit;
        }
        Ok(())
    }

    fn key_segment(&self, members: &Members<'a>) -> Segment {
        match &members.current {
            Some((member, _)) => member.key.segment(),
            None => Data::key_segment(Ok(Data::Null)),
        }
    }

    fn finish(&mut self) -> Result<usize> {
        Ok(0)
    }

    fn seq_len(&self, elements: &Elements<'a>) -> Option<usize> {
        match elements {
            Elements::Merged { rest, .. } => Some(rest.len()),
            Elements::Range(_) => None,
        }
    }

    fn map_len(&self, members: &Members<'a>) -> Option<usize> {
        Some(members.rest.len())
    }

    fn abandon_seq(&mut self, _: &mut Elements<'a>) -> Result<()> {
        Ok(())
    }

    fn abandon_map(&mut self, _: &mut Members<'a>) -> Result<()> {
        Ok(())
    }

    /// serde reads an adjacently tagged enum as a struct of two fields, and its tag as an enum of the same name.
    fn note_enum_name(&mut self, name: &'static str) {
        let key = || self.trace.borrow().visits[self.visit].key()?.as_str();
        if matches!(self.container, Some(Want::Struct(outer, [tag, _])) if outer == name && key() == Some(tag))
        {
            self.note_tag();
        }
    }

    fn union_member(
        &self,
        variants: &'static [&'static str],
        is_key: bool,
    ) -> Option<UnionMember<'a>> {
        match self.at {
            At::InRange => return self.pkl.as_ref()?.union_member(variants, is_key),
            At::Key(Key { respelled: Some(_), .. }, _) => return None,
            _ => {}
        }
        let (member, payload) = merge::union_member(&self.values, variants, self.layers, is_key)?;
        self.union_payload.set(Some(payload));
        Some(member)
    }

    fn claim(&mut self, name: &'static str, _: Nesting) -> Result<Option<Claim<'a>>> {
        if name != marker::PKL_VALUE || matches!(self.at, At::InRange) {
            return Ok(None);
        }
        // The layers have been held to the limits already.
        let unlimited = pkl::Options::new().max_depth(usize::MAX);
        let encoded = model::Document::new(self.pkl_value()?).to_vec_with(&unlimited)?;
        Ok(Some(Claim::Encoded(encoded.into())))
    }
}
