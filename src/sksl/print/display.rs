//! `Display` for types and expressions.

use std::fmt::{self, Display};

use super::Printer;
use super::output::Output;
use crate::error::Result;
use crate::limits::Limits;
use crate::sksl::ast::{Expression, File, Precedence, Type};
use crate::sksl::index::SymbolIndex;

#[derive(Clone, Copy)]
enum Node<'a> {
    Type(&'a Type),
    Expression(&'a Expression),
}

fn show(node: Node<'_>, index: &SymbolIndex<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let file = File::default();
    let mut printer = Printer::new(&file, index, Limits::new(), Output::keeping(usize::MAX));
    printer.shows_ids = true;
    let printed: Result<()> = match node {
        Node::Type(ty) => printer.ty(ty),
        Node::Expression(value) => printer.expression(value, Precedence::Sequence).map(drop),
    };
    if printed.is_err() {
        printer.text("…");
    }
    f.pad(&printer.out.into_text().unwrap_or_default())
}

impl SymbolIndex<'_> {
    /// Displays an expression as source, with the names that this file has for its symbols.
    ///
    /// ```
    /// use polywire::sksl::{self, Element, Statement};
    ///
    /// let file = sksl::from_source("half4 main(half4 color) { return color.bgra * 2; }")?;
    /// let Element::Function(main) = &file.elements[0] else { panic!() };
    /// let Statement::Return(Some(value)) = &main.body.statements[0] else { panic!() };
    ///
    /// let symbols = file.index();
    /// assert_eq!(symbols.display(value).to_string(), "color.zyxw * 2.0");
    /// assert_eq!(symbols.type_of(value)?.to_string(), "half4");
    /// assert_eq!(value.to_string(), "#1.zyxw * 2.0");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn display(&self, expression: &Expression) -> impl Display {
        fmt::from_fn(move |f| show(Node::Expression(expression), self, f))
    }

    /// Displays a type as source, with the name that this file has for it.
    pub fn display_type(&self, ty: &Type) -> impl Display {
        fmt::from_fn(move |f| show(Node::Type(ty), self, f))
    }
}

/// As source, with `#3` for the symbol with that id. [`SymbolIndex::display`] gives names. What
/// lies past the default depth limit is left out.
impl Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(Node::Expression(self), &SymbolIndex::empty(), f)
    }
}

/// As source, with `#3` for the type with that id. [`SymbolIndex::display_type`] gives names.
impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(Node::Type(self), &SymbolIndex::empty(), f)
    }
}
