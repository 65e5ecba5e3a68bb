//! What the key map can say that a cell is.

/// Declares an enum of built-in types, each with its index and its name in JavaScript.
macro_rules! built_ins {
    ($(#[$doc:meta])* $enum:ident { $($variant:ident = $index:literal $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        impl $enum {
            /// The type's name in JavaScript.
            pub fn name(self) -> &'static str {
                match self { $($enum::$variant => $name,)* }
            }

            fn index(self) -> u32 {
                match self { $($enum::$variant => $index,)* }
            }

            fn from_index(index: u32) -> Option<Self> {
                match index { $($index => Some($enum::$variant),)* _ => None }
            }
        }
    };
}

built_ins! {
    /// A typed array, or a `DataView`.
    ViewKind {
        U8 = 22 "Uint8Array",
        U8Clamped = 23 "Uint8ClampedArray",
        U16 = 24 "Uint16Array",
        U32 = 25 "Uint32Array",
        I8 = 26 "Int8Array",
        I16 = 27 "Int16Array",
        I32 = 28 "Int32Array",
        F32 = 29 "Float32Array",
        F64 = 30 "Float64Array",
        DataView = 31 "DataView",
        U64 = 32 "BigUint64Array",
        I64 = 33 "BigInt64Array",
    }
}

built_ins! {
    /// One of JavaScript's own error classes.
    ErrorKind {
        Eval = 50 "EvalError",
        Range = 51 "RangeError",
        Reference = 52 "ReferenceError",
        Type = 53 "TypeError",
        Uri = 54 "URIError",
        Syntax = 55 "SyntaxError",
        Plain = 56 "Error",
    }
}

built_ins! {
    /// A JavaScript value of which preszr records only the type.
    UnsupportedKind {
        Function = 70 "Function",
        GeneratorFunction = 71 "GeneratorFunction",
        Generator = 72 "Generator",
        Promise = 73 "Promise",
        WeakSet = 74 "WeakSet",
        WeakMap = 75 "WeakMap",
        AsyncGenerator = 76 "AsyncGenerator",
        AsyncGeneratorFunction = 77 "AsyncGeneratorFunction",
        FinalizationRegistry = 78 "FinalizationRegistry",
        AsyncFunction = 79 "AsyncFunction",
        WeakRef = 80 "WeakRef",
        MapIterator = 81 "Map Iterator",
        SetIterator = 82 "Set Iterator",
        ArrayIterator = 83 "Array Iterator",
    }
}

impl ViewKind {
    /// The bytes that one element takes.
    pub fn element_size(self) -> usize {
        match self {
            ViewKind::U8 | ViewKind::U8Clamped | ViewKind::I8 | ViewKind::DataView => 1,
            ViewKind::U16 | ViewKind::I16 => 2,
            ViewKind::U32 | ViewKind::I32 | ViewKind::F32 => 4,
            ViewKind::U64 | ViewKind::I64 | ViewKind::F64 => 8,
        }
    }

    /// Whether its elements are plain bytes.
    pub(crate) fn is_bytes(self) -> bool {
        matches!(self, ViewKind::U8 | ViewKind::U8Clamped | ViewKind::DataView)
    }
}

/// The type of a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Not in the key map: a string, an array or an object, as its JSON says.
    #[default]
    Plain,
    /// An object with symbol keys.
    Object,
    SparseArray,
    NullPrototype,
    Map,
    Set,
    RegExp,
    Date,
    BoxedBoolean,
    BoxedString,
    BoxedNumber,
    Buffer,
    SharedBuffer,
    View(ViewKind),
    Error(ErrorKind),
    Unsupported(UnsupportedKind),
    UnknownSymbol,
    /// A symbol in the key list.
    Symbol,
    /// An instance of a class in the key list, or a built-in whose encoding JavaScript overrode.
    Instance,
}

const SINGLE_KINDS: [(Kind, u32, &str); 13] = [
    (Kind::Object, 1, "Object"),
    (Kind::SparseArray, 2, "sparse Array"),
    (Kind::NullPrototype, 3, "null-prototype Object"),
    (Kind::Map, 4, "Map"),
    (Kind::Set, 5, "Set"),
    (Kind::RegExp, 10, "RegExp"),
    (Kind::Date, 11, "Date"),
    (Kind::BoxedBoolean, 12, "boxed Boolean"),
    (Kind::BoxedString, 13, "boxed String"),
    (Kind::BoxedNumber, 14, "boxed Number"),
    (Kind::Buffer, 20, "ArrayBuffer"),
    (Kind::SharedBuffer, 21, "SharedArrayBuffer"),
    (Kind::UnknownSymbol, 98, "Symbol"),
];

impl Kind {
    /// The key map's index for the first entry of the key list.
    pub(crate) const FIRST_KEY: u32 = 100;

    pub(crate) fn from_index(index: u32) -> Option<Kind> {
        (SINGLE_KINDS.iter().find(|entry| entry.1 == index).map(|entry| entry.0))
            .or_else(|| ViewKind::from_index(index).map(Kind::View))
            .or_else(|| ErrorKind::from_index(index).map(Kind::Error))
            .or_else(|| UnsupportedKind::from_index(index).map(Kind::Unsupported))
    }

    /// By the table that the published example uses, which no release did.
    pub(super) fn from_draft_index(index: u32) -> Option<Kind> {
        Kind::from_index(match index {
            10..=14 => index - 9,
            30..=34 | 40..=53 | 70..=76 => index - 20,
            80..=90 => index - 10,
            99 => 98,
            _ => return None,
        })
    }

    /// Its index in the key map, if it is a built-in that is listed there.
    pub(crate) fn index(self) -> Option<u32> {
        match self {
            Kind::View(view) => Some(view.index()),
            Kind::Error(error) => Some(error.index()),
            Kind::Unsupported(unsupported) => Some(unsupported.index()),
            _ => SINGLE_KINDS.iter().find(|entry| entry.0 == self).map(|entry| entry.1),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Kind::View(view) => view.name(),
            Kind::Error(error) => error.name(),
            Kind::Unsupported(unsupported) => unsupported.name(),
            Kind::Symbol => "Symbol",
            Kind::Instance => "instance",
            _ => SINGLE_KINDS.iter().find(|entry| entry.0 == self).map_or("cell", |entry| entry.2),
        }
    }

    pub(crate) fn is_symbol(self) -> bool {
        matches!(self, Kind::Symbol | Kind::UnknownSymbol)
    }

    /// Whether its payload is properties, in one object or two.
    pub(crate) fn has_properties(self) -> bool {
        matches!(self, Kind::Object | Kind::SparseArray | Kind::NullPrototype | Kind::Error(_))
    }

    /// Whether its own encoding writes the JSON type that begins with `first`.
    pub(super) fn writes_json_type(self, first: u8) -> bool {
        let is_number = matches!(first, b'-' | b'0'..=b'9');
        match self {
            _ if self.has_properties() => matches!(first, b'{' | b'['),
            Kind::Map | Kind::Set | Kind::View(_) => first == b'[',
            Kind::RegExp => matches!(first, b'"' | b'['),
            Kind::Date | Kind::BoxedNumber => is_number || first == b'n',
            Kind::BoxedBoolean => matches!(first, b't' | b'f'),
            Kind::BoxedString | Kind::Buffer | Kind::SharedBuffer => first == b'"',
            Kind::Unsupported(_) => is_number,
            _ => true,
        }
    }

    /// Whether, under a four-element header, its payload can begin with these two tokens.
    pub(super) fn can_begin_with(self, first: u8, second: u8) -> bool {
        let is_number = matches!(first, b'-' | b'0'..=b'9');
        match self {
            Kind::SparseArray => matches!(first, b'{' | b'['),
            _ if self.has_properties() => first == b'{' || (first, second) == (b'[', b'{'),
            Kind::Map => first == b'[' && matches!(second, b'[' | b']'),
            Kind::Set => first == b'[' && !matches!(second, b'[' | b'{'),
            Kind::RegExp => first == b'"' || (first, second) == (b'[', b'"'),
            Kind::Date | Kind::BoxedNumber => is_number || matches!(first, b'n' | b'"'),
            Kind::BoxedBoolean => matches!(first, b't' | b'f'),
            Kind::BoxedString | Kind::Buffer | Kind::SharedBuffer | Kind::View(_) => first == b'"',
            _ => first == b'0',
        }
    }
}
