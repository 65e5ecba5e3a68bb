//! Walking a tree.
//!
//! Each method of [`Visit`] goes on to the node's children by calling the `walk` function of the
//! same name. Override those that you care about, and call that function if the children should
//! be visited too. Nodes come in the order of the file, so a symbol's definition comes before its
//! uses. The walk recurses once for each level of the tree.
//!
//! ```
//! use polywire::sksl::visit::{self, Visit};
//! use polywire::sksl::{Expression, Reference};
//!
//! #[derive(Default)]
//! struct BuiltinCalls<'a>(Vec<&'a str>);
//!
//! impl<'a> Visit<'a> for BuiltinCalls<'a> {
//!     fn visit_expression(&mut self, expression: &'a Expression) {
//!         if let Expression::Call { function: Reference::Builtin(name), .. } = expression {
//!             self.0.push(name);
//!         }
//!         visit::walk_expression(self, expression);
//!     }
//! }
//!
//! let inner = Expression::call("float", "cos", [Expression::float("float", 1.0)]);
//! let outer = Expression::call("float", "abs", [inner]);
//! let mut calls = BuiltinCalls::default();
//! calls.visit_expression(&outer);
//! assert_eq!(calls.0, ["abs", "cos"]);
//! ```

super::walks::visitor! {
    /// Looks at the nodes of a tree, and may keep references to them.
    Visit<'ast>
}
