//! `polywire inspect`.

use std::io::{self, Write};

use polywire::inspect::{Entry, Outline};
use polywire::{Format, json, kpv2, pkl, preszr, sksl, structom};

use crate::args::Inspect;
use crate::failure::{Failure, Outcome};
use crate::input::{Content, Input};
use crate::settings::Settings;
use crate::terminal::{self, Styles};

/// Deeper entries get a number in place of more indentation, which would take quadratic space.
const DEEPEST_INDENT: usize = 32;

pub fn run(args: &Inspect, settings: &Settings) -> Outcome<()> {
    let input = Input::new(args.file.as_deref());
    let (kind, content) = input.read(settings)?;
    let (mut stdout, styles) = terminal::stdout();
    if args.dot {
        let drawing = match &content {
            Content::Data(Format::Preszr, bytes) => {
                preszr::model::Document::from_slice_with(bytes, &settings.preszr)
                    .map(|graph| graph.to_dot())
            }
            Content::Data(Format::Kpv2, bytes) => {
                kpv2::model::Document::from_slice_with(bytes, &settings.kpv2)
                    .map(|package| package.to_dot())
            }
            _ => return Err(Failure::Usage(format!("--dot draws preszr and kpv2, not {kind}"))),
        };
        let drawing = terminal::lines(&drawing.map_err(|error| input.failure(error))?);
        return stdout
            .write_all(drawing.as_bytes())
            .and_then(|()| stdout.flush())
            .map_err(Failure::stdout);
    }
    let Outline { entries, error, .. } = outline(&content, settings);
    let faint = styles.faint;
    writeln!(stdout, "{faint}{:>8} {:>8}  {kind}{faint:#}", "offset", "size")
        .and_then(|()| entries.iter().try_for_each(|entry| print(entry, &styles, &mut stdout)))
        .and_then(|()| stdout.flush())
        .map_err(Failure::stdout)?;
    error.map_or(Ok(()), |error| Err(input.failure(error)))
}

fn outline(content: &Content, settings: &Settings) -> Outline {
    match content {
        Content::Sksl(bytes) => sksl::inspect(bytes, &settings.sksl),
        Content::Data(Format::Pkl, bytes) => pkl::inspect(bytes, &settings.pkl),
        Content::Data(Format::Preszr, bytes) => preszr::inspect(bytes, &settings.preszr),
        Content::Data(Format::Kpv2, bytes) => kpv2::inspect(bytes, &settings.kpv2),
        Content::Data(Format::Structom, bytes) => structom::inspect(bytes, &settings.structom),
        Content::Data(Format::StructomText, bytes) => {
            structom::text::inspect(bytes, &settings.notation)
        }
        Content::Data(_, bytes) => json::inspect(bytes, &settings.json),
    }
}

fn print(entry: &Entry, styles: &Styles, out: &mut impl Write) -> io::Result<()> {
    let Styles { faint, kind: colour, .. } = styles;
    let Entry { offset, size, depth, label, kind, detail, .. } = entry;
    let size = size.map_or_else(|| "?".to_owned(), |size| size.to_string());
    write!(
        out,
        "{faint}{offset:>8} {size:>8}{faint:#}  {}",
        "  ".repeat(DEEPEST_INDENT.min(*depth))
    )?;
    if *depth > DEEPEST_INDENT {
        write!(out, "{faint}(level {depth}){faint:#} ")?;
    }
    if !label.is_empty() {
        write!(out, "{}: ", terminal::one_line(label))?;
    }
    write!(out, "{colour}{}{colour:#}", terminal::one_line(kind))?;
    if !detail.is_empty() {
        write!(out, " {}", terminal::one_line(detail))?;
    }
    writeln!(out)
}
