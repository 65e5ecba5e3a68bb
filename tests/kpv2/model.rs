//! Documents: reading, building, changing and drawing.

use polywire::kpv2::model::{Document, Kind, Pattern, Value};

use crate::support::{document, names, package};

#[test]
fn every_canonical_vector_comes_back_byte_for_byte() {
    for name in names("").into_iter().chain(["odd/expansion_bomb".to_owned()]) {
        let bytes = package(&name);
        assert!(Document::from_slice(&bytes).unwrap().to_vec().unwrap() == bytes, "{name}");
    }
}

#[test]
fn an_unusual_spelling_is_written_canonically() {
    let canonical = document("?<X a, {} b>=X", "{}|b|a").to_vec().unwrap();
    for name in ["padded_varint", "unused_symbol", "unreachable_pattern", "repeated_value"] {
        let read = Document::from_slice(&package(&format!("odd/{name}"))).unwrap();
        assert_eq!(read.to_vec().unwrap(), canonical, "{name}");
    }
}

#[test]
fn all_five_kinds_are_kept() {
    let pattern = Document::from_slice(&package("five_kinds")).unwrap().pattern;
    let kind_at = |labels: &[&str]| {
        pattern
            .kind(labels.iter().try_fold(pattern.root(), |node, label| pattern.edge(node, label))?)
    };
    assert_eq!(kind_at(&[]), Some(Kind::OpenProduct));
    assert_eq!(kind_at(&["a"]), Some(Kind::OpenUnion));
    assert_eq!(kind_at(&["a", "other"]), Some(Kind::Any));
    assert_eq!(kind_at(&["a", "yes"]), Some(Kind::Product));
    assert_eq!(kind_at(&["b", "never"]), Some(Kind::Union));
    assert_eq!(
        pattern.edges(pattern.root()).map(|(label, _)| label).collect::<Vec<_>>(),
        ["a", "b"]
    );
}

#[test]
fn a_change_to_a_shared_part_stays_in_its_place() {
    let mut document = Document::from_serialize(&vec![vec![1, 2]; 2]).unwrap();
    document.value.set("[1][0]", &Value::from_serialize(&-9).unwrap()).unwrap();
    assert_eq!(
        document.to_vec().unwrap(),
        polywire::kpv2::to_vec(&vec![vec![1, 2], vec![-9, 2]]).unwrap()
    );
    let error = document.value.set("[2]", &Value::unit()).unwrap_err();
    assert_eq!(error.to_string(), "the value has no element 2");
}

#[test]
fn any_node_deserializes() {
    let value = Document::from_slice(&package("prog_record")).unwrap().value;
    let labels: Vec<_> = value.fields(value.root()).map(|(label, _)| label).collect();
    assert_eq!(labels, ["debt", "who"]);
    let debt = value.field(value.root(), "debt").unwrap();
    assert_eq!(value.deserialize_node::<i8>(debt).unwrap(), -37);
    let (sign, bits) = value.variant(debt).unwrap();
    assert_eq!((sign, value.deserialize_node::<u8>(bits).unwrap()), ("-", 37));
}

#[test]
fn an_error_from_a_node_has_a_path_and_no_offset() {
    let value = Value::from_serialize(&[1, 300]).unwrap();
    let error = value.deserialize_node::<[u8; 2]>(value.root()).unwrap_err();
    assert_eq!(error.to_string(), "invalid value: integer `300`, expected u8 at [1]");
}

#[test]
fn building_refuses_what_could_not_be_written() {
    let foreign = "{}|a|b".parse::<Value>().unwrap().root();
    let mut value = Value::unit();
    assert_eq!(
        value.add_variant("t", foreign).unwrap_err().to_string(),
        "the node is not in this value"
    );
    let twice = value.add_product([("x", value.root()), ("x", value.root())]).unwrap_err();
    assert_eq!(twice.to_string(), "the label \"x\" comes twice");

    let mut any = Pattern::new(Kind::Any);
    assert!(any.set_edge(any.root(), "x", any.root()).is_err());
}

#[test]
fn equality_ignores_sharing_and_the_order_of_labels() {
    let shared = Document::from_slice(&package("dag_shared")).unwrap().value;
    let text = "{{{}|off y, {}|off x} r, {{}|on x, {}|off y} q, {{}|on x, {}|off y} p}";
    assert_eq!(shared, text.parse().unwrap());
    assert_ne!(shared, text.replacen("off", "on", 1).parse().unwrap());
}

#[test]
fn the_picture_has_both_graphs_and_escapes_labels() {
    let label = r#"'a"];\\N\n&lt;'"#;
    let dot = document(&format!("?<{{}} {label}, ...>"), &format!("{{}}|{label}")).to_dot();
    let edges: Vec<_> = dot.lines().filter(|line| line.contains("->")).map(str::trim).collect();
    let drawn = r#"[label="/a\"];\\N\\n&amp;lt;"];"#;
    assert_eq!(edges, [format!("P2 -> P1 {drawn}"), format!("V2 -> V1 {drawn}")]);
}
