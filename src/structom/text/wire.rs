//! The metadata that stands for what notation lacks. Other readers drop it.

/// Before the string `"null"`. Its argument counts the `Some`s around the null, if there are any.
pub(super) const NULL_MARK: &str = "null";
/// Before a string that holds the compact notation of a map key.
pub(super) const KEY_MARK: &str = "key";
/// Before `nan`, with the 64 bits of a NaN other than the usual one, in hex.
pub(super) const NAN_MARK: &str = "bits";

/// A null as it is written.
pub(super) const NULL: &[u8; 16] = br#"@null("") "null""#;
/// What is written before the string of a marked key.
pub(super) const KEY_PREFIX: &str = r#"@key("") "#;

/// The NaN that a plain `nan` stands for.
pub(super) const USUAL_NAN: f64 = f64::from_bits(0x7ff8 << 48);
