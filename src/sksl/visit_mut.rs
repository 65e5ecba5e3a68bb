//! Walking a tree to change it. This mirrors [`visit`](super::visit).
//!
//! ```
//! use polywire::sksl::visit_mut::{self, VisitMut};
//! use polywire::sksl::{Expression, Statement};
//!
//! struct AssumeCaps;
//!
//! impl VisitMut for AssumeCaps {
//!     fn visit_expression(&mut self, expression: &mut Expression) {
//!         match expression {
//!             Expression::Setting(_) => *expression = Expression::Bool(true),
//!             _ => visit_mut::walk_expression(self, expression),
//!         }
//!     }
//! }
//!
//! let mut statement = Statement::Return(Some(Expression::Setting("integerSupport".into())));
//! AssumeCaps.visit_statement(&mut statement);
//! assert_eq!(statement, Statement::Return(Some(Expression::Bool(true))));
//! ```

super::walks::visitor! {
    /// Changes the nodes of a tree in place.
    VisitMut, mut
}
