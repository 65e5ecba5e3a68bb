//! The hostile documents.

use polywire::Format;
use polywire::kpv2::model::{Document, Value, ValueId};
use polywire::pkl::{self, IntSeq};

const LEVELS: usize = 60;

pub struct Bomb {
    pub name: &'static str,
    pub format: Format,
    pub bytes: Vec<u8>,
}

/// Valid documents, each standing for more than the expansion limit.
pub fn bombs() -> Vec<Bomb> {
    let long = "a".repeat(50_000);
    let references = format!("[{}]", ["\"2\""; 30_000].join(","));
    let object = |next| format!(r#"{{"a":"{next}","b":"{next}"}}"#);
    let ranges = |count, last| pkl::to_vec(&vec![IntSeq::new(1, last); count]).unwrap();
    vec![
        preszr(
            "shared arrays",
            "",
            &cell_tower(1, LEVELS, |next| format!(r#"["{next}","{next}"]"#)),
        ),
        preszr("shared objects", "", &cell_tower(1, LEVELS, object).replace("[]", "{}")),
        preszr(
            "a bomb after a part that fits",
            "",
            &format!(
                r#"["2","25"],{},{}"#,
                cell_tower(2, 22, object),
                cell_tower(25, LEVELS, object)
            ),
        ),
        preszr("a shared string", "", &format!("{references},\"{long}\"")),
        preszr("holes", r#""1":2"#, r#"{"4294967294":1}"#),
        preszr(
            "holes in arrays that each fit",
            r#""2":2,"3":2"#,
            r#"["2","3"],{"59999999":1},{"59999999":1}"#,
        ),
        kpv2("shared lists", "{}|nil", list_of_two),
        kpv2("shared products", "{}", |value, inner| {
            value.add_product([("a", inner), ("b", inner)]).unwrap()
        }),
        Bomb { name: "a range", format: Format::Pkl, bytes: ranges(1, i64::MAX) },
        Bomb { name: "ranges that each fit", format: Format::Pkl, bytes: ranges(2, 60_000_000) },
        Bomb { name: "many short ranges", format: Format::Pkl, bytes: ranges(1000, 100_000) },
        Bomb {
            name: "more and shorter ranges",
            format: Format::Pkl,
            bytes: ranges(10_000, 10_000),
        },
    ]
}

/// Valid documents of under 1 KB that fit the default limit, and take gigabytes as a `Value`.
pub fn under_the_default_limit() -> [Bomb; 4] {
    macro_rules! file {
        ($name:literal, $format:ident) => {{
            let bytes = include_bytes!(concat!("../vectors/expanding/", $name)).to_vec();
            Bomb { name: $name, format: Format::$format, bytes }
        }};
    }
    [
        file!("chain.preszr", Preszr),
        file!("holes.preszr", Preszr),
        file!("intseq.pklb", Pkl),
        file!("maps.kpv2", Kpv2),
    ]
}

/// Damaged documents whose containers, one inside the other, each claim billions of items.
pub fn false_counts() -> Vec<Bomb> {
    let nested = |name, format, start: &[u8], level: &[u8]| Bomb {
        name,
        format,
        bytes: [start, &level.repeat(LEVELS)].concat(),
    };
    let kpv2 = include_bytes!("../vectors/kpv2/invalid/x_huge_count.kpv2");
    vec![
        nested("pkl lists", Format::Pkl, b"", b"\x92\x04\xdd\xff\xff\xff\xff"),
        nested("pkl maps", Format::Pkl, b"", b"\x92\x02\xdf\xff\xff\xff\xff\xa0"),
        nested("pkl text", Format::Pkl, b"", b"\xdb\xff\xff\xff\xff"),
        nested("structom arrays", Format::Structom, b"\0", b"\x22\x01\xff\xff\xff\xff\x0f"),
        nested("KPV2 nodes", Format::Kpv2, kpv2, b""),
    ]
}

fn preszr(name: &'static str, key_map: &str, cells: &str) -> Bomb {
    let text = format!(r#"[["2",[],{{{key_map}}},{{}},1],{cells}]"#);
    Bomb { name, format: Format::Preszr, bytes: text.into_bytes() }
}

pub fn cell_tower(first: usize, levels: usize, cell: fn(usize) -> String) -> String {
    (first + 1..=first + levels).map(|next| cell(next) + ",").collect::<String>() + "[]"
}

fn kpv2(name: &'static str, leaf: &str, double: fn(&mut Value, ValueId) -> ValueId) -> Bomb {
    let mut value: Value = leaf.parse().unwrap();
    let root = (0..LEVELS).fold(value.root(), |inner, _| double(&mut value, inner));
    value.set_root(root).unwrap();
    let bytes = Document::new(value.pattern(), value).to_vec().unwrap();
    Bomb { name, format: Format::Kpv2, bytes }
}

fn list_of_two(value: &mut Value, item: ValueId) -> ValueId {
    let nil = value.add_value(&"{}|nil".parse().unwrap());
    [item; 2].into_iter().fold(nil, |tail, head| {
        let cell = value.add_product([("car", head), ("cdr", tail)]).unwrap();
        value.add_variant("cons", cell).unwrap()
    })
}
