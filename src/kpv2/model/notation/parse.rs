//! Parsing patterns, values and paths.

use std::borrow::Cow;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::Step;
use super::lexer::Lexer;
use crate::error::{Error, Result, clip};
use crate::kpv2::model::{Kind, Pattern, PatternId, Value, ValueId};

/// The inside of a pair of brackets.
struct Items<'t, N> {
    closer: &'static str,
    done: IndexMap<Cow<'t, str>, N, RandomState>,
    /// Where the current item began, and its label if that came first.
    start: usize,
    label: Option<Cow<'t, str>>,
    /// Whether `...` has been among them.
    is_open: bool,
}

/// What differs between patterns and values, which nest in the same way.
trait Grammar<'t> {
    type Node;
    const ALLOWS_DOTS: bool;

    /// Takes a node that has no items, or an opening bracket.
    fn begin(&mut self, lexer: &mut Lexer<'t>) -> Result<Begun<Self::Node>>;

    /// Makes the node of a pair of brackets, and takes what belongs to it after them.
    fn end(&mut self, lexer: &mut Lexer<'t>, items: Items<'t, Self::Node>) -> Result<Self::Node>;
}

enum Begun<N> {
    Whole(N),
    Until(&'static str),
}

impl<'t, N> Items<'t, N> {
    /// Moves to the next item, or past the closing bracket and returns false.
    fn advance(&mut self, lexer: &mut Lexer<'t>, allows_dots: bool) -> Result<bool> {
        loop {
            if lexer.eat(self.closer)? {
                return Ok(false);
            }
            if (self.is_open || !self.done.is_empty()) && !lexer.eat(",")? {
                return Err(lexer.unexpected(&format!("`,` or `{}`", self.closer)));
            }
            if !(allows_dots && lexer.eat("...")?) {
                self.start = lexer.next_offset()?;
                self.label = lexer.leading_label()?;
                return Ok(true);
            }
            self.is_open = true;
        }
    }

    fn add(&mut self, lexer: &mut Lexer<'t>, node: N) -> Result<()> {
        let (offset, label) = match self.label.take() {
            Some(label) => (self.start, label),
            None => (lexer.next_offset()?, lexer.label()?),
        };
        if self.done.contains_key(&label) {
            return Err(Error::syntax(
                format_args!("the label {:?} comes twice", clip(&label)),
                offset,
            ));
        }
        self.done.insert(label, node);
        Ok(())
    }
}

/// Parses one node, which must be the rest of the text.
fn whole<'t, G: Grammar<'t>>(grammar: &mut G, mut lexer: Lexer<'t>) -> Result<G::Node> {
    let mut open: Vec<Items<'t, G::Node>> = Vec::new();
    loop {
        let mut finished = match grammar.begin(&mut lexer)? {
            Begun::Whole(node) => Some(node),
            Begun::Until(closer) => {
                open.push(Items {
                    closer,
                    done: IndexMap::default(),
                    start: 0,
                    label: None,
                    is_open: false,
                });
                None
            }
        };
        while let Some(mut items) = open.pop() {
            if let Some(node) = finished.take() {
                items.add(&mut lexer, node)?;
            }
            if items.advance(&mut lexer, G::ALLOWS_DOTS)? {
                open.push(items);
                break;
            }
            finished = Some(grammar.end(&mut lexer, items)?);
        }
        if let Some(root) = finished {
            return if lexer.is_at_end()? {
                Ok(root)
            } else {
                Err(lexer.unexpected("the end of the text"))
            };
        }
    }
}

impl<'t> Grammar<'t> for Value {
    type Node = ValueId;
    const ALLOWS_DOTS: bool = false;

    fn begin(&mut self, lexer: &mut Lexer<'t>) -> Result<Begun<ValueId>> {
        if lexer.eat("{")? {
            Ok(Begun::Until("}"))
        } else {
            Err(lexer.unexpected("a value, which begins with `{`"))
        }
    }

    fn end(&mut self, lexer: &mut Lexer<'t>, items: Items<'t, ValueId>) -> Result<ValueId> {
        let mut node = self.add_product(items.done)?;
        while lexer.eat("|")? {
            node = self.add_variant(&lexer.label()?, node)?;
        }
        Ok(node)
    }
}

pub(super) fn value(text: &str) -> Result<Value> {
    let mut value = Value::unit();
    let root = whole(&mut value, Lexer::new(text))?;
    value.set_root(root)?;
    Ok(value)
}

struct PatternGrammar<'t> {
    pattern: Pattern,
    /// A name is a `(...)` of its own, until the end shows whether `=` has given it a node.
    names: HashMap<&'t str, PatternId>,
    definitions: HashMap<u32, u32>,
}

impl<'t> PatternGrammar<'t> {
    fn named(&mut self, name: &'t str) -> PatternId {
        *self.names.entry(name).or_insert_with(|| self.pattern.add(Kind::Any))
    }

    fn definition(&mut self, lexer: &mut Lexer<'t>, node: PatternId) -> Result<PatternId> {
        if lexer.eat("=")? {
            let offset = lexer.next_offset()?;
            let name = lexer.word()?.ok_or_else(|| lexer.unexpected("a name"))?;
            let stand_in = self.named(name);
            if self.definitions.insert(stand_in.0, node.0).is_some() {
                return Err(Error::syntax(
                    format_args!("the name `{}` is defined twice", clip(name)),
                    offset,
                ));
            }
        }
        Ok(node)
    }
}

impl<'t> Grammar<'t> for PatternGrammar<'t> {
    type Node = PatternId;
    const ALLOWS_DOTS: bool = true;

    fn begin(&mut self, lexer: &mut Lexer<'t>) -> Result<Begun<PatternId>> {
        Ok(if lexer.eat("{")? {
            Begun::Until("}")
        } else if lexer.eat("<")? {
            Begun::Until(">")
        } else if lexer.eat("(")? {
            lexer.expect("...")?;
            lexer.expect(")")?;
            let any = self.pattern.add(Kind::Any);
            Begun::Whole(self.definition(lexer, any)?)
        } else {
            let name = lexer.word()?.ok_or_else(|| lexer.unexpected("a pattern"))?;
            Begun::Whole(self.named(name))
        })
    }

    fn end(&mut self, lexer: &mut Lexer<'t>, items: Items<'t, PatternId>) -> Result<PatternId> {
        let node = self.pattern.add(match (items.closer, items.is_open) {
            ("}", false) => Kind::Product,
            ("}", true) => Kind::OpenProduct,
            (_, false) => Kind::Union,
            (_, true) => Kind::OpenUnion,
        });
        items
            .done
            .iter()
            .try_for_each(|(label, &target)| self.pattern.set_edge(node, label, target))?;
        self.definition(lexer, node)
    }
}

pub(super) fn pattern(text: &str) -> Result<Pattern> {
    let (names, definitions) = Default::default();
    let mut grammar = PatternGrammar { pattern: Pattern::new(Kind::Any), names, definitions };
    let mut lexer = Lexer::new(text);
    lexer.eat("?")?;
    grammar.pattern.root = whole(&mut grammar, lexer)?.0;
    for target in grammar.pattern.nodes.iter_mut().flat_map(|node| node.edges.values_mut()) {
        *target = grammar.definitions.get(target).copied().unwrap_or(*target);
    }
    Ok(grammar.pattern)
}

/// The next step of a path, unless that has ended.
pub(super) fn step<'t>(lexer: &mut Lexer<'t>) -> Result<Option<Step<'t>>> {
    Ok(Some(if lexer.is_at_end()? {
        return Ok(None);
    } else if lexer.eat(".")? {
        Step::Field(lexer.label()?)
    } else if lexer.eat("/")? {
        Step::Tag(lexer.label()?)
    } else if lexer.eat("[")? {
        let before = *lexer;
        let index = lexer.word()?.and_then(|word| word.parse().ok());
        let index = index.ok_or_else(|| before.unexpected("an index"))?;
        lexer.expect("]")?;
        Step::Index(index)
    } else {
        return Err(lexer.unexpected("`.label`, `/tag` or `[index]`"));
    }))
}
