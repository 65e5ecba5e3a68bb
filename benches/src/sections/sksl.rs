//! Decoding an SkSL binary, against getting the same tree from JSON and from a clone.

use polywire::sksl::{
    self, BinaryOperator, Builder, Expression, File, Modifiers, ProgramKind, Statement,
};

use crate::timing::{Job, race};
use crate::{table, workloads};

/// Skia's largest module, or a file of its shape when there is no corpus folder.
fn module() -> (&'static str, Vec<u8>) {
    let Some(folder) = workloads::corpus_folder() else {
        return ("generated", sksl::to_vec(&generated()).expect("the program is valid"));
    };
    let name = "v8/sksl_gpu.bin";
    let path = folder.join("sksl").join(name);
    (name, std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display())))
}

/// Many overloaded signatures, and a body for some of them.
fn generated() -> File {
    let plain = Modifiers::default();
    let mut program = Builder::new(ProgramKind::Fragment);
    for number in 0..300 {
        let ty = ["float", "half", "half4"][number % 3];
        let parameters = ["x", "y"].map(|name| program.parameter(plain, ty, name));
        let function = program.function(plain, ty, format!("function{}", number / 3), &parameters);
        if number % 6 == 0 {
            let [x, y] = parameters.map(Expression::read);
            let value = (0..6u8).fold(x, |sum, step| {
                let bound =
                    Expression::call(ty, "max", [y.clone(), Expression::float(ty, step.into())]);
                Expression::binary(sum, BinaryOperator::Add, bound)
            });
            program.define(function, [Statement::Return(Some(value))]);
        }
    }
    program.finish()
}

pub fn run() {
    let (name, bytes) = module();
    let decode = || sksl::from_slice(&bytes).expect("the file decodes");
    let file = decode();
    let json = serde_json::to_vec(&file).expect("the tree serializes");
    let parse = || serde_json::from_slice::<File>(&json).expect("the JSON parses");
    assert!(parse() == file, "JSON gave another tree");
    assert!(sksl::to_vec(&file).is_ok_and(|written| written == bytes), "the tree gave other bytes");

    let times = race(&mut [Job::new(decode), Job::new(parse), Job::new(|| file.clone())]);
    table::print(
        "SkSL: time to decode, as a ratio to other ways of getting the same tree",
        &["", "bytes", "to serde_json", "to a clone"],
        &[vec![
            name.to_owned(),
            bytes.len().to_string(),
            table::ratio(times[0] / times[1]),
            table::ratio(times[0] / times[2]),
        ]],
    );
}
