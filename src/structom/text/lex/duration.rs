//! The text of a `dur`, which is stricter than what [`SignedDuration`] parses.

use crate::data::SignedDuration;
use crate::error::{Error, Result, clip};
use crate::structom::conventions::dur_nanos;

/// The units in falling order, each with the most of it that may follow a larger one.
const UNITS: [(&str, u64); 9] = [
    ("y", u64::MAX),
    ("mn", 12),
    ("d", 365),
    ("h", 24),
    ("m", 60),
    ("s", 60),
    ("ms", 1000),
    ("us", 1000),
    ("ns", 1000),
];
const DAYS_AFTER_MONTHS: u64 = 30;

/// The nanoseconds that `text` stands for.
pub(crate) fn parse_dur(text: &str) -> Result<i64> {
    let (sign, parts) = text.split_at(text.starts_with('-').into());
    let parts = parts.trim_ascii();
    let duration = format!("{sign}{parts}").replace('_', "").parse::<SignedDuration>().ok();
    let cause = match (check_grammar(parts), duration, duration.and_then(dur_nanos)) {
        (Ok(()), _, Some(nanos)) => return Ok(nanos),
        (Err(cause), Some(meant), Some(_)) => format!("{cause}, so write \"{meant}\""),
        (Err(cause), ..) => format!("{cause}, as in \"1h 30m\""),
        (Ok(()), ..) => "it is longer than the 292 years that `dur` holds".to_owned(),
    };
    Err(Error::data(format_args!("invalid duration {:?}: {cause}", clip(text))))
}

fn check_grammar(mut rest: &str) -> std::result::Result<(), String> {
    let mut previous = None;
    loop {
        let (amount, tail) = split_while(rest, |c| c.is_ascii_digit() || c == '_');
        let (unit, tail) = split_while(tail, char::is_alphabetic);
        let position = UNITS.iter().position(|(name, _)| *name == unit);
        let Some(position) = position.filter(|_| !amount.split('_').any(str::is_empty)) else {
            return Err("it takes whole amounts of y, mn, d, h, m, s, ms, us or ns".to_owned());
        };
        if let Some(previous) = previous {
            if position <= previous {
                return Err("the units must fall, each standing once".to_owned());
            }
            let follows_months = unit == "d" && UNITS[previous].0 == "mn";
            let most = if follows_months { DAYS_AFTER_MONTHS } else { UNITS[position].1 };
            if !amount.replace('_', "").parse().is_ok_and(|amount: u64| amount <= most) {
                return Err(format!("at most {most}{unit} may follow a larger unit"));
            }
        }
        (previous, rest) = (Some(position), tail.trim_ascii_start());
        if rest.is_empty() {
            return Ok(());
        }
    }
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}
