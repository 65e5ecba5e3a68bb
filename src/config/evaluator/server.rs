//! A running `pkl server`: messages in and out, under a deadline.
//!
//! Each pipe has a thread, so that a full one blocks nothing and the caller only ever waits on one
//! channel.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{ChildStderr, ChildStdout};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::time::Duration;

use rmpv::Value;

use super::child::{Child, Deadline, spawn};
use super::launcher::Launcher;
use super::message::not_pkl;
use crate::error::{Error, Hint, Result};
use crate::limits::{Limit, Limits};

/// How much of the start of the standard error stream an error shows, and as much of its end.
const KEPT_STDERR: usize = 1024;
/// How long a process that has closed its output gets to say why.
const LAST_WORDS: Duration = Duration::from_secs(1);
/// No message of pkl's nests nearly this deep.
const MESSAGE_DEPTH: usize = 32;
/// Room for a message's fields, beside the document in it.
const MESSAGE_OVERHEAD: u64 = 1024;

enum Event {
    Message(Value),
    /// Nothing more will come; with the reason, unless the output simply ended.
    OutputEnded(Option<Error>),
    Stderr(Vec<u8>),
    StderrEnded,
}

/// Dropping it ends the process.
pub(super) struct Server {
    child: Child,
    input: Sender<Vec<u8>>,
    events: Receiver<Event>,
    deadline: Deadline,
    stderr: Vec<u8>,
    stderr_ended: bool,
    has_overflowed: bool,
}

impl Server {
    pub(super) fn start(launcher: &Launcher, deadline: Deadline, limits: Limits) -> Result<Self> {
        let mut child = launcher.start("server")?;
        let pipes = child.take_pipes();
        let (input, outgoing) = mpsc::channel::<Vec<u8>>();
        let (from_stdout, events) = mpsc::sync_channel(16);
        let from_stderr = from_stdout.clone();
        let server = Server {
            child,
            input,
            events,
            deadline,
            stderr: Vec::new(),
            stderr_ended: false,
            has_overflowed: false,
        };
        if let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes {
            // A failed write means that pkl is gone, which the end of its output reports.
            spawn(move || drop(outgoing.iter().try_for_each(|bytes| stdin.write_all(&bytes))))?;
            spawn(move || forward_messages(stdout, &from_stdout, &limits))?;
            spawn(move || forward_stderr(stderr, &from_stderr))?;
        }
        Ok(server)
    }

    pub(super) fn send(&self, message: &Value) -> Result<()> {
        let mut bytes = Vec::new();
        rmpv::encode::write_value(&mut bytes, message).map_err(Error::data)?;
        let _ = self.input.send(bytes);
        Ok(())
    }

    pub(super) fn receive(&mut self) -> Result<Value> {
        loop {
            match self.next_event(self.deadline) {
                Some(Event::Message(message)) => return Ok(message),
                Some(Event::OutputEnded(Some(error))) => return Err(self.with_stderr(error)),
                Some(Event::OutputEnded(None)) => return Err(self.died()),
                // The thread that was evaluating is dead, but the process lives and never answers.
                Some(_) if self.has_overflowed => {
                    return Err(Error::data(
                        "pkl overflowed its stack: a value is cyclic (it contains itself) or nests too deeply",
                    ));
                }
                Some(_) => {}
                None => return Err(self.timed_out()),
            }
        }
    }

    fn next_event(&mut self, deadline: Deadline) -> Option<Event> {
        let event = self.events.recv_timeout(deadline.left()?).ok()?;
        match &event {
            Event::Stderr(bytes) => self.keep_stderr(bytes),
            Event::StderrEnded => self.stderr_ended = true,
            Event::Message(_) | Event::OutputEnded(_) => {}
        }
        Some(event)
    }

    fn keep_stderr(&mut self, bytes: &[u8]) {
        const GAP: &[u8] = b"\n[...]\n";
        self.stderr.extend(bytes);
        self.has_overflowed |= memchr::memmem::find(&self.stderr, b"StackOverflowError").is_some();
        if self.stderr.len() > 2 * KEPT_STDERR + GAP.len() {
            self.stderr.splice(KEPT_STDERR..self.stderr.len() - KEPT_STDERR, GAP.iter().copied());
        }
    }

    fn timed_out(&self) -> Error {
        let message = format!(
            "pkl timed out after {:?} and was stopped; a value may be cyclic or endless",
            self.deadline.allowed
        );
        let error = Error::io(io::Error::new(io::ErrorKind::TimedOut, message));
        self.with_stderr(error.with_hint(Hint::Timeout))
    }

    fn died(&mut self) -> Error {
        let grace = Deadline::after(LAST_WORDS);
        while !self.stderr_ended && self.next_event(grace).is_some() {}
        let status = self.child.stop().map(|status| format!(" ({status})")).unwrap_or_default();
        self.with_stderr(Error::io(io::Error::other(format!(
            "pkl exited without an answer{status}"
        ))))
    }

    fn with_stderr(&self, error: Error) -> Error {
        match String::from_utf8_lossy(&self.stderr).trim() {
            "" => error,
            text => error.with_note(text),
        }
    }
}

fn forward_messages(stdout: ChildStdout, events: &SyncSender<Event>, limits: &Limits) {
    let mut stdout = BufReader::new(stdout);
    let fault = loop {
        // Every message is an array of two. Text would otherwise pass for a run of small integers.
        match stdout.fill_buf() {
            Ok([0x92, ..]) => {}
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Ok([]) | Err(_) => break None,
            Ok(other) => break Some(not_pkl(&String::from_utf8_lossy(other))),
        }
        let mut limited =
            (&mut stdout).take(limits.document_size().saturating_add(MESSAGE_OVERHEAD));
        match rmpv::decode::read_value_with_max_depth(&mut limited, MESSAGE_DEPTH) {
            Ok(message) => {
                if events.send(Event::Message(message)).is_err() {
                    return;
                }
            }
            Err(_) if limited.limit() == 0 => break Some(limits.exceeded(Limit::DocumentSize)),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => break None,
            Err(error) => break Some(not_pkl(&error.to_string())),
        }
    };
    let _ = events.send(Event::OutputEnded(fault));
}

fn forward_stderr(mut stderr: ChildStderr, events: &SyncSender<Event>) {
    let mut buffer = [0; 4096];
    loop {
        let event = match stderr.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Ok(0) | Err(_) => break,
            Ok(len) => Event::Stderr(buffer[..len].to_vec()),
        };
        if events.send(event).is_err() {
            return;
        }
    }
    let _ = events.send(Event::StderrEnded);
}
