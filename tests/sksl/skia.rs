//! Real Skia draws a source and what we print from it, or from Skia's binaries of it.

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use polywire::sksl::{self, File, ProgramKind, Scalar};
use serde::{Deserialize, Serialize};

use crate::parsing::REFUSED;
use crate::support::{corpus, effect, files_in, read, read_text, skia_binaries, test_path};

#[derive(Serialize)]
struct Effect {
    kind: ProgramKind,
    source: String,
    uniforms: Vec<u8>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Drawing {
    uniforms: Vec<String>,
    digest: String,
    first_pixel: [u8; 4],
}

fn draw(effects: &[Effect]) -> Vec<Result<Drawing, String>> {
    let python = env::var_os("SKIA_PYTHON").expect("SKIA_PYTHON names a Python with skia-python");
    let mut command = Command::new(python);
    command.arg(test_path("sksl/draw.py")).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(&serde_json::to_vec(effects).unwrap()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    serde_json::from_slice(&output.stdout).unwrap()
}

/// `source`, with the kind of `file` and another value in each component of its uniforms.
fn as_effect(file: &File, source: String) -> Effect {
    let mut uniforms = Vec::new();
    for uniform in file.uniforms().unwrap() {
        for offset in (uniform.offset..uniform.offset + uniform.size).step_by(4) {
            let nth = offset as i32 / 4;
            uniforms.extend(match uniform.ty.scalar() {
                Some(Scalar::Int) => (nth % 3 + 1).to_le_bytes(),
                _ => ((nth * 5 % 11 + 1) as f32 / 12.0).to_le_bytes(),
            });
        }
    }
    Effect { kind: file.program.unwrap().kind, source, uniforms }
}

/// Compares each source with what is printed from it and from its `binaries`, and counts those.
fn assert_drawn_alike(sources: &[PathBuf], binaries: impl Fn(&Path) -> Vec<PathBuf>) -> usize {
    let (mut names, mut effects) = (Vec::new(), Vec::new());
    for path in sources {
        let source = read_text(path);
        let parsed = sksl::from_source(&source).unwrap();
        let read = binaries(path).into_iter().map(|it| (sksl::from_slice(&read(&it)).unwrap(), it));
        for (file, path) in read.chain([(parsed.clone(), path.clone())]) {
            names.push(path);
            effects.push(as_effect(&parsed, source.clone()));
            effects.push(as_effect(&parsed, file.to_source().unwrap()));
        }
    }
    for (name, pair) in names.iter().zip(draw(&effects).chunks(2)) {
        assert!(pair[0].is_ok() && pair[0] == pair[1], "{}: {pair:#?}", name.display());
    }
    names.len() - sources.len()
}

#[test]
#[ignore = "needs SKIA_PYTHON"]
fn our_effects_draw_alike() {
    assert_drawn_alike(&files_in("vectors/sksl/effects", "sksl"), |_| Vec::new());
    let faults = ["inlined_forward", "inlined_shadow", "literal_overload", "overload_builtin"];
    let faults = faults.map(|name| test_path(format!("vectors/sksl/faults/{name}.sksl")));
    assert_drawn_alike(&faults, |source| vec![source.with_extension("bin")]);
}

#[test]
#[ignore = "needs SKIA_PYTHON and POLYWIRE_CORPUS"]
fn the_binaries_that_skia_wrote_draw_as_their_sources() {
    let stem = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let mut sources = files_in(corpus().join("sksl-programs/src"), "sksl");
    sources.retain(|path| [".shader", ".filter"].iter().any(|kind| stem(path).ends_with(kind)));
    let binaries = |source: &Path| {
        let is_its = |binary: &PathBuf| stem(binary).starts_with(&format!("{}.", stem(source)));
        skia_binaries().into_iter().filter(is_its).collect()
    };
    assert_eq!((sources.len(), assert_drawn_alike(&sources, binaries)), (25, 140));
}

#[test]
#[ignore = "needs SKIA_PYTHON"]
fn uniforms_are_where_skia_looks_for_them() {
    let source =
        "uniform half3 a; uniform shader s; uniform float3x3 b[2]; uniform int2 c; uniform half d;
        half4 main(float2 p) { return half4(b[1][2].x, float(c.y) / 255, d, 1); }";
    let file = sksl::from_source(source).unwrap();
    let [_, _, b, c, d] = &file.uniforms().unwrap()[..] else { panic!() };
    let mut uniforms = vec![0; d.offset + d.size];
    let values = [0.2_f32.to_le_bytes(), 7_i32.to_le_bytes(), 0.8_f32.to_le_bytes()];
    for (offset, value) in [b.offset + 4 * (9 + 6), c.offset + 4, d.offset].into_iter().zip(values)
    {
        uniforms[offset..offset + 4].copy_from_slice(&value);
    }
    let drawn = draw(&[Effect { uniforms, ..as_effect(&file, source.into()) }]);
    assert_eq!(drawn[0].as_ref().unwrap().first_pixel, [51, 7, 204, 255]);
}

#[test]
#[ignore = "needs SKIA_PYTHON"]
fn skia_refuses_the_source_that_we_refuse() {
    let as_shader = |&(marked, _): &(&str, &str)| Effect {
        kind: ProgramKind::RuntimeShader,
        source: format!("#version 300\n{}", effect(&marked.replace('»', ""))),
        uniforms: Vec::new(),
    };
    for (row, drawn) in REFUSED.iter().zip(draw(&Vec::from_iter(REFUSED.iter().map(as_shader)))) {
        assert!(drawn.is_err_and(|error| error.starts_with("error")), "{row:?}");
    }
}
