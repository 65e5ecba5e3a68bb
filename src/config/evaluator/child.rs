//! A child process that outlives neither its deadline nor this process.

use std::process::{self, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use crate::error::{Error, Result};

/// When an evaluation must be over.
#[derive(Clone, Copy)]
pub(super) struct Deadline {
    start: Instant,
    pub(super) allowed: Duration,
}

impl Deadline {
    pub(super) fn after(allowed: Duration) -> Self {
        Deadline { start: Instant::now(), allowed }
    }

    pub(super) fn left(self) -> Option<Duration> {
        self.allowed.checked_sub(self.start.elapsed())
    }
}

/// Dropping it ends the process. On Unix that includes what the process started, since it may be a
/// script around the real pkl.
pub(super) struct Child {
    process: process::Child,
    /// `None` once it is killed, after which its id may be another's.
    group: Option<group::Group>,
}

impl Child {
    pub(super) fn start(mut command: Command) -> io::Result<Child> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let group = group::Group::around(&mut command);
        Ok(Child { process: command.spawn()?, group: Some(group) })
    }

    pub(super) fn take_pipes(
        &mut self,
    ) -> (Option<ChildStdin>, Option<ChildStdout>, Option<ChildStderr>) {
        (self.process.stdin.take(), self.process.stdout.take(), self.process.stderr.take())
    }

    pub(super) fn stop(&mut self) -> Option<ExitStatus> {
        if let Some(group) = self.group.take() {
            group.kill(&self.process);
            let _ = self.process.kill();
        }
        self.process.wait().ok()
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Starts a thread to serve one of a child's pipes.
pub(super) fn spawn(work: impl FnOnce() + Send + 'static) -> Result<()> {
    thread::Builder::new().name("pkl pipe".to_owned()).spawn(work).map(drop).map_err(Error::io)
}

#[cfg(unix)]
mod group {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process_group};

    /// A process group. A signal that ends us does not reach it, so it is led by a shell that waits
    /// for its input to close, as that does however we end, and then kills the group.
    pub(super) struct Group {
        /// `None` on a system without a shell, where pkl leads the group.
        guard: Option<Child>,
    }

    impl Group {
        pub(super) fn around(command: &mut Command) -> Group {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", "read line; kill -s KILL 0"]).env_clear().process_group(0);
            let guard = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            let guard = guard.spawn().ok();
            command.process_group(guard.as_ref().map_or(0, |guard| guard.id().cast_signed()));
            Group { guard }
        }

        pub(super) fn kill(self, member: &Child) {
            let leader = Pid::from_child(self.guard.as_ref().unwrap_or(member));
            let _ = kill_process_group(leader, Signal::KILL);
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            if let Some(guard) = &mut self.guard {
                let _ = guard.kill();
                let _ = guard.wait();
            }
        }
    }
}

/// Elsewhere a child shares our console, and so gets Ctrl-C with us.
#[cfg(not(unix))]
mod group {
    use std::process::{Child, Command};

    pub(super) struct Group;

    impl Group {
        pub(super) fn around(_: &mut Command) -> Group {
            Group
        }

        pub(super) fn kill(self, _: &Child) {}
    }
}
