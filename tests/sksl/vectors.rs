//! The programs in `tests/vectors/sksl`.

use polywire::sksl::{self, ProgramKind, Version};

use crate::support::{
    VECTORS, all_vectors, assert_survives_serde, decoded, read_text, tokens, vector,
};

#[test]
fn encode_to_the_bytes_they_were_read_from() {
    for (name, bytes) in all_vectors() {
        let file = sksl::from_slice(&bytes).unwrap();
        file.validate().unwrap();
        assert_eq!(sksl::to_vec(&file).unwrap(), bytes, "{name}");

        let mut written = Vec::new();
        sksl::to_writer(&mut written, &sksl::from_reader(&bytes[..]).unwrap()).unwrap();
        assert_eq!(written, bytes, "{name}");
    }
}

#[test]
fn survive_other_formats() {
    all_vectors().for_each(|(name, bytes)| assert_survives_serde(&name, &bytes));
}

#[test]
fn print_as_their_sources() {
    for name in VECTORS {
        let source = read_text(format!("tests/vectors/sksl/{name}.sksl"))
            .replace("total = 0.0, last", "total = 0.0; half last");
        let printed = |name: &str| {
            let text = decoded(name).to_source().unwrap();
            tokens(&text.lines().filter(|line| line.trim() != ";").collect::<Vec<_>>().join("\n"))
        };
        assert_eq!(printed(name), tokens(&source));
        let unmarked = source.replace("/* inlined: twice */", "");
        assert_eq!(printed(&format!("v11/{name}")), tokens(&unmarked));
    }
}

#[test]
fn name_their_kind_in_both_versions() {
    use ProgramKind::{Fragment, RuntimeColorFilter, RuntimeShader, Vertex};
    let kinds = [RuntimeShader, RuntimeColorFilter, Vertex, Fragment, RuntimeShader];
    for (name, kind) in VECTORS.into_iter().zip(kinds) {
        for file in [decoded(name), decoded(&format!("v11/{name}"))] {
            let program = file.program.unwrap();
            assert_eq!((program.kind, program.uses_flip_rt_uniform), (kind, name == "operators"));
        }
    }
}

#[test]
fn change_version_by_setting_the_field() {
    for name in ["interface_block", "operators", "structs"] {
        let upgraded = sksl::File { version: Version::V11, ..decoded(name) };
        assert_eq!(sksl::to_vec(&upgraded).unwrap(), vector(&format!("v11/{name}")));
    }
}
