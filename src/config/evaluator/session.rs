//! One conversation with `pkl server`: create an evaluator, evaluate, and serve its requests.

use rmpv::Value;
use serde::de::IgnoredAny;

use super::module::{Source, file_uri};
use super::process::{Deadline, Server, not_pkl};
use super::settings::Settings;
use super::{Evaluator, Log};
use crate::error::{Error, Hint, Result};
use crate::limits::Limits;

const CREATE: u64 = 0x20;
const CREATED: u64 = 0x21;
const EVALUATE: u64 = 0x23;
const EVALUATED: u64 = 0x24;
const LOG: u64 = 0x25;
const READ_RESOURCE: u64 = 0x26;
const RESOURCE: u64 = 0x27;

/// A message's body, or a map inside it.
#[derive(Default)]
pub(super) struct Fields(Vec<(Value, Value)>);

impl Fields {
    pub(super) fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.0.push((name.into(), value.into()));
        self
    }

    /// pkl exits on a field that is nil, so one without a value is left out.
    pub(super) fn with_some(self, name: &str, value: Option<impl Into<Value>>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(key, _)| key.as_str() == Some(name)).map(|(_, value)| value)
    }

    fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.as_str()
    }

    fn take(&mut self, name: &str) -> Result<Value> {
        let position = self.0.iter().position(|(key, _)| key.as_str() == Some(name));
        let position = position.ok_or_else(|| not_pkl(&format!("a message without `{name}`")))?;
        Ok(self.0.swap_remove(position).1)
    }
}

impl From<Fields> for Value {
    fn from(fields: Fields) -> Value {
        Value::Map(fields.0)
    }
}

impl<N: AsRef<str>, V: Into<Value>> FromIterator<(N, V)> for Fields {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(fields: I) -> Self {
        fields
            .into_iter()
            .fold(Fields::default(), |all, (name, value)| all.with(name.as_ref(), value))
    }
}

pub(super) fn evaluate(
    evaluator: &Evaluator,
    settings: Settings,
    source: Source,
    deadline: Deadline,
    limits: &Limits,
) -> Result<Vec<u8>> {
    let server = Server::start(evaluator.executable.as_deref(), deadline, *limits)?;
    let mut session = Session { server, evaluator };
    session.send(CREATE, settings.into_fields().with("requestId", 1))?;
    let evaluator_id = session.wait_for(CREATED)?.take("evaluatorId")?;
    let request = Fields::default()
        .with("requestId", 2)
        .with("evaluatorId", evaluator_id)
        .with("moduleUri", file_uri(&source.path))
        .with("moduleText", source.text)
        .with("expr", source.expression);
    session.send(EVALUATE, request)?;
    match session.wait_for(EVALUATED)?.take("result")? {
        Value::Binary(document) => Ok(document),
        _ => Err(not_pkl("a result that is not bytes")),
    }
}

/// Refuses the broken documents that pkl itself writes, and names the cure.
pub(super) fn check_whole(document: Vec<u8>) -> Result<Vec<u8>> {
    match crate::pkl::from_slice::<IgnoredAny>(&document) {
        Err(error) if error.limit().is_none() => {
            Err(Error::data(format_args!("pkl wrote a malformed document: {error}")).with_note(
                "Before 0.32, pkl writes a wrong member count for an object that has a `local`. \
                 Upgrade pkl, move the `local` out of the block, or use `let`. A \
                 `RenderDirective` also breaks the document.",
            ))
        }
        _ => Ok(document),
    }
}

struct Session<'e> {
    server: Server,
    evaluator: &'e Evaluator,
}

impl Session<'_> {
    fn send(&self, code: u64, body: Fields) -> Result<()> {
        self.server.send(&Value::Array(vec![code.into(), body.into()]))
    }

    fn receive(&mut self) -> Result<(Option<u64>, Fields)> {
        if let Value::Array(parts) = self.server.receive()?
            && let Ok([code, Value::Map(body)]) = <[Value; 2]>::try_from(parts)
        {
            return Ok((code.as_u64(), Fields(body)));
        }
        Err(not_pkl("a message without a body"))
    }

    fn wait_for(&mut self, answer: u64) -> Result<Fields> {
        loop {
            match self.receive()? {
                (Some(LOG), body) => self.log(&body),
                (Some(READ_RESOURCE), body) => self.serve_resource(body)?,
                (code, body) if code == Some(answer) => {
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
        if let Some(logger) = &self.evaluator.logger {
            logger(&Log {
                is_warning: body.get("level").and_then(Value::as_u64) != Some(0),
                message: body.text("message").unwrap_or_default(),
                module: body.text("frameUri").unwrap_or_default(),
            });
        }
    }

    fn serve_resource(&self, mut request: Fields) -> Result<()> {
        let reply = Fields::default()
            .with("requestId", request.take("requestId")?)
            .with("evaluatorId", request.take("evaluatorId")?);
        let uri = request.text("uri").unwrap_or_default();
        let scheme = uri.split(':').next().unwrap_or_default();
        let reply = match self.evaluator.resource_readers.get(scheme).map(|reader| reader(uri)) {
            Some(Ok(contents)) => reply.with("contents", contents),
            Some(Err(error)) => reply.with("error", error.to_string()),
            None => reply.with("error", "no reader has this scheme"),
        };
        self.send(RESOURCE, reply)
    }

    fn refusal(&self, message: &str) -> Error {
        let error = Error::data("Pkl could not evaluate this").with_note(message.trim_end());
        let is_remote = |line: &str| line.starts_with("Refusing") && line.contains("`https:");
        if !self.evaluator.allow_network && message.lines().any(is_remote) {
            return error.with_hint(Hint::AllowNetwork);
        }
        error
    }
}
