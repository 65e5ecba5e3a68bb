//! A tree from any format's decoder, with each value's offset.

use super::tree::{Kind, Node, Spot};
use crate::codec::Codec;
use crate::data::Data;
use crate::de::{Action, Decoder, Input, Lend, Reader, Scalar, Token, Want};
use crate::error::Result;
use crate::limits::{Budget, Limit, Limits, Nesting};

/// What a node counts as against the expansion limit: itself, and the record of its being read.
pub(super) const NODE_COST: u64 = 2 * size_of::<Node>() as u64;

/// Reads all of `bytes` as the layer at that position.
pub(super) fn tree<C: Codec>(options: &C, bytes: &[u8], layer: usize) -> Result<Node> {
    C::Input::whole(options, bytes, Build { layer, limits: *options.current_limits() })
}

/// The same for a format that shares parts. Its decoder refuses a bomb before it expands, but
/// counts a value as less than a node, so it gets a limit that is smaller in proportion.
pub(super) fn shared_tree<C: Codec>(
    limits: Limits,
    bytes: &[u8],
    layer: usize,
    options: impl FnOnce(Limits) -> C,
) -> Result<Node> {
    let options = options(limits.max_expansion(limits.expansion() / NODE_COST * Budget::VALUE));
    C::Input::whole(&options, bytes, Build { layer, limits }).map_err(|error| {
        if error.limit() != Some(Limit::Expansion) {
            return error;
        }
        limits.exceeded(Limit::Expansion).with_path(error.path().clone())
    })
}

struct Build {
    limits: Limits,
    layer: usize,
}

impl<'de> Action<'de> for Build {
    type Output = Node;

    fn run<'a, C: Codec, L: Lend<'a, 'de>>(
        self,
        options: &C,
        input: &'a C::Input,
        lender: L,
    ) -> Result<(Node, usize)> {
        let limits = self.limits;
        let mut builder = Builder {
            layer: self.layer,
            nesting: Nesting::new(limits),
            budget: Budget::new(&limits),
        };
        Reader::new(options.decoder(input)?, lender, limits).root(|reader| builder.value(reader))
    }
}

struct Builder {
    layer: usize,
    nesting: Nesting,
    budget: Budget,
}

impl Builder {
    fn value<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>>(
        &mut self,
        reader: &mut Reader<'a, D, L>,
    ) -> Result<Node> {
        let spot = Spot { layer: self.layer, offset: reader.decoder.offset() };
        let kind = self.kind(reader).map_err(|error| error.at_offset(spot.offset))?;
        Ok(spot.node(kind))
    }

    fn kind<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>>(
        &mut self,
        reader: &mut Reader<'a, D, L>,
    ) -> Result<Kind> {
        self.budget.charge(NODE_COST)?;
        loop {
            return Ok(match reader.decoder.token(Want::Data)? {
                Token::Scalar(scalar) => Kind::Scalar(to_data(scalar)),
                Token::Seq(seq) => Kind::Seq(self.items(reader, seq)?),
                Token::Set(seq) => Kind::Set(self.items(reader, seq)?),
                Token::Map(map) => Kind::map(self.entries(reader, map)?),
                Token::Some | Token::Variant(_) => continue,
            });
        }
    }

    fn items<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>>(
        &mut self,
        reader: &mut Reader<'a, D, L>,
        mut seq: D::Seq,
    ) -> Result<Vec<Node>> {
        self.nesting.enter()?;
        let mut items = Vec::new();
        while reader.decoder.next_element(&mut seq)? {
            items.push(self.value(reader).map_err(|error| error.at_index(items.len()))?);
        }
        self.nesting.leave();
        Ok(items)
    }

    fn entries<'a, 'de, D: Decoder<'a>, L: Lend<'a, 'de>>(
        &mut self,
        reader: &mut Reader<'a, D, L>,
        mut map: D::Map,
    ) -> Result<Vec<(Node, Node)>> {
        self.nesting.enter()?;
        let mut entries = Vec::new();
        while reader.decoder.next_key(&mut map)? {
            self.budget.charge(NODE_COST)?;
            let spot = Spot { layer: self.layer, offset: reader.decoder.offset() };
            let key = Node::from_data(reader.key()?, spot);
            let value = reader.decoder.next_value(&mut map).and_then(|()| self.value(reader));
            let value = value.map_err(|error| error.inside(key.key_segment()))?;
            entries.push((key, value));
        }
        self.nesting.leave();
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
