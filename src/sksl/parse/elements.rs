//! The top level: structs, globals and functions.

use super::declarations::Start;
use super::lexer::{self, Kind, Token};
use super::{AtSource, Meaning, Parser, require};
use crate::error::{Error, Result, clip};
use crate::sksl::ast::*;
use crate::sksl::index::Symbols;
use crate::sksl::types::signature::Signature;
use crate::sksl::types::value_type::ValueType;

const MAINS: &str = "`main(float2)` for a shader, `main(half4)` for a colour filter or \
                     `main(half4, half4)` for a blender";

struct Parameter<'a> {
    start: Start,
    name: Option<Token<'a>>,
}

impl<'a> Parser<'a> {
    pub(super) fn elements(&mut self) -> Result<()> {
        if self.eat("#version")? {
            self.program.header().language = match self.token.text {
                "100" => LanguageVersion::Sksl100,
                "300" => LanguageVersion::Sksl300,
                _ => return Err(self.unexpected("`100` or `300`")),
            };
            self.advance()?;
        }
        while self.token.kind != Kind::End {
            self.element()?;
        }
        let mains = self.overloads.get("main");
        let has_main = mains.is_some_and(|mains| self.defined.contains(&mains[0].0));
        let end = self.source.trim_ascii_end().len();
        require(has_main, format_args!("the source has no `main`: it needs {MAINS}"), end)
    }

    fn element(&mut self) -> Result<()> {
        let first = self.token;
        let problem = format_args!("SkSL has no `{}` here, and no preprocessor", clip(first.text));
        require(!first.text.starts_with('#'), problem, first.offset)?;
        let modifiers = self.modifiers()?;
        if self.eat("struct")? {
            let start = Start { modifiers, ty: self.structure()? };
            if modifiers == Modifiers::default() && self.eat(";")? {
                return Ok(());
            }
            return self.variables(&start, Storage::Global).map(drop);
        }
        self.token = first;
        let start = self.start()?;
        if lexer::token(self.source, self.token.end())?.text == "(" {
            self.function(start)
        } else {
            self.variables(&start, Storage::Global).map(drop)
        }
    }

    fn structure(&mut self) -> Result<ValueType> {
        let name = self.new_name()?;
        self.steps.push(name.offset);
        self.expect("{")?;
        let mut fields = Vec::new();
        while !self.eat("}")? {
            let (offset, start) = (self.token.offset, self.start()?);
            require(
                start.modifiers == Modifiers::default(),
                "a field cannot have modifiers",
                offset,
            )?;
            loop {
                let (field, ty) = (self.new_name()?, self.with_count(start.ty.clone())?);
                self.room_in(fields.len(), "fields")?;
                fields.push(StructField::new(self.program.type_node(&ty), field.text));
                if !self.eat(",")? {
                    break self.expect(";")?;
                }
            }
        }
        let node = self.program.structure(name.text, fields);
        let ty = self.program.typer().resolve(&node).at_source(name.offset)?;
        self.declare(name, Meaning::Struct(ty.clone())).and(Ok(ty))
    }

    /// Checks that a list of `len` can take one more.
    pub(super) fn room_in(&self, len: usize, items: &str) -> Result<()> {
        let problem = format_args!("a binary holds at most 255 {items}");
        require(len < usize::from(u8::MAX), problem, self.token.offset)
    }

    fn parameters(&mut self) -> Result<Vec<Parameter<'a>>> {
        self.expect("(")?;
        let mut parameters = Vec::new();
        if self.eat("void")? || self.token.text == ")" {
            return self.expect(")").and(Ok(parameters));
        }
        loop {
            self.room_in(parameters.len(), "parameters")?;
            let Start { mut modifiers, ty } = self.start()?;
            if !modifiers.flags.contains(ModifierFlags::OUT) {
                modifiers.flags -= ModifierFlags::IN;
            }
            let name = if self.token.kind == Kind::Word { Some(self.new_name()?) } else { None };
            parameters
                .push(Parameter { start: Start { modifiers, ty: self.with_count(ty)? }, name });
            if !self.eat(",")? {
                return self.expect(")").and(Ok(parameters));
            }
        }
    }

    fn function(&mut self, start: Start) -> Result<()> {
        let name = self.new_name()?;
        self.steps.push(name.offset);
        let parameters = self.parameters()?;
        let id = self.overload(&start, name, &parameters)?;
        if self.eat(";")? {
            self.program.prototype(id);
            return Ok(());
        }
        require(
            self.defined.insert(id),
            format_args!("`{}` is defined twice", name.text),
            name.offset,
        )?;

        // The names that count are those of the definition, not of a prototype.
        self.names.enter();
        let variables = self.program.need_function(id)?.parameters.clone();
        for (Parameter { start, name }, variable) in parameters.into_iter().zip(variables) {
            self.program.rename_parameter(variable.id(), name.map_or("", |name| name.text));
            if let Some(name) = name {
                self.declare(name, Meaning::Variable(variable.id(), start.ty))?;
            }
        }
        self.result = start.ty;
        let body = self.braces()?;
        self.names.leave();
        self.program.define(id, body);
        Ok(())
    }

    /// The function with this name and these parameters, which is declared if it is new.
    fn overload(
        &mut self,
        start: &Start,
        name: Token<'a>,
        parameters: &[Parameter<'a>],
    ) -> Result<SymbolId> {
        let Token { text, offset, .. } = name;
        let signature = Signature {
            parameters: parameters.iter().map(|it| it.start.ty.clone()).collect(),
            uses: parameters
                .iter()
                .map(|it| RefKind::of_argument(it.start.modifiers.flags))
                .collect(),
            result: start.ty.clone(),
        };
        let known = self.overloads.get(text).map_or(&[][..], Vec::as_slice);
        if let Some((id, earlier)) = known.iter().find(|it| it.1.parameters == signature.parameters)
        {
            let problem = format_args!("`{text}` differs from its earlier declaration");
            return require(*earlier == signature, problem, offset).and(Ok(*id));
        }
        self.room_in(known.len(), "overloads")?;
        if text == "main" {
            let kind = signature.effect_kind().filter(|_| known.is_empty());
            let problem =
                || Error::syntax(format_args!("a runtime effect has one {MAINS}"), offset);
            self.program.header().kind = kind.ok_or_else(problem)?;
        }
        if known.is_empty() {
            self.declare(name, Meaning::Function)?;
        }
        let mut variables = Vec::new();
        for Parameter { start, name } in parameters {
            let (ty, name) = (self.program.type_node(&start.ty), name.map_or("", |name| name.text));
            variables.push(self.program.parameter(start.modifiers, ty, name));
        }
        let result = self.program.type_node(&start.ty);
        let id = self.program.function(start.modifiers, result, text, &variables);
        self.overloads.entry(text).or_default().push((id, signature));
        Ok(id)
    }
}
