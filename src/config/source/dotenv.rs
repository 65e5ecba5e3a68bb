//! The variables in a `.env` file.

use adotenv::{DiagnosticCode, Entry, Quote, Severity};
use foldhash::HashMap;

use super::overrides::Override;
use crate::error::{Error, Position, Result};

/// Those under `prefix`, each with its name and the position of its value. Of a name that comes
/// twice the last counts, as in a shell.
pub(super) fn variables(text: &str, prefix: &str) -> Result<Vec<(Position, Override)>> {
    // A value of several lines must not depend on the editor that saved it.
    let text = text.replace("\r\n", "\n");
    read(&text, prefix).map_err(|error| error.locate(text.as_bytes()))
}

fn read(text: &str, prefix: &str) -> Result<Vec<(Position, Override)>> {
    let (document, findings) = adotenv::parse(text);
    if let Some(fault) = findings.iter().find(|finding| finding.severity() == Severity::Error) {
        let problem = match fault.code() {
            DiagnosticCode::InvalidKey => "expected `NAME=value` or a `#` comment",
            _ => fault.message(),
        };
        return Err(Error::syntax(problem, fault.span().start));
    }
    let escapes = findings.iter().filter(|finding| finding.code() == DiagnosticCode::UnknownEscape);
    let mut unknown_escapes: Vec<_> = escapes.map(|finding| finding.span().start).collect();
    unknown_escapes.sort_unstable();

    let (mut found, mut position) = (HashMap::default(), Position::START);
    for entry in document.entries() {
        let value = entry.value().unwrap_or_default();
        let Some(variable) = Override::variable(entry.key(), prefix, value) else { continue };
        check_is_literal(entry, &unknown_escapes)?;
        let offset = entry.value_span().unwrap_or(entry.key_span()).start;
        position = position.after_text(&text.as_bytes()[position.offset..offset]);
        found.insert(entry.key(), (position, variable));
    }
    Ok(found.into_values().collect())
}

/// Refuses a value that other programs which read such files would each take in their own way.
fn check_is_literal(entry: Entry<'_>, unknown_escapes: &[usize]) -> Result<()> {
    let refuse = |problem: &str, offset| {
        Err(Error::syntax(format_args!("{} {problem}", entry.key()), offset))
    };
    if entry.value().is_none() {
        return refuse("has no `=`", entry.key_span().end);
    }
    let span = entry.value_span().unwrap_or_default();
    if let Some(&escape) =
        unknown_escapes[unknown_escapes.partition_point(|&at| at < span.start)..].first()
        && escape < span.end
    {
        return refuse(
            "has an unknown escape; put the value in single quotes to keep its backslashes",
            escape,
        );
    }
    match entry.references().iter().find(|found| found.quote != Quote::Single && !found.escaped) {
        Some(found) => refuse(
            "has a `$`, and nothing is expanded; put the value in single quotes to keep it as it is",
            found.span.start,
        ),
        None => Ok(()),
    }
}
