//! Looking symbols up and walking trees.

use polywire::sksl::visit::Visit;
use polywire::sksl::visit_mut::{self, VisitMut};
use polywire::sksl::{self, Definition, Options, Storage, Swizzle, SymbolId, Variable};

use crate::support::{all_vectors, decoded};

#[test]
fn symbols_are_found_by_name_in_every_scope() {
    let file = decoded("structs");
    let index = file.index();
    let [Definition::Variable(parameter), Definition::Variable(local)] = index.named("mid") else {
        panic!("{:?}", index.named("mid"))
    };
    assert_eq!((parameter.storage, local.storage), (Storage::Parameter, Storage::Local));
    assert_eq!(index.get(local.id), Some(Definition::Variable(local)));
    assert_eq!(index.function(local.id), None);

    let widen = index.function(index.named("widen")[0].id()).unwrap();
    let span = index.variable(widen.parameters[0].id()).unwrap();
    assert_eq!(index.struct_type(&span.ty).unwrap().name, "Span");
    let stops = index.variable(index.named("stops")[0].id()).unwrap();
    assert_eq!(index.array_type(&stops.ty).unwrap().count, 3);

    assert_eq!(index.named("half4"), []);
    let next = index.next_id().unwrap();
    assert_eq!((usize::from(next.0), index.get(next)), (index.iter().count() + 1, None));
}

#[test]
fn members_of_anonymous_blocks_are_found_by_name() {
    let file = decoded("interface_block");
    let index = file.index();
    let [Definition::Field { owner, field }] = index.named("shift") else { panic!() };
    assert_eq!((owner.name.as_str(), field.modifiers.layout.offset), ("Globals", 256));
    assert_eq!(index.named("pose"), []);
}

#[test]
fn a_visitor_sees_every_id_that_the_decoder_does() {
    struct Ids(Vec<u16>);
    impl Visit<'_> for Ids {
        fn visit_id(&mut self, id: &SymbolId) {
            self.0.push(id.0);
        }
    }
    for (name, bytes) in all_vectors() {
        let mut visited = Ids(Vec::new());
        visited.visit_file(&sksl::from_slice(&bytes).unwrap());
        let outline = sksl::inspect(&bytes, &Options::new());
        let words = outline.entries.iter().flat_map(|entry| entry.detail.split(' '));
        let mut read: Vec<u16> =
            words.filter_map(|word| word.strip_prefix('#')?.parse().ok()).collect();
        read.sort_unstable();
        visited.0.sort_unstable();
        assert_eq!(visited.0, read, "{name}");
    }
}

#[test]
fn a_mutating_visitor_changes_ids_and_names_everywhere() {
    struct Change;
    impl VisitMut for Change {
        fn visit_id(&mut self, id: &mut SymbolId) {
            id.0 = 1000 - id.0;
        }

        fn visit_variable(&mut self, variable: &mut Variable) {
            if variable.name == "mid" {
                variable.name = "centre".into();
            }
            visit_mut::walk_variable(self, variable);
        }
    }
    let mut file = decoded("structs");
    let expected = file.to_source().unwrap().replace("mid", "centre");
    Change.visit_file(&mut file);
    let reread = sksl::from_slice(&sksl::to_vec(&file).unwrap()).unwrap();
    assert_eq!(reread.index().next_id(), Some(SymbolId(1000)));
    assert_eq!(reread.to_source().unwrap(), expected);
}

#[test]
fn a_swizzle_has_one_to_four_components() {
    assert_eq!("wzyx".parse::<Swizzle>().unwrap().to_string(), "wzyx");
    for text in ["", "xyzwx", "r"] {
        assert!(text.parse::<Swizzle>().is_err(), "{text}");
    }
}
