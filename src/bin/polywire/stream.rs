//! `--stream`: many documents, one in memory at a time.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use polywire::{Data, Error, Format};
use serde::de::IgnoredAny;

use crate::conversion::Conversion;
use crate::failure::{Failure, Outcome, with_flags, with_note};
use crate::input::{Content, Input};
use crate::kind::Kind;
use crate::model::validate;
use crate::output::Output;
use crate::settings::Settings;

/// A stream that ends sooner needs no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);
const BUFFER_BYTES: usize = 256 * 1024;
/// This much of a document shows its format as well as all of it would.
const TELLING_BYTES: usize = 4096;

pub fn convert(conversion: &Conversion<'_>, output: &mut Output) -> Outcome<()> {
    let Conversion { input, settings, to, .. } = conversion;
    if !matches!(to, Kind::Data(_)) {
        return Err(no_stream(*to));
    }
    let (reader, len) = input.open()?;
    let progress = progress_bar(len);
    let taken = RefCell::default();
    let Some((format, reader)) = open(input, settings, progress.wrap_read(reader), &taken)? else {
        return Ok(());
    };

    let options = settings.of(format);
    let converted: Box<dyn Iterator<Item = polywire::Result<Vec<u8>>>> = if conversion
        .reads_all_as_data(format)
    {
        let documents = options.documents::<_, Data>(reader);
        Box::new(
            documents.map(|data| conversion.convert_read(format, &take(&taken, format), data?)),
        )
    } else {
        let skipped = options.documents::<_, IgnoredAny>(reader);
        Box::new(skipped.map(|skipped| {
            skipped?;
            conversion.convert(&Content::Data(format, take(&taken, format))).map_err(note_origin)
        }))
    };
    let mut wants_progress = !output.is_terminal();
    for (number, document) in (1_u64..).zip(converted) {
        output.write(&document.map_err(|error| in_document(input, number, error))?)?;
        // The next document of a pipe may be long in coming.
        if len.is_none() {
            output.flush()?;
        }
        if wants_progress && progress.elapsed() > PATIENCE {
            // It draws nothing unless standard error is a terminal.
            progress.set_draw_target(ProgressDrawTarget::stderr());
            wants_progress = false;
        }
    }
    Ok(())
}

/// Validates each document, and returns what the stream is.
pub fn check(input: &Input<'_>, settings: &Settings) -> Outcome<String> {
    let taken = RefCell::default();
    let Some((format, reader)) = open(input, settings, input.open()?.0, &taken)? else {
        return Ok("an empty stream".to_owned());
    };
    for (number, skipped) in (1_u64..).zip(settings.of(format).documents(reader)) {
        let checked = skipped.and_then(|IgnoredAny| {
            validate(&Content::Data(format, take(&taken, format)), settings).map_err(note_origin)
        });
        checked.map_err(|error| in_document(input, number, error))?;
    }
    Ok(format!("a stream of {format}"))
}

/// The stream's format, and a reader of it that keeps what it reads in `taken`. `None` if it is empty.
fn open<'t, R: Read>(
    input: &Input<'_>,
    settings: &Settings,
    reader: R,
    taken: &'t RefCell<Vec<u8>>,
) -> Outcome<Option<(Format, impl Read + use<'t, R>)>> {
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, reader);
    let start = read_start(input, settings, &mut reader).map_err(|error| input.failure(error))?;
    if start.is_empty() {
        return Ok(None);
    }
    match input.kind(settings, &start)? {
        Kind::Data(format) => {
            Ok(Some((format, Recorder { reader: io::Cursor::new(start).chain(reader), taken })))
        }
        other => Err(no_stream(other)),
    }
}

/// The document that was just read. Where files were joined, it begins at its own byte order mark.
fn take(taken: &RefCell<Vec<u8>>, format: Format) -> Vec<u8> {
    let mut bytes = taken.take();
    if format.is_text() {
        // In UTF-16 a blank has a zero byte beside it.
        let is_blank = |byte: &u8| *byte == 0 || byte.is_ascii_whitespace();
        let start = bytes.iter().take_while(|byte| is_blank(byte)).count();
        if matches!(bytes[start..], [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            bytes.drain(..start);
        }
    }
    bytes
}

fn in_document(input: &Input<'_>, number: u64, error: Error) -> Failure {
    let error = with_flags(error);
    input.failure(format_args!("document {number}: {error}"))
}

fn no_stream(kind: Kind) -> Failure {
    Failure::Usage(format!("--stream does not work with {kind}"))
}

/// For an error in a document that was read apart from its stream.
fn note_origin(error: Error) -> Error {
    with_note(error, "positions count within the document")
}

/// Enough of a stream to tell its format. A pipe may bring a byte at a time, and the `{` that
/// begins JSON is a whole number in pkl-binary.
fn read_start(
    input: &Input<'_>,
    settings: &Settings,
    reader: &mut impl BufRead,
) -> io::Result<Vec<u8>> {
    let is_telling = |start: &[u8]| match Kind::of_content(start) {
        Ok(Kind::Data(format)) if start.len() > 1 => settings
            .of(format)
            .documents::<_, IgnoredAny>(start)
            .next()
            .is_some_and(|first| first.is_ok()),
        _ => false,
    };
    let (is_named, mut start) = (input.named_kind(settings).is_some(), Vec::new());
    loop {
        let arrived = reader.fill_buf()?;
        let len = arrived.len();
        start.extend_from_slice(arrived);
        reader.consume(len);
        if len == 0 || is_named || start.len() >= TELLING_BYTES || is_telling(&start) {
            return Ok(start);
        }
    }
}

fn progress_bar(len: Option<u64>) -> ProgressBar {
    let template = if len.is_some() {
        "{wide_bar} {bytes}/{total_bytes}, {eta} left"
    } else {
        "{spinner} {bytes}, {bytes_per_sec}"
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::with_draw_target(len, ProgressDrawTarget::hidden())
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}

/// Keeps what is read. A stream takes only a document's own bytes, so that gives each document whole.
struct Recorder<'a, R> {
    reader: R,
    taken: &'a RefCell<Vec<u8>>,
}

impl<R: Read> Read for Recorder<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buffer)?;
        self.taken.borrow_mut().extend_from_slice(&buffer[..len]);
        Ok(len)
    }
}
