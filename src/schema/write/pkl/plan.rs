//! The names of a template's classes, and the spelling of its types.

use std::cell::Cell;

use foldhash::{HashMap, HashSet};

use super::buffered;
use crate::data::Data;
use crate::error::Result;
use crate::pkl::source::literal;
use crate::schema::graph::Graph;
use crate::schema::model::{
    Body, Check, Content, Id, Model, Record, Scalar, Tagging, Type, Variant, refuse,
};
use crate::schema::names::{Scope, type_name};

/// In a file that amends, these names mean the types of `pkl:base` and not the template's.
const BASE_TYPES: &str = "AlsoKnownAs Annotation Any BaseValueRenderer Boolean Bytes BytesRenderer \
    Char Charset Class Collection Comparable ConvertProperty DataSize DataSizeUnit Deprecated \
    DocExample Duration DurationUnit Dynamic FileOutput Float Function Function0 Function1 \
    Function2 Function3 Function4 Function5 Int Int8 Int16 Int32 IntSeq JsonRenderer List Listing \
    Map Mapping Mixin Module ModuleInfo ModuleOutput NonNull Null Number Object Pair \
    PcfRenderDirective PcfRenderer PListRenderer PropertiesRenderer Regex RegexMatch \
    RenderDirective Resource Set Since SourceCode String TypeAlias Typed UInt UInt8 UInt16 UInt32 \
    Unlisted Uri ValueRenderer VarArgs YamlRenderer";

/// How a variant is written in Pkl.
pub(super) enum Form<'m> {
    /// Its name as a string.
    Literal(&'m str),
    /// Its content as it stands.
    Bare(&'m Type),
    /// A class with these fields, after the tag if its enum has one.
    Class(String, Option<&'m Record>),
    /// A class whose one property has the variant's name and its content.
    Wrapper(String, &'m Type),
}

pub(super) struct Plan<'m> {
    pub model: &'m Model,
    pub names: Vec<String>,
    /// For each enum, the forms of its variants.
    pub forms: HashMap<Id, Vec<Form<'m>>>,
    /// Whether a type is an alias that leads back to itself. pkl refuses a class that uses one.
    is_spelled_out: Vec<bool>,
    /// The module's own. One hides the type of `pkl:base` that has its name.
    properties: HashSet<String>,
    scope: Scope,
    /// The name under which `pkl:base` is imported, and whether it has to be.
    pub base: (String, Cell<bool>),
}

/// A class's name matches a variant's apart from these differences.
fn letters(name: &str) -> String {
    name.replace(['_', '-'], "").to_ascii_lowercase()
}

/// `name` as a property's or a class's, if Pkl can spell it.
pub(super) fn identifier(name: &str) -> Option<String> {
    // Only a Dynamic has a `default` of its own.
    if name == "default" { Some(name.to_owned()) } else { literal::property(name).map(Into::into) }
}

impl<'m> Plan<'m> {
    pub fn new(model: &'m Model, properties: &Record) -> Result<Self> {
        let properties: HashSet<_> = properties.fields.iter().map(|it| it.name.clone()).collect();
        let mut scope = Scope(properties.clone());
        let mut names = scope.claim_types(model);
        for name in names.iter_mut().filter(|name| BASE_TYPES.split(' ').any(|it| it == *name)) {
            *name = scope.claim(&format!("{name}_"));
        }
        scope.0.extend(BASE_TYPES.split(' ').map(str::to_owned));
        let (graph, definitions) = (Graph::of(model), model.definitions.iter().enumerate());
        let is_spelled_out = definitions
            .map(|(id, it)| !matches!(it.body, Body::Struct(_)) && graph.is_on_cycle(id))
            .collect();
        let (forms, base) = Default::default();
        let mut plan = Plan { model, names, forms, is_spelled_out, properties, scope, base };
        let enums = model.definitions.iter().enumerate().filter_map(|(id, it)| match &it.body {
            Body::Enum(tagging, variants) => Some((id, tagging, variants)),
            _ => None,
        });
        // An externally tagged variant is known by its class's name, so it has the first choice.
        let mut enums: Vec<_> = enums.collect();
        enums.sort_by_key(|(_, tagging, _)| **tagging != Tagging::External);
        let buffered = buffered::definitions(model);
        for (id, tagging, variants) in enums {
            let forms = variants.iter().map(|variant| match tagging {
                Tagging::External => plan.external(id, variant, variants, buffered.contains(&id)),
                _ => Ok(plan.buffered(id, variant, *tagging == Tagging::Untagged)),
            });
            let forms = forms.collect::<Result<_>>()?;
            plan.forms.insert(id, forms);
        }
        plan.base.0 = plan.scope.claim("base");
        plan.refuse_cycles().map(|()| plan)
    }

    /// serde sees no class under a tag or without one, so any name will do.
    fn buffered(&mut self, id: Id, variant: &'m Variant, is_untagged: bool) -> Form<'m> {
        let record = match &variant.content {
            Content::Value(ty) if is_untagged => return Form::Bare(ty),
            Content::Fields(record) => Some(record),
            _ => None,
        };
        let mut name = type_name(&variant.name);
        if self.scope.0.contains(&name) {
            name.insert_str(0, &self.names[id]);
        }
        Form::Class(self.scope.claim(&name), record)
    }

    fn external(
        &mut self,
        id: Id,
        variant: &'m Variant,
        all: &[Variant],
        is_buffered: bool,
    ) -> Result<Form<'m>> {
        let alike = |name: &str| all.iter().filter(|it| letters(&it.name) == letters(name)).count();
        let wanted = type_name(&variant.name);
        let is_loose = letters(&wanted) == letters(&variant.name) && alike(&wanted) == 1;
        let mut name = if is_loose { wanted.clone() } else { variant.name.clone() };
        let record = match &variant.content {
            Content::Unit => return Ok(Form::Literal(&variant.name)),
            Content::Fields(record) => record,
            Content::Value(ty) => match self.model.resolve(ty) {
                Type::Named(inner)
                    if !is_buffered
                        && let Body::Struct(it) = &self.model.definitions[*inner].body =>
                {
                    if self.names[*inner] == name {
                        return Ok(Form::Bare(ty));
                    }
                    it
                }
                _ => {
                    // An object whose class matches a variant would be that variant's content.
                    let mut name = format!("{}{wanted}", self.names[id]);
                    while alike(&name) > 0 || self.scope.0.contains(&name) {
                        name += "Value";
                    }
                    return Ok(Form::Wrapper(self.scope.claim(&name), ty));
                }
            },
        };
        while alike(&name) == 1 && self.scope.0.contains(&name) {
            name.push('_');
        }
        match identifier(&name) {
            Some(spelled) if self.scope.0.insert(name) => Ok(Form::Class(spelled, Some(record))),
            _ => {
                let place = format!("{}.{}", self.model.definitions[id].name, variant.name);
                Err(refuse(&place, "no Pkl class can have a name that tells it from the others"))
            }
        }
    }

    /// Pkl lets a class mention itself, but no alias, and a union is an alias.
    fn refuse_cycles(&self) -> Result<()> {
        let edges = self.model.definitions.iter().enumerate().map(|(id, definition)| {
            let forms = self.forms.get(&id).into_iter().flatten();
            let bare =
                forms.filter_map(|form| if let Form::Bare(ty) = form { Some(*ty) } else { None });
            let referent = if let Body::Alias(ty) = &definition.body { Some(ty) } else { None };
            bare.chain(referent).flat_map(Type::mentions).collect()
        });
        let aliases = Graph(edges.collect());
        match (0..aliases.0.len()).find(|&id| aliases.is_on_cycle(id)) {
            None => Ok(()),
            Some(id) => Err(refuse(
                &self.model.definitions[id].name,
                "in Pkl a type can hold itself only by way of a class; give it a named field",
            )),
        }
    }

    /// The members of an enum's union.
    pub fn choices(&self, id: Id) -> Vec<String> {
        let choices = self.forms[&id].iter().map(|form| match form {
            Form::Literal(name) => literal::string(name),
            Form::Bare(ty) => self.spell(ty),
            Form::Class(class, _) | Form::Wrapper(class, _) => class.clone(),
        });
        choices.collect()
    }

    /// A type of `pkl:base`.
    pub fn builtin(&self, name: &str) -> String {
        if !self.properties.contains(name) {
            return name.to_owned();
        }
        self.base.1.set(true);
        format!("{}.{name}", self.base.0)
    }

    pub fn spell(&self, ty: &Type) -> String {
        match ty {
            Type::Scalar(scalar) => self.builtin(scalar_name(*scalar)),
            Type::Optional(inner) => format!("{}?", self.spell(inner)),
            Type::List(item) => format!("{}<{}>", self.builtin("Listing"), self.spell(item)),
            Type::Map(key, value) => {
                format!("{}<{}, {}>", self.builtin("Mapping"), self.spell(key), self.spell(value))
            }
            Type::Tuple(items) => self.tuple(items),
            Type::Named(id) if self.is_spelled_out[*id] => {
                match &self.model.definitions[*id].body {
                    Body::Alias(ty) => self.spell(ty),
                    _ => format!("({})", self.choices(*id).join(" | ")),
                }
            }
            Type::Named(id) => self.names[*id].clone(),
            Type::Checked(inner, checks) => {
                let checks: Vec<_> = checks.iter().map(condition).collect();
                match self.model.resolve(inner) {
                    // The conditions are about a value, and would fail on null.
                    Type::Optional(_) => {
                        format!(
                            "{}(this == null || ({}))",
                            self.spell(inner),
                            checks.join(") && (")
                        )
                    }
                    _ => format!("{}({})", self.spell(inner), checks.join(", ")),
                }
            }
        }
    }

    fn tuple(&self, items: &[Type]) -> String {
        let types: Vec<_> = items.iter().map(|item| self.spell(item)).collect();
        let (list, length) = (self.builtin("List"), format!("this.length == {}", items.len()));
        match &types[..] {
            [first, second] => format!("{}<{first}, {second}>", self.builtin("Pair")),
            _ if types.iter().collect::<HashSet<_>>().len() == 1 => {
                format!("{list}<{}>({length})", types[0])
            }
            _ => {
                // pkl loses `this` once it has checked a type that has constraints of its own.
                let each = types.iter().enumerate().map(|(at, ty)| format!("items[{at}] is {ty}"));
                let each = each.collect::<Vec<_>>().join(" && ");
                format!("{list}({length}, let (items = this) {each})")
            }
        }
    }
}

fn scalar_name(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Any | Scalar::PklAny => "Any",
        Scalar::Null => "Null",
        Scalar::Bool => "Boolean",
        Scalar::U8 => "UInt8",
        Scalar::U16 => "UInt16",
        Scalar::U32 => "UInt32",
        Scalar::U64 | Scalar::U128 => "UInt",
        Scalar::I8 => "Int8",
        Scalar::I16 => "Int16",
        Scalar::I32 => "Int32",
        Scalar::I64 | Scalar::I128 | Scalar::BigInt => "Int",
        // A Float would refuse `1`.
        Scalar::F32 | Scalar::F64 => "Number",
        Scalar::Char => "Char",
        Scalar::String | Scalar::Time | Scalar::Uuid => "String",
        Scalar::StdDuration | Scalar::SignedDuration | Scalar::PklDuration => "Duration",
        Scalar::DataSize => "DataSize",
        Scalar::IntSeq => "IntSeq",
        Scalar::Regex => "Regex",
    }
}

/// Each names `this`, since a property called `length` would otherwise be the one meant.
fn condition(check: &Check) -> String {
    let constant = |value: &Data| match value {
        Data::String(text) => literal::string(text),
        Data::Bool(value) => value.to_string(),
        _ => match value.as_i64() {
            Some(integer) => integer.to_string(),
            None => value.as_f64().map_or_else(|| "null".to_owned(), literal::float),
        },
    };
    match check {
        Check::Value(operator, bound) => format!("this {operator} {}", constant(bound)),
        Check::Length(operator, length) => {
            format!("this.length {operator} {}", (*length).min(i64::MAX as u64))
        }
        Check::OneOf(values) => {
            let each = values.iter().map(|value| format!("this == {}", constant(value)));
            each.collect::<Vec<_>>().join(" || ")
        }
        // Java names a group without the `P`.
        Check::Pattern(pattern) => {
            format!("this.contains(Regex({}))", literal::string(&pattern.replace("(?P<", "(?<")))
        }
        Check::Distinct => "this.isDistinct".to_owned(),
    }
}
