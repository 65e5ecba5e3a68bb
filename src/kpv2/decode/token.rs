//! Choosing how a node is read, given what the type asks for.

use super::{Decoder, Elements, Entries, scalars};
use crate::de::{Piece, Scalar, Token, Want};
use crate::error::Result;
use crate::kpv2::conventions::unescape;
use crate::kpv2::wire::Kind;
use crate::kpv2::wire::package::{Meaning, Node};
use crate::limits::Budget;

type Start<'a> = Token<'a, 'static, Elements, Entries>;

impl<'a> Decoder<'a> {
    pub(super) fn read_token(&mut self, want: Want) -> Result<Start<'a>> {
        if self.node.is(Meaning::Wrapper) {
            self.move_to(self.node.second());
        }
        if let Want::Enum(variants) = want
            && self.has_own_variant(variants)
        {
            return self.tag(want);
        }
        if self.node.is(Meaning::Some) {
            let (innermost, content) = (self.node.first(), self.node.second());
            if want == Want::Any && self.package().node(innermost).is_null() {
                self.charge(Budget::VALUE)?;
                self.move_to(content);
                return Ok(Token::Some);
            }
            self.move_to(innermost);
        }
        if let Some(scalar) = self.scalar(want)? {
            return Ok(Token::Scalar(scalar));
        }
        Ok(match self.node.meaning() {
            Meaning::Unit if matches!(want, Want::Struct(..)) => Token::Map(self.fields()),
            Meaning::Unit | Meaning::Tuple | Meaning::Word if want != Want::Map => {
                Token::Seq(self.elements())
            }
            _ if self.node.is_list() => Token::Seq(self.elements()),
            _ if self.package().pattern_of(self.node).kind.is_product() => {
                Token::Map(self.fields())
            }
            _ => return self.tag(want),
        })
    }

    /// Whether the node is best read as one of `variants`, though its tag belongs to a convention.
    /// A k program's own types use tags such as `nil` and `some` unescaped.
    fn has_own_variant(&self, variants: &[&str]) -> bool {
        let package = self.package();
        let kind = package.pattern_of(self.node).kind;
        let is_plain = matches!(self.node.meaning(), Meaning::Name | Meaning::Variant);
        if is_plain
            || !kind.is_union()
            || !variants.contains(&package.symbol(package.edge(package.variant(self.id).0).symbol))
        {
            return false;
        }
        match self.node.meaning() {
            // We write `some` in open unions, and there it may hold the variant.
            Meaning::Some if kind == Kind::OpenUnion => {
                let content = package.node(self.node.first()).meaning();
                !matches!(
                    content,
                    Meaning::Variant | Meaning::UnitVariant | Meaning::Text | Meaning::Symbol
                )
            }
            // A string names its variant.
            Meaning::Text => false,
            Meaning::Nil => self.node.payload == 0 || !variants.contains(&""),
            _ => true,
        }
    }

    fn scalar(&mut self, want: Want) -> Result<Option<Scalar<'a, 'static>>> {
        let (package, node) = (&*self.package, self.node);
        let wants_fields = matches!(want, Want::Map | Want::Struct(..));
        let wants_elements = matches!(want, Want::Seq | Want::Tuple(_));
        let mut charge = |len: usize| self.expansion.charge(package, len as u64);
        Ok(Some(match node.meaning() {
            Meaning::Unit if wants_fields || wants_elements => return Ok(None),
            Meaning::Unit | Meaning::Null | Meaning::None => Scalar::Null,
            Meaning::Bool => Scalar::Bool(node.payload != 0),
            Meaning::Float if wants_fields && package.pattern_of(node).kind.is_product() => {
                return Ok(None);
            }
            Meaning::Float => Scalar::F64(f64::from_bits(node.payload)),
            Meaning::Unsigned => Scalar::U64(node.payload),
            Meaning::Negative => match 0_i64.checked_sub_unsigned(node.payload) {
                Some(number) => Scalar::I64(number),
                None => Scalar::Integer((-i128::from(node.payload)).into()),
            },
            Meaning::Word if want == Want::Integer => Scalar::U64(node.payload),
            Meaning::Bits | Meaning::FullBits if want == Want::Integer => {
                Scalar::U64(node.magnitude())
            }
            Meaning::LongBits if want == Want::Integer => self.big_integer(false, node)?,
            Meaning::BigInteger => {
                let digits = package.node(node.second());
                self.big_integer(node.first() != 0, digits)?
            }
            Meaning::Name => Scalar::Str(Piece::Input(unescape(package.symbol(node.first())))),
            Meaning::Symbol => {
                charge(package.symbol(node.first()).len())?;
                Scalar::Str(Piece::Input(package.symbol(node.first())))
            }
            Meaning::Nil if want.is_text() || (node.payload != 0 && !wants_elements) => {
                Scalar::Str(Piece::Input(""))
            }
            Meaning::Text => {
                let len = scalars::text_len(package, node);
                charge(len)?;
                Scalar::Str(Piece::Owned(scalars::text(package, node, len)?))
            }
            Meaning::Char if want.is_text() => {
                Scalar::Str(Piece::Owned(scalars::character(node.code_point())?.into()))
            }
            Meaning::Bytes => {
                let bytes = scalars::bytes(package, package.node(node.second()));
                let each = if want.keeps_bytes() { 1 } else { Budget::VALUE };
                self.charge(each * bytes.len() as u64)?;
                Scalar::Bytes(Piece::Owned(bytes))
            }
            _ => return Ok(None),
        }))
    }

    fn big_integer(&mut self, negative: bool, digits: Node) -> Result<Scalar<'a, 'static>> {
        let (integer, nodes) = scalars::big_integer(self.package(), negative, digits)?;
        self.charge(nodes as u64 + Budget::conversion(integer.bits() / 8))?;
        Ok(Scalar::Integer(integer))
    }

    /// A union with no regard to conventions: the tag's name if it is on `{}`, else a map of one entry.
    fn tag(&mut self, want: Want) -> Result<Start<'a>> {
        let package = self.package();
        let (edge, payload) = package.variant(self.id);
        if !package.node(package.unwrapped(payload)).is(Meaning::Unit) {
            return Ok(Token::Map(Entries::of_variant(self.id, edge)));
        }
        let name = unescape(package.symbol(package.edge(edge).symbol));
        let is_closed = package.pattern_of(self.node).kind == Kind::Union;
        self.charge(name.len() as u64)?;
        // In k's own unions a tag on `{}` may also be a variant whose payload is empty.
        if is_closed && matches!(want, Want::Enum(_)) {
            self.move_to(payload);
            return Ok(Token::Variant(name.into()));
        }
        Ok(Token::Scalar(Scalar::Str(Piece::Input(name))))
    }
}
