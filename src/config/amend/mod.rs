//! Applying the layers after a Pkl module as an amendment of it.
//!
//! One evaluation asks for the module's [`Shape`], and a second amends it. What the module took is
//! then removed from those layers, and the rest merges as usual.

mod members;
mod place;
mod shape;
mod source;
mod values;

use std::collections::BTreeSet;

use self::place::{ROOT, SHAPE};
use self::shape::{DESCRIBE, Shape};
use self::source::{Amendment, Setting};
use super::evaluator::Module;
use super::merge::Fault;
use super::source::{Gatherer, PklSource};
use super::tree::{Kind, Node, NodeId, Role, Spot, guard_pkl_message, without_values};
use crate::error::{Cause, Error, Result, Segment};
use crate::pkl;

/// The name of the amended module in an expression about it.
const AMENDED: &str = "polywireAmended";

/// Evaluates the modules that wait. The last goes first, since it is a layer after the others.
pub(super) fn apply(gatherer: &mut Gatherer<'_>) -> Result<()> {
    let mut taken = BTreeSet::new();
    while let Some(source) = gatherer.waiting.pop() {
        let (tree, size, is_secret) = Amender::run(gatherer, &source, &mut taken)?;
        let (layer, place) = &mut gatherer.layers.as_mut_slice()[source.position];
        // Derived properties may hold any value that went in.
        (*place, layer.size, layer.is_secret) = (tree, size, is_secret);
    }
    for (_, tree) in gatherer.layers.as_mut_slice() {
        if !tree.prune(&taken) {
            tree.kind = Kind::Unset;
        }
    }
    Ok(())
}

struct Amender<'a> {
    gatherer: &'a Gatherer<'a>,
    source: &'a PklSource,
    shape: Shape,
    /// The data that the shape is described from.
    names: Vec<String>,
    /// The later layers that take part.
    trees: Vec<&'a Node>,
}

impl<'a> Amender<'a> {
    /// The amended module's tree, the size of its document, and whether a secret went into it.
    fn run(
        gatherer: &'a Gatherer<'a>,
        source: &'a PklSource,
        taken: &mut BTreeSet<NodeId>,
    ) -> Result<(Node, usize, bool)> {
        let (layers, own) = (&gatherer.layers, Spot::start_of(source.position));
        let trees: Vec<_> = layers.trees().skip(source.position + 1).collect();
        let names = shape::names_by_level(&trees);
        let mut this = Amender { gatherer, source, shape: Shape::default(), names, trees };
        if !this.trees.is_empty() {
            this.describe().map_err(|error| layers.place(error, own))?;
        }
        let is_secret = |spot| layers.get(spot).is_some_and(|layer| layer.is_secret);
        loop {
            let (amendment, expression) = Amendment::new(
                &this.shape,
                &this.trees,
                this.names.clone(),
            )
            .map_err(|Fault(error, node)| {
                // The amendment's own messages name only keys.
                let is_own = matches!(error.reason(), Cause::Other(_))
                    && !matches!(node.kind, Kind::Invalid(_));
                let quotes_secret = !is_own && is_secret(node.spot);
                layers.place(if quotes_secret { without_values(error) } else { error }, node.spot)
            })?;
            let mut spots = amendment.settings.iter().map(|setting| setting.spot).chain([own]);
            let is_secret = spots.any(is_secret);
            let error = match this.evaluate(&amendment, expression.as_deref()) {
                Ok(document) => {
                    let mut tree = gatherer
                        .pkl_tree(&document, source.position)
                        .map_err(|error| layers.place(error, own))?;
                    amendment.settings.iter().for_each(|setting| credit(&mut tree, setting));
                    taken.extend(amendment.taken);
                    return Ok((tree, document.len(), is_secret));
                }
                Err(error) => error,
            };
            let (error, spot) = this.blame(error, &amendment, expression.as_deref());
            let spot = spot.unwrap_or(own);
            match this.trees.iter().position(|tree| tree.spot.layer == spot.layer) {
                Some(at) if layers.role(spot) == Role::EmptyVariable => {
                    taken.extend([this.trees.remove(at).id()])
                }
                _ => return Err(layers.place(guard_pkl_message(error, is_secret), spot)),
            }
        }
    }

    fn describe(&mut self) -> Result<()> {
        let before = format!("let ({ROOT} = ");
        let after = format!(") Pair({ROOT}.getClass().toString(), (\n{DESCRIBE}).apply({ROOT}))");
        let document = self.run_pkl(&self.source.module.unrendered().derived(
            &before,
            &after,
            self.names.clone(),
        ))?;
        let class: String;
        (class, self.shape) = pkl::Options::new()
            .max_depth(usize::MAX)
            .from_slice(&document)
            .map_err(Error::without_offset)?;
        // A module from the same template has a value for everything, and was amended itself.
        let is_sibling = |tree: &Node| {
            tree.as_map().is_some_and(|map| {
                !map.is_dynamic && map.class.as_ref().is_some_and(|it| it.name == class)
            })
        };
        self.trees.retain(|tree| !is_sibling(tree));
        Ok(())
    }

    fn run_pkl(&self, module: &Module) -> Result<Vec<u8>> {
        self.gatherer.evaluator.evaluate_text(
            module,
            self.source.text.clone(),
            &self.gatherer.limits,
        )
    }

    fn evaluate(&self, amendment: &Amendment, expression: Option<&str>) -> Result<Vec<u8>> {
        match expression {
            Some(expression) => self.ask(&self.source.module, amendment, expression, AMENDED),
            None => self.run_pkl(&self.source.module),
        }
    }

    /// Evaluates a `question` about the amended module.
    fn ask(
        &self,
        module: &Module,
        amendment: &Amendment,
        expression: &str,
        question: &str,
    ) -> Result<Vec<u8>> {
        let after = format!(
            ")\nlet ({SHAPE} = (\n{DESCRIBE}).apply({ROOT}))\nlet ({AMENDED} = {expression})\n{question}"
        );
        self.run_pkl(&module.derived(
            &format!("let ({ROOT} = "),
            &after,
            amendment.values.0.clone(),
        ))
    }

    /// The layer without which the module evaluates, or else the first value that Pkl refuses by itself.
    fn blame(
        &self,
        error: Error,
        amendment: &Amendment,
        expression: Option<&str>,
    ) -> (Error, Option<Spot>) {
        let Some(expression) = expression.filter(|_| error.is_data() && error.hint().is_none())
        else {
            return (error, None);
        };
        let ask = |question: &str| {
            self.ask(&self.source.module.unrendered(), amendment, expression, question)
        };
        let checks = amendment.settings.iter().map(|Setting { access, .. }| {
            format!("import(\"pkl:test\").catchOrNull(() -> {AMENDED}{access}) != null")
        });
        let answer = ask(&format!("List({})", Vec::from_iter(checks).join(",\n")));
        let fails: Vec<bool> =
            answer.and_then(|document| pkl::from_slice(&document)).unwrap_or_default();
        let refused =
            || amendment.settings.iter().zip(&fails).filter(|(_, fails)| **fails).map(|(it, _)| it);

        let mut seen = BTreeSet::new();
        let suspects = refused().rev().chain(amendment.settings.iter().rev());
        let mut layers = suspects.map(|it| it.spot.layer).filter(|layer| seen.insert(*layer));
        let culprit = layers.find(|&layer| self.evaluates_without(layer));
        let at = |setting: &Setting, error: Error| {
            (error.with_path(setting.path.iter().cloned().collect()), Some(setting.spot))
        };
        if let Some(setting) =
            refused().find(|it| culprit.is_none_or(|layer| it.spot.layer == layer))
        {
            return at(
                setting,
                ask(&format!("{AMENDED}{}", setting.access)).err().unwrap_or(error),
            );
        }
        match Vec::from_iter(amendment.settings.iter().filter(|it| Some(it.spot.layer) == culprit))
            [..]
        {
            [only] => at(only, error),
            _ => (error, culprit.map(Spot::start_of)),
        }
    }

    fn evaluates_without(&self, layer: usize) -> bool {
        let trees: Vec<_> =
            self.trees.iter().copied().filter(|tree| tree.spot.layer != layer).collect();
        Amendment::new(&self.shape, &trees, self.names.clone()).is_ok_and(
            |(amendment, expression)| self.evaluate(&amendment, expression.as_deref()).is_ok(),
        )
    }
}

/// Makes the amended value come from the layer that set it.
fn credit(tree: &mut Node, setting: &Setting) {
    let step = |segment: &Segment| match segment {
        Segment::Index(index) => index.to_string(),
        Segment::Name(name) | Segment::Key(name) => name.clone(),
    };
    tree.edit_at(&Vec::from_iter(setting.path.iter().map(step)), &mut |node| {
        node.spot = setting.spot;
        node.set_null();
    });
}
