//! The checks that the targets share. Each panics where the library breaks a promise.

mod sample;

use std::fmt::Debug;
use std::io::{self, Read};

use polywire::data::DataMap;
use polywire::format::Options;
use polywire::inspect::Outline;
use polywire::{Data, Format, Limit, Limits, Result, kpv2, structom};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

pub use sample::Sample;

/// For the fuzzer's input: low, so that runs are fast and often meet a limit.
pub const TIGHT: Limits = Limits::new().max_depth(24).max_expansion(1 << 15);

/// For what was written from it. The depth is the same, since what is written must be readable.
pub const ROOMY: Limits = TIGHT.max_expansion(1 << 24);

/// Reads `input` as each kind of type, and sends what it gets through the formats.
pub fn check_values(options: &Options, input: &[u8]) -> Option<Data> {
    let skipped = options.from_slice::<IgnoredAny>(input);
    let data = options.from_slice::<Data>(input);
    let from_reader = options.from_reader::<_, Data>(ShortReads(input));
    assert_eq!(outcome(&data), outcome(&from_reader), "a slice and a reader differ");

    let format = options.format();
    if let Ok(value) = options.from_slice::<Value>(input) {
        check_round_trip(format, &value);
    }
    if let Ok(sample) = options.from_slice::<Sample>(input) {
        check_round_trip(format, &sample);
    }
    let data = data.ok()?;
    skipped.expect("what can be read can be skipped");
    // Pkl may get such a duration as a string, whose text the conversions compare.
    if format != Format::Pkl || !has_long_duration(&data) {
        check_round_trip(format, &data);
    }
    check_conversions(&data);
    Some(data)
}

fn check_round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    format: Format,
    value: &T,
) {
    if let Some(again) = rewritten::<T>(&format.options(), value) {
        assert_eq!(&again, value, "{format} changed a value");
    }
}

/// Writes `value` and reads it as a `T`. `None` if it is too deep to write.
pub fn rewritten<T: DeserializeOwned>(options: &Options, value: &impl Serialize) -> Option<T> {
    let options = options.clone().limits(ROOMY);
    let bytes = unless_limited(options.to_vec(value))?;
    match options.from_slice(&bytes) {
        Ok(again) => Some(again),
        Err(error) => panic!("{} wrote {}: {error}", options.format(), bytes.escape_ascii()),
    }
}

/// Each format, and each option that changes what it writes.
pub fn writers() -> impl Iterator<Item = Options> {
    Format::ALL.iter().map(|format| format.options()).chain([
        kpv2::Options::new().profile(kpv2::Profile::Compact).into(),
        structom::Options::new().integers(structom::Integers::Fixed).into(),
        structom::text::Options::new().pretty(true).bare_null(true).into(),
    ])
}

fn check_conversions(data: &Data) {
    let Some(expected) = plain(data) else { return };
    for options in writers().filter(|options| options.format() != Format::Json || is_json(data)) {
        if let Some(again) = rewritten(&options, data) {
            assert_eq!(plain(&again).as_ref(), Some(&expected), "{options:?} changed a value");
        }
    }
}

/// `data` as a format with no rich values gives it back. `None` if two keys then become one.
fn plain(data: &Data) -> Option<Data> {
    Some(match data {
        Data::Bytes(bytes) => Data::Seq(bytes.iter().map(|&byte| byte.into()).collect()),
        Data::Seq(items) | Data::Set(items) => {
            Data::Seq(items.iter().map(plain).collect::<Option<_>>()?)
        }
        Data::Map(map) => {
            let entries = map.iter().map(|(key, value)| Some((plain(key)?, plain(value)?)));
            Data::Map(entries.collect::<Option<DataMap>>().filter(|new| new.len() == map.len())?)
        }
        Data::Time(time) => time.to_string().into(),
        Data::Duration(duration) => duration.to_string().into(),
        Data::Uuid(uuid) => uuid.to_string().into(),
        Data::Regex(regex) => regex.to_string().into(),
        other => other.clone(),
    })
}

/// Whether any duration has more nanoseconds than a float counts exactly: about 104 days.
fn has_long_duration(data: &Data) -> bool {
    match data {
        Data::Duration(duration) => duration.as_nanos().unsigned_abs() > 1 << 53,
        Data::Seq(items) | Data::Set(items) => items.iter().any(has_long_duration),
        Data::Map(map) => map.keys().chain(map.values()).any(has_long_duration),
        _ => false,
    }
}

fn is_json(data: &Data) -> bool {
    match data {
        Data::Float(float) => float.is_finite(),
        Data::Seq(items) | Data::Set(items) => items.iter().all(is_json),
        Data::Map(map) => map.iter().all(|(key, value)| key.as_str().is_some() && is_json(value)),
        _ => true,
    }
}

/// Checks a format's values, its `inspect` and its lossless model, and gives the model.
#[macro_export]
macro_rules! check_format {
    ($format:ident, $options:expr, $input:expr) => {{
        use $format::model::Document;
        let (tight, roomy) = ($options.limits($crate::TIGHT), $options.limits($crate::ROOMY));
        let data = $crate::check_values(&tight.clone().into(), $input);
        let model = Document::from_slice_with($input, &tight);
        $crate::check_outline(&$format::inspect($input, &tight), model.as_ref().err());
        model.ok().inspect(|model| {
            let bytes = model.to_vec_with(&roomy).expect("a model that was read can be written");
            let again = Document::from_slice_with(&bytes, &roomy).expect("the rewrite is valid");
            assert_eq!(again.to_vec_with(&roomy).unwrap(), bytes, "the rewrite is no fixed point");
            if let Some(data) = &data {
                let from_rewrite = polywire::format::Options::from(roomy).from_slice(&bytes);
                assert_eq!($crate::outcome(&from_rewrite), Ok(data), "the rewrite differs");
                assert_eq!(
                    $crate::outcome(&model.deserialize_into()),
                    Ok(data),
                    "the model differs"
                );
            }
        })
    }};
}

/// An outline has an error just when a full reading has one, and its entries nest.
pub fn check_outline(outline: &Outline, error: Option<&polywire::Error>) {
    let found = outline.error.as_ref();
    assert_eq!(found.is_some(), error.is_some(), "inspect has {found:?}, reading {error:?}");
    let mut deepest = 0;
    for entry in &outline.entries {
        assert!(entry.depth <= deepest, "{entry:?} has no parent");
        assert!(entry.size.is_some() || found.is_some(), "{entry:?} has no end");
        deepest = entry.depth + 1;
    }
}

/// The value of a write that only a limit may stop.
#[track_caller]
pub fn unless_limited<T>(result: Result<T>) -> Option<T> {
    match result {
        Ok(value) => Some(value),
        Err(error) if matches!(error.limit(), Some(Limit::Depth | Limit::Expansion)) => None,
        Err(error) => panic!("what was read cannot be written: {error}"),
    }
}

/// A result in a form that can be compared.
pub fn outcome<T>(result: &Result<T>) -> std::result::Result<&T, String> {
    result.as_ref().map_err(ToString::to_string)
}

/// A reader that gives one to eight bytes at a time, as the input itself decides.
pub struct ShortReads<'a>(pub &'a [u8]);

impl Read for ShortReads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = self.0.first().map_or(0, |&byte| (usize::from(byte) + self.0.len()) % 8 + 1);
        let len = most.min(buffer.len());
        self.0.read(&mut buffer[..len])
    }
}

/// A structom resolver with the declaration files of the vectors and the golden files.
pub fn resolve(name: &str) -> io::Result<Vec<u8>> {
    macro_rules! files {
        ($($name:literal),*) => {
            match name {
                $($name => include_str!(concat!("../../tests/vectors/structom/declared/decls/", $name)),)*
                "sample.stomd" => include_str!("../../tests/golden/structom/sample.stomd"),
                _ => return Err(io::ErrorKind::NotFound.into()),
            }
        };
    }
    let text = files!(
        "basics.stomd",
        "common/money.stomd",
        "common/place.stomd",
        "containers.stomd",
        "reading.stomd",
        "shop/order.stomd",
        "signals.stomd"
    );
    Ok(text.into())
}

/// Checks an SkSL binary or C array, and gives the tree if it can be written.
pub fn check_sksl(input: &[u8]) -> Option<polywire::sksl::File> {
    let options = polywire::sksl::Options::new().limits(TIGHT);
    let file = options.from_slice(input);
    let from_reader = options.from_reader(ShortReads(input));
    assert_eq!(outcome(&file), outcome(&from_reader), "a slice and a reader differ");
    check_outline(&polywire::sksl::inspect(input, &options), file.as_ref().err());

    // Reading takes some trees that break the rules for writing. Those must not panic either.
    let file = file.ok()?;
    let source = options.clone().print_shared_functions(true).to_source(&file);
    let _ = (options.type_check(&file), file.uniforms());
    let bytes = options.to_vec(&file).ok()?;
    unless_limited(source);
    assert_eq!(outcome(&options.from_slice(&bytes)), Ok(&file), "the rewrite differs");
    assert!(polywire::sksl::looks_like(&bytes), "the rewrite is not recognized");
    Some(file)
}

/// A structom model means the same as binary, as notation and through its declared type.
pub fn check_structom_model(
    model: &structom::model::Document,
    resolver: impl structom::Resolver + Clone + 'static,
) {
    let binary = structom::Options::new().limits(ROOMY).resolver(resolver.clone());
    let text = structom::text::Options::new().limits(ROOMY).resolver(resolver);
    let data = model.deserialize_into::<Data>().ok();
    let check = |options: Options, bytes: &[u8]| {
        if let Some(data) = &data {
            let again = options.from_slice(bytes);
            assert_eq!(outcome(&again), Ok(data), "as {}", bytes.escape_ascii());
        }
    };
    if let Some(bytes) = unless_limited(model.to_vec_with(&binary)) {
        check(binary.clone().into(), &bytes);
    }
    if let (Some(declared), Some(data)) = (&model.declared, &data)
        && let Some(bytes) =
            unless_limited(declared.clone().with_options(binary.clone()).to_vec(data))
    {
        check(binary.into(), &bytes);
    }

    let printed = model.to_notation_with(&text);
    // Notation has no spelling for a field that the declaration lacks.
    if printed.is_err() && format!("{:?}", model.root).contains("Unknown(UnknownField") {
        return;
    }
    if let Some(printed) = unless_limited(printed) {
        check(text.clone().into(), printed.as_bytes());
        let again =
            structom::model::Document::from_notation_with(printed.as_bytes(), &text).unwrap();
        assert_eq!(
            again.to_notation_with(&text).unwrap(),
            printed,
            "the notation is no fixed point"
        );
    }
}
