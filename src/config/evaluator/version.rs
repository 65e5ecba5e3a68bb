//! pkl's version, and what depends on it.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::mpsc;

use super::child::{Deadline, spawn};
use super::launcher::Launcher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Version([u32; 3]);

impl Version {
    /// Taken for an executable that does not say.
    pub(super) const ASSUMED: Version = Version([0, 30, 0]);
    /// The first with the module `pkl:pklbinary`.
    pub(super) const BINARY_RENDERER: Version = Version([0, 30, 0]);
    /// The first in which a client's reader can say that a resource is missing.
    pub(super) const MISSING_RESOURCES: Version = Version([0, 31, 1]);
    /// The first that keeps packages in the system's cache directory.
    pub(super) const SYSTEM_CACHE: Version = Version([0, 33, 0]);

    /// Runs `pkl --version`. Whatever is wrong with the executable, the evaluation will report.
    pub(super) fn ask(launcher: &Launcher, deadline: Deadline) -> Option<Version> {
        let mut child = launcher.start("--version").ok()?;
        let (_, Some(stdout), Some(mut stderr)) = child.take_pipes() else { return None };
        let (sender, answer) = mpsc::channel();
        spawn(move || drop(io::copy(&mut stderr, &mut io::sink()))).ok()?;
        spawn(move || _ = sender.send(Version::read(stdout))).ok()?;
        answer.recv_timeout(deadline.left()?).ok()?
    }

    /// From the start of a line such as `Pkl 0.33.0-dev+7404f7d (Linux, native)`.
    fn read(output: impl Read) -> Option<Version> {
        let (mut output, mut name, mut line) = (output.take(64), [0; 4], String::new());
        output.read_exact(&mut name).ok().filter(|()| &name == b"Pkl ")?;
        BufReader::new(output).read_line(&mut line).ok()?;
        let mut numbers = line.split(|c: char| !c.is_ascii_digit());
        let mut next = || numbers.next()?.parse().ok();
        Some(Version([next()?, next()?, next()?]))
    }
}
