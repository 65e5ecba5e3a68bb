//! Names as source sees them, where an inner declaration hides an outer one.

use foldhash::HashMap;

pub(super) struct Scopes<'a, T> {
    /// The declarations of each name, each with its depth, innermost last.
    by_name: HashMap<&'a str, Vec<(usize, T)>>,
    /// The names that each open scope, other than the outermost, declares.
    open: Vec<Vec<&'a str>>,
}

impl<'a, T> Scopes<'a, T> {
    pub(super) fn new() -> Self {
        Scopes { by_name: HashMap::default(), open: Vec::new() }
    }

    pub(super) fn enter(&mut self) {
        self.open.push(Vec::new());
    }

    pub(super) fn leave(&mut self) {
        for name in self.open.pop().unwrap_or_default() {
            if let Some(declarations) = self.by_name.get_mut(name) {
                declarations.pop_if(|(depth, _)| *depth > self.open.len());
            }
        }
    }

    pub(super) fn declare(&mut self, name: &'a str, meaning: T) {
        self.by_name.entry(name).or_default().push((self.open.len(), meaning));
        if let Some(innermost) = self.open.last_mut() {
            innermost.push(name);
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&T> {
        self.by_name.get(name)?.last().map(|(_, meaning)| meaning)
    }

    /// Whether the innermost scope declares `name`.
    pub(super) fn is_taken(&self, name: &str) -> bool {
        let last = self.by_name.get(name).and_then(|declarations| declarations.last());
        last.is_some_and(|(depth, _)| *depth == self.open.len())
    }

    /// Takes back the innermost declaration of `name`.
    pub(super) fn withdraw(&mut self, name: &str) -> Option<T> {
        self.by_name.get_mut(name)?.pop().map(|(_, meaning)| meaning)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.by_name.iter().filter(|(_, found)| !found.is_empty()).map(|(name, _)| *name)
    }
}
