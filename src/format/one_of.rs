//! The one list of formats, and a value that belongs to any one of them.

use crate::codec::Codec;

/// A type for each format, such as its decoder.
pub trait Family {
    type Of<C: Codec>;
}

/// `$d` is a `$`, for the macro that this one defines.
macro_rules! formats {
    ($d:tt $($(#[$doc:meta])* $feature:literal $variant:ident: $options:ty,)*) => {
        /// A data format, with the default options. [`Format::options`] gives a way to change them.
        ///
        /// A type is compiled once for all formats that are chosen this way.
        ///
        /// ```
        /// use polywire::Format;
        ///
        /// let format: Format = "structom".parse()?;
        /// let value: &dyn erased_serde::Serialize = &[1, 2];
        /// let bytes = format.to_vec(value)?;
        ///
        /// assert_eq!(Format::detect(&bytes).certain(), Some(format));
        /// assert_eq!(format.from_slice::<Vec<u8>>(&bytes)?, [1, 2]);
        /// # Ok::<(), polywire::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* #[cfg(feature = $feature)] $variant,)*
        }

        impl Format {
            /// Every format that the enabled features give.
            pub const ALL: &[Format] = &[$(#[cfg(feature = $feature)] Format::$variant,)*];

            /// Whether documents are text.
            pub const fn is_text(self) -> bool {
                match self {
                    $(#[cfg(feature = $feature)] Format::$variant => <<$options as Codec>::Input as crate::codec::Input>::IS_TEXT,)*
                }
            }

            pub(super) fn default_settings(self) -> OneOf<Settings> {
                match self {
                    $(#[cfg(feature = $feature)] Format::$variant => OneOf::$variant(<$options>::new()),)*
                }
            }
        }

        // A plain tag, which is quicker to test than one that hides in the content.
        #[repr(u8)]
        pub enum OneOf<F: Family> {
            $(#[cfg(feature = $feature)] $variant(F::Of<$options>),)*
        }

        impl<F: Family> OneOf<F> {
            #[inline]
            pub(super) fn format(&self) -> Format {
                match self {
                    $(#[cfg(feature = $feature)] OneOf::$variant(_) => Format::$variant,)*
                }
            }
        }

        $(
            #[cfg(feature = $feature)]
            impl From<$options> for OneOf<Settings> {
                fn from(options: $options) -> Self {
                    OneOf::$variant(options)
                }
            }
        )*

        /// Evaluates `$body` for the content of a [`OneOf`], or for those of two of one format. Each
        /// `$wrap` makes another `OneOf` of that format.
        macro_rules! dispatch {
            ($d one:expr, |$d content:pat_param $d(, $d wrap:ident)*| $d body:expr) => {
                match $d one {
                    $(#[cfg(feature = $feature)] OneOf::$variant($d content) => {
                        $d(let $d wrap = OneOf::$variant;)*
                        $d body
                    })*
                }
            };
            ($d one:expr, $d other:expr, |$d content:pat_param, $d other_content:pat_param| $d body:expr) => {
                match ($d one, $d other) {
                    $(#[cfg(feature = $feature)] (OneOf::$variant($d content), OneOf::$variant($d other_content)) => $d body,)*
                    #[allow(unreachable_patterns, reason = "a build may have one format")]
                    _ => unreachable!("a container is open in the format that opened it"),
                }
            };
        }

        /// Calls the macro `$each` with each format's feature and `Options`.
        macro_rules! for_each_options {
            ($d each:ident) => {
                $($d each!($feature, $options);)*
            };
        }

        pub(super) use {dispatch, for_each_options};
    };
}

formats! {
    $
    /// [JSON](crate::json).
    "json" Json: crate::json::Options,
    /// [pkl-binary](crate::pkl).
    "pkl" Pkl: crate::pkl::Options,
    /// [preszr](crate::preszr).
    "preszr" Preszr: crate::preszr::Options,
    /// [KPV2](crate::kpv2).
    "kpv2" Kpv2: crate::kpv2::Options,
    /// [structom's binary form](crate::structom).
    "structom" Structom: crate::structom::Options,
    /// [structom's notation](crate::structom::text).
    "structom" StructomText: crate::structom::text::Options,
}

/// Each format's `Options`.
pub struct Settings;

impl Family for Settings {
    type Of<C: Codec> = C;
}

impl Clone for OneOf<Settings> {
    fn clone(&self) -> Self {
        dispatch!(self, |options, wrap| wrap(options.clone()))
    }
}

impl std::fmt::Debug for OneOf<Settings> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        dispatch!(self, |options| write!(f, "{:?}({options:?})", self.format()))
    }
}
