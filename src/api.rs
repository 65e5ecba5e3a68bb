//! The public API that every format has, written once.

/// The methods that set limits, for an `Options` with a field `limits`.
macro_rules! limit_setters {
    () => {
        /// The defaults.
        pub fn new() -> Self {
            Self::default()
        }

        /// Replaces all the limits.
        #[must_use]
        pub fn limits(mut self, limits: $crate::Limits) -> Self {
            self.limits = limits;
            self
        }

        /// See [`Limits::max_depth`](crate::Limits::max_depth).
        #[must_use]
        pub fn max_depth(mut self, levels: usize) -> Self {
            self.limits = self.limits.max_depth(levels);
            self
        }

        /// See [`Limits::max_document_size`](crate::Limits::max_document_size).
        #[must_use]
        pub fn max_document_size(mut self, bytes: u64) -> Self {
            self.limits = self.limits.max_document_size(bytes);
            self
        }

        /// See [`Limits::max_expansion`](crate::Limits::max_expansion).
        #[must_use]
        pub fn max_expansion(mut self, bytes: u64) -> Self {
            self.limits = self.limits.max_expansion(bytes);
            self
        }

        /// See [`Limits::max_expansion_ratio`](crate::Limits::max_expansion_ratio).
        #[must_use]
        pub fn max_expansion_ratio(mut self, times: u64) -> Self {
            self.limits = self.limits.max_expansion_ratio(times);
            self
        }
    };
}

/// A doc example that runs `$code` with the format's module imported as `format`.
macro_rules! example {
    ($module:literal, $($code:literal),*) => {
        concat!("```\nuse ", $module, " as format;\n\n", $($code, "\n",)* "# Ok::<(), polywire::Error>(())\n```")
    };
}

/// Gives a format's module serde_json's API. `$module` is its public path.
///
/// The module has an `Options` that implements `Codec` and has the fields `limits` and `as_json`. A text format's
/// `Options` also has `fn pretty(self, bool) -> Self`. The module may not have items of its own
/// named `ser`, `de`, `error`, `value` or `map`: those are serde_json's paths. `json` is for a text
/// format in JSON's grammar, which can take a formatter.
macro_rules! format_api {
    (binary $module:literal) => {
        $crate::api::format_api!(@shared $module, [], [], []);
    };

    (json $module:literal) => {
        $crate::api::format_api!(text $module, CharEscape, CompactFormatter, Formatter, PrettyFormatter);
    };

    (text $module:literal $(, $formatting:ident)*) => {
        $crate::api::format_api!(@shared $module, [to_string, to_string_pretty, to_vec_pretty, to_writer_pretty], [from_str], [$($formatting),*]);

        impl Options {
            /// [`to_string`] with these options.
            pub fn to_string<T: serde::Serialize + ?Sized>(&self, value: &T) -> Result<String> {
                $crate::ser::to_string(self, value)
            }

            /// [`from_str`] with these options.
            pub fn from_str<'a, T: serde::Deserialize<'a>>(&self, text: &'a str) -> Result<T> {
                $crate::de::from_str(self, text)
            }
        }

        impl<W: std::io::Write> Serializer<W> {
            /// A serializer that indents.
            pub fn pretty(writer: W) -> Self {
                Self::new(writer).with_options(Options::new().pretty(true))
            }
        }

        /// Writes `value` as a string. It fails as [`to_vec`] does.
        ///
        #[doc = $crate::api::example!($module,
            "let text = format::to_string(&(1, \"one\"))?;",
            "assert_eq!(format::from_str::<(u8, &str)>(&text)?, (1, \"one\"));")]
        pub fn to_string<T: serde::Serialize + ?Sized>(value: &T) -> Result<String> {
            Options::new().to_string(value)
        }

        /// [`to_string`], with line breaks and indentation.
        ///
        #[doc = $crate::api::example!($module, "assert!(format::to_string_pretty(&[[1, 2], [3, 4]])?.contains('\\n'));")]
        pub fn to_string_pretty<T: serde::Serialize + ?Sized>(value: &T) -> Result<String> {
            Options::new().pretty(true).to_string(value)
        }

        /// [`to_vec`], with line breaks and indentation.
        ///
        #[doc = $crate::api::example!($module, "assert!(format::to_vec_pretty(&[[1, 2], [3, 4]])?.contains(&b'\\n'));")]
        pub fn to_vec_pretty<T: serde::Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
            Options::new().pretty(true).to_vec(value)
        }

        /// [`to_writer`], with line breaks and indentation.
        ///
        #[doc = $crate::api::example!($module, "format::to_writer_pretty(std::io::stdout(), &[1, 2])?;")]
        pub fn to_writer_pretty<W: std::io::Write, T: serde::Serialize + ?Sized>(writer: W, value: &T) -> Result<()> {
            Options::new().pretty(true).to_writer(writer, value)
        }

        /// Reads one document from a string. It lends and fails as [`from_slice`] does.
        ///
        #[doc = $crate::api::example!($module, "assert!(format::from_str::<bool>(\"true\")?);")]
        pub fn from_str<'a, T: serde::Deserialize<'a>>(text: &'a str) -> Result<T> {
            Options::new().from_str(text)
        }
    };

    (@shared $module:literal, [$($ser_item:ident),*], [$($de_item:ident),*], [$($formatting:ident),*]) => {
        #[doc(no_inline)]
        pub use $crate::error::{self, Error, Result};
        #[cfg(feature = "json")]
        #[doc(no_inline)]
        pub use $crate::json_value::{Map, Number, Value, from_value, json, map, to_value, value};

        /// Writes each value given to it as one document.
        ///
        #[doc = $crate::api::example!($module,
            "use serde::Serialize;\n",
            "let mut serializer = format::Serializer::new(Vec::new());",
            "[1, 2].serialize(&mut serializer)?;",
            "[3].serialize(&mut serializer)?;",
            "let bytes = serializer.into_inner();\n",
            "let documents = format::Deserializer::from_slice(&bytes).into_iter::<Vec<u8>>();",
            "assert_eq!(documents.collect::<Result<Vec<_>, _>>()?, [vec![1, 2], vec![3]]);")]
        pub type Serializer<W, F = $crate::stream::NoFormatter> = $crate::stream::Serializer<Options, W, F>;

        /// Reads one document for each value asked of it.
        ///
        #[doc = $crate::api::example!($module,
            "use serde::Deserialize;\n",
            "let bytes = format::to_vec(\"hello\")?;",
            "let mut deserializer = format::Deserializer::from_slice(&bytes);",
            "assert_eq!(String::deserialize(&mut deserializer)?, \"hello\");",
            "deserializer.end()?;")]
        pub type Deserializer<R> = $crate::stream::Deserializer<Options, R>;

        impl<'de, R: de::Read<'de>> Deserializer<R> {
            /// Lifts the depth limit. Deep input can then overflow the stack, unless the caller
            /// grows it, as the crate `serde_stacker` does.
            pub fn disable_recursion_limit(&mut self) {
                let limits = &mut self.options_mut().limits;
                *limits = limits.max_depth(usize::MAX);
            }
        }

        /// An iterator over documents that stand back to back; see [`Serializer`] for an example.
        pub type StreamDeserializer<'de, R, T> = $crate::stream::StreamDeserializer<'de, Options, R, T>;

        /// The items for writing, under serde_json's path.
        pub mod ser {
            #[doc(no_inline)]
            pub use super::{Serializer, to_vec, to_writer, $($ser_item),*};
            $(
                #[doc(no_inline)]
                pub use serde_json::ser::$formatting;
            )*
        }

        /// The items for reading, under serde_json's path.
        pub mod de {
            #[doc(no_inline)]
            pub use super::{Deserializer, StreamDeserializer, from_reader, from_slice, $($de_item),*};
            #[doc(no_inline)]
            pub use $crate::stream::{IoRead, Read, SliceRead, StrRead};
        }

        impl $crate::codec::ReadSettings for Options {
            #[inline]
            fn reads_as_json(&self) -> bool {
                self.as_json
            }
        }

        impl Options {
            $crate::api::limit_setters!();

            /// Reads each document once, as JSON would show it: keys are strings, and a JavaScript
            /// property that is `undefined` is absent.
            ///
            /// By default that reading is made only after one with keys of their own types has
            /// failed, and an `Option` under `flatten` or a catch-all variant hides the failure.
            #[must_use]
            pub fn read_as_json(mut self, as_json: bool) -> Self {
                self.as_json = as_json;
                self
            }

            /// [`to_vec`] with these options.
            #[inline]
            pub fn to_vec<T: serde::Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
                $crate::ser::to_vec(self, value)
            }

            /// [`to_writer`] with these options.
            pub fn to_writer<W: std::io::Write, T: serde::Serialize + ?Sized>(&self, writer: W, value: &T) -> Result<()> {
                $crate::ser::to_writer(self, writer, value)
            }

            /// [`from_slice`] with these options.
            #[inline]
            pub fn from_slice<'a, T: serde::Deserialize<'a>>(&self, bytes: &'a [u8]) -> Result<T> {
                $crate::de::from_slice(self, bytes)
            }

            /// Reads one document with a seed. It fails as [`from_slice`] does.
            pub fn from_slice_seed<'a, S: serde::de::DeserializeSeed<'a>>(&self, bytes: &'a [u8], seed: S) -> Result<S::Value> {
                $crate::de::from_slice_seed(self, bytes, seed)
            }

            /// [`from_reader`] with these options.
            pub fn from_reader<R: std::io::Read, T: serde::de::DeserializeOwned>(&self, reader: R) -> Result<T> {
                $crate::de::from_reader(self, reader)
            }
        }

        /// Writes `value` as one document.
        ///
        /// It fails if the value nests past the depth limit, or if its `Serialize` implementation
        /// fails.
        ///
        #[doc = $crate::api::example!($module,
            "let bytes = format::to_vec(&(1, \"one\"))?;",
            "assert_eq!(format::from_slice::<(u8, String)>(&bytes)?, (1, \"one\".to_owned()));")]
        #[inline]
        pub fn to_vec<T: serde::Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
            Options::new().to_vec(value)
        }

        /// Writes `value` as one document, which reaches `writer` only once it is whole.
        ///
        /// It fails as [`to_vec`] does, or with the writer's own error. It does not flush.
        ///
        #[doc = $crate::api::example!($module,
            "let mut bytes = Vec::new();",
            "format::to_writer(&mut bytes, &[1, 2])?;",
            "assert_eq!(bytes, format::to_vec(&[1, 2])?);")]
        pub fn to_writer<W: std::io::Write, T: serde::Serialize + ?Sized>(writer: W, value: &T) -> Result<()> {
            Options::new().to_writer(writer, value)
        }

        /// Reads one document, lending the strings and bytes that lie whole in `bytes`.
        ///
        /// It fails if the document is invalid, passes a limit, does not fit `T`, or is followed by
        /// more data.
        ///
        /// Under the default limits, a few hundred bytes may stand for a gigabyte. Read input that
        /// someone else controls with [`Options`] set to [`Limits::untrusted`](crate::Limits::untrusted).
        ///
        #[doc = $crate::api::example!($module,
            "let bytes = format::to_vec(&vec![1, 300])?;",
            "assert_eq!(format::from_slice::<Vec<u16>>(&bytes)?, [1, 300]);\n",
            "let error = format::from_slice::<Vec<u8>>(&bytes).unwrap_err();",
            "assert_eq!(error.path(), \"[1]\");")]
        #[inline]
        pub fn from_slice<'a, T: serde::Deserialize<'a>>(bytes: &'a [u8]) -> Result<T> {
            Options::new().from_slice(bytes)
        }

        /// Reads `reader` to its end as one document. For a connection that stays open, use a
        /// [`Deserializer`].
        ///
        /// It fails as [`from_slice`] does, past the document size limit, or with the reader's own error.
        ///
        #[doc = $crate::api::example!($module,
            "let file = std::io::Cursor::new(format::to_vec(\"hello\")?);",
            "let text: String = format::from_reader(file)?;",
            "assert_eq!(text, \"hello\");")]
        pub fn from_reader<R: std::io::Read, T: serde::de::DeserializeOwned>(reader: R) -> Result<T> {
            Options::new().from_reader(reader)
        }
    };
}

pub(crate) use {example, format_api, limit_setters};
