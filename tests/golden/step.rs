//! The enum in several formats' golden files, with a variant of each kind.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Step {
    Rest,
    Wait(u16),
    Move(i8, Option<i8>),
    Say { text: String },
}
