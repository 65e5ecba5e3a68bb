//! One conversation with `pkl server`: create an evaluator, evaluate, and serve its requests.

use std::io::ErrorKind;

use rmpv::Value;

use super::builder::{Log, Logger};
use super::message::{Fields, code, not_pkl};
use super::module::Source;
use super::readers::Readers;
use super::server::Server;
use super::uri;
use super::version::Version;
use crate::error::{Error, Hint, Result};

pub(super) struct Session<'s, 'e> {
    pub(super) server: Server,
    pub(super) readers: &'s Readers<'e>,
    pub(super) logger: Option<&'s Logger>,
    pub(super) version: &'s dyn Fn() -> Version,
    pub(super) allows_network: bool,
}

impl Session<'_, '_> {
    pub(super) fn evaluate(mut self, settings: Fields, source: &Source) -> Result<Vec<u8>> {
        let evaluator_id = self.ask(code::CREATE, settings)?.take("evaluatorId")?;
        let request = Fields::default()
            .with("evaluatorId", evaluator_id)
            .with("moduleUri", uri::of_path(&source.path))
            .with_some("moduleText", (!source.is_on_disk).then_some(&*source.text))
            .with("expr", &*source.expression);
        match self.ask(code::EVALUATE, request)?.take("result")? {
            Value::Binary(document) => Ok(document),
            _ => Err(not_pkl("a result that is not bytes")),
        }
    }

    fn send(&self, code: u64, body: Fields) -> Result<()> {
        self.server.send(&Value::Array(vec![code.into(), body.into()]))
    }

    fn receive(&mut self) -> Result<(Option<u64>, Fields)> {
        if let Value::Array(parts) = self.server.receive()?
            && let Ok([code, Value::Map(body)]) = <[Value; 2]>::try_from(parts)
        {
            return Ok((code.as_u64(), body.into()));
        }
        Err(not_pkl("a message without a body"))
    }

    /// Sends a request, and serves pkl's own until the answer comes.
    fn ask(&mut self, request: u64, body: Fields) -> Result<Fields> {
        self.send(request, body.with("requestId", request))?;
        loop {
            match self.receive()? {
                (Some(code::LOG), body) => self.log(&body),
                (
                    Some(
                        code @ (code::READ_RESOURCE
                        | code::READ_MODULE
                        | code::LIST_RESOURCES
                        | code::LIST_MODULES),
                    ),
                    body,
                ) => self.serve(code, body)?,
                (code, body) if code == Some(request + 1) => {
                    return match body.text("error") {
                        Some(message) => Err(self.refusal(message)),
                        None => Ok(body),
                    };
                }
                _ => return Err(not_pkl("a message out of turn")),
            }
        }
    }

    fn log(&self, body: &Fields) {
        if let Some(logger) = self.logger {
            logger(&Log {
                is_warning: body.get("level").and_then(Value::as_u64) != Some(0),
                message: body.text("message").unwrap_or_default(),
                module: body.text("frameUri").unwrap_or_default(),
            });
        }
    }

    fn serve(&self, request: u64, mut body: Fields) -> Result<()> {
        let answer = self.readers.answer(request, body.text("uri").unwrap_or_default());
        let answer = answer.unwrap_or_else(|error| {
            // An older pkl takes an answer with nothing in it for an empty resource.
            let is_missing = request == code::READ_RESOURCE
                && error.kind() == ErrorKind::NotFound
                && (self.version)() >= Version::MISSING_RESOURCES;
            Fields::default().with_some("error", (!is_missing).then(|| error.to_string()))
        });
        let answer = answer
            .with("requestId", body.take("requestId")?)
            .with("evaluatorId", body.take("evaluatorId")?);
        self.send(request + 1, answer)
    }

    fn refusal(&self, message: &str) -> Error {
        let error = Error::data("Pkl could not evaluate this").with_note(message.trim_end());
        let is_remote = |line: &str| line.starts_with("Refusing") && line.contains("`https:");
        if !self.allows_network && message.lines().any(is_remote) {
            return error.with_hint(Hint::AllowNetwork);
        }
        error
    }
}
