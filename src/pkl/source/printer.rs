//! The layout of Pkl source: the module, its blocks and calls, and their members.

use foldhash::HashSet;

use super::literal;
use crate::error::{Error, Result, clip};
use crate::ser::Shape;

/// Names that a module has a use for: its own property, and the types that the source mentions.
const TAKEN_IN_A_MODULE: [&str; 4] = ["output", "Dynamic", "Listing", "Mapping"];

#[derive(Default)]
pub struct Printer {
    out: Vec<u8>,
    indent: usize,
    /// The end of the latest ` = `, which an object's block does without.
    assigned_at: Option<usize>,
    /// Whether the root is an object, and whether its members can be the module's own.
    root_is_object: bool,
    fits_a_module: bool,
    pub(super) preferred: Option<Shape>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// A Dynamic's members, with no block around them.
    Root,
    Dynamic,
    /// `new Listing { … }` or `new Mapping { … }`.
    Block(&'static str),
    /// `List(…)` and the like.
    Call(&'static str),
}

/// A block or call that is being written.
pub struct Open {
    form: Form,
    len: usize,
    elements: usize,
    /// Where the `List` stands that becomes `Pair` if it gets two items.
    pair_at: Option<usize>,
    /// The source of each key so far. Pkl refuses a repeat, or drops the earlier member.
    keys: HashSet<Vec<u8>>,
}

impl Open {
    fn claim(&mut self, key: &[u8]) -> Result<()> {
        if self.keys.insert(key.to_vec()) {
            return Ok(());
        }
        let key = String::from_utf8_lossy(key);
        Err(Error::data(format_args!("Pkl source cannot repeat the key {}", clip(&key))))
    }

    /// The index that an element would get if it came next.
    pub(super) fn next_index(&self) -> u64 {
        self.elements as u64
    }
}

impl Printer {
    pub(super) fn put(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    pub(super) fn is_at_root(&self) -> bool {
        self.out.is_empty() && !self.root_is_object
    }

    pub(super) fn open(&mut self, mut form: Form) -> Open {
        self.preferred = None;
        match form {
            Form::Root | Form::Dynamic if self.is_at_root() => {
                (form, self.root_is_object, self.fits_a_module) = (Form::Root, true, true);
            }
            Form::Root | Form::Dynamic if self.assigned_at == Some(self.out.len()) => {
                self.out.truncate(self.out.len() - "= ".len());
                self.assigned_at = None;
                self.put("{");
            }
            Form::Root | Form::Dynamic => self.put("new Dynamic {"),
            Form::Block(class) => self.put(&format!("new {class} {{")),
            Form::Call(function) => self.put(&format!("{function}(")),
        }
        self.indent += usize::from(matches!(form, Form::Dynamic | Form::Block(_)));
        Open { form, len: 0, elements: 0, pair_at: None, keys: HashSet::default() }
    }

    /// Opens a call whose name waits for its true length.
    pub(super) fn open_pair(&mut self) -> Open {
        Open { pair_at: Some(self.out.len()), ..self.open(Form::Call("List")) }
    }

    pub(super) fn close(&mut self, open: Open) {
        if let (Some(at), 2) = (open.pair_at, open.len) {
            self.out[at..][.."List".len()].copy_from_slice(b"Pair");
        }
        match open.form {
            Form::Root => {}
            Form::Call(_) => self.put(")"),
            Form::Dynamic | Form::Block(_) => {
                self.indent -= 1;
                if open.len > 0 {
                    self.new_line();
                }
                self.put("}");
            }
        }
    }

    fn new_line(&mut self) {
        self.put("\n");
        self.out.resize(self.out.len() + 2 * self.indent, b' ');
    }

    fn separate(&mut self, open: &mut Open) {
        match open.form {
            Form::Root | Form::Call(_) if open.len == 0 => {}
            Form::Call(_) => self.put(", "),
            _ => self.new_line(),
        }
        open.len += 1;
    }

    fn assign(&mut self) {
        self.put(" = ");
        self.assigned_at = Some(self.out.len());
    }

    /// An item or element follows.
    pub(super) fn element(&mut self, open: &mut Open) -> Result<()> {
        self.separate(open);
        if matches!(open.form, Form::Root | Form::Dynamic) {
            self.fits_a_module &= open.form != Form::Root;
            open.claim(format!("[{}]", open.elements).as_bytes())?;
            open.elements += 1;
        }
        Ok(())
    }

    /// The value of `name` follows: a property where there can be one, else an entry.
    pub(super) fn named(&mut self, open: &mut Open, name: &str) -> Result<()> {
        let takes_properties = matches!(open.form, Form::Root | Form::Dynamic);
        let Some(property) = literal::property(name).filter(|_| takes_properties) else {
            let start = self.begin_key(open);
            self.put(&literal::string(name));
            return self.end_key(open, start);
        };
        self.fits_a_module &= open.form != Form::Root || !TAKEN_IN_A_MODULE.contains(&name);
        self.separate(open);
        self.put(&property);
        self.assign();
        open.claim(property.as_bytes())
    }

    /// An entry's key follows. Returns where it starts.
    pub(super) fn begin_key(&mut self, open: &mut Open) -> usize {
        self.fits_a_module &= open.form != Form::Root;
        self.separate(open);
        let start = self.out.len();
        if !matches!(open.form, Form::Call(_)) {
            self.put("[");
        }
        start
    }

    /// The entry's value follows.
    pub(super) fn end_key(&mut self, open: &mut Open, start: usize) -> Result<()> {
        if let Form::Call(_) = open.form {
            open.claim(&self.out[start..])?;
            self.put(", ");
        } else {
            self.put("]");
            open.claim(&self.out[start..])?;
            self.assign();
        }
        Ok(())
    }

    /// Completes the module around the root.
    pub(super) fn finish(&mut self) -> &mut Vec<u8> {
        if !self.fits_a_module {
            let root = std::mem::take(&mut self.out);
            self.put("output {\n  value = ");
            if self.root_is_object {
                self.put("new Dynamic {");
            }
            self.indent = 1 + usize::from(self.root_is_object);
            // No literal holds a line break, so every line can be indented.
            for (number, line) in root.split(|&byte| byte == b'\n').enumerate() {
                if number > 0 || self.root_is_object {
                    self.new_line();
                }
                self.out.extend_from_slice(line);
            }
            self.put(if self.root_is_object { "\n  }\n}" } else { "\n}" });
        }
        self.put("\n");
        &mut self.out
    }
}
