//! Random Rust types, each with a value spelled in Rust and, as a person would, in Pkl.

use quickcheck::{Arbitrary, Gen};

use crate::support::below;

pub struct Sample {
    pub ty: String,
    pub rust: String,
    pub pkl: String,
}

fn sample(ty: impl ToString, rust: impl ToString, pkl: impl ToString) -> Sample {
    Sample { ty: ty.to_string(), rust: rust.to_string(), pkl: pkl.to_string() }
}

pub struct Types {
    random: Gen,
    count: usize,
    /// Whether serde will read the next type from its buffer, where no class shows.
    is_buffered: bool,
    /// The declarations of the structs and enums so far.
    pub items: String,
}

impl Types {
    pub fn new(seed: u64) -> Self {
        Types {
            random: Gen::from_size_and_seed(8, seed),
            count: 0,
            is_buffered: false,
            items: String::new(),
        }
    }

    fn pick(&mut self, bound: usize) -> usize {
        below(bound, &mut self.random)
    }

    fn name(&mut self, stem: &str) -> String {
        self.count += 1;
        format!("{stem}{}", self.count)
    }

    fn declare(&mut self, item: &str) {
        self.items += "#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]\n";
        self.items += &format!("{item}\n");
    }

    fn scalar(&mut self) -> Sample {
        let same = |ty, text: String| sample(ty, &text, &text);
        match self.pick(8) {
            0 => same("bool", bool::arbitrary(&mut self.random).to_string()),
            1 => same("u8", u8::arbitrary(&mut self.random).to_string()),
            2 => same("i32", i32::arbitrary(&mut self.random).to_string()),
            3 => same("u64", (u64::arbitrary(&mut self.random) >> 1).to_string()),
            4 => same("f32", format!("{}.1", self.pick(99))),
            5 => sample("char", "'é'", "\"é\""),
            6 => {
                let millis = self.pick(100_000);
                sample(
                    "Duration",
                    format!("Duration::from_millis({millis})"),
                    format!("{millis}.ms"),
                )
            }
            _ => {
                let text = ["", "null", "a\\\\(b)", "\\\"\\n", "Unit1"][self.pick(5)];
                sample("String", format!("\"{text}\".into()"), format!("\"{text}\""))
            }
        }
    }

    pub fn any(&mut self, depth: usize) -> Sample {
        let Some(depth) = depth.checked_sub(1) else { return self.scalar() };
        match self.pick(10) {
            0 => self.scalar(),
            // One null cannot stand for `Some(None)`.
            1 => match (self.any(depth), self.pick(2)) {
                (inner, _) if inner.pkl == "null" => inner,
                (inner, 0) => sample(format!("Option<{}>", inner.ty), "None", "null"),
                (Sample { ty, rust, pkl }, _) => {
                    sample(format!("Option<{ty}>"), format!("Some({rust})"), pkl)
                }
            },
            2 => {
                let Sample { ty, rust, pkl } = self.any(depth);
                sample(
                    format!("Vec<{ty}>"),
                    format!("vec![{rust}]"),
                    format!("new Listing {{ {pkl} }}"),
                )
            }
            3 => {
                let Sample { ty, rust, pkl } = self.any(depth);
                let (ty, rust) =
                    (format!("BTreeMap<String, {ty}>"), format!("[(\"k\".into(), {rust})].into()"));
                sample(ty, rust, format!("new Mapping {{ [\"k\"] = {pkl} }}"))
            }
            4 => self.tuple(depth),
            5 | 6 => {
                let (name, Sample { ty, rust, pkl }) = (self.name("Struct"), self.fields(depth));
                self.declare(&format!("struct {name} {ty}"));
                sample(&name, format!("{name} {rust}"), format!("new {name} {pkl}"))
            }
            _ => self.enumeration(depth),
        }
    }

    fn tuple(&mut self, depth: usize) -> Sample {
        let items: Vec<_> = (0..2 + self.pick(2)).map(|_| self.any(depth)).collect();
        let Sample { ty, rust, pkl } = joined(&items, ", ");
        let function = if items.len() == 2 { "Pair" } else { "List" };
        sample(format!("({ty})"), format!("({rust})"), format!("{function}({pkl})"))
    }

    /// Each field has a name of its own, so that untagged variants differ.
    fn fields(&mut self, depth: usize) -> Sample {
        let fields = (0..1 + self.pick(3)).map(|position| {
            let name = self.name("field");
            let Sample { ty, rust, pkl } =
                if position == 0 { self.scalar() } else { self.any(depth) };
            sample(format!("{name}: {ty},"), format!("{name}: {rust},"), format!("{name} = {pkl}"))
        });
        let Sample { ty, rust, pkl } = joined(&fields.collect::<Vec<_>>(), "\n");
        sample(format!("{{ {ty} }}"), format!("{{ {rust} }}"), format!("{{ {pkl} }}"))
    }

    fn enumeration(&mut self, depth: usize) -> Sample {
        let (name, style) = (self.name("Enum"), self.pick(4));
        let attribute = ["", "tag = \"t\"", "tag = \"t\", content = \"c\"", "untagged"][style];
        let (unit, with_fields, with_value) =
            (self.name("Unit"), self.name("Fields"), self.name("Value"));
        let is_buffered = self.is_buffered;
        self.is_buffered |= style != 0;
        let (fields, value) =
            (self.fields(depth), if style == 3 { self.scalar() } else { self.any(depth) });
        self.is_buffered = is_buffered;
        let pkl = match style {
            0 if is_buffered => {
                format!("new {name}{with_fields} {{ {with_fields} {} }}", fields.pkl)
            }
            2 => format!("new {with_fields} {{ c {} }}", fields.pkl),
            _ => format!("new {with_fields} {}", fields.pkl),
        };
        let mut variants = vec![sample(
            format!("{with_fields} {}", fields.ty),
            format!("{with_fields} {}", fields.rust),
            pkl,
        )];
        if style != 3 {
            let pkl = if style == 0 { format!("\"{unit}\"") } else { format!("new {unit} {{}}") };
            variants.push(sample(&unit, &unit, pkl));
        }
        let pkl = match style {
            0 if !is_buffered && value.ty.starts_with("Struct") => {
                Some(value.pkl.replacen(&value.ty, &with_value, 1))
            }
            0 => Some(format!("new {name}{with_value} {{ {with_value} = {} }}", value.pkl)),
            1 => None,
            2 => Some(format!("new {with_value} {{ c = {} }}", value.pkl)),
            _ => Some(value.pkl),
        };
        let (ty, rust) =
            (format!("{with_value}({})", value.ty), format!("{with_value}({})", value.rust));
        variants.extend(pkl.map(|pkl| sample(ty, rust, pkl)));
        self.declare(&format!(
            "#[serde({attribute})] enum {name} {{ {} }}",
            joined(&variants, ", ").ty
        ));
        let chosen = &variants[self.pick(variants.len())];
        sample(&name, format!("{name}::{}", chosen.rust), &chosen.pkl)
    }
}

fn joined(samples: &[Sample], gap: &str) -> Sample {
    let join = |part: fn(&Sample) -> &str| samples.iter().map(part).collect::<Vec<_>>().join(gap);
    sample(join(|it| &it.ty), join(|it| &it.rust), join(|it| &it.pkl))
}
