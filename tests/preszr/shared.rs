//! `Shared` and `Weak`.

use std::sync::Mutex;

use polywire::Limit;
use polywire::preszr::{self, Shared, Weak};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};

use crate::support::{message, on_small_stack, read, vector};

#[derive(Debug, Serialize, Deserialize)]
struct Person {
    name: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    kids: Vec<Shared<Person>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    parent: Option<Weak<Person>>,
}

fn round_trip<T: Serialize + for<'de> Deserialize<'de>>(value: &T) -> T {
    preszr::from_str(&preszr::to_string(value).unwrap()).unwrap()
}

#[test]
fn sharing_from_javascript_comes_back_byte_for_byte() {
    #[derive(Serialize, Deserialize)]
    struct Root {
        first: Shared<Value>,
        second: Shared<Value>,
        list: Vec<Shared<Value>>,
    }
    let root: Root = read("shared-refs");
    assert!(
        Shared::ptr_eq(&root.first, &root.second) && Shared::ptr_eq(&root.first, &root.list[0])
    );
    assert!(root.first == root.list[1] && !Shared::ptr_eq(&root.first, &root.list[1]));
    assert_eq!(preszr::to_string(&root).unwrap(), vector("shared-refs"));
}

#[test]
fn a_back_reference_comes_back_byte_for_byte_and_owns_nothing() {
    let root: Shared<Person> = read("cycle-parent");
    let parent = root.kids[0].parent.clone().unwrap();
    assert!(Shared::ptr_eq(&parent.upgrade().unwrap(), &root));
    assert_eq!(preszr::to_string(&root).unwrap(), vector("cycle-parent"));
    drop(root);
    assert!(parent.upgrade().is_none());
}

#[test]
fn a_weak_pointer_may_come_before_its_owner() {
    let list = Shared::new(vec![1]);
    let (weak, strong) = round_trip(&(Shared::downgrade(&list), list.clone()));
    assert!(Shared::ptr_eq(&weak.upgrade().unwrap(), &strong));
    assert!(
        round_trip(&[Shared::downgrade(&list), Weak::new()])
            .iter()
            .all(|weak| weak.upgrade().is_none())
    );
}

#[test]
fn a_bomb_stays_small_when_it_stays_shared() {
    #[derive(Serialize, Deserialize)]
    struct Level(Vec<Option<Shared<Level>>>);
    let text = preszr::to_string(&read::<Level>("shared-doubling")).unwrap();
    assert_eq!(text, vector("shared-doubling").replace(r#""-""#, "null"));
}

#[test]
fn equal_strings_are_shared_only_if_they_were() {
    let [a, b] = ["same", "same"].map(|text| Shared::new(Mutex::new(text.to_owned())));
    let (plain, [a, b, again]) = round_trip(&("same".to_owned(), [a.clone(), b, a]));
    assert!(plain == "same" && Shared::ptr_eq(&a, &again) && !Shared::ptr_eq(&a, &b));
}

#[test]
fn numbers_are_copied() {
    let number = Shared::new(7);
    assert_eq!(preszr::to_string(&[&number, &number]).unwrap(), message("", "[7,7]"));
}

#[test]
fn a_temporary_is_not_taken_for_an_earlier_one_at_its_address() {
    struct Fresh;
    impl Serialize for Fresh {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq((0..3).map(|number| Shared::new([number])))
        }
    }
    assert_eq!(preszr::to_string(&Fresh).unwrap(), message("", r#"["2","3","4"],[0],[1],[2]"#));
}

#[test]
fn nothing_is_shared_between_documents() {
    let list = Shared::new(vec![1]);
    let mut serializer = preszr::Serializer::new(Vec::new());
    (0..2).for_each(|_| [&list, &list].serialize(&mut serializer).unwrap());
    let bytes = serializer.into_inner();
    let documents = preszr::Deserializer::from_slice(&bytes).into_iter::<[Shared<Vec<u8>>; 2]>();
    let [first, second] = &documents.collect::<Result<Vec<_>, _>>().unwrap()[..] else { panic!() };
    assert!(Shared::ptr_eq(&second[0], &second[1]) && !Shared::ptr_eq(&first[0], &second[0]));
}

#[test]
fn a_document_inside_a_value_has_its_own_identities() {
    struct Embedded(Shared<Vec<u8>>);
    impl Serialize for Embedded {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_str(&preszr::to_string(&self.0).unwrap())
        }
    }
    let list = Shared::new(vec![1]);
    let text = preszr::to_string(&(&list, Embedded(list.clone()), &list)).unwrap();
    let expected = json!([[1], message("", "[1]"), [1]]);
    assert_eq!(preszr::from_str::<Value>(&text).unwrap(), expected);
}

#[test]
fn sharing_survives_a_trait_object() {
    let (a, b) = (Shared::new([1]), Shared::new([2]));
    let erased: &dyn erased_serde::Serialize = &[&a, &b, &a];
    assert_eq!(preszr::to_string(erased).unwrap(), message("", r#"["2","3","2"],[1],[2]"#));
}

#[test]
fn other_formats_get_copies_and_no_back_references() {
    let json = serde_json::to_value(read::<Shared<Person>>("cycle-parent")).unwrap();
    assert_eq!(json, json!({"name": "root", "kids": [{"name": "kid", "parent": null}]}));
    let (list, weak): (Shared<[u8; 1]>, Weak<u8>) = serde_json::from_str("[[1], null]").unwrap();
    assert!(*list == [1] && weak.upgrade().is_none());
}

#[test]
fn a_cycle_of_strong_pointers_is_an_error() {
    #[derive(Debug, Deserialize)]
    struct Loop {
        #[serde(rename = "self")]
        _this: Shared<Loop>,
    }
    let error = preszr::from_str::<Shared<Loop>>(&vector("cycle-self")).unwrap_err();
    assert!(error.to_string().starts_with("the data has a cycle"), "{error}");
}

#[test]
fn a_chain_that_is_flat_on_the_wire_still_meets_the_depth_limit() {
    #[derive(Serialize, Deserialize)]
    struct Link(Vec<Shared<Link>>);
    let chain = |len| {
        let first = Shared::new(Link(vec![]));
        let next = |last: &Shared<Link>| Some(Shared::new(Link(vec![last.clone()])));
        std::iter::successors(Some(first), next).take(len).collect::<Vec<_>>()
    };
    assert_eq!(round_trip(&chain(128)).len(), 128);
    assert_eq!(preszr::to_string(&chain(129)).unwrap_err().limit(), Some(Limit::Depth));

    on_small_stack(|| {
        let references: Vec<_> = (2..100_000).map(|cell| cell.to_string()).collect();
        let links: String = (2..99_999).map(|cell| format!(",[\"{cell}\"]")).collect();
        let text = message("", &format!("{references:?},[]{links}"));
        let error = preszr::from_str::<Vec<Shared<Link>>>(&text).map(drop).unwrap_err();
        assert_eq!(
            (error.limit(), error.path().to_string()),
            (Some(Limit::Depth), "[128][0]".into())
        );
    });
}

#[test]
fn a_shared_key_converts_as_any_other_key_does() {
    let text = r#"[["2",[],{},{},1],{"7":true}]"#;
    let read: std::collections::BTreeMap<Shared<u32>, bool> = preszr::from_str(text).unwrap();
    assert!(read.into_iter().eq([(Shared::new(7), true)]));
}

#[test]
fn weak_pointers_are_equal_when_they_point_to_the_same_value() {
    let (one, other) = (Shared::new(1), Shared::new(1));
    let to_other = Shared::downgrade(&other);
    assert_eq!(Shared::downgrade(&one), Shared::downgrade(&one));
    assert_ne!(Shared::downgrade(&one), to_other);
    assert_ne!(to_other, Weak::new());
    drop(other);
    assert_eq!(to_other, Weak::new());
}

#[derive(Serialize, Deserialize)]
struct Stop {
    number: usize,
    next: Weak<Stop>,
}

fn route(len: usize) -> Vec<Shared<Stop>> {
    let mut stops = Vec::<Shared<Stop>>::new();
    for number in (0..len).rev() {
        let next = stops.last().map(Shared::downgrade).unwrap_or_default();
        stops.push(Shared::new(Stop { number, next }));
    }
    stops.reverse();
    stops
}

#[test]
fn a_chain_of_weak_links_is_written_without_nesting() {
    let cells = r#"["2","3"],{"number":0,"next":"3"},{"number":1,"next":null}"#;
    assert_eq!(preszr::to_string(&route(2)).unwrap(), message("", cells));
    on_small_stack(|| {
        for len in [200, 20_000] {
            let read = round_trip(&route(len));
            assert_eq!(read.len(), len);
            assert!(read.array_windows().all(|[stop, next]| stop.next == Shared::downgrade(next)));
        }
    });
}

#[test]
fn a_target_that_only_weak_links_lead_to_is_written_too() {
    let stops = route(200);
    let deep = preszr::Options::new().max_depth(300);
    let read: Value = deep.from_str(&preszr::to_string(&stops[0]).unwrap()).unwrap();
    assert_eq!(read.pointer(&("/next".repeat(199) + "/number")), Some(&json!(199)));
}

#[test]
fn a_weak_link_forward_may_stand_wherever_a_value_may() {
    struct Mixed(Weak<Vec<u8>>);
    impl Serialize for Mixed {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let keys = [polywire::Data::from(r#""\/0""#), 1.into()];
            serializer.collect_map(keys.map(|key| (key, &self.0)))
        }
    }
    let (list, number) = (Shared::new(vec![1]), Shared::new(7));
    let to_list = Shared::downgrade(&list);
    let wrapped = Shared::new(to_list.clone());
    let as_json = |text: String| preszr::from_str::<Value>(&text).unwrap();
    assert_eq!(as_json(preszr::to_string(&to_list).unwrap()), json!([1]));
    let all = (Mixed(to_list), Shared::downgrade(&number), Shared::downgrade(&wrapped));
    let expected = json!([{r#""\/0""#: [1], "1": [1]}, 7, [1]]);
    assert_eq!(as_json(preszr::to_string(&all).unwrap()), expected);
}

#[test]
fn an_adapter_on_a_weak_link_shapes_its_target() {
    #[derive(Serialize)]
    struct Tagged {
        #[serde(with = "polywire::with::set")]
        tags: Weak<Vec<u8>>,
    }
    let tags = Shared::new(vec![1]);
    let written = preszr::to_string(&Tagged { tags: Shared::downgrade(&tags) }).unwrap();
    assert_eq!(written, r#"[["2",[],{"2":5},{},1],{"tags":"2"},[1]]"#);
}
