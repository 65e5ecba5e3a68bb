//! A tree from any format's decoder, with each value's offset.

use crate::config::tree::{Kind, Node, Spot};
use crate::data::Data;
use crate::de::{Claim, Decoder, Lend, Reader, Scalar, Token, Want, from_slice_with};
use crate::error::Result;
use crate::format::Options;
use crate::limits::{Budget, Limits, Nesting};
use crate::marker;

/// Reads all of `bytes` as the layer at that position.
pub(super) fn tree(options: Options, bytes: &[u8], layer: usize, limits: &Limits) -> Result<Node> {
    let mut builder = Builder::new(limits, bytes.len(), layer);
    from_slice_with(&options.limits(*limits), bytes, |reader| builder.value(reader))
}

/// Makes the nodes of one document, within the limits.
pub(super) struct Builder {
    pub(super) layer: usize,
    pub(super) nesting: Nesting,
    pub(super) budget: Budget,
}

impl Builder {
    pub(super) fn new(limits: &Limits, size: usize, layer: usize) -> Self {
        Builder {
            layer,
            nesting: Nesting::new(*limits),
            budget: Budget::for_document(limits, size),
        }
    }

    /// Charges for one value, apart from those inside it.
    pub(super) fn node(&mut self, kind: Kind, offset: usize) -> Result<Node> {
        let node = Spot { layer: self.layer, offset }.node(kind);
        self.budget.charge(node.own_size()).map(|()| node)
    }

    /// Runs `build` one level down.
    pub(super) fn inside(&mut self, build: impl FnOnce(&mut Self) -> Result<Kind>) -> Result<Kind> {
        self.nesting.enter()?;
        build(self).inspect(|_| self.nesting.leave())
    }

    fn value<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>>(
        &mut self,
        reader: &mut Reader<'a, D, L>,
    ) -> Result<Node> {
        let offset = reader.decoder.offset();
        // No type has asked yet, so a JavaScript number past 2^53 must keep its digits.
        let claim = reader.decoder.claim(marker::BIG_INTEGER, self.nesting)?;
        let kind = self.kind(reader);
        if let Some(Claim::Content(note)) = claim {
            reader.decoder.release(note)?;
        }
        kind.and_then(|kind| self.node(kind, offset)).map_err(|error| error.at_offset(offset))
    }

    fn kind<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>>(
        &mut self,
        reader: &mut Reader<'a, D, L>,
    ) -> Result<Kind> {
        loop {
            return Ok(match reader.decoder.token(Want::Data)? {
                Token::Scalar(scalar) => Kind::Scalar(to_data(scalar)),
                Token::Seq(seq) => self.inside(|this| this.items(reader, seq).map(Kind::Seq))?,
                Token::Set(seq) => self.inside(|this| this.items(reader, seq).map(Kind::Set))?,
                Token::Map(map) => self.inside(|this| this.entries(reader, map).map(Kind::map))?,
                Token::Some | Token::Variant(_) => continue,
            });
        }
    }

    fn items<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>>(
        &mut self,
        reader: &mut Reader<'a, D, L>,
        mut seq: D::Seq,
    ) -> Result<Vec<Node>> {
        let mut items = Vec::new();
        while reader.decoder.next_element(&mut seq)? {
            items.push(self.value(reader).map_err(|error| error.at_index(items.len()))?);
        }
        Ok(items)
    }

    fn entries<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>>(
        &mut self,
        reader: &mut Reader<'a, D, L>,
        mut map: D::Map,
    ) -> Result<Vec<(Node, Node)>> {
        let mut entries = Vec::new();
        while reader.decoder.next_key(&mut map)? {
            let spot = Spot { layer: self.layer, offset: reader.decoder.offset() };
            let key = Node::from_data(reader.key()?, spot);
            self.budget.charge(key.size())?;
            let value = reader.decoder.next_value(&mut map).and_then(|()| self.value(reader));
            let value = value.map_err(|error| error.inside(key.key_segment()))?;
            entries.push((key, value));
        }
        Ok(entries)
    }
}

fn to_data(scalar: Scalar<'_, '_>) -> Data {
    match scalar {
        Scalar::Null => Data::Null,
        Scalar::Bool(value) => value.into(),
        Scalar::U64(value) => value.into(),
        Scalar::I64(value) => value.into(),
        Scalar::Integer(value) => Data::Integer(value),
        Scalar::F32(value) => value.into(),
        Scalar::F64(value) => value.into(),
        Scalar::Str(text) => Data::String(text.into_cow().into_owned()),
        Scalar::Bytes(bytes) => Data::Bytes(bytes.into_cow().into_owned()),
        Scalar::Time(value) => Data::Time(value),
        Scalar::Duration(value) => Data::Duration(value),
        Scalar::Uuid(value) => Data::Uuid(value),
        Scalar::Regex(value) => Data::Regex(value),
    }
}
